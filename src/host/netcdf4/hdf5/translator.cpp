#include "host/netcdf4/translator.h"

#include <optional>

#include "host/netcdf4/hdf5/arrays.h"
#include "host/netcdf4/hdf5/image_header.h"
#include "host/netcdf4/hdf5/schema_reader.h"

namespace rf::netcdf4 {
namespace {

// Deflate packs no tighter than 1,032 to 1. Variables that were never written take no room at all, so a small
// file is given some grace.
constexpr std::uint64_t kTightestPacking = 1100;
constexpr std::uint64_t kGraceBytes = std::uint64_t{64} << 20;

bool is_exodus(const Session& session) {
  const auto has = [&](const char* name) { return H5Lexists(session.file(), name, H5P_DEFAULT) > 0; };
  return session.ok() && has("num_dim") && has("num_nodes");
}

ImageArray array_in(const ImageLayout& layout, const Schema& schema, std::size_t index) {
  const Variable& variable = schema.variables[index];
  ImageArray array{layout.starts[index], width_of(variable.type), Extent(variable.dimensions.size())};
  std::uint64_t stride = array.width;
  for (std::size_t axis = array.strides.size(); axis-- != 0;) {
    array.strides[axis] = stride;
    stride *= schema.dimensions[variable.dimensions[axis]].length;
  }
  if (schema.has_records(variable)) array.strides.front() = layout.record_bytes;
  return array;
}

bool write_image(Context& context, std::string_view path, RandomAccessFile& file, RandomAccessFile& image) {
  Session session(context, path, file, Access::read);
  if (!is_exodus(session)) return false;
  const Schema schema = read_schema(session);
  const ImageLayout layout = plan_layout(schema);
  if (layout.total_bytes > kGraceBytes + kTightestPacking * file.size())
    session.reject("its dimensions promise far more values than its ", file.size(), " bytes can hold");
  if (!session.ok()) return false;
  ArrayMover mover(session, schema);
  if (session.ok()) write_header(schema, layout, image);
  for (std::size_t at = 0; at < schema.variables.size() && session.ok(); ++at)
    mover.copy_to_image(schema.variables[at], image, array_in(layout, schema, at));
  return true;
}

void update_file(Context& context, std::string_view path, RandomAccessFile& file,
                 const RandomAccessFile& before, const RandomAccessFile& after) {
  Session session(context, path, file, Access::update);
  if (!session.ok()) return;
  Schema schema = read_schema(session);
  const std::size_t old_count = schema.variables.size();
  const std::optional<ImageLayout> old_layout = read_layout(before, schema);
  if (!old_layout || schema.variables.size() != old_count)
    return session.reject("the file changed while refront was working on it");
  ArrayMover mover(session, schema);
  const std::optional<ImageLayout> new_layout = read_layout(after, schema);
  if (!new_layout) {
    return session.reject(
        "the output has other variables than this netCDF-4 file; convert it with `nccopy -k cdf5 IN OUT`");
  }
  for (std::size_t at = 0; at < schema.variables.size() && session.ok(); ++at) {
    const Variable& variable = schema.variables[at];
    const PlacedArray new_values{after, array_in(*new_layout, schema, at)};
    if (at < old_count) {
      const PlacedArray old_values{before, array_in(*old_layout, schema, at)};
      mover.update_dataset(variable, &old_values, new_values);
    } else {
      create_dataset(session, schema, variable);
      mover.update_dataset(variable, nullptr, new_values);
    }
  }
}

}  // namespace

const Translator* translator() {
  static constexpr Translator kWithHdf5{write_image, update_file};
  return &kWithHdf5;
}

}  // namespace rf::netcdf4
