#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>

#include "base/hash.h"
#include "base/word_pool.h"

namespace rf::dissection {

// A graph in a WordPool. An arc is one word, with its far end below its weight. Every arc has a reverse.
struct ResidentGraph {
  static constexpr unsigned kEndBits = 20;
  static constexpr Word kMostVertices = Word{1} << kEndBits;
  static constexpr Word kUnitWeight = Word{1} << kEndBits;
  static constexpr Word end_of(Word arc) { return arc & (kMostVertices - 1); }
  static constexpr Word weight_of(Word arc) { return arc >> kEndBits; }

  // Takes the arrays of the vertices. The arcs grow into the rest of the pool, and `close` then takes them.
  ResidentGraph(WordPool& pool, Word size)
      : weights(pool.take(size)), starts(pool.take(size + std::size_t{1})), arcs(pool.rest().data()) {
    starts[0] = 0;
  }
  void close(WordPool& pool) const { (void)pool.take(starts.back()); }

  [[nodiscard]] Word size() const { return low_word(weights.size()); }
  [[nodiscard]] Words around(Word vertex) const { return {arcs + starts[vertex], arcs + starts[vertex + 1]}; }

  std::span<Word> weights;
  std::span<Word> starts;
  Word* arcs;
};

// A graph about half the size, in which vertices have joined the neighbour across their heaviest edge.
struct Matching {
  Words parents;
  ResidentGraph graph;
};

// No pair outweighs `heaviest`. Empty if the graph hardly shrinks, or if the pool would be left with less
// than `kept_words`.
std::optional<Matching> matched(const ResidentGraph& fine, Word heaviest, Random& random, WordPool& pool,
                                std::size_t kept_words);

}  // namespace rf::dissection
