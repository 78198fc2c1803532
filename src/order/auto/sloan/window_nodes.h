#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "base/buffer.h"
#include "base/hash.h"
#include "order/node_weights.h"
#include "order/supervariables/tuning.h"

namespace rf {

// The nodes that a Sloan pass holds, in numbered slots, with a queue of those that are eligible.
class WindowNodes {
 public:
  static constexpr unsigned kSlotBits = 23;
  static constexpr Word kSlotMask = (Word{1} << kSlotBits) - 1;
  static constexpr Word kEntered = 1;
  static constexpr Word kComplete = 2;
  // A scale is the reciprocal of a weight, with so many bits after the point.
  static constexpr unsigned kScaleBits = 14;
  static constexpr unsigned kScaleShift = 2;
  static constexpr unsigned kWeightShift = kScaleShift + kScaleBits + 1;
  static_assert(tuning::kHeaviestSupervariable <= 1 << kScaleBits);

  struct Node {
    // Less is sooner. Its lowest bits are the slot's number. It may wrap round, so priorities are compared by
    // their difference.
    std::uint64_t priority;
    Word index;
    // At first the next slot in its bucket. Once it is complete, its place in the queue or kNoWord. In a free
    // slot, the next that is free.
    Word link;
    Word newest_use;
    Word stamp;
    Word unplaced_uses;
    // The two marks, and above them the scale and the weight. Not bit fields: GCC spills those as bytes and
    // reloads them as words, which stalls.
    Word state;

    // Both are 0 or 1. A node is complete when all its elements have come into the window.
    [[nodiscard]] Word entered() const { return state & kEntered; }
    [[nodiscard]] Word complete() const { return state / kComplete & 1; }
    [[nodiscard]] Word weight() const { return state >> kWeightShift; }
    // Only a complete node has one, and it is set once.
    [[nodiscard]] Word scale() const { return (state & ((1U << kWeightShift) - 1)) >> kScaleShift; }
    void set_scale(double mean_weight) {
      state |= static_cast<Word>((1 << kScaleBits) / std::max(mean_weight, 1.0)) << kScaleShift;
    }
  };
  static constexpr std::size_t kBytesPerNode = sizeof(Node) + 2 * sizeof(Word) + sizeof(std::uint64_t);

  // About `most_open` nodes will be incomplete at a time. Only those are ever looked up, so the index is
  // small enough to stay in the cache.
  WindowNodes(Context& context, std::size_t capacity, std::uint64_t most_open)
      : nodes_(context, std::min<std::size_t>(capacity, kSlotMask), "the window"),
        buckets_(context, std::bit_ceil(std::min<std::uint64_t>(nodes_.size(), 4 * most_open) + 2), kNoWord,
                 "the window"),
        queue_(context, nodes_.size(), "the window"),
        shift_(32 - static_cast<unsigned>(std::countr_zero(buckets_.size() | 1U << 31))) {}

  Node& operator[](Word slot) { return nodes_[slot]; }
  [[nodiscard]] std::size_t size() const { return held_; }
  [[nodiscard]] std::size_t room() const { return nodes_.size() - held_; }

  // Requires room for one more.
  Word find_or_add(Word index, const NodeWeights& weights) {
    Word& first = bucket(index);
    for (Word slot = first; slot != kNoWord; slot = nodes_[slot].link) {
      if (nodes_[slot].index == index) return slot;
    }
    const Word slot = free_ != kNoWord ? std::exchange(free_, nodes_[free_].link) : low_word(held_);
    nodes_[slot] = {slot, index, first, kNoWord, 0, 0, weights.of(index) << kWeightShift};
    ++held_;
    return first = slot;
  }

  void complete(Word slot) {
    Node& node = nodes_[slot];
    node.state |= kComplete;
    Word* link = &bucket(node.index);
    while (*link != slot) link = &nodes_[*link].link;
    *link = std::exchange(node.link, kNoWord);
  }

  // The node must be complete.
  void remove(Word slot) {
    Node& node = nodes_[slot];
    if (node.link != kNoWord) unqueue(node.link);
    node.link = std::exchange(free_, slot);
    --held_;
  }

  // Queues a complete node, or moves it up after its priority has dropped.
  void promote(Node& node) { rise(node.link != kNoWord ? node.link : queued_++, node.priority); }
  [[nodiscard]] bool any_eligible() const { return queued_ != 0; }
  [[nodiscard]] Word best_eligible() const { return slot_of(queue_[0]); }

 private:
  static Word slot_of(std::uint64_t priority) { return low_word(priority) & kSlotMask; }
  static bool sooner(std::uint64_t priority, std::uint64_t other) { return (priority - other) >> 63 != 0; }
  Word& bucket(Word index) { return buckets_[fibonacci_hash(index) >> shift_]; }

  // The queue is a heap with four children to a place, so that few nodes are touched on the way down.
  static Word parent(Word at) { return (at - 1) / 4; }
  [[nodiscard]] Word soonest(Word at, Word other) const {
    return at + ((other - at) & (0 - Word{sooner(queue_[other], queue_[at])}));
  }
  void seat(Word at, std::uint64_t priority) {
    queue_[at] = priority;
    nodes_[slot_of(priority)].link = at;
  }
  void rise(Word at, std::uint64_t priority) {
    for (; at != 0 && sooner(priority, queue_[parent(at)]); at = parent(at)) seat(at, queue_[parent(at)]);
    seat(at, priority);
  }
  // The gap sinks to a leaf without asking where the last priority belongs, which is nearly always there.
  void unqueue(Word at) {
    const std::uint64_t last = queue_[--queued_];
    if (at == queued_) return;
    for (Word first = 4 * at + 1; first < queued_; first = 4 * at + 1) {
      const auto child = [&](Word offset) { return std::min(first + offset, queued_ - 1); };
      const Word best = soonest(soonest(first, child(1)), soonest(child(2), child(3)));
      seat(std::exchange(at, best), queue_[best]);
    }
    rise(at, last);
  }

  Buffer<Node> nodes_;
  Buffer<Word> buckets_;
  Buffer<std::uint64_t> queue_;
  unsigned shift_;
  std::size_t held_ = 0;
  Word free_ = kNoWord;
  Word queued_ = 0;
};

}  // namespace rf
