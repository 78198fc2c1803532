#include "order/supervariables/twin_sample.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "base/hash.h"
#include "mesh/element.h"
#include "order/supervariables/tuning.h"

namespace rf {
namespace {

constexpr std::string_view kPurpose = "a sample of the nodes";

// A Bloom filter of a node's elements, or of a row's columns. A repeated entry does not change it.
class Fingerprint {
 public:
  void add(Word item) {
    const std::uint64_t hash = mix64(item + std::uint64_t{1});
    for (const std::uint64_t bit : {hash & 255, hash >> 8 & 255})
      bits_[low_word(bit / 64)] |= std::uint64_t{1} << bit % 64;
  }
  bool operator==(const Fingerprint&) const = default;

 private:
  std::array<std::uint64_t, 4> bits_{};
};

// The sampled nodes, and their neighbours, among which any twins of theirs must be.
class TwinSample {
 public:
  struct Watched {
    Fingerprint fingerprint;
    Word node = 0;
  };
  // Few slots are taken, so that most look-ups end at the first.
  static constexpr std::size_t kSlotsPerNode = 4;
  static constexpr std::size_t kBytesPerNode = sizeof(Watched) + kSlotsPerNode * sizeof(std::uint16_t);

  // `capacity` is a power of two.
  TwinSample(Workspace& workspace, const Problem& problem, std::size_t capacity)
      : workspace_(workspace),
        problem_(problem),
        sampled_hashes_((std::uint64_t{tuning::kSampledNodes} << 32) / problem.node_count),
        watched_(workspace, capacity, kPurpose),
        slots_(workspace, capacity * kSlotsPerNode, kFree, kPurpose) {}

  // False if they do not fit.
  bool watch_neighbours() {
    Reader reader(workspace_, problem_.elements);
    for (Record element; reader.next(element);) {
      const Words nodes = element_nodes(element);
      if (std::ranges::none_of(nodes, [this](Word node) { return is_sampled(node); })) continue;
      for (const Word node : nodes) {
        std::uint16_t& slot = slot_of(node);
        if (slot != kFree) continue;
        if (count_ == watched_.size()) return false;
        watched_[slot = count_++].node = node;
      }
    }
    return true;
  }

  void take_fingerprints() {
    Reader reader(workspace_, problem_.elements);
    for (Record element; reader.next(element);) {
      for (const Word node : element_nodes(element)) {
        const std::uint16_t slot = slot_of(node);
        if (slot == kFree) continue;
        Fingerprint& fingerprint = watched_[slot].fingerprint;
        if (problem_.is_matrix) {
          for (const Word column : element_nodes(element)) fingerprint.add(column);
        } else {
          fingerprint.add(element_index(element));
        }
      }
    }
  }

  // A node among n twins stands for one n-th of a supervariable.
  bool shows_many_twins() {
    const std::span<Watched> watched = watched_.first(count_);
    double nodes = 0;
    double supervariables = 0;
    for (const Watched& one : watched) {
      if (!is_sampled(one.node)) continue;
      const auto twins = std::ranges::count(watched, one.fingerprint, &Watched::fingerprint);
      ++nodes;
      supervariables += 1 / static_cast<double>(twins);
    }
    return supervariables <= tuning::kMostSampledShare * nodes;
  }

 private:
  static constexpr std::uint16_t kFree = UINT16_MAX;
  static_assert(tuning::kMostWatchedNodes < kFree);

  [[nodiscard]] bool is_sampled(Word node) const { return fibonacci_hash(node) < sampled_hashes_; }

  // The slot that holds the node, or the free one that it would take.
  std::uint16_t& slot_of(Word node) {
    std::size_t at = high_word(std::uint64_t{mix32(node)} * slots_.size());
    while (slots_[at] != kFree && watched_[slots_[at]].node != node) at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

  Workspace& workspace_;
  const Problem& problem_;
  std::uint64_t sampled_hashes_;
  Buffer<Watched> watched_;
  // An open hash table of indices into `watched_`.
  Buffer<std::uint16_t> slots_;
  std::uint16_t count_ = 0;
};

}  // namespace

bool may_have_many_twins(Workspace& workspace, const Problem& problem) {
  if (problem.elements.empty() || problem.node_count == 0) return false;
  if (!problem.is_matrix && problem.widest <= tuning::kWidestPlainElement) return false;
  const std::size_t capacity =
      std::min({std::bit_floor(workspace.spare() / TwinSample::kBytesPerNode), tuning::kMostWatchedNodes,
                std::bit_ceil(std::size_t{problem.node_count})});
  if (capacity == 0) return true;
  TwinSample sample(workspace, problem, capacity);
  if (!workspace.ok()) return false;
  if (!sample.watch_neighbours()) return true;
  sample.take_fingerprints();
  return sample.shows_many_twins();
}

}  // namespace rf
