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
// in the same order: `request` applies Rule::note to each key's cell, and after `resolve`, `reply` returns
// Rule::reply. A caller that wants only the final cells calls `drain` in place of the second pass.
//
// Cells that fit in `memory` are simply resident. Otherwise the requests are distributed into ranges of keys,
// each range is replayed against a table of its own, and the replies are distributed back; no sort is needed.
//
// A Rule has:
//   using Cell = ...;                      an unsigned integer, which starts at 0
//   static constexpr bool kTakesValue;     whether a request carries a word besides its key
//   static void note(Cell&, Word value);
//   static Word reply(Cell&, Word value);  needed only for `resolve` and `reply`
//
// Safe to use after any failure.
template <class Rule>
class KeyedTable {
 public:
  using Cell = typename Rule::Cell;

  // If given, `initial` holds one word for each key and must outlive the table.
  KeyedTable(Workspace& workspace, Word key_count, std::size_t memory, const Spool* initial = nullptr)
      : workspace_(workspace), key_count_(key_count), initial_(initial) {
    if (key_count > cell_room(memory)) {
      open_ranges(memory);
      return;
    }
    Reader values = initial_values();
    load(initial != nullptr ? &values : nullptr);
  }

  // A rule whose `note` does nothing needs no requests when this holds.
  [[nodiscard]] bool resident() const { return requests_.empty() && replies_.empty(); }

  void request(Word key, Word value = 0) {
    RF_ASSERT(key < key_count_ || !workspace_.ok());
    if (key < cells_.size()) {
      Rule::note(cells_[key], value);
    } else if ((key >> range_bits_) < requests_.size()) {
      Writer& range = requests_[key >> range_bits_];
      range.push(key & ((Word{1} << range_bits_) - 1));
      if constexpr (Rule::kTakesValue) range.push(value);
    }
  }

  void resolve() {
    if (requests_.empty()) return;
    Buffer<Spool> ranges = for_each_range([this](Spool& requests, KeyedTable& range) {
      if (kNotesNothing && !range.resident()) range.request_all(requests);
      range.resolve();
      Writer replies(workspace_, Content::numbers, frame_words_);
      for (Reader reader(workspace_, std::move(requests)); !reader.done();) {
        const Word key = reader.pop();
        replies.push(range.reply(key, Rule::kTakesValue ? reader.pop() : 0));
      }
      requests = replies.finish();
    });
    replies_ = Buffer<Reader>(workspace_, ranges.size(), "a table");
    for (std::size_t at = 0; at < replies_.size(); ++at) {
      replies_[at] = Reader(workspace_, std::move(ranges[at]));
      replies_[at].read_among(replies_.size());
    }
  }

  Word reply(Word key, Word value = 0) {
    RF_ASSERT((key < key_count_ && requests_.empty()) || !workspace_.ok());
    if (key < cells_.size()) return Rule::reply(cells_[key], value);
    return (key >> range_bits_) < replies_.size() ? replies_[key >> range_bits_].pop() : 0;
  }

  // A hint that `key` will be asked for soon.
  void expect(Word key) const {
    if (key < cells_.size()) __builtin_prefetch(&cells_[key]);
  }

  // Calls `visit(key, cell)` for every key in ascending order.
  template <class Visit>
  void drain(Visit visit) {
    for (Word at = 0; at < cells_.size(); ++at) visit(first_key_ + at, cells_[at]);
    if (requests_.empty()) return;
    for_each_range([&](Spool& requests, KeyedTable& range) {
      requests = {};
      range.drain(visit);
    });
  }

 private:
  static constexpr bool kNotesNothing = requires { Rule::kNotesNothing; };
  static constexpr unsigned kBestRangeBits = 20;

  // The table of one range of `whole`. Its initial values, if any, come next in `values`.
  KeyedTable(const KeyedTable& whole, Word first_key, Reader* values)
      : workspace_(whole.workspace_),
        first_key_(whole.first_key_ + first_key),
        key_count_(std::min(Word{1} << whole.range_bits_, whole.key_count_ - first_key)),
        outer_values_(values) {
    if (whole.range_memory_ == 0 || key_count_ <= cell_room(whole.range_memory_)) {
      load(values);
    } else {
      open_ranges(whole.range_memory_);
    }
  }

  [[nodiscard]] std::size_t cell_room(std::size_t memory) const {
    const std::size_t streams = 3 * workspace_.stream_bytes(workspace_.frame_words());
    return std::max(memory - std::min(memory, streams), memory / 4) / sizeof(Cell);
  }
  [[nodiscard]] std::size_t range_count() const { return ((key_count_ - 1) >> range_bits_) + 1; }
  Reader initial_values() { return initial_ != nullptr ? Reader(workspace_, *initial_) : Reader(); }

  void load(Reader* values) {
    cells_ = Buffer<Cell>(workspace_, key_count_, "a table");
    if (values == nullptr) return cells_.fill(Cell{});
    for (Cell& cell : cells_) cell = static_cast<Cell>(values->pop());
  }

