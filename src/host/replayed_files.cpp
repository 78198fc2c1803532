#include "host/replayed_files.h"

#include <algorithm>
#include <array>

namespace rf {

Status ReplayedFiles::check(IoFault fault) {
  return fault == nullptr ? context_.status() : context_.fail(Code::io_fault, "cannot keep a pipe: ", fault);
}

Status ReplayedFiles::record(const std::string& path) {
  if (recordings_.extents.empty()) RF_TRY(recordings_.scratch.open(context_, recordings_.directory));
  FileHandle pipe = FileHandle::none;
  RF_TRY(files_.open(path, pipe));
  const std::uint64_t start = recordings_.size;
  std::array<char, 8192> block{};
  for (std::size_t count = 0; files_.read(pipe, block, count).ok() && count != 0; recordings_.size += count) {
    if (!check(recordings_.scratch.write(recordings_.size, std::as_bytes(std::span(block).first(count))))
             .ok())
      break;
  }
  (void)files_.close(pipe);
  if (context_.ok()) recordings_.extents[path] = {start, recordings_.size};
  return context_.status();
}

Status ReplayedFiles::open(std::string_view path, FileHandle& file) {
  const std::string name(path);
  if (!recordings_.extents.contains(name)) {
    if (!is_stream(name)) return files_.open(path, file);
    RF_TRY(record(name));
  }
  unread_[file = FileHandle{--last_handle_}] = recordings_.extents[name];
  return context_.status();
}

Status ReplayedFiles::read(FileHandle file, std::span<char> into, std::size_t& count) {
  const auto found = unread_.find(file);
  if (found == unread_.end()) return files_.read(file, into, count);
  Recordings::Extent& rest = found->second;
  count = static_cast<std::size_t>(std::min<std::uint64_t>(into.size(), rest.end - rest.start));
  const std::uint64_t from = std::exchange(rest.start, rest.start + count);
  return check(recordings_.scratch.read(from, std::as_writable_bytes(into.first(count))));
}

}  // namespace rf
