// Kaveh's simplified substructuring (section 7.14.2), applied recursively with two representatives at a time.
//
// Two choices are ours. The parts are made of elements, and the nodes that they share are the interface. And
// Kaveh grows each subgraph until it is shut in, which can leave sizes far apart; here everything is ranked
// by how much nearer it is to one representative than to the other, and the ranking is cut where it balances.

#include "jobs/split/substructures.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "jobs/split/by_separators.h"
#include "mesh/element.h"
#include "order/graph/graph_builder.h"
#include "order/graph/graph_method.h"

namespace rf {
namespace {

constexpr std::string_view kPurpose = "the substructures";
// How far a part's elements may stray from the mean, for the sake of equal interiors.
constexpr double kSlack = 0.12;
constexpr std::uint64_t kFixedBytes = 1 << 10;
// Those that load the graph, or write the keys.
constexpr std::size_t kStreams = 3;

// The vertices are the elements and then the nodes, and an edge joins an element to each of its nodes.
StreamedGraph incidence_lists(Workspace& workspace, const Problem& problem) {
  Reader reader(workspace, problem.elements);
  GraphBuilder arcs(workspace, {.is_sorted = true});
  for (Record element; reader.next(element);) {
    for (const Word node : element_nodes(element)) {
      arcs.add_arc(element_index(element), {problem.element_count() + node});
      arcs.add_arc(problem.element_count() + node, {element_index(element)});
    }
  }
  return arcs.finish(problem.element_count() + problem.node_count);
}

class Splitter {
 public:
  static constexpr std::uint64_t kBytesPerVertex = 3 * sizeof(Word) + sizeof(bool);
  static constexpr std::uint64_t kBytesPerElement = sizeof(Word) + sizeof(std::uint64_t);

  Splitter(Context& context, const Graph& graph, const Problem& problem, Word element_count)
      : context_(context),
        graph_(graph),
        first_node_(problem.element_count()),
        element_count_(element_count),
        is_matrix_(problem.is_matrix),
        order_(context, first_node_, kPurpose),
        rank_(context, first_node_, kPurpose),
        queue_(context, graph.size(), kPurpose),
        distance_(context, graph.size(), kNoWord, kPurpose),
        uses_(context, graph.size(), Word{0}, kPurpose),
        state_(context, graph.size(), State::idle, kPurpose) {
    std::iota(order_.begin(), order_.end(), Word{0});
  }

  void split(std::span<PartSize> parts, Border& border, Writer& node_key) {
    const double mean = static_cast<double>(element_count_) / static_cast<double>(parts.size());
    least_ = is_matrix_ ? 1 : static_cast<Word>(std::min(std::floor(mean), std::ceil(mean * (1 - kSlack))));
    most_ = is_matrix_ ? kMaxCount : static_cast<Word>(std::max(std::ceil(mean), mean * (1 + kSlack)));
    for (Word node = first_node_; node < graph_.size(); ++node) {
      if (graph_.degree(node) != 0) continue;
      node_key.push(node - first_node_);
      ++border.unused;
    }
    divide(order_, parts, node_key);
    for_each_use(order_, [&](Word node, Word /*uses*/, bool last) {
      if (!last || state_[node] != State::interface) return;
      node_key.push(node - first_node_);
      ++border.interface;
    });
  }
  [[nodiscard]] Words order() const { return order_; }

 private:
  // An element is `open` while its piece is being ranked and its component is not yet done.
  enum class State : std::uint8_t { idle, open, interface };

  // NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the number of parts.
  void divide(std::span<Word> piece, std::span<PartSize> parts, Writer& node_key) {
    if (!context_.poll()) return;
    arrange(piece, parts.size() > 1);
    if (parts.size() == 1) {
      parts[0] = size_of(piece);
      return for_each_use(piece, [&](Word node, Word /*uses*/, bool last) {
        if (last && state_[node] != State::interface) node_key.push(node - first_node_);
      });
    }
    const std::size_t half = parts.size() / 2;
    const std::size_t cut = balanced_cut(piece, half, parts.size() - half);
    mark_interface(piece.first(cut));
    divide(piece.first(cut), parts.first(half), node_key);
    divide(piece.subspan(cut), parts.subspan(half), node_key);
  }

  // The shortest route tree from `root` through the open elements. It lasts until the next one is grown.
  Words grow_tree(Word root) {
    for (const Word vertex : queue_.first(reached_)) distance_[vertex] = kNoWord;
    reached_ = 0;
    distance_[queue_[reached_++] = root] = 0;
    for (Word at = 0; at < reached_; ++at) {
      for (const Word next : graph_.neighbours(queue_[at])) {
        if (distance_[next] != kNoWord || (next < first_node_ && state_[next] != State::open)) continue;
        distance_[queue_[reached_++] = next] = distance_[queue_[at]] + 1;
      }
    }
    return queue_.first(reached_);
  }
  [[nodiscard]] Word farthest_element(Words tree) const {
    return *std::find_if(tree.rbegin(), tree.rend(), [&](Word vertex) { return vertex < first_node_; });
  }

