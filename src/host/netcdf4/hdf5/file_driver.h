#pragma once

#include <hdf5.h>

#include "host/netcdf4/random_access_file.h"

namespace rf::netcdf4 {

// Has HDF5 reach `file` under the access properties `access`, whatever name it is asked to open. So the file
// needs no name and is not locked. Its faults go to the job and not to HDF5, which could not close it after
// one.
void use_file(hid_t access, RandomAccessFile& file);

}  // namespace rf::netcdf4
