#pragma once

#include <cstdint>
#include <span>

#include "base/buffer.h"
#include "base/hash.h"
#include "order/graph/resident_graph.h"
#include "order/node_weights.h"

namespace rf {

// Narrows a band one unit at a time, by swapping the ends of the edges that are over the target width.
// A vertex that no swap helps gains urgency until one does, which leads out of local minima. Lengths count
// the weights of the vertices, and only those of equal weight swap, so that no others move.
class BandRepair {
 public:
  static constexpr std::size_t vertex_bytes(bool is_weighted) {
    return (is_weighted ? 5 : 4) * sizeof(Word) + sizeof(bool);
  }

  // Check the context's status afterwards. `work` counts the arcs looked at.
  BandRepair(Context& context, const Graph& graph, const NodeWeights& weights, Random& random,
             std::uint64_t& work);

  // `order` holds whole components, and no edge in it is longer than `width`. Improves it in place until
  // it reaches `goal`, or `patience` work brings no gain, or the work reaches `limit`. Returns the new width.
  Word narrow(std::span<Word> order, Word width, Word goal, std::uint64_t patience, std::uint64_t limit);

 private:
  void set_target(Word target);
  bool meet_target(std::uint64_t limit);
  bool relieve(Word vertex);
  std::int64_t cost_change(Word vertex, Word other);
  void swap(Word vertex, Word other);
  void suspect(Word vertex);
  void suspect_long_edges(Word vertex);
  [[nodiscard]] std::int64_t first_within_reach(Word place) const;
  [[nodiscard]] std::int64_t last_within_reach(Word place) const;
  [[nodiscard]] std::int64_t excess(Word place, Word other_place) const;

  const Graph& graph_;
  const NodeWeights& weights_;
  Random& random_;
  std::uint64_t& work_;
  Buffer<Word> order_;
  Buffer<Word> places_;
  Buffer<Word> urgencies_;
  // The weight before each place. Empty if all weights are 1.
  Buffer<Word> offsets_;
  // Both ends of every edge over the target, and perhaps other vertices.
  Buffer<Word> suspects_;
  Buffer<bool> suspected_;
  Word suspect_count_ = 0;
  Word size_ = 0;
  Word target_ = 0;
};

}  // namespace rf
