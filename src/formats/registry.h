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

// Fills in a null format from the extension. `fallback`, which may be null, serves when the extension is
// one of its own or nobody's.
Status detect_output(Workspace& workspace, NamedFile& output, const Format* fallback);

}  // namespace rf
