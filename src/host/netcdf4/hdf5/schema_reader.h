#pragma once

#include "host/netcdf4/hdf5/schema.h"
#include "host/netcdf4/hdf5/session.h"

namespace rf::netcdf4 {

// Reads the file as netCDF does, and refuses by name what CDF-5 cannot express.
//
// Only `time_step` may become the record dimension. Any other unlimited dimension is fixed at its length, or
// left out with its variables if it is empty, as Exodus does in the classic formats.
Schema read_schema(Session& session);

}  // namespace rf::netcdf4
