#include "resident/profile_search.h"

#include <array>
#include <numeric>
#include <utility>

#include "mesh/element.h"
#include "order/node_key.h"
#include "order/straightening.h"
#include "resident/annealing.h"
#include "resident/graph.h"
#include "resident/random_start.h"

namespace rf {
namespace {

constexpr std::size_t kFinalists = 4;
// The finalists, a trial, and the hungriest of the three searches.
constexpr Word kSearchWordsPerNode = kFinalists + 1 + 7;
// Besides: the key, the starts of the lists, the node itself in its list, and the sizes of components.
constexpr Word kWordsPerNode = kSearchWordsPerNode + 4;
// Operations for a whole graph: a few seconds' worth, and then a share for each link.
constexpr std::uint64_t kBaseWork = 2'000'000'000;
constexpr std::uint64_t kWorkPerLink = 2'000;

// Searches one component, whose nodes are numbered in the given order.
class ComponentSearch {
 public:
  ComponentSearch(Context& context, const Elimination& graph, Objective objective, WordPool pool)
      : context_(context), graph_(graph), trial_(pool.take(graph.size())), pool_(pool), cost_(objective, 1) {
    std::iota(trial_.begin(), trial_.end(), 0);
    for (Finalist& finalist : finalists_)
      std::ranges::copy(trial_, (finalist.order = pool_.take(graph.size())).begin());
    const std::span<Word> fronts = WordPool(pool_).take(graph.size());
    measure_fronts(graph, best(), trial_, fronts);
    cost_ = FrontCost(objective, std::ranges::max(fronts));
    for (Finalist& finalist : finalists_) finalist.score = score_of(cost_, fronts);
  }

  Words run(std::uint64_t work) {
    try_starts(work / 2);
    for (Finalist& finalist : finalists_) refine(finalist, work / 4 / kFinalists);
    std::ranges::swap(finalists_[0], *std::ranges::min_element(finalists_, {}, &Finalist::score));
    refine(finalists_[0], work / 4);
    return best();
  }

 private:
  struct Finalist {
    std::span<Word> order;
    Score score;
  };

  [[nodiscard]] Words best() const { return finalists_[0].order; }

  // Fresh sweeps alternate with variations of the finalists. Each is briefly improved before it is judged.
  void try_starts(std::uint64_t work) {
    const std::uint64_t sweep_work = graph_.link_count() + std::uint64_t{8} * graph_.size();
    for (std::uint64_t done = 0, trial = 0; done < work && context_.poll(); ++trial) {
      if (trial < 2) {
        std::ranges::copy(best(), trial_.begin());
        if (trial == 1) std::ranges::reverse(trial_);
      } else if (trial % 2 == 0) {
        random_start(graph_, pool_, random_, trial_);
      } else {
        vary(finalists_[random_.below(kFinalists)].order);
      }
      Straightening straightening(graph_, pool_);
      const Straightening::Plan plan{.rounds = 8, .stride = 16U << random_.below(4)};
      straightening.improve(trial_, cost_, plan);
      admit(Annealing(graph_, cost_, pool_).improve(trial_, 2, 24 * sweep_work, random_));
      done += straightening.work(plan) + 40 * sweep_work;
    }
  }

  // Makes a trial of `order` with a part reversed, or with two parts swapped.
  void vary(Words order) {
    std::ranges::copy(order, trial_.begin());
    // A third of the cuts fall on an end.
    const Word margin = graph_.size() / 4;
    std::array<Word*, 3> cuts{};
    for (Word*& cut : cuts) {
      cut = trial_.data() +
            (std::clamp(random_.below(graph_.size() + 2 * margin), margin, graph_.size() + margin) - margin);
    }
    std::ranges::sort(cuts);
    if (random_.below(2) == 0) {
      std::reverse(cuts[0], cuts[2]);
    } else {
      std::rotate(cuts[0], cuts[1], cuts[2]);
    }
  }

  void admit(const Score& score) {
    Finalist& worst = *std::ranges::max_element(finalists_, {}, &Finalist::score);
    if (score >= worst.score || std::ranges::count(finalists_, score, &Finalist::score) != 0) return;
    std::swap(worst.order, trial_);
    worst.score = score;
  }

  void refine(Finalist& finalist, std::uint64_t work) {
    Straightening straightening(graph_, pool_);
    const Word rounds =
        low_word(std::min<std::uint64_t>(work / 4 / straightening.work({.rounds = 1, .polishes = 0}), 256));
    for (const Word stride : {48U, 16U}) {
      if (rounds < 4 || !context_.poll()) break;
      finalist.score = straightening.improve(finalist.order, cost_, {rounds, stride, 4});
    }
    for (const Word heat : {4U, 1U}) {
      if (!context_.poll()) break;
      finalist.score = Annealing(graph_, cost_, pool_).improve(finalist.order, heat, work / 4, random_);
    }
  }

