#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/netcdf4/hdf5/schema.h"
#include "host/netcdf4/hdf5/session.h"

namespace rf::netcdf4 {

// The attributes in which netCDF-4 keeps its own books: a dimension's number, and those of a variable's.
inline constexpr const char* kDimensionIdAttribute = "_Netcdf4Dimid";
inline constexpr const char* kDimensionIdsAttribute = "_Netcdf4Coordinates";

// Those that a user of netCDF sees, in the order of their creation. A single string counts as text. Any that
// CDF-5 cannot express is left out of the image, and stays in the file as it is.
std::vector<Attribute> visible_attributes(Session& session, hid_t object);

// These give nothing if the attribute is missing.
std::string text_attribute(Session& session, hid_t object, const char* name);
std::vector<int> integer_attribute(Session& session, hid_t object, const char* name);

}  // namespace rf::netcdf4
