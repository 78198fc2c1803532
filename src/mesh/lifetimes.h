#pragma once

#include "mesh/element.h"
#include "stream/keyed_table.h"

namespace rf {

// Tells, for each use of a node in a sequence of elements, whether it is the node's first or its last.
class Lifetimes {
 public:
  static constexpr Word kFirstUse = 1;
  static constexpr Word kLastUse = 2;

  Lifetimes(Workspace& workspace, const Spool& elements, Word node_count, std::size_t memory)
      : uses_(workspace, node_count, memory) {
    Record element;
    for (Reader reader(workspace, elements); reader.next(element);) {
      for (const Word node : element_nodes(element)) uses_.post(node);
    }
    uses_.settle();
  }

  // Call once for every node of every element, in order.
  Word next_use(Word node) { return uses_.answer(node); }

 private:
  // The low bits count the uses to come, and kMark says that one has passed.
  struct CountDown {
    using Cell = Word;
    static constexpr bool kTakesValue = false;
    static void note(Cell& cell, Word /*value*/) { ++cell; }
    static Word reply(Cell& cell, Word /*value*/) {
      const Word first = (cell & kMark) == 0 ? kFirstUse : 0;
      cell = (cell - 1) | kMark;
      return first | (cell == kMark ? kLastUse : 0);
    }
  };

  KeyedTable<CountDown> uses_;
};

}  // namespace rf
