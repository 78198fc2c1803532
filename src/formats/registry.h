#pragma once

#include <span>
#include <string_view>

#include "formats/engine/paths.h"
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

// If `output` names the version that `input` has already, it takes the input's format, and so is no
// conversion. The input's format must be known.
Status settle_version(Workspace& workspace, Files& files, NamedFile& output, const NamedFile& input);

// Fills in a null format from the extension. That of `input`, which may be null, serves when the extension is
// the input's own, one of its format's, or nobody's.
Status detect_output(Workspace& workspace, NamedFile& output, const NamedFile& input);

// The extensions of the files that make up a mesh, in a format of several files with one stem.
struct FileSet {
  // If there are none, the mesh is the file that is named.
  std::span<const std::string_view> required;
  // Each is written if the input has it and the format stays.
  std::span<const std::string_view> optional;
  // Null, or a function that steps from an empty `name` through the further files that may belong to the mesh
  // at `path`.
  bool (*next_named)(Files& files, std::string_view path, CompanionName& name) = nullptr;
};
FileSet file_set_of(const Format& format);

}  // namespace rf
