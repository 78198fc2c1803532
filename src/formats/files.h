#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "base/fixed_text.h"
#include "base/status.h"

namespace rf {

enum class FileHandle : int { none = -1 };

using FileName = FixedText<255>;
using NameFilter = bool(std::string_view name);

// The user's files. An implementation reports its failures to the job's Context, naming the path.
//
// An input can be opened any number of times and must give the same bytes each time, even from a pipe.
// A created file stays out of sight until whoever runs the job commits all of them together.
class Files {
 public:
  [[nodiscard]] virtual bool exists(std::string_view path) = 0;
  // Puts in `name` the first in alphabetical order that follows it in `folder`, and that `wanted` accepts.
  // False if there is none. `folder` is empty or ends in a slash.
  [[nodiscard]] virtual bool next_name(std::string_view /*folder*/, NameFilter* /*wanted*/,
                                       FileName& /*name*/) {
    return false;
  }
  virtual Status open(std::string_view path, FileHandle& file) = 0;
  // `count` is 0 only at the end.
  virtual Status read(FileHandle file, std::span<char> into, std::size_t& count) = 0;
  // Has an input go on from this byte. False if it cannot, as with a pipe, and then nothing has changed.
  [[nodiscard]] virtual bool seek(FileHandle /*file*/, std::uint64_t /*offset*/) { return false; }
  virtual Status create(std::string_view path, FileHandle& file) = 0;
  virtual Status write(FileHandle file, std::string_view bytes) = 0;
  // Frees the handle, also after a failure.
  virtual Status close(FileHandle file) = 0;
  // The folder that a symbol in a deck's file name stands for. Empty if it is not set, and valid until the
  // next call.
  [[nodiscard]] virtual std::string_view folder_of_symbol(std::string_view /*symbol*/) { return {}; }

 protected:
  ~Files() = default;
};

}  // namespace rf
