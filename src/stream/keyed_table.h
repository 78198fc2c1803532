#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "base/buffer.h"
#include "stream/spool.h"

namespace rf {

// One cell for each dense key, however many keys there are. A caller makes two passes over the same keys
// in the same order: `post` applies Rule::note to each key's cell, and after `settle`, `answer` returns
// Rule::reply. A caller that wants only the final cells calls `drain` in place of the second pass.
//
// Cells that fit in `memory` are simply resident. Otherwise the posts are dealt into ranges of keys, each
// range is replayed against its own cells, and the replies are dealt back; no sort is needed.
//
// A Rule has:
//   using Cell = ...;                      an unsigned integer, which starts at 0
//   static constexpr bool kTakesValue;     whether a post carries a word besides its key
//   static void note(Cell&, Word value);
//   static Word reply(Cell&, Word value);  needed only for `settle` and `answer`
//
// Safe to use after any failure, provided that keys are in range.
template <class Rule>
class KeyedTable {
 public:
  using Cell = typename Rule::Cell;

  // If given, `initial` holds one word for each key and must outlive the table.
  KeyedTable(Workspace& workspace, Word key_count, std::size_t memory, const Spool* initial = nullptr)
      : workspace_(workspace), key_count_(key_count), initial_(initial) {
    const std::size_t streams = 3 * (workspace.frame_words() + 16) * sizeof(Word);
    const std::size_t cell_room = std::max(memory - std::min(memory, streams), memory / 4) / sizeof(Cell);
    if (key_count <= cell_room) {
      cells_ = Buffer<Cell>(workspace, key_count, "a table");
      Reader values = initial_values();
      load(values, cells_.size());
      return;
    }
    range_bits_ = static_cast<unsigned>(std::bit_width(std::max<std::size_t>(cell_room, 2))) - 1;
    // Narrow ranges suit the cache and the codec, as long as there are few enough to deal into.
    while (range_bits_ > kBestRangeBits && (key_count >> (range_bits_ - 1)) < 32) --range_bits_;
    const std::size_t range_count = ((key_count - 1) >> range_bits_) + 1;
    const std::size_t share = memory / range_count;
    if (share < kRangeBytes + 16 * sizeof(Word)) {
      (void)workspace.out_of_memory(0, "a table over all the ids");
      return;
    }
    frame_words_ = std::min((share - kRangeBytes) / sizeof(Word), workspace.frame_words());
    posts_ = Buffer<Writer>(workspace, range_count, "a table");
    for (Writer& range : posts_) range = Writer(workspace, Content::numbers, frame_words_);
  }

  // A rule whose `note` does nothing needs no posts when this holds.
  [[nodiscard]] bool resident() const { return posts_.empty() && replies_.empty(); }

  void post(Word key, Word value = 0) {
    if (key < cells_.size()) {
      Rule::note(cells_[key], value);
    } else if ((key >> range_bits_) < posts_.size()) {
      Writer& range = posts_[key >> range_bits_];
      range.push(key & ((Word{1} << range_bits_) - 1));
      if constexpr (Rule::kTakesValue) range.push(value);
    }
  }

  void settle() {
    if (posts_.empty()) return;
    Buffer<Spool> ranges = for_each_range([this](Spool& posts, Word /*first_key*/, std::size_t /*count*/) {
      Writer replies(workspace_, Content::numbers, frame_words_);
      replay(Reader(workspace_, std::move(posts)),
             [&replies](Cell& cell, Word value) { replies.push(Rule::reply(cell, value)); });
      posts = replies.finish();
    });
    replies_ = Buffer<Reader>(workspace_, ranges.size(), "a table");
    for (std::size_t at = 0; at < replies_.size(); ++at)
      replies_[at] = Reader(workspace_, std::move(ranges[at]));
  }

  Word answer(Word key, Word value = 0) {
    if (key < cells_.size()) return Rule::reply(cells_[key], value);
    return (key >> range_bits_) < replies_.size() ? replies_[key >> range_bits_].pop() : 0;
  }

