#include "stream/spool.h"

#include <algorithm>

namespace rf {
namespace {

constexpr std::size_t kHeader = Workspace::kFrameHeaderWords;

}  // namespace

Spool::~Spool() {
  if (extent_.first.page != Page::none)
    workspace_->pages().release_chain(extent_.first.page, extent_.end.page);
}

Writer::Writer(Workspace& workspace, Content content, std::size_t frame_words)
    : workspace_(&workspace), content_(content) {
  (void)lease(frame_words != 0 ? frame_words : workspace.frame_words());
}

Writer& Writer::operator=(Writer&& other) noexcept {
  std::swap(next_, other.next_);
  std::swap(end_, other.end_);
  std::swap(workspace_, other.workspace_);
  buffer_.swap(other.buffer_);
  std::swap(extent_, other.extent_);
  std::swap(stored_after_mark_, other.stored_after_mark_);
  std::swap(content_, other.content_);
  return *this;
}

Writer::~Writer() {
  if (workspace_ != nullptr) const Spool abandoned(*workspace_, extent_);
}

void Writer::flush() {
  if (buffer_.empty() || next_ == buffer_.data() + kHeader) return;
  const auto filled = static_cast<std::size_t>(next_ - buffer_.data());
  if (extent_.first.page == Page::none) extent_.first = extent_.end = workspace_->pages().start_chain();
  const ScratchAddress previous = std::exchange(extent_.last_frame, extent_.end);
  const std::size_t stored = workspace_->write_frame(extent_.end, buffer_.first(filled), previous, content_);
  if (stored_after_mark_ == 0) stored_after_mark_ = low_word(stored);
  extent_.words += filled - kHeader;
  extent_.widest_frame = std::max<std::uint64_t>(extent_.widest_frame, filled - kHeader);
  next_ = buffer_.data() + kHeader;
}

bool Writer::make_room(std::size_t words) {
  flush();
  if (kHeader + words <= buffer_.size()) return true;
  return workspace_->ok() && lease(buffer_.empty() ? std::max(words, workspace_->frame_words()) : words);
}

bool Writer::lease(std::size_t words) {
  buffer_ = {};
  buffer_ = Buffer<Word>(*workspace_, kHeader + words, "a stream buffer");
  next_ = buffer_.empty() ? nullptr : buffer_.data() + kHeader;
  end_ = buffer_.end();
  return !buffer_.empty();
}

ScratchAddress Writer::mark() {
  flush();
  stored_after_mark_ = 0;
  if (extent_.first.page == Page::none) extent_.first = extent_.end = workspace_->pages().start_chain();
  return extent_.end;
}

Spool Writer::finish() {
  if (workspace_ == nullptr) return {};
  flush();
  buffer_ = {};
  next_ = end_ = nullptr;
  return {*workspace_, std::exchange(extent_, {})};
}

Reader::Reader(Workspace& workspace, const Spool& spool)
    : workspace_(&workspace), at_(spool.extent().first), words_left_(spool.words()) {
  if (!spool.empty())
    buffer_ = Buffer<Word>(workspace, kHeader + spool.extent().widest_frame, "a stream buffer");
}

Reader::Reader(Workspace& workspace, Spool&& spool) : Reader(workspace, std::as_const(spool)) {
  owned_ = std::move(spool);
}

bool Reader::refill() {
  if (words_left_ == 0) return false;
  ScratchAddress previous;
  const std::size_t words = workspace_->read_frame(at_, buffer_, previous, std::exchange(sure_words_, 0));
  if (words == 0) return false;
  words_left_ -= words;
  next_ = buffer_.data() + kHeader;
  end_ = next_ + words;
  if (!owned_.empty()) {
    SpoolExtent rest = owned_.release();
    workspace_->pages().release_before(rest.first.page, at_.page);
    rest.first = at_;
    owned_ = Spool(*workspace_, rest);
    if (words_left_ == 0) owned_ = {};
  }
  return true;
}

BackwardReader::BackwardReader(Workspace& workspace, const Spool& spool)
    : workspace_(workspace),
      buffer_(workspace, kHeader + spool.extent().widest_frame, "a stream buffer"),
      frame_(spool.extent().last_frame) {}

bool BackwardReader::refill() {
  if (frame_.page == Page::none) return false;
  ScratchAddress at = frame_;
  end_ = kStart + workspace_.read_frame(at, buffer_, frame_);
  // Each length word takes the length of the record before it.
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
