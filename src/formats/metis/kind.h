#pragma once

#include <cstdint>
#include <string_view>

#include "formats/engine/input.h"

namespace rf::metis {

inline constexpr char kCommentMark = '%';

enum class Kind : std::uint8_t { neither, mesh, graph };

// What a file that starts with `head` can be.
Kind kind_of(std::string_view head);

// Only this tells a METIS file, which has no signature, from a table of whole numbers.
bool opens_with_count_of_lines(Workspace& workspace, Input& input);

}  // namespace rf::metis
