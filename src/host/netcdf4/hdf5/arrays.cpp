#include "host/netcdf4/hdf5/arrays.h"

#include <hdf5_hl.h>

#include <algorithm>
#include <array>
#include <utility>

#include "host/netcdf4/hdf5/attributes.h"
#include "host/netcdf4/hdf5/value_types.h"

namespace rf::netcdf4 {
namespace {

constexpr std::uint64_t kSlabBytes = 128 << 10;
constexpr std::size_t kWindowBytes = 64 << 10;
// HDF5 takes several KiB for each chunk that one call touches.
constexpr std::uint64_t kMostChunksInSlab = 16;
// Under a larger cap, the buffers that are held beside the chunks are larger too.
constexpr std::uint64_t kRoomBesideChunks = std::uint64_t{2} << 20;

// These give back the very bytes that they were given.
constexpr std::array kLosslessFilters{H5Z_FILTER_DEFLATE, H5Z_FILTER_SHUFFLE, H5Z_FILTER_FLETCHER32,
                                      H5Z_FILTER_SZIP};

struct Filter {
  H5Z_filter_t id = 0;
  unsigned first_setting = 0;
  std::array<char, 32> name{};
};

std::vector<Filter> filters_of(hid_t properties) {
  std::vector<Filter> filters(static_cast<std::size_t>(std::max(H5Pget_nfilters(properties), 0)));
  for (unsigned at = 0; at < filters.size(); ++at) {
    Filter& filter = filters[at];
    std::size_t setting_count = 1;
    filter.id = H5Pget_filter2(properties, at, nullptr, &setting_count, &filter.first_setting,
                               filter.name.size() - 1, filter.name.data(), nullptr);
  }
  return filters;
}

// An open dataset, and the slabs in which its values move.
class Dataset {
 public:
  Dataset(Session& session, const Variable& variable)
      : session_(session),
        dataset_(H5Dopen2(session.file(), variable.dataset.c_str(), H5P_DEFAULT)),
        type_(H5Dget_type(dataset_)),
        width_(width_of(variable.type)),
        extent_(extent_of(dataset_)),
        chunk_(extent_) {
    const Handle properties(H5Dget_create_plist(dataset_));
    const H5D_layout_t layout = H5Pget_layout(properties);
    if (layout == H5D_VIRTUAL || H5Pget_external_count(properties) > 0)
      session.refuse("the variable ", variable.name, " keeps its values in other files");
    for (const Filter& filter : filters_of(properties)) {
      is_filtered_ = true;
      if (std::ranges::count(kLosslessFilters, filter.id) != 0) continue;
      session.reject("the variable ", variable.name, " is packed with the HDF5 filter ", filter.id, " \"",
                     filter.name.data(), "\", which refront lacks; unpack it with `nccopy -F none IN OUT`");
    }
    is_chunked_ = layout == H5D_CHUNKED;
    const int rank = static_cast<int>(extent_.size());
    if (is_chunked_ && (H5Pget_chunk(properties, rank, chunk_.data()) != rank || volume_of(chunk_) == 0))
      session.reject("the chunks of the variable ", variable.name, " are damaged");
    for (hsize_t& length : chunk_) length = std::max<hsize_t>(length, 1);
  }

  [[nodiscard]] const Extent& extent() const { return extent_; }
  [[nodiscard]] std::uint64_t chunk_bytes() const { return volume_of(chunk_) * width_; }
  [[nodiscard]] std::uint64_t slab_bytes() const {
    return is_filtered_ ? volume_of(group_shape()) * width_ : kSlabBytes;
  }
  // What HDF5 takes to move a slab. A filter holds a chunk as it comes and as it goes, and may lengthen it.
  // A plain chunk is held only to be filled, when it is written for the first time.
  [[nodiscard]] std::uint64_t heap_bytes() const {
    if (is_filtered_) return 2 * chunk_bytes() + chunk_bytes() / 16;
    const std::uint64_t stored = is_chunked_ ? H5Dget_storage_size(dataset_) : 0;
    std::uint64_t whole = chunk_bytes();
    for (std::size_t axis = 0; axis < extent_.size(); ++axis)
      whole *= (extent_[axis] + chunk_[axis] - 1) / chunk_[axis];
    return stored != 0 && stored < whole ? chunk_bytes() : 0;
  }

  void for_each_slab(const std::function<void(const Box&)>& visit) const {
    if (!session_.ok()) return;
    const Extent group = group_shape();
    const Extent slab =
        is_filtered_ ? group : shape_within(group, Extent(group.size(), 1), kSlabBytes / width_);
    for_each_box({Extent(extent_.size(), 0), extent_}, group, [&](const Box& chunks) {
      return for_each_box(chunks, slab, [&](const Box& box) {
        visit(box);
        return session_.context().poll();
      });
    });
  }

