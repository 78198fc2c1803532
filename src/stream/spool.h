#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "base/buffer.h"
#include "stream/record.h"
#include "stream/workspace.h"

namespace rf {

// Where a spool lies. Plain data, so that a list of spools can itself be spooled.
struct SpoolExtent {
  ScratchAddress first;
  ScratchAddress last_frame;
  Chain chain;
  std::uint64_t words = 0;
  std::uint64_t records = 0;
  std::uint64_t widest_frame = 0;
};

// A sequential scratch file: written once, read any number of times, and freed when destroyed. It holds
// either bare words (push and pop) or records (put and next), and takes no arena memory while at rest.
class Spool {
 public:
  Spool() = default;
  Spool(Workspace& workspace, const SpoolExtent& extent) : workspace_(&workspace), extent_(extent) {}
  Spool(Spool&& other) noexcept : workspace_(other.workspace_), extent_(other.release()) {}
  Spool& operator=(Spool&& other) noexcept {
    Spool moved(std::move(other));
    std::swap(workspace_, moved.workspace_);
    std::swap(extent_, moved.extent_);
    return *this;
  }
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  // The length words of records count too.
  [[nodiscard]] std::uint64_t words() const { return extent_.words; }
  [[nodiscard]] std::uint64_t records() const { return extent_.records; }
  [[nodiscard]] bool empty() const { return extent_.words == 0; }
  [[nodiscard]] const SpoolExtent& extent() const { return extent_; }
  // The caller becomes responsible for the pages.
  SpoolExtent release() { return std::exchange(extent_, {}); }

 private:
  Workspace* workspace_ = nullptr;
  SpoolExtent extent_;
};

// A spool whose type says what it holds. A plain spool, fresh from a writer or a sorter, takes on any type.
// A typed one can be read as a plain one, but never passes for another type.
template <class Holds>
class SpoolOf : public Spool {
 public:
  SpoolOf() = default;
  SpoolOf(Spool&& fresh) : Spool(std::move(fresh)) {}  // NOLINT(google-explicit-constructor)
  template <class Other>
  requires(!std::same_as<Other, Holds>) SpoolOf(SpoolOf<Other>&&)
  = delete;
};

// Auda's key: word i is the old index of what comes i-th in the new order.
using Permutation = SpoolOf<struct OldIndexAtEachPlace>;
// Word i is the new index, or place, of what had the old index i.
using InversePermutation = SpoolOf<struct PlaceOfEachOldIndex>;
// Element records, as mesh/element.h describes them.
using ElementFile = SpoolOf<struct ElementRecords>;

// Fills a spool through one frame of the arena. Safe to use after any failure.
class Writer {
 public:
  Writer() = default;
  // A `frame_words` of 0 means the workspace's. A longer record widens the buffer.
  explicit Writer(Workspace& workspace, Content content = Content::numbers, std::size_t frame_words = 0);
  // Goes on where `begun` ends.
  Writer(Workspace& workspace, Spool&& begun, Content content);
  Writer(Writer&& other) noexcept { *this = std::move(other); }
  Writer& operator=(Writer&& other) noexcept;
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer();

  // Lets a long spool start on large pages. Call before anything is written.
  void expect(std::uint64_t stored_bytes) {
    RF_ASSERT(extent_.words == 0);
    start(stored_bytes);
  }
  void push(Word word) {
    if (next_ == end_ && !make_room(1)) return;
    *next_++ = word;
  }
  void push64(std::uint64_t value) {
    push(high_word(value));
    push(low_word(value));
  }
  // Appends one record made of words and spans of words.
  template <class... Parts>
  void put(const Parts&... parts) {
    const std::size_t length = (part_size(parts) + ...);
    if (static_cast<std::size_t>(end_ - next_) <= length && !make_room(length + 1)) return;
    next_ = store_record(next_, length, parts...);
    ++extent_.records;
  }
  // Ends the current frame, and tells where the next will start, for Reader::seek.
  ScratchAddress mark();
  // Hands over what was written and gives the buffer back. Writing again starts a new spool.
  Spool finish();

 private:
  void start(std::uint64_t expected_bytes = 0);
  [[nodiscard]] std::byte* tail() { return reinterpret_cast<std::byte*>(buffer_.data()); }
  [[nodiscard]] Word* payload() {
    return buffer_.data() + workspace_->sector_words() + Workspace::kFrameHeaderWords;
  }
  bool make_room(std::size_t words);
  bool lease(std::size_t words);
  void flush();

  Word* next_ = nullptr;
  Word* end_ = nullptr;
  Workspace* workspace_ = nullptr;
  Buffer<Word> buffer_;
  SpoolExtent extent_;
  Content content_ = Content::numbers;
};

// Reads a spool from its start. After a failure it reports the end.
class Reader {
 public:
  Reader() = default;
  // `spool` must outlive the reader.
  Reader(Workspace& workspace, const Spool& spool);
  // Takes the spool over and frees its pages as it passes them.
  Reader(Workspace& workspace, Spool&& spool);
  Reader(Reader&& other) noexcept { *this = std::move(other); }
  Reader& operator=(Reader&& other) noexcept;
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  ~Reader() { free_pages(); }

  // Goes on to read just the `words` that follow a mark. The reader must not own the spool.
  void seek(ScratchAddress mark, std::uint64_t words) {
    RF_ASSERT(cursor_.access != Access::consuming);
    cursor_.at = mark;
    cursor_.access = Access::scattered;
    words_left_ = words;
    next_ = end_;
  }
  // Says that this is one of `count` readers that take turns, so that together they do not read further
  // ahead than a small machine can cache.
  void read_among(std::size_t count);
  [[nodiscard]] bool done() { return next_ == end_ && !refill(); }
  // 0 past the end.
  Word pop() { return done() ? 0 : *next_++; }
  void skip(std::size_t words) {
    for (std::size_t part = 0; words != 0 && !done(); words -= part, next_ += part)
      part = std::min(words, static_cast<std::size_t>(end_ - next_));
  }
  std::uint64_t pop64() {
    const Word high = pop();
    return join_words(high, pop());
  }
  [[nodiscard]] bool next(Record& record) {
    if (done()) return false;
    RF_ASSERT(*next_ < static_cast<std::size_t>(end_ - next_));  // Bare words are not read as records.
    record = record_at(next_);
    next_ += record.size() + 1;
    return true;
  }

 private:
  bool refill();
  void free_pages();

  const Word* next_ = nullptr;
  const Word* end_ = nullptr;
  Workspace* workspace_ = nullptr;
  Buffer<Word> buffer_;
  ChainCursor cursor_;
  std::uint64_t words_left_ = 0;
};

// Reads a spool of records from its last to its first. `spool` must outlive the reader.
class BackwardReader {
 public:
  BackwardReader(Workspace& workspace, const Spool& spool);
  [[nodiscard]] bool next(Record& record) {
    if (end_ == kStart && !refill()) return false;
    record = {buffer_.data() + end_ - length_, length_};
    end_ -= length_ + 1;
    length_ = buffer_[end_];
    return true;
  }

 private:
  static constexpr std::size_t kStart = Workspace::kFrameHeaderWords;

  bool refill();

  Workspace& workspace_;
  Buffer<Word> buffer_;
  ChainCursor cursor_;
  ScratchAddress frame_;
  std::size_t end_ = kStart;
  Word length_ = 0;
};

// The records of `spool` in the opposite order.
Spool reversed(Workspace& workspace, const Spool& spool);

}  // namespace rf
