#include "order/auto/in_core/whole_graph_search.h"

#include <algorithm>
#include <numeric>

#include "base/disjoint_sets.h"
#include "mesh/element.h"
#include "order/auto/in_core/component_search.h"
#include "order/auto/refine/front_relaxation.h"
#include "order/auto/tuning.h"
#include "order/graph/graph_builder.h"
#include "order/node_key.h"

namespace rf {
namespace {

// Beside the words of the search, a node takes one each in the key, the starts of the lists, its own list and
// the ends of the components, and one for its weight if it has one.
Word words_per_node(const Problem& problem) {
  return kComponentSearchWordsPerNode + (problem.weights.uniform() ? 4 : 5);
}

// The node graph with each component's nodes together, in the given order, and each node in its own list.
class Components {
 public:
  // `words` are `words_per_node` for each node, and one for each arc.
  Components(Workspace& workspace, const Problem& problem, const StreamedGraph& lists,
             const Permutation& given, std::span<Word> words)
      : pool_(words),
        key_(pool_.take(static_cast<std::size_t>(given.words()))),
        starts_(pool_.take(key_.size() + 1, 0)),
        ends_(pool_.take(problem.node_count, 0)),
        links_(pool_.take(key_.size() + static_cast<std::size_t>(lists.arc_count()))),
        weights_(pool_.take(problem.weights.uniform() ? 0 : key_.size())) {
    WordPool temporary = pool_;
    const std::span<Word> roots = temporary.take(problem.node_count);
    const std::span<Word> places = temporary.take(problem.node_count, kNoWord);
    find_roots(workspace, problem.elements, roots);
    for (Reader reader(workspace, given); !reader.done();) ++ends_[roots[reader.pop()]];
    std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), Word{0});
    for (Reader reader(workspace, given); !reader.done();) {
      const Word node = reader.pop();
      key_[places[node] = ends_[roots[node]]++] = node;
    }
    for (std::size_t place = 0; place < weights_.size() && workspace.ok(); ++place)
      weights_[place] = problem.weights.of(key_[place]);
    Reader degrees(workspace, lists.degrees);
    for (const Word place : places) {
      const Word degree = degrees.pop();
      if (place != kNoWord) starts_[place + 1] = degree + 1;
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    ArcReader arcs(workspace, lists);
    for (Word node = 0; node < problem.node_count && workspace.ok(); ++node) {
      const Word place = places[node];
      if (place == kNoWord) continue;
      const Word first = roots[node] == 0 ? 0 : ends_[roots[node] - 1];
      links_[starts_[place]] = place - first;
      for (Word at = starts_[place] + 1; at < starts_[place + 1]; ++at)
        links_[at] = places[arcs.pop().to] - first;
    }
  }

  Permutation search(Workspace& workspace, Exponent exponent, Word thoroughness) {
    Writer key(workspace);
    const std::uint64_t work_per_link = tuning::kInCoreWork / links_.size() + tuning::kInCoreWorkPerLink;
    Word first = 0;
    for (const Word end : ends_) {
      if (end == first || !workspace.ok()) continue;
      const Word size = end - first;
      const PackedLists lists{starts_.subspan(first, size + 1), links_.data()};
      const Words weights = weights_.empty() ? Words() : weights_.subspan(first, size);
      const Elimination graph{lists, lists, 0, weights, weights};
      // A small component has few orders to try.
      const std::uint64_t work =
          graph.link_count() * std::min(work_per_link, std::uint64_t{size} * size * 64);
      // In a clique every order is as good as another.
      if (graph.link_count() == std::uint64_t{size} * size) {
        for (const Word node : key_.subspan(first, size)) key.push(node);
      } else {
        const Words best = search_component(workspace, graph, exponent, pool_, work * thoroughness / 100);
        for (const Word node : best) key.push(key_[first + node]);
      }
      first = end;
    }
    return key.finish();
  }

 private:
  // Sets each node's root to the least node of its component.
  static void find_roots(Workspace& workspace, const ElementFile& elements, std::span<Word> roots) {
    DisjointSets components(roots);
    Reader reader(workspace, elements);
    for (Record element; reader.next(element);) {
      for (const Word node : element_nodes(element)) components.unite(node, element_nodes(element)[0]);
    }
    (void)components.roots();
  }

  WordPool pool_;
  std::span<Word> key_;
  std::span<Word> starts_;
  // For each root, where its component ends in the key. Other nodes repeat the entry before.
  std::span<Word> ends_;
  std::span<Word> links_;
  // In the order of the key. Empty if the nodes have none.
  std::span<Word> weights_;
};

// Whether the lists are worth making. In a solid mesh about six elements share a pair of nodes.
bool may_fit(Workspace& workspace, const Problem& problem, std::uint64_t arcs) {
  std::uint64_t pairs = 0;
  Reader reader(workspace, problem.elements);
  for (Record element; reader.next(element);) {
    const std::uint64_t width = element_nodes(element).size();
    if (width * width > arcs + width) return false;
    pairs += width * width - width;
  }
  return pairs != 0 && pairs / 8 <= arcs;
}

}  // namespace

Status search_whole_graph(Workspace& workspace, const Problem& problem, Exponent exponent, Ordering& ordering,
                          Word thoroughness) {
  const std::uint64_t room = std::min<std::uint64_t>(workspace.spare(4) / sizeof(Word), kMaxCount);
  const std::uint64_t node_words = std::uint64_t{problem.node_count} * words_per_node(problem) + 4;
  if (problem.node_count > FrontRelaxation::kMostPivots || node_words > room ||
      !may_fit(workspace, problem, room - node_words)) {
    return workspace.status();
  }
  const StreamedGraph lists = node_graph(workspace, problem.elements, problem.node_count);
  if (node_words + lists.arc_count() > room) return workspace.status();

  ordering.node_key = nodes_by_use(workspace, ordering.elements, problem.node_count, NodeNumbering::last_use);
  {
    Buffer<Word> words(workspace, node_words + lists.arc_count(), "the graph");
    RF_TRY(workspace.status());
    Components components(workspace, problem, lists, ordering.node_key, words.first(words.size()));
    RF_TRY(workspace.status());
    ordering.node_key = components.search(workspace, exponent, thoroughness);
  }
  ordering.elements = elements_by_nodes(workspace, problem.elements, problem.node_count, ordering.node_key);
  return workspace.status();
}

}  // namespace rf
