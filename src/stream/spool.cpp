#include "stream/spool.h"

#include <algorithm>

namespace rf {
namespace {

constexpr std::size_t kHeader = Workspace::kFrameHeaderWords;
constexpr std::size_t kLeastReadAhead = std::size_t{16} << 10;

Buffer<Word> buffer_for(Workspace& workspace, const Spool& spool) {
  return {workspace, workspace.buffer_words(static_cast<std::size_t>(spool.extent().widest_frame)),
          "a stream buffer"};
}

}  // namespace

Spool::~Spool() {
  if (extent_.chain.started()) workspace_->pages().release(extent_.chain);
}

Writer::Writer(Workspace& workspace, Content content, std::size_t frame_words)
    : workspace_(&workspace), content_(content) {
  (void)lease(frame_words != 0 ? frame_words : workspace.frame_words());
}

Writer::Writer(Workspace& workspace, Spool&& begun, Content content)
    : workspace_(&workspace), extent_(begun.release()), content_(content) {
  (void)lease(workspace.frame_words());
}

Writer& Writer::operator=(Writer&& other) noexcept {
  std::swap(next_, other.next_);
  std::swap(end_, other.end_);
  std::swap(workspace_, other.workspace_);
  buffer_.swap(other.buffer_);
  std::swap(extent_, other.extent_);
  std::swap(content_, other.content_);
  return *this;
}

Writer::~Writer() {
  if (workspace_ != nullptr) const Spool abandoned(*workspace_, extent_);
}

void Writer::start(std::uint64_t expected_bytes) {
  if (extent_.chain.started()) return;
  extent_.chain = workspace_->pages().start_chain(expected_bytes);
  extent_.first = extent_.chain.end;
}

void Writer::flush() {
  if (buffer_.empty() || next_ == payload()) return;
  const auto words = static_cast<std::size_t>(next_ - payload());
  start();
  const ScratchAddress previous = std::exchange(extent_.last_frame, extent_.chain.end);
  workspace_->write_frame(extent_.chain, buffer_, words, previous, content_);
  extent_.words += words;
  extent_.widest_frame = std::max<std::uint64_t>(extent_.widest_frame, words);
  next_ = payload();
}

bool Writer::make_room(std::size_t words) {
  flush();
  if (workspace_->buffer_words(words) <= buffer_.size()) return true;
  return workspace_->ok() && lease(buffer_.empty() ? std::max(words, workspace_->frame_words()) : words);
}

bool Writer::lease(std::size_t words) {
  if (!buffer_.empty()) workspace_->pages().suspend(extent_.chain, tail());
  buffer_ = {};
  buffer_ = Buffer<Word>(*workspace_, workspace_->buffer_words(words), "a stream buffer");
  next_ = end_ = nullptr;
  if (buffer_.empty()) return false;
  workspace_->pages().resume(extent_.chain, tail());
  next_ = payload();
  end_ = next_ + words;
  return true;
}

ScratchAddress Writer::mark() {
  flush();
  start();
  return extent_.chain.end;
}

Spool Writer::finish() {
  if (workspace_ == nullptr) return {};
  flush();
  workspace_->pages().suspend(extent_.chain, tail());
  buffer_ = {};
  next_ = end_ = nullptr;
  return {*workspace_, std::exchange(extent_, {})};
}

Reader::Reader(Workspace& workspace, const Spool& spool)
    : workspace_(&workspace),
      cursor_{spool.extent().chain, spool.extent().first},
      words_left_(spool.words()) {
  if (!spool.empty()) buffer_ = buffer_for(workspace, spool);
}

Reader::Reader(Workspace& workspace, Spool&& spool) : Reader(workspace, std::as_const(spool)) {
  cursor_.access = Access::consuming;
  (void)spool.release();
}

Reader& Reader::operator=(Reader&& other) noexcept {
  std::swap(next_, other.next_);
  std::swap(end_, other.end_);
  std::swap(workspace_, other.workspace_);
  buffer_.swap(other.buffer_);
  std::swap(cursor_, other.cursor_);
  std::swap(words_left_, other.words_left_);
  return *this;
}

void Reader::free_pages() {
  if (cursor_.access == Access::consuming) workspace_->pages().release(std::exchange(cursor_.chain, {}));
}

// A machine is taken to have about as much cache as the job has memory.
void Reader::read_among(std::size_t count) {
  cursor_.read_ahead_bytes =
      low_word(std::clamp<std::size_t>(workspace_->arena().capacity() / count, kLeastReadAhead, kMark));
}

bool Reader::refill() {
  if (words_left_ == 0) return false;
  ScratchAddress previous;
  const std::size_t words = workspace_->read_frame(cursor_, buffer_, previous);
  if (words == 0) return false;
  words_left_ -= words;
  next_ = buffer_.data() + kHeader;
  end_ = next_ + words;
  if (words_left_ == 0) free_pages();
  return true;
}

BackwardReader::BackwardReader(Workspace& workspace, const Spool& spool)
    : workspace_(workspace), buffer_(buffer_for(workspace, spool)), frame_(spool.extent().last_frame) {
  cursor_.chain = spool.extent().chain;
  cursor_.access = Access::backward;
}

bool BackwardReader::refill() {
  if (frame_.page == Page::none) return false;
  cursor_.at = frame_;
  end_ = kStart + workspace_.read_frame(cursor_, buffer_, frame_);
  // So that the frame can be read from its end, each length word is replaced by the length of the record
  // before.
  length_ = 0;
  for (std::size_t start = kStart; start < end_; start += length_ + 1) std::swap(length_, buffer_[start]);
  return end_ != kStart;
}

Spool reversed(Workspace& workspace, const Spool& spool) {
  BackwardReader reader(workspace, spool);
  Writer writer(workspace);
  for (Record record; reader.next(record);) writer.put(record);
  return writer.finish();
}

}  // namespace rf
