#pragma once

#include <optional>

#include "mesh/mesh.h"

namespace rf {

// The elements in their new order, each as a record with its new nodes.
struct Assembly {
  ElementFile records;
  // The records go from the last element to the first, which is the order in which nodes are numbered.
  bool runs_backward = false;
  // The first word of each record is the distance to the element's destination. Otherwise it means nothing.
  bool has_destinations = false;
};

// A new order of a mesh. Every job holds it in this form, however it came by it.
struct Numbering {
  InversePermutation new_of_node;
  Permutation element_key;
  // These keep their very ids, gaps and all, and their permutation above is the identity.
  bool nodes_stay = false;
  bool elements_stay = false;
  // It follows from the keys, and spares a sort where the numbering has made it on the way. Whoever changes a
  // key must reset it.
  std::optional<Assembly> assembly = std::nullopt;
};

// The numbering that changes nothing.
Numbering unchanged_numbering(Workspace& workspace, const Mesh& mesh);

// The records of all the elements in their new order, each with its old index and its new nodes.
ElementFile in_new_order(Workspace& workspace, ElementFile elements, const Numbering& numbering);

// Reads an Assembly, which must outlive it, from its first element on.
class AssemblyReader {
 public:
  AssemblyReader(Workspace& workspace, const Assembly& assembly) {
    if (assembly.runs_backward) {
      backward_.emplace(workspace, assembly.records);
    } else {
      forward_ = Reader(workspace, assembly.records);
    }
  }

  [[nodiscard]] bool next() {
    ++position_;
    return backward_ ? backward_->next(record_) : forward_.next(record_);
  }
  // Of the element just read. Positions count from 0.
  [[nodiscard]] Word position() const { return position_; }
  [[nodiscard]] Word destination() const { return position_ + record_[0]; }
  [[nodiscard]] Words nodes() const { return element_nodes(record_); }

 private:
  Reader forward_;
  std::optional<BackwardReader> backward_;
  Record record_;
  Word position_ = kNoWord;
};

}  // namespace rf
