#pragma once

#include <hdf5.h>

#include <optional>
#include <span>
#include <string>

#include "host/netcdf4/hdf5/schema.h"

namespace rf::netcdf4 {

// Empty if the classic formats have no such type.
std::optional<ValueType> value_type_of(hid_t type);
// One of the library's own identifiers, which is not to be closed. `type` is a number.
hid_t hdf5_type_of(ValueType type, H5T_order_t order);

// Turns values of `type` into big-endian ones, or back. No bit changes, as it might in a conversion.
void swap_unless_big_endian(hid_t type, std::span<char> values);

// The big-endian value that netCDF gives for what was never written.
std::string fill_value_of(const Variable& variable);

}  // namespace rf::netcdf4
