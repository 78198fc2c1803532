#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "base/buffer.h"

namespace rf {

// Narrows a band by letting overlong edges act as springs (node centroids, with a slack length).
//
// In each step, a node moves towards whichever of its two extreme neighbours lies beyond the slack, and the
// nodes are ranked anew. Momentum carries a change through d levels in about d steps rather than d squared.
// The slack grows and the momentum fades as the steps run out. Nodes are named by their initial places.
class BandRelaxation {
 public:
  // With weights, this includes the word for each that the caller holds.
  static constexpr std::size_t node_bytes(bool is_weighted) { return (is_weighted ? 9 : 7) * sizeof(Word); }

  struct Range {
    Word first = 0;
    Word end = 0;
  };
  struct Scope {
    Word node_count = 0;
    Range movable;
    // The places whose edges count for the width.
    Range judged;
    Word steps = 0;
    // Of each node, or empty if all weigh 1. Widths and moves count weights.
    Words weights = {};
    // The relaxation stops once the bandwidth, diagonal included, is no more than this.
    Word enough = 0;
  };
  // The least and greatest place among a node and its neighbours.
  struct Extremes {
    Word low;
    Word high;
    void widen(Extremes other) {
      low = std::min(low, other.low);
      high = std::max(high, other.high);
    }
  };

  // Check the context's status afterwards.
  BandRelaxation(Context& context, Word capacity, bool is_weighted);

  // `survey(places, extremes)` widens each node's extremes to take in its neighbours. Returns the narrowest
  // order seen, which may be the initial one; it is valid until the next run.
  template <class Survey>
  Words run(const Scope& scope, Survey survey) {
    start(scope);
    for (Word step = 0; step <= scope.steps && context_.poll(); ++step) {
      for (Word node = 0; node < scope.node_count; ++node) extremes_[node] = {places_[node], places_[node]};
      survey(Words(places_.first(scope.node_count)), extremes_.first(scope.node_count));
      if (scope.weights.empty()) {
        take_step<false>(scope, step);
      } else {
        take_step<true>(scope, step);
      }
      if (best_width_ < scope.enough) break;
    }
    return best_.first(scope.node_count);
  }

 private:
  void start(const Scope& scope);
  void add_up_weights(const Scope& scope);
  // The weight of the places before this one.
  template <bool kWeighted>
  [[nodiscard]] Word offset_of(Word place) const {
    return kWeighted ? offsets_[place] : place;
  }
  template <bool kWeighted>
  void take_step(const Scope& scope, Word step);
  template <bool kWeighted>
  void keep_if_narrowest(const Scope& scope);
  template <bool kWeighted>
  void move(const Scope& scope, Word step);

  Context& context_;
  Buffer<Word> places_;
  Buffer<Extremes> extremes_;
  Buffer<std::int32_t> velocities_;
  Buffer<Word> order_;
  Buffer<Word> counts_;
  Buffer<Word> best_;
  Buffer<Word> offsets_;
  Word best_width_ = 0;
};

}  // namespace rf
