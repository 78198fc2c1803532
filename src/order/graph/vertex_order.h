#pragma once

#include <cstdint>
#include <span>

#include "order/graph/graph_method.h"

// Steps and measures on the order of one component, which several methods share.
namespace rf {

// Ascending; the lower vertex wins a tie.
void sort_by_degree(const Graph& graph, std::span<Word> vertices);

// The vertex that --start-finder names, or else one of the least degree: the highest, as in Auda's examples.
Word least_connected_start(GraphTask& task);

// Fills `order`, which holds a component, level by level from `start`: after each vertex in sequence come its
// neighbours that are not yet `numbered`. `arrange` is given each such group, ascending, to permute.
template <class Arrange>
void number_by_levels(const Graph& graph, Word start, std::span<Word> order, Buffer<bool>& numbered,
                      Arrange arrange) {
  for (const Word vertex : order) numbered[vertex] = false;
  order[0] = start;
  numbered[start] = true;
  arrange(order.first(1));
  for (std::size_t at = 0, end = 1; end < order.size(); ++at) {
    const std::size_t first = end;
    for (const Word other : graph.neighbours(order[at])) {
      if (numbered[other]) continue;
      numbered[other] = true;
      order[end++] = other;
    }
    arrange(order.subspan(first, end - first));
  }
}

// Cuthill and McKee's numbering of the task's component.
void number_by_degree(GraphTask& task, Word start, Buffer<bool>& numbered);

// Both leave out the diagonal. `places` is scratch, a word for each vertex of the graph.
std::uint64_t profile_of(const Graph& graph, Words order, Buffer<Word>& places);
Word bandwidth_of(const Graph& graph, Words order, Buffer<Word>& places);

// Reverses the order if that lessens its profile.
void reverse_if_better(const Graph& graph, std::span<Word> order, Buffer<Word>& places);

}  // namespace rf
