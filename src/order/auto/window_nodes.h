#pragma once

#include <bit>
#include <cstdint>

#include "base/buffer.h"

namespace rf {

// The nodes that a windowed sweep holds, in numbered slots, with a queue of the candidates among them.
class WindowNodes {
 public:
  static constexpr unsigned kSlotBits = 23;
  static constexpr Word kSlotMask = (Word{1} << kSlotBits) - 1;

  struct Node {
    // The priority above the slot's number; less is sooner. It may wrap round, so keys are compared by
    // their difference.
    std::uint64_t key;
    Word index;
    Word next;  // In its bucket, or among the free slots.
    Word newest_use;
    Word stamp;
    Word queued_at;
    Word unplaced_uses : 30;
    Word entered : 1;
    Word complete : 1;  // All its elements have come into the window.
  };
  static constexpr std::size_t kBytesPerNode = sizeof(Node) + 2 * sizeof(Word) + sizeof(std::uint64_t);

  WindowNodes(Context& context, std::size_t capacity)
      : nodes_(context, std::min<std::size_t>(capacity, kSlotMask), "the window"),
        buckets_(context, std::bit_ceil(nodes_.size() + 2), kNoWord, "the window"),
        queue_(context, nodes_.size(), "the window"),
        shift_(32 - static_cast<unsigned>(std::countr_zero(buckets_.size() | 1U << 31))) {}

  Node& operator[](Word slot) { return nodes_[slot]; }
  [[nodiscard]] std::size_t size() const { return held_; }
  [[nodiscard]] std::size_t room() const { return nodes_.size() - held_; }

  // Requires room for one more.
  Word find_or_add(Word index) {
    Word& first = bucket(index);
    for (Word slot = first; slot != kNoWord; slot = nodes_[slot].next) {
      if (nodes_[slot].index == index) return slot;
    }
    const Word slot = free_ != kNoWord ? std::exchange(free_, nodes_[free_].next) : low_word(held_);
    nodes_[slot] = {slot, index, first, kNoWord, 0, kNoWord, 0, 0, 0};
    ++held_;
    return first = slot;
  }

  void remove(Word slot) {
    Node& node = nodes_[slot];
    if (node.queued_at != kNoWord) unqueue(node.queued_at);
    Word* link = &bucket(node.index);
    while (*link != slot) link = &nodes_[*link].next;
    *link = std::exchange(node.next, std::exchange(free_, slot));
    --held_;
  }

  // Queues the node, or moves it up after its key has dropped.
  void promote(Node& node) { rise(node.queued_at != kNoWord ? node.queued_at : queued_++, node.key); }
  [[nodiscard]] bool has_candidate() const { return queued_ != 0; }
  [[nodiscard]] Word best_candidate() const { return slot_of(queue_[0]); }

 private:
  static Word slot_of(std::uint64_t key) { return low_word(key) & kSlotMask; }
  static bool sooner(std::uint64_t key, std::uint64_t other) { return (key - other) >> 63 != 0; }
  Word& bucket(Word index) { return buckets_[index * 0x9E3779B1U >> shift_]; }

  void seat(Word at, std::uint64_t key) {
    queue_[at] = key;
    nodes_[slot_of(key)].queued_at = at;
  }
  void rise(Word at, std::uint64_t key) {
    for (; at != 0 && sooner(key, queue_[(at - 1) / 2]); at = (at - 1) / 2) seat(at, queue_[(at - 1) / 2]);
    seat(at, key);
  }
  // The gap sinks to a leaf without asking where the last key belongs, which is nearly always there.
  void unqueue(Word at) {
    const std::uint64_t last = queue_[--queued_];
    if (at == queued_) return;
    for (Word child = 2 * at + 1; child < queued_; child = 2 * at + 1) {
      child += child + 1 < queued_ && sooner(queue_[child + 1], queue_[child]) ? 1U : 0U;
      seat(std::exchange(at, child), queue_[child]);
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
