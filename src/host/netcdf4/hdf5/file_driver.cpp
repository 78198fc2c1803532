#include "host/netcdf4/hdf5/file_driver.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <new>

#if H5_VERSION_GE(1, 13, 0)
#include <H5FDdevelop.h>
#endif

namespace rf::netcdf4 {
namespace {

struct DriverSettings {
  RandomAccessFile* file;
};

struct DrivenFile : H5FD_t {
  RandomAccessFile* file;
  // The end of the addresses that HDF5 has given out.
  haddr_t allocated_end;
};

DrivenFile& driven(H5FD_t* file) { return *static_cast<DrivenFile*>(file); }
const DrivenFile& driven(const H5FD_t* file) { return *static_cast<const DrivenFile*>(file); }

H5FD_class_t driver_class() {
  H5FD_class_t driver{};
#if H5_VERSION_GE(1, 13, 0)
  driver.version = H5FD_CLASS_VERSION;
  driver.value = H5_VFD_RESERVED;
#endif
  driver.name = "refront";
  driver.maxaddr = std::numeric_limits<std::int64_t>::max();
  driver.fc_degree = H5F_CLOSE_STRONG;
  driver.fapl_size = sizeof(DriverSettings);
  driver.open = [](const char*, unsigned, hid_t access, haddr_t) -> H5FD_t* {
    const auto* settings = static_cast<const DriverSettings*>(H5Pget_driver_info(access));
    return settings != nullptr ? new (std::nothrow) DrivenFile{{}, settings->file, 0} : nullptr;
  };
  driver.close = [](H5FD_t* file) {
    delete &driven(file);
    return 0;
  };
  driver.get_eoa = [](const H5FD_t* file, H5FD_mem_t) { return driven(file).allocated_end; };
  driver.set_eoa = [](H5FD_t* file, H5FD_mem_t, haddr_t end) {
    driven(file).allocated_end = end;
    return 0;
  };
  driver.get_eof = [](const H5FD_t* file, H5FD_mem_t) -> haddr_t { return driven(file).file->size(); };
  driver.read = [](H5FD_t* file, H5FD_mem_t, hid_t, haddr_t offset, std::size_t size, void* into) {
    driven(file).file->read(offset, {static_cast<char*>(into), size});
    return 0;
  };
  driver.write = [](H5FD_t* file, H5FD_mem_t, hid_t, haddr_t offset, std::size_t size, const void* bytes) {
    driven(file).file->write(offset, {static_cast<const char*>(bytes), size});
    return 0;
  };
  driver.truncate = [](H5FD_t* file, hid_t, hbool_t) {
    driven(file).file->resize(driven(file).allocated_end);
    return 0;
  };
  constexpr std::array<H5FD_mem_t, H5FD_MEM_NTYPES> kFreeLists = H5FD_FLMAP_DICHOTOMY;
  std::ranges::copy(kFreeLists, driver.fl_map);
  return driver;
}

}  // namespace

void use_file(hid_t access, RandomAccessFile& file) {
  const H5FD_class_t driver = driver_class();
  const DriverSettings settings{&file};
  // The registration ends when the library is closed.
  H5Pset_driver(access, H5FDregister(&driver), &settings);
}

}  // namespace rf::netcdf4
