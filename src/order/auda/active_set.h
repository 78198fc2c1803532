#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "mesh/element.h"
#include "order/auda/active_nodes.h"
#include "order/auda/file_e.h"
#include "order/auda/tuning.h"
#include "order/order.h"
#include "stream/sorter.h"

namespace rf::auda {

// The active set: A, the level that was placed last, and B, the next one as a pass finds it. B is grouped by
// the first element of A that each member touches, with ties in the order of their numbers (4.1.III). It also
// holds E, with which it shares its memory.
class ActiveSet {
 public:
  // Takes all the spare memory.
  ActiveSet(Workspace& workspace, const Problem& problem)
      : ActiveSet(workspace, problem, workspace.spare(kOverflowStreams + kSorterStreams)) {}

  FileE& e() { return e_; }

  // Moves the first level from E to B.
  template <class IsRoot>
  void take_roots(IsRoot is_root) {
    e_.pass([&](const Entry& entry) {
      return is_root(entry) ? add_to_b({.first_holder = 0}, entry) : GoesTo::g;
    });
  }

  // Lets A hold these nodes too, although no element of theirs has been placed. They may be keys of another
  // kind, such as store positions, if `compare` is then given keys of that kind.
  void add_to_a(Words nodes) {
    a_.put(nodes);
    node_uses_ += nodes.size();
  }

  // Adds the entry to B if it shares a node with A.
  GoesTo compare(const Entry& entry) {
    ++comparisons_;
    return add_to_b(nodes_of_a_.touch_of(element_nodes(entry.element)), entry);
  }
  // Adds the entry to B if A holds `key`.
  GoesTo compare(const Entry& entry, Word key) {
    return add_to_b({.first_holder = nodes_of_a_.touch_of({&key, 1}).first_holder}, entry);
  }
  [[nodiscard]] bool a_holds(Word node) const {
    return nodes_of_a_.touch_of({&node, 1}).first_holder != kNoWord;
  }
  [[nodiscard]] std::uint64_t comparisons() const { return comparisons_; }

  // Calls `pass()` with A ready for `compare`. If the nodes of A overflow their table, it is called once for
  // each part of A that fits. A is empty afterwards.
  template <class Pass>
  void find_b(Pass pass) {
    nodes_of_a_.reset(node_uses_);
    Word position = 0;
    a_.drain([&](Words nodes) {
      if (!nodes_of_a_.has_room(nodes.size())) {
        pass();
        // E is many times larger than A, so it has overflowed too. The memory saves more if it spares A a
        // pass than if it holds a part of E.
        Buffer<Word>& table = nodes_of_a_.memory();
        if (e_.memory() > table.size() * sizeof(Word)) e_.trade_memory(table);
        nodes_of_a_.reset(node_uses_);
      }
      for (const Word node : nodes) nodes_of_a_.add(node, position);
      ++position;
    });
    pass();
  }

  // A := B. Calls `place(entry)` for each member in its grouped order, and returns their number.
  template <class Place>
  Word advance(Place place) {
    b_.sort();
    node_uses_ = 0;
    Word size = 0;
    for (Record record; b_.next(record); ++size) {
      const Entry entry = Entry::from(record.subspan(1, record.size() - 2));
      place(entry);
      // Every element with a node of the old A is placed by now, so the new A need not hold those nodes.
      std::size_t count = 0;
      Word held = record.back();
      for (const Word node : element_nodes(entry.element)) {
        new_nodes_[count] = node;
        count += ~std::exchange(held, held >> 1) & 1;
      }
      add_to_a(new_nodes_.first(count));
    }
    b_.clear();
    return size;
  }

 private:
  ActiveSet(Workspace& workspace, const Problem& problem, std::size_t memory)
      : e_(workspace, kMostActiveNodesShare.of(memory) - table_bytes(problem, memory)),
        nodes_of_a_(workspace, table_bytes(problem, memory), problem.widest),
        new_nodes_(workspace, problem.widest, "the active set"),
        a_(workspace, kActiveElementsShare.of(memory)),
        b_(workspace, workspace.spare(kOverflowStreams), KeyWords::two, Content::short_lived) {}

  static std::size_t table_bytes(const Problem& problem, std::size_t memory) {
    const std::size_t side = std::size_t{1} << std::bit_width(problem.node_count) / 2;
    return std::clamp(side * kTableBytesPerNodeOfSide, kActiveNodesShare.of(memory),
                      kMostActiveNodesShare.of(memory));
  }
  GoesTo add_to_b(ActiveNodes::Touch touch, const Entry& entry) {
    if (touch.first_holder == kNoWord) return GoesTo::g;
    b_.put(touch.first_holder, entry.number, entry.mask_word, entry.element, touch.held);
    return GoesTo::b;
  }

  FileE e_;
  ActiveNodes nodes_of_a_;
  Buffer<Word> new_nodes_;
  // The new nodes of each element.
  RecordList a_;
  Sorter b_;
  std::uint64_t node_uses_ = 0;
  std::uint64_t comparisons_ = 0;
};

}  // namespace rf::auda
