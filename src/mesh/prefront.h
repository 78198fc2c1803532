#pragma once

#include <cstdint>
#include <optional>

#include "mesh/figures.h"
#include "mesh/lifetimes.h"
#include "stream/paged_table.h"

namespace rf {

// Each adds to the one before: each node's place in the front, and then each element's destination.
enum class PrefrontDetail : std::uint8_t { lifetimes, slots, destinations };

// One element as a frontal solver meets it. The views are valid until the next is read.
struct PrefrontElement {
  // The first word of its record.
  Word index = 0;
  Words nodes;
  // Lifetimes::kFirstUse and kLastUse for each node. A node that the element repeats has each at most once.
  Words uses;
  // From 0, below the largest front. A slot is free again after the element in which its node last appears.
  Words slots;
  // The position, from 0, of the last element that shares a node with this one, which may be itself.
  Word destination = 0;

  [[nodiscard]] bool is_last(std::size_t at) const { return (uses[at] & Lifetimes::kLastUse) != 0; }
};

// Irons's prefront of element records in assembly order, however large the front is. Construction uses all
// the spare memory; afterwards there is room for a few more streams. After a failure it reports the end.
class Prefront {
 public:
  // `elements` must outlive the reader.
  Prefront(Workspace& workspace, const ElementFile& elements, Word node_count, PrefrontDetail detail);

  // In nodes, and known before the first element is read.
  [[nodiscard]] const FrontFigures& front() const { return front_; }
  // The most nodes in one record.
  [[nodiscard]] Word widest() const { return widest_; }
  [[nodiscard]] bool next(PrefrontElement& element);

 private:
  void assign_slots(Words nodes);

  Workspace& workspace_;
  FrontFigures front_;
  Word widest_;
  Reader destinations_;
  Reader elements_;
  Buffer<Word> uses_;
  Buffer<Word> slots_;
  std::optional<Lifetimes> lifetimes_;
  std::optional<PagedTable> slot_of_node_;
  // A stack of the slots not in use, above as many spent entries as the front has nodes.
  std::optional<PagedTable> free_slots_;
  Word front_size_ = 0;
};

}  // namespace rf
