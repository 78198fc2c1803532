#include "host/netcdf4/hdf5/schema_reader.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "host/netcdf4/hdf5/arrays.h"
#include "host/netcdf4/hdf5/attributes.h"
#include "host/netcdf4/hdf5/value_types.h"

namespace rf::netcdf4 {
namespace {

constexpr std::string_view kRecordDimension = "time_step";
// A dimension is a dataset, whose attribute NAME starts so unless it is a variable as well.
constexpr std::string_view kBareDimension = "This is a netCDF dimension but not a netCDF variable";
// Starts the dataset of a variable that shares only its name with a dimension.
constexpr std::string_view kRenamedPrefix = "_nc4_non_coord_";
// What a dimension or variable takes on the heap, here and in the header, besides its attributes.
constexpr std::uint64_t kBytesPerObject = 768;

struct Link {
  std::int64_t creation_order;
  std::string name;
  bool is_hard;
};

herr_t add_link(hid_t /*group*/, const char* name, const H5L_info_t* info, void* links) {
  static_cast<std::vector<Link>*>(links)->push_back(
      {info->corder_valid ? info->corder : 0, name, info->type == H5L_TYPE_HARD});
  return 0;
}

class SchemaReader {
 public:
  explicit SchemaReader(Session& session) : session_(session) {}

  Schema read() {
    for (const Link& link : links()) {
      if (!session_.context().poll()) break;
      read_object(link);
    }
    if (session_.ok()) tie_variables_to_scales();
    if (!session_.ok()) return {};
    Schema schema;
    schema.attributes = visible_attributes(session_, Handle(H5Gopen2(session_.file(), "/", H5P_DEFAULT)));
    add_dimensions(schema);
    for (Array& array : arrays_) add_variable(schema, array);
    return schema;
  }

 private:
  // The dataset of a dimension.
  struct Scale {
    Dimension dimension;
    hobj_ref_t address;
    bool is_unlimited;
    // Its place in the schema, unless it is left out.
    std::optional<std::size_t> index;
  };
  // The dataset of a variable. It names its dimensions by netCDF's numbers, or else by their addresses.
  struct Array {
    Variable variable;
    Extent extent;
    std::vector<int> dimension_ids;
    std::vector<hobj_ref_t> scale_addresses;
  };

