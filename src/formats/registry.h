#pragma once

#include <span>
#include <string_view>

#include "formats/format.h"

namespace rf {

std::span<const Format* const> all_formats();

// Null if there is none of that name.
const Format* find_format(std::string_view name);

// Fills in a null format: by the file's content first, and its extension second.
Status detect_input(Workspace& workspace, Files& files, NamedFile& input);

// What the content and the extension of a file say of its format.
struct Guess {
  // Null if no format stands out.
  const Format* format = nullptr;
  bool by_extension = false;
  Match by_content = Match::no;
};
Guess guess_format(Workspace& workspace, Input& file);

// Whether an input that no format claims is a plain table.
enum class Tables : std::uint8_t { refused, taken };

// Decides the formats of a job, for the job and for the policy on its files alike. A file with an empty path
// is left alone. An output has the input's format if it is no conversion.
Status settle_formats(Workspace& workspace, Files& files, NamedFile& input, NamedFile& output,
                      Tables tables = Tables::refused);

}  // namespace rf
