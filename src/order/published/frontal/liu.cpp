#include <tuple>

#include "order/graph/vertex_order.h"
#include "order/published/frontal/frontal.h"
#include "order/published/frontal/incidence.h"

namespace rf {
namespace {

// Some of an element's nodes, a bit for each. Past 64 nodes they share bits, which only blurs its sides.
using NodeSet = std::uint64_t;

// For each element, the neighbours that meet it in a side of its own: in nodes that are not just a part of
// what it shares with another. An element that lies wholly within another, as a boundary face does, is always
// joined to it.
StreamedGraph own_sides(Workspace& workspace, const Incidence::Lists& lists) {
  Incidence mesh(workspace, lists);
  Buffer<NodeSet> shared(workspace, mesh.element_count(), NodeSet{0}, "the shared nodes");
  Buffer<Word> shared_count(workspace, mesh.element_count(), Word{0}, "the shared nodes");
  Buffer<NodeSet> sides(workspace, mesh.element_count(), "the sides of an element");
  return chosen_lists(workspace, mesh.element_count(), [&](Word element, auto keep) {
    const Words nodes = mesh.nodes_of(element);
    const Words neighbours = mesh.neighbours_of(element);
    for (const Word other : neighbours) shared[other] = shared_count[other] = 0;
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      for (const Word other : mesh.elements_at(nodes[at])) {
        shared[other] |= NodeSet{1} << (at % 64);
        ++shared_count[other];
      }
    }
    NodeSet* end = sides.begin();
    for (const Word other : neighbours) {
      const NodeSet set = shared[other];
      const auto covers = [set](NodeSet side) { return (set & ~side) == 0; };
      if (shared_count[other] == nodes.size() || std::any_of(sides.begin(), end, covers)) continue;
      end = std::remove_if(sides.begin(), end, [set](NodeSet side) { return (side & ~set) == 0; });
      *end++ = set;
    }
    for (const Word other : neighbours) {
      const bool within = shared_count[other] == std::min(nodes.size(), mesh.nodes_of(other).size());
      if (within || std::find(sides.begin(), end, shared[other]) != end) keep(other);
    }
  });
}

StreamedGraph dual_lists(Workspace& workspace, const Incidence::Lists& lists) {
  const Graph sides(workspace, own_sides(workspace, lists));
  return chosen_lists(workspace, sides.size(), [&](Word element, auto keep) {
    for (const Word other : sides.neighbours(element)) {
      if (std::ranges::binary_search(sides.neighbours(other), element)) keep(other);
    }
  });
}

// A tournament among the elements that are joined to renumbered ones.
class Candidates {
 public:
  // The growth, when it was offered, and the element. The least wins.
  using Entry = std::tuple<std::int32_t, Word, Word>;

  Candidates(Context& context, Word count)
      : count_(count), tree_(context, 2 * count_, kAbsent, "the candidates") {}

  // Its edges that are `in_front` would leave the edge front, and the others would enter it.
  void offer(Word element, Word degree, Word in_front) {
    set(element, {static_cast<std::int32_t>(degree - 2 * in_front), offers_++, element});
  }
  Word take() {
    const Word best = std::get<2>(tree_[1]);
    set(best, kAbsent);
    return best;
  }

 private:
  static constexpr Entry kAbsent{INT32_MAX, 0, 0};

  void set(Word element, const Entry& entry) {
    std::size_t at = count_ + element;
    tree_[at] = entry;
    for (at /= 2; at != 0; at /= 2) tree_[at] = std::min(tree_[2 * at], tree_[2 * at + 1]);
  }

  std::size_t count_;
  Word offers_ = 0;
  Buffer<Entry> tree_;
};

// What least_edge_front leases, which also covers own_sides.
constexpr std::uint64_t kBytesPerElement = 2 * sizeof(Candidates::Entry) + sizeof(Word);

Permutation least_edge_front(Workspace& workspace, const StreamedGraph& lists, const OrderOptions& options) {
  const Graph dual(workspace, lists);
  GraphTask task(workspace, dual, options);
  Candidates candidates(workspace, dual.size());
  // The edges from each element to renumbered ones; kNoWord once it is renumbered itself.
  Buffer<Word> in_front(workspace, dual.size(), Word{0}, "the edge front");
  while (task.next_component()) {
    candidates.offer(least_connected_start(task), 0, 0);
    for (Word& next : task.component()) {
      next = candidates.take();
      in_front[next] = kNoWord;
      for (const Word other : dual.neighbours(next)) {
        if (in_front[other] != kNoWord) candidates.offer(other, dual.degree(other), ++in_front[other]);
      }
    }
  }
  return spool_of(workspace, task.order());
}

}  // namespace

// Liu's strategy (Auda, section 3.2), on the dual graph, where elements are joined if they share a side. Of
// the elements joined to renumbered ones, the next is that which increases the edge front the least. The
// thesis gives no start and no rule for ties. Here the start has the least degree, and the candidate that has
// waited longest wins: ties by number, as in its example, make a ragged front on a badly numbered mesh.
// Sides are found without shapes, so mixed meshes and matrices have them too. Parts that meet in less than a
// side are ordered one after another.
Status order_liu(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                 Ordering& ordering) {
  const Incidence::Lists lists(workspace, problem);
  RF_TRY(require_memory(
      workspace, lists.bytes_with_task(options.start_finder) + problem.element_count() * kBytesPerElement));
  const Permutation key = least_edge_front(workspace, dual_lists(workspace, lists), options);
  ordering.elements = elements_by_key(workspace, problem, key);
  return workspace.status();
}

}  // namespace rf
