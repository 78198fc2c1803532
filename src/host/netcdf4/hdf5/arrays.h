#pragma once

#include <cstdint>

#include "base/buffer.h"
#include "host/netcdf4/hdf5/boxes.h"
#include "host/netcdf4/hdf5/schema.h"
#include "host/netcdf4/hdf5/session.h"

namespace rf::netcdf4 {

// `limits` gets the lengths to which the dataset may grow.
Extent extent_of(hid_t dataset, Extent* limits = nullptr);

// Creates the dataset of a variable of one dimension, stored as the connectivity is.
void create_dataset(Session& session, const Schema& schema, const Variable& variable);

// A variable's values in one image.
struct PlacedArray {
  const RandomAccessFile& image;
  ImageArray array;
};

// Moves the values of variables between their datasets and images, a slab at a time. A compressed chunk is
// never parted, so each is unpacked or packed once, whatever its shape.
class ArrayMover {
 public:
  // Refuses a variable whose storage is not understood, and leases what the largest chunk needs in either
  // direction.
  ArrayMover(Session& session, const Schema& schema);

  void copy_to_image(const Variable& variable, RandomAccessFile& image, const ImageArray& array);
  // Leaves alone the slabs in which `after` equals `before`, which may be null.
  void update_dataset(const Variable& variable, const PlacedArray* before, const PlacedArray& after);

 private:
  void fill_unwritten_records(const Variable& variable, Extent written, RandomAccessFile& image,
                              const ImageArray& array);
  bool is_unchanged(const Box& box, const PlacedArray& before, const PlacedArray& after);

  Session& session_;
  const Schema& schema_;
  Buffer<char> slab_;
  Buffer<char> window_;
};

}  // namespace rf::netcdf4
