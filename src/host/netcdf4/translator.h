#pragma once

#include <string_view>

#include "host/netcdf4/random_access_file.h"

namespace rf::netcdf4 {

inline constexpr std::string_view kHdf5Signature = "\x89HDF\r\n\x1a\n";
inline constexpr std::string_view kCdf5Signature = "CDF\x05";
// The stage that the observer hears of while HDF5 runs.
inline constexpr std::string_view kTranslatingStage = "translating";

// Translates between an Exodus file in netCDF-4 and its *image*, which is the same file in CDF-5. `path` is
// what messages call the netCDF-4 file.
struct Translator {
  // False, without a failure, for an HDF5 file that is no Exodus file.
  bool (*write_image)(Context& context, std::string_view path, RandomAccessFile& file,
                      RandomAccessFile& image);
  // Gives `file`, whose image is `before`, the values of the image `after`.
  void (*update_file)(Context& context, std::string_view path, RandomAccessFile& file,
                      const RandomAccessFile& before, const RandomAccessFile& after);
};

// Null unless the program is linked with the folder hdf5/, whose definition replaces that of
// no_translator.cpp.
const Translator* translator();

}  // namespace rf::netcdf4
