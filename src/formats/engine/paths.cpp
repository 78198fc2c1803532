#include "formats/engine/paths.h"

#include "formats/text/text.h"

namespace rf {
namespace {

std::string_view last_extension(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot != std::string_view::npos && path[dot] == '.' ? path.substr(dot) : path.substr(path.size());
}

std::string_view without_compression(std::string_view path) {
  const std::string_view last = last_extension(path);
  if (same_letters(last, ".gz") || same_letters(last, ".zst")) path.remove_suffix(last.size());
  return path;
}

}  // namespace

std::string_view extension_of(std::string_view path) { return last_extension(without_compression(path)); }

Path with_extension(std::string_view path, std::string_view extension) {
  const std::string_view plain = without_compression(path);
  const std::string_view stem = plain.substr(0, plain.size() - last_extension(plain).size());
  return Path().append(stem, extension, path.substr(plain.size()));
}

bool is_absolute(std::string_view name) {
  const bool has_drive = name.find(':') == 1 && name.find_first_of("/\\") == 2;
  return has_drive || name.starts_with('/') || name.starts_with("\\\\");
}

std::string_view stem_of(std::string_view path) {
  const std::string_view name = without_compression(path.substr(folder_of(path).size()));
  return name.substr(0, name.size() - last_extension(name).size());
}

}  // namespace rf
