#pragma once

#include <cstdint>
#include <iterator>
#include <span>

#include "base/ids.h"
#include "mesh/element.h"

namespace rf {

class Extras;
enum class BlockLayout : std::uint8_t;

struct SourceNode {
  NodeId id{};
  Point point{};
};

struct SourceElement {
  ElementId id{};
  ElementTraits traits;
  // In Gmsh's order for the shape. Valid until the next element.
  std::span<const NodeId> nodes;
  // The position, from 1, of the last element that shares a node with this one; 0 unless asked for.
  std::uint64_t destination = 0;
};

// What a writer needs of a MeshSource.
struct SourceNeeds {
  // Ids become 1, 2, 3... in the same order, for formats in which position is identity.
  bool consecutive_ids = false;
  bool destinations = false;
  // With `consecutive_ids`: the writer will lower them by 1, so ids that counted from 0 do not change.
  bool counts_from_zero = false;
};

// A bare mesh on its way into a format, in ascending order of id. After a failure it reports the end.
class MeshSource {
 public:
  // Call once, before the first node or element.
  virtual void prepare(const SourceNeeds& needs) = 0;

  [[nodiscard]] virtual std::uint64_t node_count() const = 0;
  [[nodiscard]] virtual std::uint64_t element_count() const = 0;
  // 0 if there are no coordinates; points are then all zero.
  [[nodiscard]] virtual unsigned dimension() const = 0;

  // Either list can be gone through any number of times, each time from a `rewind`.
  virtual void rewind() = 0;
  [[nodiscard]] virtual bool next_node(SourceNode& node) = 0;
  [[nodiscard]] virtual bool next_element(SourceElement& element) = 0;

  // Null, or what comes with the mesh. Positions there are those of the lists above.
  [[nodiscard]] virtual const Extras* extras() const { return nullptr; }
  // The layout that the user asks for, in a format that has blocks.
  [[nodiscard]] virtual BlockLayout blocks() const { return {}; }

 protected:
  ~MeshSource() = default;
};

// One pass from the start of a list, for a range-based `for`. It is its own iterator.
template <class Item, bool (MeshSource::*kNext)(Item&)>
struct SourcePass {
  SourcePass& begin() {
    mesh.rewind();
    return ++*this;
  }
  SourcePass& operator++() {
    more = (mesh.*kNext)(item);
    return *this;
  }
  static std::default_sentinel_t end() { return {}; }
  bool operator==(std::default_sentinel_t /*end*/) const { return !more; }
  const Item& operator*() const { return item; }

  MeshSource& mesh;
  Item item = {};
  bool more = false;
};
inline SourcePass<SourceNode, &MeshSource::next_node> nodes_in(MeshSource& mesh) { return {mesh}; }
inline SourcePass<SourceElement, &MeshSource::next_element> elements_in(MeshSource& mesh) { return {mesh}; }

}  // namespace rf
