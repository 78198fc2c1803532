#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "host/netcdf4/hdf5/schema.h"
#include "host/netcdf4/random_access_file.h"

// The header of an image, which is a file in CDF-5.
namespace rf::netcdf4 {

// Where an image has the values of a schema's variables.
struct ImageLayout {
  std::vector<std::uint64_t> starts;
  // The distance from one record to the next.
  std::uint64_t record_bytes = 0;
  // The largest number if it would overflow.
  std::uint64_t total_bytes = 0;
};

// The variables follow the header without a gap, in their order, and those with records come last.
ImageLayout plan_layout(const Schema& schema);
void write_header(const Schema& schema, const ImageLayout& layout, RandomAccessFile& image);

// Empty unless the header describes `schema`, and the image is whole. The header may end with further
// variables of one fixed dimension and no attributes, which are then added to `schema`.
std::optional<ImageLayout> read_layout(const RandomAccessFile& image, Schema& schema);

}  // namespace rf::netcdf4
