#include "host/files/replayed_files.h"

#include <algorithm>
#include <array>

#include "host/files/file_facts.h"

namespace rf {

Status ReplayedFiles::check() {
  const Context& own = recordings_.context;
  return own.ok() ? context_.status() : context_.fail(Code::io_fault, "cannot keep a pipe: ", own.message());
}

StoredFile ReplayedFiles::record(std::string_view path) {
  if (!recordings_.chain.started()) {
    if (!recordings_.scratch.open(context_, recordings_.directory).ok()) return {};
    recordings_.chain = recordings_.pages.start_chain();
  }
  FileHandle pipe = FileHandle::none;
  if (!files_.open(path, pipe).ok()) return {};
  StoredFile recorded{recordings_.chain.end};
  std::array<char, 8192 + PageFile::kLinkBytes> buffer{};
  const std::span<char> block = std::span(buffer).first(buffer.size() - PageFile::kLinkBytes);
  std::byte tail{};
  for (std::size_t count = 0; check().ok() && files_.read(pipe, block, count).ok() && count != 0;) {
    recordings_.pages.append(recordings_.chain, &tail, std::as_writable_bytes(block.first(count)));
    recorded.bytes += count;
  }
  (void)files_.close(pipe);
  if (context_.ok()) recordings_.index.add(path, recorded);
  return recorded;
}

Status ReplayedFiles::open(std::string_view path, FileHandle& file) {
  std::optional<StoredFile> recorded = recordings_.index.find(path);
  RF_TRY(check());
  if (!recorded && !is_stream(std::string(path))) return files_.open(path, file);
  if (!recorded) recorded = record(path);
  RF_TRY(check());
  unread_[file = FileHandle{--last_handle_}] = *recorded;
  return context_.status();
}

Status ReplayedFiles::read(FileHandle file, std::span<char> into, std::size_t& count) {
  const auto found = unread_.find(file);
  if (found == unread_.end()) return files_.read(file, into, count);
  StoredFile& rest = found->second;
  count = static_cast<std::size_t>(std::min<std::uint64_t>(into.size(), rest.bytes));
  ChainCursor cursor{recordings_.chain, rest.start};
  std::byte held{};
  recordings_.pages.read(cursor, &held, std::as_writable_bytes(into), count);
  rest.start = cursor.at;
  rest.bytes -= count;
  return check();
}

}  // namespace rf
