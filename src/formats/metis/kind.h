#pragma once

#include <cstdint>
#include <string_view>

namespace rf::metis {

inline constexpr char kCommentMark = '%';

enum class Kind : std::uint8_t { neither, mesh, graph };

// What a file that starts with `head` can be.
Kind kind_of(std::string_view head);

}  // namespace rf::metis
