#include "order/auto/band/bandwidth_search.h"

#include <algorithm>
#include <utility>

#include "base/hash.h"
#include "order/auto/band/band_relaxation.h"
#include "order/auto/band/band_repair.h"
#include "order/auto/band/bandwidth.h"
#include "order/auto/tuning.h"
#include "order/graph/graph_builder.h"
#include "order/graph/resident_graph.h"

namespace rf {
namespace {

// Cuthill-McKee orders from many starts, each relaxed and then repaired. A width is the longest edge, in
// weights.
class BandSearch {
 public:
  static constexpr std::size_t vertex_bytes(bool is_weighted) {
    return 5 * sizeof(Word) + BandRelaxation::node_bytes(is_weighted) + BandRepair::vertex_bytes(is_weighted);
  }

  // Check the context's status afterwards.
  BandSearch(Context& context, const Graph& graph, const NodeWeights& weights)
      : context_(context),
        graph_(graph),
        weights_(weights),
        order_(context, graph.size(), "a band"),
        places_(context, graph.size(), kNoWord, "a band"),
        spare_(context, graph.size(), "a band"),
        trial_(context, graph.size(), "a band"),
        given_(context, graph.size(), "a band"),
        relaxation_(context, graph.size(), !weights.uniform()),
        repair_(context, graph, weights, random_, work_) {
    if (!weights.uniform()) trial_weights_ = Buffer<Word>(context, graph.size(), "a band");
  }

  // A narrower node key, or an empty one.
  Permutation improve(Workspace& workspace, const Permutation& key) {
    Word count = 0;
    for (Reader reader(workspace, key); !reader.done(); ++count) given_[order_[count] = reader.pop()] = count;
    if (!workspace.ok()) return {};
    const Word given_width = width_of(order_.first(count));
    Writer new_key(workspace);
    // Only the widest component matters, so none needs to be narrower than an earlier one.
    Word width = 0;
    for (Reader reader(workspace, key); !reader.done();) {
      const Word root = reader.pop();
      if (given_[root] == kNoWord) continue;
      best_ = order_.first(take_component(root));
      width = std::max(width, narrow_component(width));
      for (const Word vertex : best_) new_key.push(vertex);
    }
    return width < given_width ? Permutation(new_key.finish()) : Permutation();
  }

 private:
  // Puts the component into order_, in the given order, and returns its size.
  Word take_component(Word root) {
    Word size = 0;
    const auto take = [&](Word vertex) {
      if (given_[vertex] == kNoWord) return;
      places_[vertex] = std::exchange(given_[vertex], kNoWord);
      order_[size++] = vertex;
    };
    take(root);
    for (Word next = 0; next < size; ++next) std::ranges::for_each(graph_.neighbours(order_[next]), take);
    std::ranges::sort(order_.first(size), {}, [this](Word vertex) { return places_[vertex]; });
    return size;
  }

  // Narrows `best_`, and returns its width. It stops at `enough`, or at half the greatest degree, which no
  // order can beat.
  Word narrow_component(Word enough) {
    best_width_ = width_of(best_);
    goal_ = enough;
    arcs_ = 0;
    component_weight_ = 0;
    for (const Word vertex : best_) {
      component_weight_ += weights_.of(vertex);
      arcs_ += graph_.degree(vertex);
      goal_ = std::max(goal_, (graph_.degree(vertex) + 1) / 2);
    }
    if (best_width_ <= goal_) return best_width_;

    const std::uint64_t scans = tuning::kBandWork / graph_.arc_count() + tuning::kLeastBandScans;
    const std::uint64_t budget = std::min(scans, tuning::kMostBandScansPerVertex * best_.size()) * arcs_;
    const std::uint64_t limit = work_ + budget;
    const std::uint64_t exploring_limit = work_ + budget / 4 * 3;
    const std::span<Word> trial = trial_.first(best_.size());
    for (Word round = 0; best_width_ > goal_ && work_ < exploring_limit && context_.poll(); ++round) {
      if (round % 4 == 0) {
        std::ranges::copy(best_, trial.begin());
      } else {
        choose_start(trial);
      }
      // Relaxing blurs a lattice, whose best order may be the Cuthill-McKee order itself.
      if (round % 4 != 1) relax(trial);
      keep(trial,
           repair_.narrow(trial, width_of(trial), goal_, tuning::kRepairPatience * arcs_, exploring_limit));
    }
    return best_width_ = repair_.narrow(best_, best_width_, goal_, budget, limit);
  }

  // An equal order is taken too, so that the search moves on.
  void keep(Words order, Word width) {
    if (width > best_width_) return;
    best_width_ = width;
    std::ranges::copy(order, best_.begin());
  }

  // The narrowest of a few Cuthill-McKee orders, each from a random vertex or from where the last one ended.
  void choose_start(std::span<Word> trial) {
    const std::span<Word> order = spare_.first(trial.size());
    const Word size = low_word(order.size());
    Word narrowest = kNoWord;
    Word width = 0;
    for (Word left = Word{1} << random_.below(7); left != 0; --left) {
      Word roots = 1;
      if (width == 0 || random_.below(3) == 0) {
        order[0] = best_[random_.below(size)];
      } else {
        // A whole side as the first level can halve the band of a grid.
        std::ranges::reverse(order);
        roots += random_.below(1 + random_.below(low_word(std::uint64_t{width} * size / component_weight_)));
      }
      cuthill_mckee(order, roots);
      width = width_of(order);
      if (width >= narrowest) continue;
      narrowest = width;
      std::ranges::copy(order, trial.begin());
    }
  }