  Context& context_;
  const Elimination& graph_;
  std::span<Word> trial_;
  WordPool pool_;
  FrontCost cost_;
  std::array<Finalist, kFinalists> finalists_;
  Random random_{1};
};

// The node graph with each component's nodes together, in the given order, and each node in its own list.
class Components {
 public:
  // `words` are kWordsPerNode for each node, and one for each arc.
  Components(Workspace& workspace, const Problem& problem, const Graph::Lists& lists, const Spool& given,
             std::span<Word> words)
      : pool_(words),
        key_(pool_.take(given.words())),
        starts_(pool_.take(key_.size() + 1, 0)),
        ends_(pool_.take(problem.node_count, 0)),
        links_(pool_.take(key_.size() + lists.neighbours.words())) {
    WordPool passing = pool_;
    const std::span<Word> roots = passing.take(problem.node_count);
    const std::span<Word> places = passing.take(problem.node_count, kNoWord);
    find_roots(workspace, problem.elements, roots);
    for (Reader reader(workspace, given); !reader.done();) ++ends_[roots[reader.pop()]];
    std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), Word{0});
    for (Reader reader(workspace, given); !reader.done();) {
      const Word node = reader.pop();
      key_[places[node] = ends_[roots[node]]++] = node;
    }
    Reader degrees(workspace, lists.degrees);
    for (const Word place : places) {
      const Word degree = degrees.pop();
      if (place != kNoWord) starts_[place + 1] = degree + 1;
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    Reader neighbours(workspace, lists.neighbours);
    for (Word node = 0; node < problem.node_count && workspace.ok(); ++node) {
      const Word place = places[node];
      if (place == kNoWord) continue;
      const Word first = roots[node] == 0 ? 0 : ends_[roots[node] - 1];
      links_[starts_[place]] = place - first;
      for (Word at = starts_[place] + 1; at < starts_[place + 1]; ++at)
        links_[at] = places[neighbours.pop()] - first;
    }
  }

  Spool search(Workspace& workspace, Objective objective, Word thoroughness) {
    Writer key(workspace);
    const std::uint64_t work_per_link = kBaseWork / links_.size() + kWorkPerLink;
    Word first = 0;
    for (const Word end : ends_) {
      if (end == first || !workspace.ok()) continue;
      const Word size = end - first;
      const PackedLists lists{starts_.subspan(first, size + 1), links_.data()};
      const Elimination graph{lists, lists};
      // A small component has few orders to try.
      const std::uint64_t work =
          graph.link_count() * std::min(work_per_link, std::uint64_t{size} * size * 64);
      if (graph.link_count() == std::uint64_t{size} * size) {
        for (const Word node : key_.subspan(first, size)) key.push(node);
      } else {
        ComponentSearch search(workspace, graph, objective, pool_);
        for (const Word node : search.run(work * thoroughness / 100)) key.push(key_[first + node]);
      }
      first = end;
    }
    return key.finish();
  }

 private:
  // Sets each node's root to the least node of its component.
  static void find_roots(Workspace& workspace, const Spool& elements, std::span<Word> roots) {
    std::iota(roots.begin(), roots.end(), 0);
    const auto find = [&](Word node) {
      while (roots[node] != node) node = roots[node] = roots[roots[node]];
      return node;
    };
    Reader reader(workspace, elements);
    for (Record element; reader.next(element);) {
      for (const Word node : element_nodes(element)) {
        const Word one = find(node);
        const Word other = find(element_nodes(element)[0]);
        roots[std::max(one, other)] = std::min(one, other);
      }
    }
    for (Word& root : roots) root = roots[root];
  }

  WordPool pool_;
  std::span<Word> key_;
  std::span<Word> starts_;
  // For each root, where its component ends in the key. Other nodes repeat the entry before.
  std::span<Word> ends_;
  std::span<Word> links_;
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

Status search_whole_graph(Workspace& workspace, const Problem& problem, Objective objective,
                          Ordering& ordering, Word thoroughness) {
  const std::uint64_t room = std::min<std::uint64_t>(workspace.spare(4) / sizeof(Word), kMaxCount);
  const std::uint64_t node_words = std::uint64_t{problem.node_count} * kWordsPerNode + 4;
  if (problem.node_count > Straightening::kMostNodes || node_words > room ||
      !may_fit(workspace, problem, room - node_words)) {
    return workspace.status();
  }
  const Graph::Lists lists = Graph::node_lists(workspace, problem.elements, problem.node_count);
  if (node_words + lists.neighbours.words() > room) return workspace.status();

  // The fronts of a mesh are judged by its elements, which may do better than the key that they came from.
  const bool by_key = !ordering.node_key.empty() && (problem.is_matrix || objective == Objective::profile);
  if (!by_key) {
    ordering.node_key =
        nodes_by_use(workspace, ordering.elements, problem.node_count, NodeNumbering::last_use);
  }
  {
    Buffer<Word> words(workspace, node_words + lists.neighbours.words(), "the graph");
    RF_TRY(workspace.status());
    Components components(workspace, problem, lists, ordering.node_key, words.first(words.size()));
    RF_TRY(workspace.status());
    ordering.node_key = components.search(workspace, objective, thoroughness);
  }
  ordering.elements = elements_by_nodes(workspace, problem.elements, problem.node_count, ordering.node_key);
  return workspace.status();
}

}  // namespace rf
