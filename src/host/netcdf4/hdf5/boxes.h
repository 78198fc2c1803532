#pragma once

#include <hdf5.h>

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "host/netcdf4/random_access_file.h"

// Rectangular parts of an array, and where their values lie in an image.
namespace rf::netcdf4 {

// A number for each axis of an array. It is empty for a single value.
using Extent = std::vector<hsize_t>;

struct Box {
  Extent start;
  Extent size;
};

std::uint64_t volume_of(const Extent& size);
// Cuts `whole` into boxes of `shape`, or less at its edges, and visits them in order while `visit` agrees.
// Returns whether it always did.
bool for_each_box(const Box& whole, const Extent& shape, const std::function<bool(const Box&)>& visit);
// The shape that takes as many `unit`s as it can, up to `most_units`, from the last axes of `whole` first.
Extent shape_within(const Extent& whole, Extent unit, std::uint64_t most_units);

// An array within an image.
struct ImageArray {
  std::uint64_t start = 0;
  std::size_t width = 0;
  // In bytes, for each axis.
  Extent strides;
};

// In memory the values of a box lie side by side. `window` gathers short pieces into larger transfers.
void read_box(const RandomAccessFile& image, const ImageArray& array, const Box& box, std::span<char> values,
              std::span<char> window);
void write_box(RandomAccessFile& image, const ImageArray& array, const Box& box, std::span<char> values,
               std::span<char> window);

}  // namespace rf::netcdf4
