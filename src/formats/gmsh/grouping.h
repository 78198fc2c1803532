#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "formats/conversion/extras.h"

namespace rf::gmsh {

// Turns the entities and physical groups of the elements into regions and memberships.
class Grouping {
 public:
  explicit Grouping(Walk& walk) : workspace_(walk.workspace), ids_(walk.ids) {}

  // For the elements about to be defined: their first group, or 0 if they have none. In a file without any
  // groups the entities serve instead. The two are never mixed, since their numbers would clash.
  std::int32_t region_of(std::int32_t entity, Words groups);

  // For an element of version 4, just defined.
  void add(ElementId id, const Membership& membership);
  // For an element of version 2, just defined. It has one group at most, and Gmsh lists it again at once for
  // each further one.
  void add_copy(ElementId id, Shape shape, std::span<const NodeId> nodes, const Membership& membership);
  // Call after a section of elements.
  void finish();

 private:
  void release_held();

  Workspace& workspace_;
  IdMap& ids_;
  bool has_groups_ = false;
  bool entities_say_more_ = false;

  // The element whose copies may follow.
  std::optional<ElementId> held_;
  Shape shape_ = Shape::unknown;
  Membership membership_;
  Buffer<NodeId> nodes_;
  std::size_t node_count_ = 0;
  Buffer<Word> groups_;
};

}  // namespace rf::gmsh
