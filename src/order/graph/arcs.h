#pragma once

#include <algorithm>

#include "base/ids.h"

// The arcs of a ResidentGraph whose edges have weights. Each converts to its far end, so code that ignores
// the weights reads the same as on a graph whose arcs are bare words.
namespace rf {

// Two words, for any graph.
struct WeightedArc {
  static WeightedArc of(Word to, Word weight) { return {to, static_cast<float>(weight)}; }

  operator Word() const { return to; }  // NOLINT(google-explicit-constructor)
  [[nodiscard]] WeightedArc redirected_to(Word end) const { return {end, weight}; }
  void add_weight_of(WeightedArc other) { weight += other.weight; }

  Word to;
  float weight;
};

// One word, with the far end below the weight, for a graph of up to kMostVertices.
struct PackedArc {
  static constexpr unsigned kEndBits = 20;
  static constexpr Word kMostVertices = Word{1} << kEndBits;
  static constexpr Word kMostWeight = kNoWord >> kEndBits;

  static PackedArc of(Word to, Word weight) { return {std::min(weight, kMostWeight) << kEndBits | to}; }

  operator Word() const { return bits % kMostVertices; }  // NOLINT(google-explicit-constructor)
  [[nodiscard]] Word weight() const { return bits >> kEndBits; }
  [[nodiscard]] PackedArc redirected_to(Word end) const { return {weight() << kEndBits | end}; }
  // Does nothing if the sum would exceed kMostWeight.
  void add_weight_of(PackedArc other) {
    const Word sum = bits + other.redirected_to(0).bits;
    bits = sum >= bits ? sum : bits;
  }

  Word bits;
};

}  // namespace rf
