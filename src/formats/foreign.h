#pragma once

#include <cstddef>
#include <string_view>

#include "base/context.h"

// Well-known formats and compressions that refront neither reads nor writes. They are known here only so that
// a file is never given such a name with other content, and so that a refusal can say what a file is.
namespace rf {

struct ForeignFormat {
  std::string_view title;
  // With their dots, and parted by blanks.
  std::string_view extensions;
  // The same, for those that files of many other kinds have too.
  std::string_view common_extensions = {};
  // A text file opens with `opening`, after any comments, and has `marker` within its first few KiB.
  std::string_view opening = {};
  std::string_view marker = {};
};

// Whether a search by extension takes in ForeignFormat::common_extensions.
enum class CommonExtensions : bool { ignored, included };

// Both give null if there is none.
const ForeignFormat* foreign_format_named(std::string_view path, CommonExtensions common);
const ForeignFormat* foreign_format_of_text(std::string_view head);

// Fails, and says that the input at `path` is in the format `title`.
Status refuse_foreign_input(Context& context, std::string_view path, std::string_view title);

// How much of a file `check_binary_signature` wants to see.
inline constexpr std::size_t kBinarySignatureBytes = 4096;

// Fails if `head` opens an archive, a compressed stream or a binary container that refront does not read.
Status check_binary_signature(Context& context, std::string_view path, std::string_view head);

// Fails if the name of an output promises an archive or a compression that refront does not write.
Status check_compression_suffix(Context& context, std::string_view path);

}  // namespace rf