  std::vector<Link> links() {
    std::vector<Link> all;
    H5G_info_t group{};
    H5Gget_info(session_.file(), &group);
    hsize_t file_bytes = 0;
    H5Fget_filesize(session_.file(), &file_bytes);
    if (group.nlinks > file_bytes) session_.reject("the HDF5 file counts more objects than it can hold");
    if (!session_.allow_heap(group.nlinks * kBytesPerObject)) return all;
    H5Literate(session_.file(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add_link, &all);
    std::ranges::stable_sort(all, {}, &Link::creation_order);
    return all;
  }

  void read_object(const Link& link) {
    if (!link.is_hard) return session_.refuse(link.name, " is a link");
    const Handle object(H5Oopen(session_.file(), link.name.c_str(), H5P_DEFAULT));
    if (!session_.ok()) return;
    if (H5Iget_type(object) == H5I_GROUP) return session_.refuse(link.name, " is a group");
    if (H5Iget_type(object) != H5I_DATASET) return;
    hobj_ref_t address = 0;
    H5Rcreate(&address, session_.file(), link.name.c_str(), H5R_OBJECT, -1);
    if (!addresses_.insert(address).second) return session_.refuse(link.name, " is a link");

    if (!text_attribute(session_, object, "CLASS").starts_with("DIMENSION_SCALE"))
      return read_array(link.name, object, std::nullopt);
    read_scale(link.name, object, address);
    if (!text_attribute(session_, object, "NAME").starts_with(kBareDimension))
      read_array(link.name, object, address);
  }

  void read_scale(const std::string& name, hid_t dataset, hobj_ref_t address) {
    Extent limits;
    const Extent extent = extent_of(dataset, &limits);
    if (extent.empty()) return session_.reject("the dimension ", name, " has no length");
    const std::vector<int> id = integer_attribute(session_, dataset, kDimensionIdAttribute);
    scales_.push_back({{name, extent[0], id.empty() ? std::nullopt : std::optional(id[0])},
                       address,
                       limits[0] == H5S_UNLIMITED,
                       std::nullopt});
  }

  // `own_scale` is given for a variable that is also a dimension.
  void read_array(const std::string& name, hid_t dataset, std::optional<hobj_ref_t> own_scale) {
    Array& array = arrays_.emplace_back();
    Variable& variable = array.variable;
    variable.dataset = name;
    variable.name = name.substr(name.starts_with(kRenamedPrefix) ? kRenamedPrefix.size() : 0);
    const Handle type(H5Dget_type(dataset));
    const std::optional<ValueType> value_type = value_type_of(type);
    if (!value_type) {
      return session_.refuse("the variable ", variable.name, " holds ",
                             H5Tget_class(type) == H5T_STRING ? "strings" : "values of a type of its own");
    }
    variable.type = *value_type;
    variable.attributes = visible_attributes(session_, dataset);
    array.extent = extent_of(dataset);
    array.dimension_ids = integer_attribute(session_, dataset, kDimensionIdsAttribute);
    if (array.extent.empty() || !array.dimension_ids.empty()) return;
    array.scale_addresses =
        own_scale ? std::vector{*own_scale} : attached_scales(dataset, array.extent.size());
  }

  std::vector<hobj_ref_t> attached_scales(hid_t dataset, std::size_t rank) {
    std::vector<hobj_ref_t> addresses;
    if (H5Aexists(dataset, "DIMENSION_LIST") <= 0) return addresses;
    const Handle attribute(H5Aopen(dataset, "DIMENSION_LIST", H5P_DEFAULT));
    const Handle space(H5Aget_space(attribute));
    if (std::cmp_not_equal(H5Sget_simple_extent_npoints(space), rank)) return addresses;
    const Handle type(H5Tvlen_create(H5T_STD_REF_OBJ));
    std::vector<hvl_t> lists(rank);
    if (H5Aread(attribute, type, lists.data()) < 0 || !session_.ok()) return addresses;
    for (const hvl_t& list : lists) {
      if (list.len != 0) addresses.push_back(*static_cast<const hobj_ref_t*>(list.p));
      H5free_memory(list.p);
    }
    return addresses;
  }

  // Leaves indices into `scales_` in the variables' dimensions. An unlimited dimension is as long as its
  // longest variable.
  void tie_variables_to_scales() {
    std::ranges::stable_sort(scales_, {}, [](const Scale& scale) { return scale.dimension.netcdf_id; });
    std::map<int, std::size_t> by_id;
    std::map<hobj_ref_t, std::size_t> by_address;
    for (std::size_t at = 0; at < scales_.size(); ++at) {
      by_id[scales_[at].dimension.netcdf_id.value_or(static_cast<int>(at))] = at;
      by_address[scales_[at].address] = at;
    }
    for (Array& array : arrays_) {
      std::vector<std::size_t>& own = array.variable.dimensions;
      for (const int id : array.dimension_ids) {
        if (by_id.contains(id)) own.push_back(by_id[id]);
      }
      for (const hobj_ref_t address : array.scale_addresses) {
        if (by_address.contains(address)) own.push_back(by_address[address]);
      }
      if (own.size() != array.extent.size())
        return session_.refuse("the variable ", array.variable.name, " has a dimension without a name");
      for (std::size_t axis = 0; axis < own.size(); ++axis) {
        Scale& scale = scales_[own[axis]];
        if (scale.is_unlimited)
          scale.dimension.length = std::max<std::uint64_t>(scale.dimension.length, array.extent[axis]);
      }
    }
  }

  void add_dimensions(Schema& schema) {
    for (Scale& scale : scales_) {
      const bool is_record = scale.is_unlimited && scale.dimension.name == kRecordDimension;
      if (scale.dimension.length == 0 && !is_record) continue;
      scale.index = schema.dimensions.size();
      if (is_record) schema.record_dimension = scale.index;
      schema.dimensions.push_back(scale.dimension);
    }
  }

  void add_variable(Schema& schema, Array& array) {
    Variable& variable = array.variable;
    for (std::size_t axis = 0; axis < array.extent.size(); ++axis) {
      const Scale& scale = scales_[variable.dimensions[axis]];
      const bool is_record = scale.index && scale.index == schema.record_dimension;
      if (is_record && axis != 0)
        return session_.refuse("the variable ", variable.name, " has ", kRecordDimension,
                               " after another dimension");
      if (!is_record && array.extent[axis] != scale.dimension.length) {
        return session_.reject("the variable ", variable.name, " has ", array.extent[axis], " entries along ",
                               scale.dimension.name, ", which has ", scale.dimension.length);
      }
      if (!scale.index) return;
      variable.dimensions[axis] = *scale.index;
    }
    schema.variables.push_back(std::move(variable));
  }

  Session& session_;
  std::set<hobj_ref_t> addresses_;
  std::deque<Scale> scales_;
  std::deque<Array> arrays_;
};

}  // namespace

Schema read_schema(Session& session) { return SchemaReader(session).read(); }

}  // namespace rf::netcdf4