  void open_ranges(std::size_t memory) {
    const std::size_t range_bytes =
        std::max(sizeof(Reader), sizeof(Writer)) + sizeof(Spool) + workspace_.stream_bytes(0);
    range_bits_ = static_cast<unsigned>(std::bit_width(std::max<std::size_t>(cell_room(memory), 2))) - 1;
    // The list of ranges stays beside the cells of one.
    const std::size_t list_cells = range_count() * sizeof(Spool) / sizeof(Cell);
    if (range_bits_ > 1 && (std::size_t{1} << range_bits_) + list_cells > cell_room(memory)) --range_bits_;
    // Narrow ranges suit the cache and the codec, as long as there are few enough to distribute into.
    while (range_bits_ > kBestRangeBits && (key_count_ >> (range_bits_ - 1)) < 32) --range_bits_;
    if (memory / range_count() < range_bytes + 16 * sizeof(Word)) {
      // Too many to distribute into at once, so each of fewer ranges is distributed again.
      const std::size_t most_ranges = memory / (range_bytes + 64 * sizeof(Word));
      if (most_ranges < 4) {
        (void)workspace_.out_of_memory(0, "a table over all the ids");
        return;
      }
      while (range_count() > most_ranges) ++range_bits_;
      range_memory_ = std::max(cell_room(memory) * sizeof(Cell), memory / 2) - range_count() * sizeof(Spool);
    }
    frame_words_ = std::min((memory / range_count() - range_bytes) / sizeof(Word), workspace_.frame_words());
    // The list outlives the writers, so it is leased first. They then leave one gap, which the cells can
    // take.
    ranges_ = Buffer<Spool>(workspace_, range_count(), "a table");
    requests_ = Buffer<Writer>(workspace_, ranges_.size(), "a table");
    for (Writer& range : requests_) range = Writer(workspace_, Content::numbers, frame_words_);
  }

  void request_all(const Spool& requests) {
    for (Reader reader(workspace_, requests); !reader.done();) {
      const Word key = reader.pop();
      request(key, Rule::kTakesValue ? reader.pop() : 0);
    }
  }

  // Gives each range a table in turn, with its requests noted, and returns the spools as `finish` left them.
  template <class Finish>
  Buffer<Spool> for_each_range(Finish finish) {
    Buffer<Spool> ranges = std::move(ranges_);
    for (std::size_t at = 0; at < ranges.size(); ++at) ranges[at] = requests_[at].finish();
    requests_ = {};
    Reader values = initial_values();
    for (Word at = 0; at < ranges.size() && workspace_.ok(); ++at) {
      KeyedTable range(*this, at << range_bits_, initial_ != nullptr ? &values : outer_values_);
      if constexpr (!kNotesNothing) range.request_all(ranges[at]);
      finish(ranges[at], range);
    }
    return ranges;
  }

  Workspace& workspace_;
  Word first_key_ = 0;
  Word key_count_;
  const Spool* initial_ = nullptr;
  Reader* outer_values_ = nullptr;
  unsigned range_bits_ = 0;
  std::size_t frame_words_ = 0;
  std::size_t range_memory_ = 0;  // 0 if a range's cells fit.
  Buffer<Cell> cells_;
  Buffer<Spool> ranges_;
  Buffer<Writer> requests_;
  Buffer<Reader> replies_;
};

// Replies with the initial value.
struct LookUp {
  using Cell = Word;
  static constexpr bool kTakesValue = false;
  static constexpr bool kNotesNothing = true;
  static void note(Cell& /*cell*/, Word /*value*/) {}
  static Word reply(Cell& cell, Word /*value*/) { return cell; }
};

// Keeps the last value requested.
struct KeepLast {
  using Cell = Word;
  static constexpr bool kTakesValue = true;
  static void note(Cell& cell, Word value) { cell = value; }
  static Word reply(Cell& cell, Word /*value*/) { return cell; }
};

// Keeps the greatest value requested.
struct KeepGreatest {
  using Cell = Word;
  static constexpr bool kTakesValue = true;
  static void note(Cell& cell, Word value) { cell = std::max(cell, value); }
  static Word reply(Cell& cell, Word /*value*/) { return cell; }
};

// Keeps the sum of the values requested, modulo 2^32.
struct AddUp {
  using Cell = Word;
  static constexpr bool kTakesValue = true;
  static void note(Cell& cell, Word value) { cell += value; }
};

// Counts the requests, up to the largest value of `Counter`.
template <std::unsigned_integral Counter>
struct CountRequests {
  using Cell = Counter;
  static constexpr bool kTakesValue = false;
  static void note(Cell& cell, Word /*value*/) {
    cell = static_cast<Cell>(cell + (cell != static_cast<Cell>(~Cell{}) ? 1 : 0));
  }
  static Word reply(Cell& cell, Word /*value*/) { return cell; }
};

}  // namespace rf