  // Puts the components one after another, so that a cut goes through one at most. Each runs from its first
  // representative to its second, or for a finished part, contour by contour from the first.
  void arrange(std::span<Word> piece, bool for_cutting) {
    for (const Word element : piece) state_[element] = State::open;
    Word place = 0;
    for (const Word root : piece) {
      if (state_[root] != State::open) continue;
      Words tree = grow_tree(farthest_element(grow_tree(root)));
      const Word start = place;
      const Word depth = distance_[tree.back()];
      for (const Word vertex : tree) {
        if (vertex < first_node_)
          rank_[vertex] = join_words(for_cutting ? distance_[vertex] / 2 : 0, place++);
      }
      if (for_cutting) tree = grow_tree(farthest_element(tree));
      for (const Word vertex : tree) {
        if (vertex >= first_node_) continue;
        state_[vertex] = State::idle;
        // The lead is less than the component's size, so the ranks of two components cannot interleave.
        const Word lead =
            for_cutting ? (high_word(rank_[vertex]) + depth / 2 - distance_[vertex] / 2) / 2 : 0;
        rank_[vertex] = join_words(start + lead, low_word(rank_[vertex]));
      }
    }
    std::ranges::sort(piece, {}, [&](Word element) { return rank_[element]; });
  }

  // Calls `visit(node, uses, last)` for each node of each element: its uses so far, and whether they are all
  // that it has in the whole mesh.
  template <class Visit>
  void for_each_use(Words elements, Visit visit) {
    for (const Word element : elements) {
      for (const Word node : graph_.neighbours(element)) {
        ++uses_[node];
        visit(node, uses_[node], uses_[node] == graph_.degree(node));
      }
    }
    forget_uses(elements);
  }
  void forget_uses(Words elements) {
    for (const Word element : elements) {
      for (const Word node : graph_.neighbours(element)) uses_[node] = 0;
    }
  }

  PartSize size_of(Words piece) {
    PartSize size;
    for (const Word element : piece) size.elements += element < element_count_ ? 1 : 0;
    for_each_use(piece, [&](Word /*node*/, Word /*uses*/, bool last) { size.interior += last ? 1 : 0; });
    return size;
  }

  void mark_interface(Words side) {
    for_each_use(side, [&](Word node, Word /*uses*/, bool last) {
      state_[node] = last ? State::idle : State::interface;
    });
  }

  // Of the cuts that let every part have from `least_` to `most_` elements, the one where the worse of the
  // two imbalances, in elements and in interior nodes, is least. For a matrix only the second counts.
  std::size_t balanced_cut(Words piece, std::uint64_t left_parts, std::uint64_t right_parts) {
    const auto imbalance = [&](Word left, Word right) {
      const auto ours = static_cast<double>(left * right_parts);
      const auto theirs = static_cast<double>(right * left_parts);
      return left + right == 0 ? 1 : std::abs(ours - theirs) / (ours + theirs);
    };
    const auto fits = [&](Word elements, std::uint64_t parts) {
      return elements >= parts * least_ && elements <= parts * most_;
    };
    PartSize left;
    PartSize right = size_of(piece);
    std::size_t best = 0;
    double least_imbalance = 2;
    for (std::size_t at = 0; at < piece.size(); ++at) {
      if (piece[at] < element_count_) {
        ++left.elements;
        --right.elements;
      }
      for (const Word node : graph_.neighbours(piece[at])) {
        if (state_[node] == State::interface) continue;
        if (++uses_[node] == 1) --right.interior;
        if (uses_[node] == graph_.degree(node)) ++left.interior;
      }
      if (!fits(left.elements, left_parts) || !fits(right.elements, right_parts)) continue;
      const double worse = std::max(is_matrix_ ? 0 : imbalance(left.elements, right.elements),
                                    imbalance(left.interior, right.interior));
      if (worse >= least_imbalance) continue;
      least_imbalance = worse;
      best = at + 1;
    }
    forget_uses(piece);
    return best;
  }

  Context& context_;
  const Graph& graph_;
  const Word first_node_;
  const Word element_count_;
  const bool is_matrix_;
  Buffer<Word> order_;
  Buffer<std::uint64_t> rank_;
  Buffer<Word> queue_;
  Buffer<Word> distance_;
  Buffer<Word> uses_;
  Buffer<State> state_;
  Word reached_ = 0;
  Word least_ = 0;
  Word most_ = 0;
};

std::uint64_t bytes_to_hold(const Problem& problem) {
  const std::uint64_t elements = problem.element_count();
  const std::uint64_t uses = problem.elements.words() - 2 * elements;
  return 2 * uses * sizeof(Word) +
         (elements + problem.node_count) * (sizeof(Word) + Splitter::kBytesPerVertex) +
         elements * Splitter::kBytesPerElement + kFixedBytes;
}

}  // namespace

Status substructure(Workspace& workspace, const Problem& problem, Word element_count,
                    std::span<PartSize> parts, Border& border, Ordering& ordering) {
  if (bytes_to_hold(problem) > workspace.spare(kStreams))
    return substructure_by_separators(workspace, problem, element_count, parts, border, ordering);
  Permutation element_key;
  {
    const StreamedGraph lists = incidence_lists(workspace, problem);
    const Graph graph(workspace, lists);
    Splitter splitter(workspace, graph, problem, element_count);
    RF_TRY(workspace.status());
    Writer writer(workspace);
    splitter.split(parts, border, writer);
    ordering.node_key = writer.finish();
    element_key = spool_of(workspace, splitter.order());
  }
  RF_TRY(workspace.status());
  ordering.elements = elements_by_key(workspace, problem, element_key);
  return workspace.status();
}

}  // namespace rf
