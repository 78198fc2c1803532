#pragma once

#include "mesh/element.h"
#include "stream/keyed_table.h"

namespace rf {

// Tells the first time that each node is met, at a cost of one bit a node.
class FirstMeetings {
 public:
  // `meetings(visit)` calls `visit(node)` in the order that `is_first` will be asked. It is called only if
  // the bits do not fit in `memory`.
  template <class Meetings>
  FirstMeetings(Workspace& workspace, Word node_count, std::size_t memory, Meetings meetings)
      : bits_(workspace, node_count / 32 + 1, memory) {
    if (bits_.resident()) return;
    meetings([this](Word node) { bits_.post(node / 32, node % 32); });
    bits_.settle();
  }

  bool is_first(Word node) { return bits_.answer(node / 32, node % 32) == 0; }

 private:
  struct TestAndSet {
    using Cell = Word;
    static constexpr bool kTakesValue = true;
    static constexpr bool kNotesNothing = true;
    static void note(Cell& /*cell*/, Word /*bit*/) {}
    static Word reply(Cell& cell, Word bit) { return std::exchange(cell, cell | Word{1} << bit) >> bit & 1; }
  };

  KeyedTable<TestAndSet> bits_;
};

// Tells, for each use of a node in a sequence of elements, whether it is the node's first or its last.
class Lifetimes {
 public:
  static constexpr Word kFirstUse = 1;
  static constexpr Word kLastUse = 2;

  Lifetimes(Workspace& workspace, const Spool& elements, Word node_count, std::size_t memory);

  // Call once for every node of every element, in order.
  Word next_use(Word node) {
    if (last_uses_ == 1) refill();
    const Word last = last_uses_ & 1;
    last_uses_ >>= 1;
    return last * kLastUse | (first_uses_.is_first(node) ? kFirstUse : 0);
  }

 private:
  void refill();

  // A last use is a first one seen from the end. Records hold words of such bits behind a leading 1.
  Spool marks_;
  BackwardReader mark_reader_;
  Record mark_words_;
  Word last_uses_ = 1;
  FirstMeetings first_uses_;
};

}  // namespace rf