  // `values` are big-endian, and `write` spoils them.
  void read(const Box& box, std::span<char> values) const {
    // HDF5 leaves them as they are where nothing was written and there is no fill value.
    std::ranges::fill(values, '\0');
    H5Dread(dataset_, type_, space_for(box), selection_of(box), H5P_DEFAULT, values.data());
    swap_unless_big_endian(type_, values);
  }
  void write(const Box& box, std::span<char> values) const {
    swap_unless_big_endian(type_, values);
    H5Dwrite(dataset_, type_, space_for(box), selection_of(box), H5P_DEFAULT, values.data());
  }

 private:
  // One chunk, or several small ones.
  [[nodiscard]] Extent group_shape() const {
    return shape_within(extent_, chunk_, std::min(kSlabBytes / chunk_bytes(), kMostChunksInSlab));
  }
  static Handle space_for(const Box& box) {
    return Handle(H5Screate_simple(static_cast<int>(box.size.size()), box.size.data(), nullptr));
  }
  [[nodiscard]] Handle selection_of(const Box& box) const {
    Handle space(H5Dget_space(dataset_));
    if (!box.size.empty())
      H5Sselect_hyperslab(space, H5S_SELECT_SET, box.start.data(), nullptr, box.size.data(), nullptr);
    return space;
  }

  Session& session_;
  Handle dataset_;
  Handle type_;
  std::size_t width_;
  Extent extent_;
  // The whole extent, if it has no chunks.
  Extent chunk_;
  bool is_chunked_ = false;
  bool is_filtered_ = false;
};

std::span<char> room_for(const Box& box, const ImageArray& array, std::span<char> buffer) {
  return buffer.first(static_cast<std::size_t>(volume_of(box.size)) * array.width);
}

// Gives `properties` the compression of the dataset `model`.
void compress_like(hid_t model, hid_t properties, hsize_t chunk_length) {
  for (const Filter& filter : filters_of(Handle(H5Dget_create_plist(model)))) {
    H5Pset_chunk(properties, 1, &chunk_length);
    if (filter.id == H5Z_FILTER_DEFLATE) H5Pset_deflate(properties, filter.first_setting);
    if (filter.id == H5Z_FILTER_SHUFFLE) H5Pset_shuffle(properties);
    if (filter.id == H5Z_FILTER_FLETCHER32) H5Pset_fletcher32(properties);
  }
}

// netCDF finds a variable's dimension by its number where it can, and older versions by the attached scale.
void attach_dimension(Session& session, hid_t dataset, const Dimension& dimension) {
  const Handle scale(H5Dopen2(session.file(), dimension.name.c_str(), H5P_DEFAULT));
  if (session.ok() && H5DSattach_scale(dataset, scale, 0) < 0)
    session.reject("the dimension ", dimension.name, " is damaged");
  if (!dimension.netcdf_id) return;
  const hsize_t rank = 1;
  const Handle space(H5Screate_simple(1, &rank, nullptr));
  const Handle ids(
      H5Acreate2(dataset, kDimensionIdsAttribute, H5T_NATIVE_INT, space, H5P_DEFAULT, H5P_DEFAULT));
  H5Awrite(ids, H5T_NATIVE_INT, &*dimension.netcdf_id);
}

}  // namespace

Extent extent_of(hid_t dataset, Extent* limits) {
  const Handle space(H5Dget_space(dataset));
  Extent extent(static_cast<std::size_t>(std::max(H5Sget_simple_extent_ndims(space), 0)));
  if (limits != nullptr) limits->resize(extent.size());
  H5Sget_simple_extent_dims(space, extent.data(), limits != nullptr ? limits->data() : nullptr);
  return extent;
}

void create_dataset(Session& session, const Schema& schema, const Variable& variable) {
  const Dimension& dimension = schema.dimensions[variable.dimensions.front()];
  const hsize_t length = dimension.length;
  const Handle properties(H5Pcreate(H5P_DATASET_CREATE));
  H5Pset_attr_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED);
  // The same input gives the same bytes.
  H5Pset_obj_track_times(properties, false);
  H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER);

  H5T_order_t order = H5T_ORDER_LE;
  const auto connectivity = std::ranges::find_if(
      schema.variables, [](const Variable& other) { return other.name.starts_with("connect"); });
  if (connectivity != schema.variables.end()) {
    const Handle model(H5Dopen2(session.file(), connectivity->dataset.c_str(), H5P_DEFAULT));
    order = H5Tget_order(Handle(H5Dget_type(model)));
    compress_like(model, properties, std::min<hsize_t>(length, kSlabBytes / width_of(variable.type)));
  }
  const Handle space(H5Screate_simple(1, &length, nullptr));
  const Handle dataset(H5Dcreate2(session.file(), variable.dataset.c_str(),
                                  hdf5_type_of(variable.type, order), space, H5P_DEFAULT, properties,
                                  H5P_DEFAULT));
  attach_dimension(session, dataset, dimension);
}

