#include "formats/engine/file_sink.h"

#include <cstring>
#include <utility>

#include "formats/engine/beside.h"
#include "formats/text/text.h"

namespace rf {

FileSink::FileSink(Workspace& workspace, Files& files, std::string_view path, CompanionPath* companion_path)
    : workspace_(workspace),
      files_(files),
      path_(path),
      companion_path_(companion_path),
      buffer_(workspace, workspace.frame_words(), "writing the output") {}

FileSink::~FileSink() {
  if (file_ != FileHandle::none) (void)files_.close(file_);
}

void FileSink::write_buffered() {
  const std::size_t count = std::exchange(buffered_, 0);
  if (discarding_) return;
  if (file_ == FileHandle::none && workspace_.ok()) (void)files_.create(path_, file_);
  if (workspace_.poll()) (void)files_.write(file_, {reinterpret_cast<const char*>(buffer_.data()), count});
}

void FileSink::plain(std::string_view bytes) {
  if (buffered_ + bytes.size() > buffer_.size() * sizeof(Word)) write_buffered();
  if (!workspace_.ok()) return;
  std::memcpy(reinterpret_cast<char*>(buffer_.data()) + buffered_, bytes.data(), bytes.size());
  buffered_ += bytes.size();
}

// A piece is padded to whole words, and its last byte says how many bytes of padding there are.
void FileSink::piece(std::uint64_t key, std::string_view bytes, bool /*ends_record*/) {
  if (!std::exchange(sorting_, true) && buffered_ != 0) write_buffered();
  // The format may still open files and streams of its own, so a part of the spare memory is left to it.
  if (!sorter_) sorter_.emplace(workspace_, workspace_.spare(4) / 4 * 3, KeyWords::two, Content::text);
  if (!workspace_.ok()) return;
  const std::size_t words = bytes.size() / sizeof(Word) + 1;
  buffer_[words - 1] = 0;
  char* staged = reinterpret_cast<char*>(buffer_.data());
  std::memcpy(staged, bytes.data(), bytes.size());
  staged[words * sizeof(Word) - 1] = static_cast<char>(words * sizeof(Word) - bytes.size());
  sorter_->put(high_word(key), low_word(key), buffer_.first(words));
}

void FileSink::end_records() {
  sorting_ = false;
  if (!sorter_) return;
  sorter_->sort();
  for (Record record; sorter_->next(record);) {
    const Words words = record.subspan(2);
    const std::string_view padded(reinterpret_cast<const char*>(words.data()), words.size_bytes());
    plain(padded.substr(0, padded.size() - static_cast<std::size_t>(padded.back())));
  }
  sorter_.reset();
}

void FileSink::close() {
  write_buffered();
  if (file_ != FileHandle::none) (void)files_.close(std::exchange(file_, FileHandle::none));
}

void FileSink::begin_file(std::string_view extension) {
  if (file_ != FileHandle::none || buffered_ != 0) close();
  if (!workspace_.ok()) return;
  const bool as_named = extension.empty() || same_letters(extension, extension_of(path_));
  const Path companion = as_named ? Path() : companion_path_(path_, extension);
  discarding_ = !as_named && companion.view().empty();
  if (!discarding_) (void)files_.create(as_named ? path_ : companion.view(), file_);
}

void FileSink::omit_file(std::string_view extension) {
  if (const std::optional<Path> stale = find_beside(files_, path_, extension)) {
    workspace_.warn(stale->view(), " is left from before and does not belong to the new mesh; remove it");
  }
}

Status FileSink::finish() {
  close();
  return workspace_.status();
}

}  // namespace rf
