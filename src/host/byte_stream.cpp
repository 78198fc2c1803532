#include "host/byte_stream.h"

#include <algorithm>
#include <cstring>

namespace rf {

ByteSource::ByteSource(Workspace& workspace, std::string_view path, Read read)
    : workspace_(workspace),
      path_(path),
      read_(std::move(read)),
      buffer_(workspace, workspace.frame_words() * sizeof(Word), "a file's buffer") {}

std::string_view ByteSource::peek(std::size_t least) {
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

void ByteWriter::put(char byte) {
  reinterpret_cast<char*>(&partial_)[count_ % sizeof(Word)] = byte;
  if (++count_ % sizeof(Word) == 0) writer_.push(partial_);
}

void ByteWriter::write(std::string_view bytes) {
  for (; count_ % sizeof(Word) != 0 && !bytes.empty(); bytes.remove_prefix(1)) put(bytes[0]);
  for (; bytes.size() >= sizeof(Word); bytes.remove_prefix(sizeof(Word)), count_ += sizeof(Word)) {
    Word word = 0;
    std::memcpy(&word, bytes.data(), sizeof(Word));
    writer_.push(word);
  }
  for (const char byte : bytes) put(byte);
}

ByteSpool ByteWriter::finish() {
  if (count_ % sizeof(Word) != 0) writer_.push(partial_);
  return {writer_.finish(), std::exchange(count_, 0)};
}

char ByteReader::take() {
  if (count_ % sizeof(Word) == 0) partial_ = reader_.pop();
  return reinterpret_cast<const char*>(&partial_)[count_++ % sizeof(Word)];
}

std::size_t ByteReader::read(std::span<char> into) {
  const auto wanted = static_cast<std::size_t>(std::min<std::uint64_t>(into.size(), size_ - count_));
  std::size_t at = 0;
  while (count_ % sizeof(Word) != 0 && at < wanted) into[at++] = take();
  for (; at + sizeof(Word) <= wanted; at += sizeof(Word), count_ += sizeof(Word)) {
    const Word word = reader_.pop();
    std::memcpy(&into[at], &word, sizeof(Word));
  }
  while (at < wanted) into[at++] = take();
  return workspace_.ok() ? wanted : 0;
}

}  // namespace rf
