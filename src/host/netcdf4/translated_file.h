#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "host/netcdf4/random_access_file.h"

namespace rf::netcdf4 {

// Whether a file with this name and these first bytes may be an Exodus file in netCDF-4.
bool may_be_exodus(std::string_view path, std::string_view head);

// An Exodus file in netCDF-4, which the job reads as CDF-5.
class TranslatedFile {
 public:
  // Empty after a failure, and for an HDF5 file that is no Exodus file. The image goes to `directory`.
  static std::optional<TranslatedFile> translate(Context& context, std::string_view path,
                                                 RandomAccessFile original, const std::string& directory);

  [[nodiscard]] const RandomAccessFile& image() const { return image_; }
  // A copy of the original in `directory`, with the values of `new_image`.
  RandomAccessFile with_values_of(Context& context, const RandomAccessFile& new_image,
                                  const std::string& directory) const;

 private:
  TranslatedFile(std::string_view path, RandomAccessFile original, RandomAccessFile image);

  std::string path_;
  RandomAccessFile original_;
  RandomAccessFile image_;
};

}  // namespace rf::netcdf4