  // Completes a Cuthill-McKee order from its first `placed` vertices, with ties broken at random.
  void cuthill_mckee(std::span<Word> order, Word placed) {
    for (const Word vertex : best_) places_[vertex] = kNoWord;
    for (const Word vertex : order.first(placed)) places_[vertex] = 0;
    const Word salt = low_word(random_.next());
    const auto rank = [&](Word vertex) { return join_words(graph_.degree(vertex), mix32(vertex ^ salt)); };
    for (Word next = 0; next < placed; ++next) {
      const Word first_child = placed;
      for (const Word neighbour : graph_.neighbours(order[next])) {
        if (std::exchange(places_[neighbour], 0) == kNoWord) order[placed++] = neighbour;
      }
      std::ranges::sort(order.subspan(first_child, placed - first_child), {}, rank);
    }
    work_ += arcs_ + kVertexWork * order.size();
  }

  void relax(std::span<Word> order) {
    const Word size = low_word(order.size());
    const Word steps = std::min(50 + 8 * (component_weight_ / width_of(order)), kMostSteps);
    const std::span<Word> weights = trial_weights_.first(weights_.uniform() ? 0 : size);
    for (Word node = 0; node < weights.size(); ++node) weights[node] = weights_.of(order[node]);
    const auto survey = [&](Words moved, std::span<BandRelaxation::Extremes> extremes) {
      for (Word node = 0; node < size; ++node) places_[order[node]] = moved[node];
      for (Word node = 0; node < size; ++node) {
        BandRelaxation::Extremes found = extremes[node];
        for (const Word neighbour : graph_.neighbours(order[node]))
          found.widen({places_[neighbour], places_[neighbour]});
        extremes[node] = found;
      }
      work_ += arcs_ / 2 + kVertexWork * size;
    };
    const Words relaxed = relaxation_.run({size, {0, size}, {0, size}, steps, weights}, survey);
    std::ranges::copy(order, spare_.begin());
    for (Word place = 0; place < size; ++place) order[place] = spare_[relaxed[place]];
  }

  Word width_of(Words order) {
    Word end = 0;
    for (const Word vertex : order) places_[vertex] = std::exchange(end, end + weights_.of(vertex));
    Word width = 0;
    for (const Word vertex : order) {
      Word least = places_[vertex];
      for (const Word neighbour : graph_.neighbours(vertex)) least = std::min(least, places_[neighbour]);
      width = std::max(width, places_[vertex] + weights_.of(vertex) - 1 - least);
      work_ += graph_.degree(vertex);
    }
    return width;
  }

  // What handling a vertex costs, in arcs.
  static constexpr std::uint64_t kVertexWork = 6;
  static constexpr Word kMostSteps = 1000;

  Context& context_;
  const Graph& graph_;
  const NodeWeights& weights_;
  Random random_{1};
  std::uint64_t work_ = 0;
  Buffer<Word> order_;
  Buffer<Word> places_;
  Buffer<Word> spare_;
  Buffer<Word> trial_;
  Buffer<Word> trial_weights_;
  // Each vertex's place in the given key, or kNoWord once its component is taken.
  Buffer<Word> given_;
  BandRelaxation relaxation_;
  BandRepair repair_;

  // The component in hand.
  std::span<Word> best_;
  Word best_width_ = 0;
  Word goal_ = 0;
  std::uint64_t arcs_ = 0;
  Word component_weight_ = 0;
};

Permutation narrower_key(Workspace& workspace, const Problem& problem, const Permutation& key) {
  // An edge of a tetrahedral mesh, the usual worst case, lies in about five elements.
  constexpr std::uint64_t kMostRepeats = 6;
  const std::uint64_t own_bytes =
      std::uint64_t{problem.node_count} * BandSearch::vertex_bytes(!problem.weights.uniform()) + 1024;
  const std::uint64_t least_arcs = count_node_pairs(workspace, problem.elements) / kMostRepeats;
  if (own_bytes + least_arcs * sizeof(Word) > workspace.spare(3)) return {};
  const StreamedGraph lists = node_graph(workspace, problem.elements, problem.node_count);
  if (lists.arcs.empty() || own_bytes + Graph::bytes_for(lists) > workspace.spare(3)) return {};
  const Graph graph(workspace, lists);
  BandSearch search(workspace, graph, problem.weights);
  return workspace.ok() ? search.improve(workspace, key) : Permutation();
}

}  // namespace

Status search_bandwidth(Workspace& workspace, const Problem& problem, Ordering& ordering) {
  Permutation key = narrower_key(workspace, problem, ordering.node_key);
  return key.empty() ? workspace.status() : adopt_band(workspace, problem, std::move(key), ordering);
}

}  // namespace rf
