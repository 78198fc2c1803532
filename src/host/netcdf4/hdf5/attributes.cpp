#include "host/netcdf4/hdf5/attributes.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "host/netcdf4/hdf5/value_types.h"

namespace rf::netcdf4 {
namespace {

constexpr auto kHiddenAttributes = std::to_array<std::string_view>(
    {"CLASS", "NAME", "DIMENSION_LIST", "REFERENCE_LIST", kDimensionIdAttribute, kDimensionIdsAttribute,
     "_NCProperties", "_nc3_strict"});

// How often an attribute's bytes may be in memory at once: in HDF5, in the schema, and in the header.
constexpr std::uint64_t kCopiesOfAttribute = 5;

std::uint64_t value_count_of(hid_t attribute) {
  const Handle space(H5Aget_space(attribute));
  return static_cast<std::uint64_t>(std::max<hssize_t>(H5Sget_simple_extent_npoints(space), 0));
}

std::string read_string(hid_t attribute, hid_t type) {
  char* text = nullptr;
  H5Aread(attribute, type, static_cast<void*>(&text));
  std::string copy(text != nullptr ? text : "");
  H5free_memory(text);
  return copy;
}

std::optional<Attribute> read_attribute(Session& session, hid_t object, const char* name) {
  const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  const Handle type(H5Aget_type(attribute));
  const std::uint64_t count = value_count_of(attribute);
  const bool is_text = H5Tget_class(type) == H5T_STRING && count <= 1;
  const std::optional<ValueType> value_type = is_text ? ValueType::text : value_type_of(type);
  if (!value_type || !session.ok()) return std::nullopt;

  Attribute read{name, *value_type, {}};
  if (count == 0) return read;
  if (is_text && H5Tis_variable_str(type) > 0) {
    read.values = read_string(attribute, type);
    return read;
  }
  const std::uint64_t bytes = count * H5Tget_size(type);
  if (bytes > H5Aget_storage_size(attribute)) session.reject("the attribute ", name, " is damaged");
  // The bytes of a small one are allowed for if it is kept.
  if (!session.allow_heap(bytes > 1024 ? kCopiesOfAttribute * bytes : 0)) return std::nullopt;
  read.values.resize(static_cast<std::size_t>(bytes));
  H5Aread(attribute, type, read.values.data());
  swap_unless_big_endian(type, read.values);
  return read;
}

herr_t add_visible_name(hid_t /*object*/, const char* name, const H5A_info_t* info, void* names) {
  if (std::ranges::count(kHiddenAttributes, name) == 0) {
    static_cast<std::vector<std::pair<unsigned, std::string>>*>(names)->emplace_back(
        info->corder_valid ? info->corder : 0, name);
  }
  return 0;
}

}  // namespace

std::vector<Attribute> visible_attributes(Session& session, hid_t object) {
  std::vector<std::pair<unsigned, std::string>> names;
  H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add_visible_name, &names);
  std::ranges::sort(names);
  std::vector<Attribute> attributes;
  for (const auto& [order, name] : names) {
    std::optional<Attribute> attribute = read_attribute(session, object, name.c_str());
    if (attribute && session.allow_heap(2 * (sizeof(Attribute) + name.size()) + attribute->values.size()))
      attributes.push_back(std::move(*attribute));
  }
  return attributes;
}

std::string text_attribute(Session& session, hid_t object, const char* name) {
  if (H5Aexists(object, name) <= 0) return {};
  return read_attribute(session, object, name).value_or(Attribute()).values;
}

std::vector<int> integer_attribute(Session& session, hid_t object, const char* name) {
  if (H5Aexists(object, name) <= 0) return {};
  const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  const std::uint64_t count = value_count_of(attribute);
  if (count > H5S_MAX_RANK) session.reject("the attribute ", name, " is damaged");
  if (count == 0 || !session.ok()) return {};
  std::vector<int> values(static_cast<std::size_t>(count));
  H5Aread(attribute, H5T_NATIVE_INT, values.data());
  return values;
}

}  // namespace rf::netcdf4