  // Calls `visit(key, cell)` for every key in ascending order.
  template <class Visit>
  void drain(Visit visit) {
    const auto visit_range = [&](Word first_key, std::size_t count) {
      for (Word at = 0; at < count; ++at) visit(first_key + at, cells_[at]);
    };
    if (posts_.empty()) return visit_range(0, cells_.size());
    for_each_range([&](Spool& posts, Word first_key, std::size_t count) {
      posts = {};
      visit_range(first_key, count);
    });
  }

 private:
  static constexpr unsigned kBestRangeBits = 20;
  static constexpr std::size_t kRangeBytes =
      sizeof(Reader) + sizeof(Spool) + Workspace::kFrameHeaderWords * sizeof(Word) + Arena::kLeaseOverhead;

  Reader initial_values() { return initial_ != nullptr ? Reader(workspace_, *initial_) : Reader(); }

  void load(Reader& values, std::size_t count) {
    if (initial_ == nullptr) {
      std::fill_n(cells_.data(), count, Cell{});
    } else {
      for (Cell& cell : cells_.first(count)) cell = static_cast<Cell>(values.pop());
    }
  }

  template <class Apply>
  void replay(Reader posts, Apply apply) {
    while (!posts.done()) {
      Cell& cell = cells_[posts.pop()];
      apply(cell, Rule::kTakesValue ? posts.pop() : 0);
    }
  }

  // Makes each range resident in turn, with its posts noted, and returns the spools as `finish` left them.
  template <class Finish>
  Buffer<Spool> for_each_range(Finish finish) {
    Buffer<Spool> ranges(workspace_, posts_.size(), "a table");
    for (std::size_t at = 0; at < ranges.size(); ++at) ranges[at] = posts_[at].finish();
    posts_ = {};
    cells_ = Buffer<Cell>(workspace_, std::size_t{1} << range_bits_, "a table");
    Reader values = initial_values();
    for (Word at = 0; at < ranges.size() && workspace_.ok(); ++at) {
      const Word first_key = at << range_bits_;
      const std::size_t count = std::min<std::size_t>(cells_.size(), key_count_ - first_key);
      load(values, count);
      if constexpr (!requires { Rule::kNotesNothing; }) replay(Reader(workspace_, ranges[at]), Rule::note);
      finish(ranges[at], first_key, count);
    }
    cells_ = {};
    return ranges;
  }

  Workspace& workspace_;
  Word key_count_;
  const Spool* initial_;
  unsigned range_bits_ = 0;
  std::size_t frame_words_ = 0;
  Buffer<Cell> cells_;
  Buffer<Writer> posts_;
  Buffer<Reader> replies_;
};

// Answers with the initial value.
struct LookUp {
  using Cell = Word;
  static constexpr bool kTakesValue = false;
  static constexpr bool kNotesNothing = true;
  static void note(Cell& /*cell*/, Word /*value*/) {}
  static Word reply(Cell& cell, Word /*value*/) { return cell; }
};

// Keeps the last value posted.
struct KeepLast {
  using Cell = Word;
  static constexpr bool kTakesValue = true;
  static void note(Cell& cell, Word value) { cell = value; }
  static Word reply(Cell& cell, Word /*value*/) { return cell; }
};

// Keeps the greatest value posted.
struct KeepGreatest {
  using Cell = Word;
  static constexpr bool kTakesValue = true;
  static void note(Cell& cell, Word value) { cell = std::max(cell, value); }
  static Word reply(Cell& cell, Word /*value*/) { return cell; }
};

// Counts the posts, up to the largest value of `Counter`.
template <std::unsigned_integral Counter>
struct CountPosts {
  using Cell = Counter;
  static constexpr bool kTakesValue = false;
  static void note(Cell& cell, Word /*value*/) {
    cell = static_cast<Cell>(cell + (cell != static_cast<Cell>(~Cell{}) ? 1 : 0));
  }
  static Word reply(Cell& cell, Word /*value*/) { return cell; }
};

}  // namespace rf
