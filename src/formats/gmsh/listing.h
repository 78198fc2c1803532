#pragma once

#include <cstdint>
#include <optional>

#include "formats/conversion/extras.h"
#include "formats/conversion/mesh_source.h"
#include "formats/gmsh/sections.h"
#include "formats/text/print.h"

namespace rf::gmsh {

struct ListedElement {
  SourceElement source;
  Word type = 0;
  Membership membership;
  // The file lists it so often, under `tag` and its successors. Version 2 has a copy for each physical group,
  // and a repeat from such a file has none.
  Word copies = 0;
  std::uint64_t tag = 0;
};

// Where a node or element stands in the file. A spool of them has one for each position in the MeshSource.
struct Slot {
  static Slot pop(Reader& slots) { return {slots.pop64(), slots.pop(), slots.pop64()}; }
  void push(Writer& slots) const {
    slots.push64(tag);
    slots.push(copies);
    slots.push64(block);
  }

  std::uint64_t tag = 0;
  Word copies = 1;
  // In version 4, a number for its entity and type.
  std::uint64_t block = 0;
};

struct Slots {
  Spool of_nodes;
  Spool of_elements;
};

// A mesh as a Gmsh file of one version lists it.
class Listing {
 public:
  // Prepares `mesh`, refuses what the version cannot hold, and warns of ids that change.
  Listing(Workspace& workspace, MeshSource& mesh, Version version);

  [[nodiscard]] MeshSource& mesh() const { return mesh_; }
  [[nodiscard]] std::uint64_t tag_of(NodeId node) const { return raw(node) + node_shift_; }
  // With their copies.
  [[nodiscard]] std::uint64_t element_count() const { return element_count_; }
  [[nodiscard]] IdRange node_tags() const { return node_tags_; }
  [[nodiscard]] IdRange element_tags() const { return element_tags_; }
  // False if entities and groups are made from regions.
  [[nodiscard]] bool has_model() const {
    return mesh_.extras() != nullptr && mesh_.extras()->has_memberships();
  }

  // Takes one stream buffer.
  template <class Visit>
  void each_element(Visit visit) const {
    mesh_.rewind();
    std::optional<MembershipReader> memberships;
    if (has_model()) memberships.emplace(workspace_, *mesh_.extras());
    std::uint64_t listed = 0;
    for (ListedElement element; workspace_.ok() && mesh_.next_element(element.source);
         listed += element.copies) {
      const Word region = static_cast<Word>(element.source.traits.region);
      describe(element, memberships, region);
      element.tag = counts_elements_ ? listed + 1 : raw(element.source.id) + element_shift_;
      if (workspace_.ok()) visit(element);
    }
  }
  // Each after a blank.
  void write_nodes_of(const ListedElement& element, Output& output) const;

 private:
  void describe(ListedElement& element, std::optional<MembershipReader>& memberships,
                const Word& region) const;
  void survey_nodes();
  void survey_elements();
  void warn_of_tags(std::string_view noun, std::uint64_t shift, IdRange tags) const;

  Workspace& workspace_;
  MeshSource& mesh_;
  Version version_;
  // Gmsh's tags start at 1, so ids of a kind that starts at 0 all move up.
  std::uint64_t node_shift_ = 0;
  std::uint64_t element_shift_ = 0;
  // The elements are not listed once each, so their tags are their places in the list.
  bool counts_elements_ = false;
  std::uint64_t element_count_ = 0;
  IdRange node_tags_;
  IdRange element_tags_;
};

}  // namespace rf::gmsh
