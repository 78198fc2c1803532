#include "host/netcdf4/hdf5/boxes.h"

#include <algorithm>
#include <numeric>

namespace rf::netcdf4 {
namespace {

// Pieces that lie further apart are moved one by one.
constexpr std::uint64_t kWidestGatheredStride = 2048;

// Pieces of equal size at equal distances in an image, which lie side by side in `values`.
struct Pieces {
  std::uint64_t offset;
  std::size_t count;
  std::size_t bytes;
  std::size_t stride;
  std::span<char> values;

  // From the first byte of the first to the last of the last.
  [[nodiscard]] std::size_t reach() const { return (count - 1) * stride + bytes; }
};

// Visits the values of `box` as single pieces, or as several that reach no further than `window_bytes`.
void for_each_pieces(const ImageArray& array, const Box& box, std::span<char> values,
                     std::size_t window_bytes, const std::function<void(const Pieces&)>& visit) {
  Extent shape(box.size.size(), 1);
  std::size_t bytes = array.width;
  std::size_t axis = shape.size();
  for (; axis != 0 && array.strides[axis - 1] == bytes; --axis) {
    shape[axis - 1] = box.size[axis - 1];
    bytes *= static_cast<std::size_t>(box.size[axis - 1]);
  }
  const bool gathers = axis != 0 && array.strides[axis - 1] <= kWidestGatheredStride;
  const std::size_t stride = gathers ? static_cast<std::size_t>(array.strides[axis - 1]) : 0;
  if (gathers) shape[axis - 1] = window_bytes / stride;

  for_each_box(box, shape, [&](const Box& part) {
    const std::uint64_t offset =
        std::inner_product(part.start.begin(), part.start.end(), array.strides.begin(), hsize_t{array.start});
    const std::size_t count = gathers ? static_cast<std::size_t>(part.size[axis - 1]) : 1;
    visit({offset, count, bytes, stride, values.first(count * bytes)});
    values = values.subspan(count * bytes);
    return true;
  });
}

}  // namespace

std::uint64_t volume_of(const Extent& size) {
  return std::accumulate(size.begin(), size.end(), hsize_t{1}, std::multiplies());
}

bool for_each_box(const Box& whole, const Extent& shape, const std::function<bool(const Box&)>& visit) {
  if (volume_of(whole.size) == 0) return true;
  const auto end_along = [&](std::size_t axis) { return whole.start[axis] + whole.size[axis]; };
  for (Box box = whole;;) {
    for (std::size_t axis = 0; axis < shape.size(); ++axis)
      box.size[axis] = std::min(shape[axis], end_along(axis) - box.start[axis]);
    if (!visit(box)) return false;
    std::size_t axis = shape.size();
    for (; axis != 0 && box.start[axis - 1] + box.size[axis - 1] == end_along(axis - 1); --axis)
      box.start[axis - 1] = whole.start[axis - 1];
    if (axis == 0) return true;
    box.start[axis - 1] += box.size[axis - 1];
  }
}

Extent shape_within(const Extent& whole, Extent unit, std::uint64_t most_units) {
  for (std::size_t axis = whole.size(); axis-- != 0;) {
    const std::uint64_t needed = (whole[axis] + unit[axis] - 1) / unit[axis];
    const std::uint64_t taken = std::max<std::uint64_t>(std::min(needed, most_units), 1);
    unit[axis] = std::max<hsize_t>(std::min<hsize_t>(unit[axis] * taken, whole[axis]), 1);
    most_units /= taken;
  }
  return unit;
}

void read_box(const RandomAccessFile& image, const ImageArray& array, const Box& box, std::span<char> values,
              std::span<char> window) {
  for_each_pieces(array, box, values, window.size(), [&](const Pieces& pieces) {
    if (pieces.count == 1) return image.read(pieces.offset, pieces.values);
    image.read(pieces.offset, window.first(pieces.reach()));
    for (std::size_t at = 0; at < pieces.count; ++at)
      std::copy_n(&window[at * pieces.stride], pieces.bytes, &pieces.values[at * pieces.bytes]);
  });
}

void write_box(RandomAccessFile& image, const ImageArray& array, const Box& box, std::span<char> values,
               std::span<char> window) {
  for_each_pieces(array, box, values, window.size(), [&](const Pieces& pieces) {
    if (pieces.count == 1) return image.write(pieces.offset, pieces.values);
    image.read(pieces.offset, window.first(pieces.reach()));
    for (std::size_t at = 0; at < pieces.count; ++at)
      std::copy_n(&pieces.values[at * pieces.bytes], pieces.bytes, &window[at * pieces.stride]);
    image.write(pieces.offset, window.first(pieces.reach()));
  });
}

}  // namespace rf::netcdf4
