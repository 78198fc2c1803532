#include "host/codecs/byte_stream.h"

#include <cstring>

namespace rf {

ByteSource::ByteSource(Workspace& workspace, std::string_view path, Read read)
    : workspace_(workspace),
      path_(path),
      read_(std::move(read)),
      buffer_(workspace, workspace.frame_words() * sizeof(Word), "a file's buffer") {}

std::string_view ByteSource::peek(std::size_t least) {
  RF_ASSERT(least <= buffer_.size() || !workspace_.ok());
  while (unread_.size() < least && !exhausted_ && workspace_.ok()) {
    const std::size_t kept = unread_.size();
    if (kept != 0) std::memmove(buffer_.data(), unread_.data(), kept);
    const std::size_t count = read_({buffer_.data() + kept, buffer_.size() - kept});
    unread_ = {buffer_.data(), kept + count};
    exhausted_ = count == 0;
  }
  return workspace_.ok() ? unread_ : std::string_view();
}

void ByteSource::copy_to(const ByteSink& sink) {
  for (std::string_view bytes = peek(); !bytes.empty(); bytes = peek()) {
    sink(bytes);
    skip(bytes.size());
  }
}

}  // namespace rf
