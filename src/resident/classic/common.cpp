#include "resident/classic/common.h"

#include <algorithm>
#include <array>
#include <utility>

namespace rf {
namespace {

constexpr std::size_t kMostEnds = 32;

}  // namespace

void sort_by_degree(const Graph& graph, std::span<Word> vertices) {
  std::ranges::sort(vertices, {}, [&](Word vertex) { return std::pair(graph.degree(vertex), vertex); });
}

std::uint64_t profile_of(const Graph& graph, Words order, Buffer<Word>& places) {
  Word place = 0;
  for (const Word vertex : order) places[vertex] = place++;
  std::uint64_t profile = 0;
  for (const Word vertex : order) {
    Word first = places[vertex];
    for (const Word neighbour : graph.neighbours(vertex)) first = std::min(first, places[neighbour]);
    profile += places[vertex] - first;
  }
  return profile;
}

void reverse_if_better(const Graph& graph, std::span<Word> order, Buffer<Word>& places) {
  const std::uint64_t forward = profile_of(graph, order, places);
  std::ranges::reverse(order);
  if (profile_of(graph, order, places) >= forward) std::ranges::reverse(order);
}

Diameter pseudo_diameter(GraphTask& task) {
  Levels& levels = task.levels;
  const bool start_may_move = task.options.start_finder == StartFinder::own;
  const Word first = task.starting_vertex();
  Diameter ends{first, first};
  for (bool moved = true; moved && task.context.poll();) {
    moved = false;
    levels.build(ends.start);
    const Word depth = levels.depth();
    const Words last = levels.last_level();
    std::array<Word, kMostEnds> sample{};
    const std::span<Word> candidates(sample.data(), std::min(last.size(), kMostEnds));
    for (std::size_t at = 0; at < candidates.size(); ++at) {
      candidates[at] = last[static_cast<std::size_t>(std::uint64_t{at} * last.size() / candidates.size())];
    }
    if (last.size() > kMostEnds) candidates[0] = least_degree(task.graph, last);
    sort_by_degree(task.graph, candidates);

    Word narrowest = kNoWord;
    for (const Word candidate : candidates) {
      levels.build(candidate);
      if (start_may_move && levels.depth() > depth) {
        ends.start = candidate;
        moved = true;
        break;
      }
      if (levels.width() < narrowest) {
        narrowest = levels.width();
        ends.end = candidate;
      }
    }
  }
  return ends;
}

}  // namespace rf
