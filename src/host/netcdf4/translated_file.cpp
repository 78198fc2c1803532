#include "host/netcdf4/translated_file.h"

#include <utility>

#include "base/buffer.h"
#include "formats/foreign.h"
#include "host/netcdf4/translator.h"

namespace rf::netcdf4 {
namespace {

constexpr std::size_t kCopyBytes = 256 << 10;

RandomAccessFile copy_of(Context& context, const RandomAccessFile& file, const std::string& directory) {
  RandomAccessFile copy = RandomAccessFile::create_in(context, directory);
  Buffer<char> buffer(context, kCopyBytes, "a file's buffer");
  std::uint64_t position = 0;
  while (const std::size_t count = file.read_next(position, buffer)) copy.append(buffer.first(count));
  return copy;
}

}  // namespace

bool may_be_exodus(std::string_view path, std::string_view head) {
  if (!head.starts_with(kHdf5Signature)) return false;
  // CGNS, MED and others are HDF5 too, and their names spare us a look inside.
  const ForeignFormat* named = foreign_format_named(path, CommonExtensions::ignored);
  return named == nullptr || named->title == "netCDF";
}

TranslatedFile::TranslatedFile(std::string_view path, RandomAccessFile original, RandomAccessFile image)
    : path_(path), original_(std::move(original)), image_(std::move(image)) {}

std::optional<TranslatedFile> TranslatedFile::translate(Context& context, std::string_view path,
                                                        RandomAccessFile original,
                                                        const std::string& directory) {
  if (translator() == nullptr) {
    (void)context.fail(
        Code::bad_input, path,
        ": this looks like the HDF5 format, which only a refront command built with HDF5 reads; "
        "if it is an Exodus file in netCDF-4, convert it with `nccopy -k cdf5 IN OUT`");
    return std::nullopt;
  }
  RandomAccessFile image = RandomAccessFile::create_in(context, directory);
  context.progress(kTranslatingStage, 0);
  const bool is_exodus = context.ok() && translator()->write_image(context, path, original, image);
  context.progress("reading", 0);
  if (!is_exodus || !context.ok()) return std::nullopt;
  return TranslatedFile(path, std::move(original), std::move(image));
}

RandomAccessFile TranslatedFile::with_values_of(Context& context, const RandomAccessFile& new_image,
                                                const std::string& directory) const {
  context.progress(kTranslatingStage, 0.95);
  RandomAccessFile copy = copy_of(context, original_, directory);
  if (context.ok()) translator()->update_file(context, path_, copy, image_, new_image);
  return copy;
}

}  // namespace rf::netcdf4
