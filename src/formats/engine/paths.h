#pragma once

#include <string_view>

#include "base/fixed_text.h"

namespace rf {

// The last extension with its dot, looking past ".gz" and ".zst": ".ele" for "la.1.ele.gz". May be empty.
std::string_view extension_of(std::string_view path);

// The file beside `path` with another extension, compressed alike: "la.1.node.gz" for "la.1.ele.gz".
Path with_extension(std::string_view path, std::string_view extension);

// What a format calls one of a mesh's other files: an extension with its dot, or a name of its own making.
using CompanionName = FixedText<255>;
// Where that file lies, for the mesh at `path`.
using CompanionPath = Path(std::string_view path, std::string_view name);

// The file's name without its folder and its extension.
std::string_view stem_of(std::string_view path);

// Up to and with the last slash. May be empty.
inline std::string_view folder_of(std::string_view path) { return path.substr(0, path.rfind('/') + 1); }

// Whether a name that a file gives starts from the root, or from a drive or a share of Windows.
bool is_absolute(std::string_view name);

}  // namespace rf
