#include "order/auto/coarse/coarse_seeds.h"

#include <array>
#include <cmath>

namespace rf {
namespace {

constexpr std::string_view kPurpose = "the coarse order";

}  // namespace

SmoothSeeds::SmoothSeeds(Context& context, const CoarseGraph& graph)
    : graph_(graph),
      queue_(context, graph.size(), kPurpose),
      from_start_(context, graph.size(), kPurpose),
      from_end_(context, graph.size(), kPurpose),
      fiedler_(context, graph.size(), kPurpose),
      next_mode_(context, graph.size(), kPurpose) {
  if (!context.ok()) return;
  find_levels(find_levels(find_levels(0, from_end_), from_start_), from_end_);
  for (Word vertex = 0; vertex < graph.size(); ++vertex) {
    fiedler_[vertex] = from_start_[vertex] - from_end_[vertex];
    next_mode_[vertex] = static_cast<float>(mix32(vertex) >> 16);
  }
  relax_mode(fiedler_, nullptr);
  relax_mode(next_mode_, &fiedler_);
}

Word SmoothSeeds::find_levels(Word root, Buffer<float>& levels) {
  levels.fill(-1);
  levels[queue_[0] = root] = 0;
  Word reached = 1;
  for (Word at = 0; at < reached; ++at) {
    for (const WeightedArc& arc : graph_.neighbours(queue_[at])) {
      if (levels[arc.to] < 0) levels[queue_[reached++] = arc.to] = levels[queue_[at]] + 1;
    }
  }
  return queue_[reached - 1];
}

// Averaging damps the higher modes; the constant and `lower` are taken out after each round.
void SmoothSeeds::relax_mode(Buffer<float>& mode, const Buffer<float>* lower) {
  const auto inner = [this](auto left, auto right) {
    double sum = 0;
    for (Word vertex = 0; vertex < graph_.size(); ++vertex)
      sum += graph_.vertex_weights[vertex] * left(vertex) * right(vertex);
    return sum;
  };
  const auto own = [&](Word vertex) -> double { return mode[vertex]; };
  const auto remove = [&](auto other) {
    const double share = inner(own, other) / (inner(other, other) + 1e-30);
    for (Word vertex = 0; vertex < graph_.size(); ++vertex)
      mode[vertex] -= static_cast<float>(share * other(vertex));
  };
  for (Word round = 0; round < 8 + graph_.size() / 4; ++round) {
    for (Word vertex = 0; vertex < graph_.size(); ++vertex) {
      float sum = 0;
      float weight = 0;
      for (const WeightedArc& arc : graph_.neighbours(vertex)) {
        sum += arc.weight * mode[arc.to];
        weight += arc.weight;
      }
      mode[vertex] = (mode[vertex] + 3 * sum / weight) / 4;
    }
    remove([](Word /*vertex*/) { return 1.0; });
    if (lower != nullptr) remove([&](Word vertex) -> double { return (*lower)[vertex]; });
    const auto norm = static_cast<float>(std::sqrt(inner(own, own)) + 1e-30);
    for (float& value : mode) value /= norm;
  }
}

void SmoothSeeds::write_positions(Word seed, std::span<float> positions) const {
  // The two modes of a square are any turn of one another, so they are tried in steps of 30 degrees.
  constexpr std::array<std::array<float, 4>, kCount> kBlends{{{0, 0, 1, 0},
                                                              {1, -1, 0, 0},
                                                              {1, 0, 0, 0},
                                                              {0, 1, 0, 0},
                                                              {0, 0, 0.87F, 0.5F},
                                                              {0, 0, 0.87F, -0.5F},
                                                              {0, 0, 0.5F, 0.87F},
                                                              {0, 0, 0.5F, -0.87F},
                                                              {0, 0, 0, 1}}};
  const std::array<float, 4>& blend = kBlends[seed];
  for (Word vertex = 0; vertex < graph_.size(); ++vertex) {
    positions[vertex] = blend[0] * from_start_[vertex] + blend[1] * from_end_[vertex] +
                        blend[2] * fiedler_[vertex] + blend[3] * next_mode_[vertex];
  }
}

}  // namespace rf