ArrayMover::ArrayMover(Session& session, const Schema& schema) : session_(session), schema_(schema) {
  std::uint64_t slab_bytes = kSlabBytes;
  // This much serves a variable that `create_dataset` may add.
  std::uint64_t heap_bytes = 2 * kSlabBytes + kSlabBytes / 16;
  Message purpose;
  purpose.append("the HDF5 library");
  for (const Variable& variable : schema.variables) {
    const Dataset dataset(session, variable);
    if (!session.context().poll()) return;
    if (volume_of(dataset.extent()) == 0) continue;
    slab_bytes = std::max(slab_bytes, dataset.slab_bytes());
    const std::uint64_t own_heap_bytes = dataset.heap_bytes();
    if (own_heap_bytes <= heap_bytes) continue;
    heap_bytes = own_heap_bytes;
    purpose = Message().append("the chunks of ", dataset.chunk_bytes() >> 10, " KiB of ", variable.name,
                               " in ", session.path());
  }
  Context& context = session.context();
  const std::uint64_t needed = slab_bytes + heap_bytes + kWindowBytes + 3 * Arena::kLeaseOverhead;
  if (!context.can_lease(needed))
    (void)context.need_arena(context.arena().used() + needed + kRoomBesideChunks, purpose.view());
  if (!session.allow_heap(heap_bytes)) return;
  slab_ = Buffer<char>(context, slab_bytes, purpose.view());
  window_ = Buffer<char>(context, kWindowBytes, purpose.view());
}

void ArrayMover::copy_to_image(const Variable& variable, RandomAccessFile& image, const ImageArray& array) {
  const Dataset dataset(session_, variable);
  dataset.for_each_slab([&](const Box& box) {
    const std::span<char> values = room_for(box, array, slab_);
    dataset.read(box, values);
    write_box(image, array, box, values, window_);
  });
  if (schema_.has_records(variable) && session_.ok())
    fill_unwritten_records(variable, dataset.extent(), image, array);
}

// A dataset ends with the last record that was written to it.
void ArrayMover::fill_unwritten_records(const Variable& variable, Extent written, RandomAccessFile& image,
                                        const ImageArray& array) {
  Box rest{Extent(written.size(), 0), std::move(written)};
  rest.start[0] = rest.size[0];
  rest.size[0] = schema_.dimensions[variable.dimensions[0]].length - rest.start[0];
  const std::string fill = fill_value_of(variable);
  const Extent shape = shape_within(rest.size, Extent(rest.size.size(), 1), kSlabBytes / array.width);
  for_each_box(rest, shape, [&](const Box& box) {
    const std::span<char> values = room_for(box, array, slab_);
    for (std::size_t at = 0; at < values.size(); at += array.width) std::ranges::copy(fill, &values[at]);
    write_box(image, array, box, values, window_);
    return session_.context().poll();
  });
}

void ArrayMover::update_dataset(const Variable& variable, const PlacedArray* before,
                                const PlacedArray& after) {
  const Dataset dataset(session_, variable);
  dataset.for_each_slab([&](const Box& box) {
    if (before != nullptr && is_unchanged(box, *before, after)) return;
    const std::span<char> values = room_for(box, after.array, slab_);
    read_box(after.image, after.array, box, values, window_);
    dataset.write(box, values);
  });
}

bool ArrayMover::is_unchanged(const Box& box, const PlacedArray& before, const PlacedArray& after) {
  constexpr std::size_t kHalf = kSlabBytes / 2;
  const Extent shape = shape_within(box.size, Extent(box.size.size(), 1), kHalf / after.array.width);
  return for_each_box(box, shape, [&](const Box& part) {
    const std::span<char> old_values = room_for(part, before.array, slab_);
    const std::span<char> new_values = room_for(part, after.array, std::span<char>(slab_).subspan(kHalf));
    read_box(before.image, before.array, part, old_values, window_);
    read_box(after.image, after.array, part, new_values, window_);
    return std::string_view(old_values.data(), old_values.size()) ==
           std::string_view(new_values.data(), new_values.size());
  });
}

}  // namespace rf::netcdf4
