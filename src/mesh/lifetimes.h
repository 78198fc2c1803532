#pragma once

#include "mesh/element.h"
#include "stream/bit_stack.h"
#include "stream/keyed_table.h"

namespace rf {

// Returns a function that calls its argument for every use of a node.
inline auto uses_forwards(Workspace& workspace, const ElementFile& elements) {
  return [&](auto visit) {
    Reader reader(workspace, elements);
    for (Record element; reader.next(element);) {
      for (const Word node : element_nodes(element)) visit(node);
    }
  };
}

// Tells the first time that each node is met, at a cost of one bit a node.
class FirstMeetings {
 public:
  // `meetings(visit)` calls `visit(node)` in the order that `is_first` will be asked. It is called only if
  // the bits do not fit in `memory`.
  template <class Meetings>
  FirstMeetings(Workspace& workspace, Word node_count, std::size_t memory, Meetings meetings)
      : bits_(workspace, node_count / 32 + 1, memory) {
    if (bits_.resident()) return;
    meetings([this](Word node) { bits_.request(node / 32, node % 32); });
    bits_.resolve();
  }

  bool is_first(Word node) { return bits_.reply(node / 32, node % 32) == 0; }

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

  // `last_uses`, unless empty, spare it a reading of the elements. They are as a BitWriter writes a bit for
  // each use, from the end of the elements to their start.
  Lifetimes(Workspace& workspace, const ElementFile& elements, Word node_count, std::size_t memory,
            Spool last_uses = {});

  // Call once for every node of every element, in order.
  Word next_use(Word node) {
    return (last_uses_.pop() ? kLastUse : 0) | (first_uses_.is_first(node) ? kFirstUse : 0);
  }

 private:
  // A last use is a first one seen from the end.
  BackwardBits last_uses_;
  FirstMeetings first_uses_;
};

// A BitWriter's bit for each use of a node in `elements`, set if it is the node's first.
Spool mark_first_uses(Workspace& workspace, const ElementFile& elements, Word node_count);

}  // namespace rf
