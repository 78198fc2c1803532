#include "formats/beside.h"

#include "formats/paths.h"
#include "formats/text.h"

namespace rf {

std::optional<Path> find_beside(const Walk& walk, std::string_view extension) {
  FixedText<15> capitals;
  for (const char letter : extension) capitals.append(to_upper(letter));
  // Beside a compressed file, the others may be compressed or not.
  const std::string_view own = extension_of(walk.path);
  const std::string_view uncompressed(walk.path.data(), own.data() + own.size());
  for (const std::string_view named : {walk.path, uncompressed}) {
    for (const std::string_view spelling : {extension, capitals.view()}) {
      if (Path path = with_extension(named, spelling); walk.files.exists(path.view())) return path;
    }
  }
  return std::nullopt;
}

}  // namespace rf
