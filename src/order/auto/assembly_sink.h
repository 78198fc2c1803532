#pragma once

#include "mesh/lifetimes.h"

namespace rf {

// What is known of each node of an element, by its place there.
struct NodeUses {
  static constexpr unsigned kNoteShift = 2;

  // Both are 0 or 1.
  [[nodiscard]] Word is_first(std::size_t at) const { return entries[at] & Lifetimes::kFirstUse; }
  [[nodiscard]] Word is_last(std::size_t at) const { return entries[at] / Lifetimes::kLastUse & 1; }
  // Only if there are `notes`. The sink may write this word, and finds it again at the node's next use. At
  // its first use the word may hold anything.
  [[nodiscard]] Word& note(std::size_t at) const { return notes[entries[at] >> kNoteShift]; }

  // As Lifetimes::next_use gives them, below the number of the node's note.
  const Word* entries = nullptr;
  Word* notes = nullptr;
};

// Takes elements in the order of their assembly.
class AssemblySink {
 public:
  virtual void add(Word index, Words nodes, const NodeUses& uses) = 0;

 protected:
  ~AssemblySink() = default;
};

}  // namespace rf
