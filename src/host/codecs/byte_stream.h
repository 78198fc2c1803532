#pragma once

#include <functional>
#include <string_view>

#include "stream/byte_spool.h"

namespace rf {

using ByteSink = std::function<void(std::string_view)>;

// Bytes that can be looked at before they are taken. After a failure it reports the end.
class ByteSource {
 public:
  // Fills some of the span and returns how much; 0 only at the end.
  using Read = std::function<std::size_t(std::span<char>)>;

  // `path` is what messages call the bytes.
  ByteSource(Workspace& workspace, std::string_view path, Read read);

  // All that is buffered, which is at least `least` bytes short of the end. `least` is at most 256.
  std::string_view peek(std::size_t least = 1);
  void skip(std::size_t count) { unread_.remove_prefix(count); }
  void copy_to(const ByteSink& sink);

  template <class... Parts>
  void reject(const Parts&... parts) {
    (void)workspace_.fail(Code::bad_input, path_, ": ", parts...);
  }
  [[nodiscard]] std::string_view path() const { return path_; }

 private:
  Workspace& workspace_;
  std::string_view path_;
  Read read_;
  Buffer<char> buffer_;
  std::string_view unread_;
  bool exhausted_ = false;
};

}  // namespace rf
