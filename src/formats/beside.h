#pragma once

#include <optional>
#include <string_view>

#include "formats/format.h"

namespace rf {

// The file with this extension, in small or capital letters, beside the one that the user named.
std::optional<Path> find_beside(const Walk& walk, std::string_view extension);

}  // namespace rf
