#pragma once

#include <span>

#include "resident/graph_method.h"

namespace rf {

// Ascending; the lower vertex wins a tie.
void sort_by_degree(const Graph& graph, std::span<Word> vertices);

// The profile of a component in the given order, without the diagonal. `places` is scratch, a word for each
// vertex.
std::uint64_t profile_of(const Graph& graph, Words order, Buffer<Word>& places);

// Reverses the order if that lessens its profile.
void reverse_if_better(const Graph& graph, std::span<Word> order, Buffer<Word>& places);

struct Diameter {
  Word start;
  Word end;
};

// The ends of a pseudo-diameter of the task's component, after Gibbs, Poole and Stockmeyer. The vertices
// of the start's last level are tried by ascending degree: one with a deeper level structure becomes the
// start, and failing that the one with the narrowest is the end. A start from --start-finder is never
// replaced. The paper tries the whole last level, which is quadratic around a hub; here a long one is
// sampled evenly.
Diameter pseudo_diameter(GraphTask& task);

}  // namespace rf
