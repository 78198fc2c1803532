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
// the first element of A that each member touches, with ties in the order of their numbers (4.1.III).
class ActiveSet {
 public:
  // Takes all the spare memory.
  ActiveSet(Workspace& workspace, const Problem& problem, std::size_t memory_of_iteration)
      : nodes_of_a_(workspace, table_bytes(problem, memory_of_iteration), problem.widest),
        new_nodes_(workspace, problem.widest, "the active set"),
        a_(workspace, kActiveElementsShare.of(memory_of_iteration)),
        b_(workspace, workspace.spare(kOverflowStreams), KeyWords::two, Content::short_lived) {}

  // What E may take of an iteration's memory, before the active set is made.
  static std::size_t bytes_for_e(const Problem& problem, std::size_t memory) {
    return kMostActiveNodesShare.of(memory) - table_bytes(problem, memory);
  }

  // Adds an element of the first level to B.
  void add_root(const Entry& entry) { add_to_b({.first_holder = 0}, entry); }

  // Lets A hold these nodes too, although no element of theirs has been placed. Any other keys will do as
  // well, if `compare` is given the like.
  void add_to_a(Words nodes) {
    a_.put(nodes);
    node_uses_ += nodes.size();
  }

  // Adds the entry to B if it shares a node with A.
  GoesTo compare(const Entry& entry) {
    ++comparisons_;
    return add_to_b(nodes_of_a_.touch_of(element_nodes(entry.element)), entry);
  }
  // Likewise if A holds `key`.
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

  ActiveNodes nodes_of_a_;
  Buffer<Word> new_nodes_;
  // The new nodes of each element.
  RecordList a_;
  Sorter b_;
  std::uint64_t node_uses_ = 0;
  std::uint64_t comparisons_ = 0;
};

}  // namespace rf::auda
