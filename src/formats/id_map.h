#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "base/ids.h"
#include "mesh/element.h"

namespace rf {

class Extras;
struct AssemblyAndRows;
struct ElementRows;

// How a file wants to be numbered.
struct IdRules {
  std::uint64_t first_node = 1;
  std::uint64_t first_element = 1;
  // For files whose node count is their largest used id: an unused node numbered last would vanish.
  bool unused_nodes_first = false;
  // An assembled matrix or a graph. Its rows are the nodes, and it defines each off-diagonal entry as an
  // element of two nodes, with ids counting from 1 that mean nothing and come back as they are.
  bool is_matrix = false;
  // A matrix whose rows and columns move separately, so not `is_matrix`. Its rows are the nodes, its columns
  // are elements without nodes, and each entry mentions one of each. Format::by_rows swaps the two.
  bool is_rectangular = false;
  // The file has ties or contact, which join nodes that it does not list.
  bool has_unlisted_ties = false;
  // If not 0, an id is a part's number times this, plus a label, and a new id is written as a label.
  std::uint64_t ids_per_part = 0;
  // False if the renumbered file will not show the new order of the elements, so that only a key can.
  bool holds_element_order = true;
  // Elements stay in their lists, as ElementTraits::list tells them, and are numbered list by list. So the
  // file does show an order that keeps the lists apart, whatever `holds_element_order` says.
  bool separate_lists = false;
  // The renumbered file has the old node ids, and states their new order in some other way.
  bool keeps_node_ids = false;
  // Some points are given in coordinate systems of their own, so they would be wrong in another format.
  bool local_coordinates = false;
  // The file holds more than a mesh, though it reports no other mention of an id.
  bool holds_more = false;
  // Files of one format whose versions differ here are laid out differently, though they may hold one mesh.
  std::uint8_t version = 0;
  // A node may be defined more than once. The last definition counts, and all get the same answer.
  bool redefines_nodes = false;
  // Under KeptIds::unexplained, the walk has passed over something that may hold ids.
  bool has_unexplained = false;
  // If not empty, a lasting text that says why the file must not be given a new order of its nodes.
  std::string_view bar_to_node_order = {};
  // If not empty, a lasting text that says why the geometry is not known. The scan then keeps no points, and
  // a format with coordinates cannot be written.
  std::string_view bar_to_geometry = {};

  // An id without its part.
  [[nodiscard]] std::uint64_t label_of(std::uint64_t id) const {
    return ids_per_part != 0 ? id % ids_per_part : id;
  }
};

struct IdRange {
  std::uint64_t least = 0;
  std::uint64_t greatest = 0;
};

// A format reports every id it meets here, and writes what comes back.
//
// A file is walked more than once: to scan it, when ids come back unchanged; to rewrite it; to find the
// line of a bad id; and to compare it with another, when what comes back is a hash that may be as large as
// 2^31 and need not be unique. Answers are prepared in the order of the scan, so **every walk must make
// the same calls in the same order**, whatever it is answered. An id may be mentioned before it is defined.
class IdMap {
 public:
  // If the defaults do not suit, call this. Only a scan listens, and the last call counts.
  virtual void set_rules(const IdRules& /*rules*/) {}

  virtual NodeId define_node(NodeId id) = 0;
  // For a file with no node records: it has the nodes `first` and its successors. Call at most once, at
  // any time, in place of `define_node`.
  virtual void declare_nodes(NodeId /*first*/, std::uint64_t /*count*/) {}
  // The n-th point belongs to the n-th node defined; a file gives all of them or none.
  virtual void place_node(const Point& /*point*/, unsigned /*dimension*/) {}
  // Replaces `nodes` too. Their order is the file's; `to_gmsh`, if given, lists for each node in Gmsh's
  // order for the shape where it stands in `nodes`.
  virtual ElementId define_element(ElementId id, const ElementTraits& traits, std::span<NodeId> nodes,
                                   std::span<const std::uint8_t> to_gmsh) = 0;

  // Any other mention of an id.
  virtual NodeId node(NodeId id) = 0;
  virtual ElementId element(ElementId id) = 0;
  // For a range, which may span ids that the file does not define. Those come back empty, except from a
  // walk that only reads.
  virtual std::optional<NodeId> node_if_defined(NodeId id) { return node(id); }
  virtual std::optional<ElementId> element_if_defined(ElementId id) { return element(id); }

  // Gives a node its place in the present order, which otherwise is its id; see mesh/sequence.h. It
  // translates nothing.
  virtual void sequence_node(NodeId /*id*/, std::uint64_t /*place*/) {}

  // Says that these nodes share equations without sharing an element. It translates nothing.
  virtual void couple(std::span<const NodeId> /*nodes*/) {}

  // An assembled matrix has a value other than zero on the diagonal of this row. It translates nothing.
  virtual void mark_diagonal(NodeId /*row*/) {}

  // The regions reported so far were stand-ins: the file has real ones after all, and those elements none.
  virtual void forget_regions() {}
  // The file states the destination of the element just defined: a position among the elements, from 0.
  virtual void give_destination(Word /*position*/) {}
  // The file gives the element just defined a weight for partitioning, or in a matrix the row. It gives all
  // of them one or none, and their ids ascend.
  virtual void give_partition_weight(Word /*weight*/) {}
  // The element just defined is the one before it, listed again for another group.
  virtual void mark_repeat() {}
  // Null unless this is the scan of a file that goes into another format. The walk then hands over, or names,
  // all that the file holds besides nodes, elements, regions and comments.
  [[nodiscard]] virtual Extras* extras() { return nullptr; }

  // For headers that state the range of the ids in the whole file. Empty if ids come back unchanged, and
  // meaningless if they are hashes.
  [[nodiscard]] virtual std::optional<IdRange> new_node_range() const { return {}; }
  [[nodiscard]] virtual std::optional<IdRange> new_element_range() const { return {}; }
  // Not null if this is a scan that a rewrite will follow. A format may fill it in, and is then perhaps
  // offered an assembly.
  [[nodiscard]] virtual ElementRows* element_rows() { return nullptr; }
  // If this is not null, the walk must pass over the rows of the elements without defining them, and write
  // them from the assembly.
  [[nodiscard]] virtual AssemblyAndRows* assembled() { return nullptr; }
  // False if `place_node` ignores the point, so that a format need only check its coordinates.
  [[nodiscard]] virtual bool wants_points() const { return true; }
  // False if `define_element` ignores its traits, so that a format need not spend memory on finding them.
  [[nodiscard]] virtual bool wants_traits() const { return false; }

 protected:
  ~IdMap() = default;
};

}  // namespace rf
