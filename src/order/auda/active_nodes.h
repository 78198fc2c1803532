#pragma once

#include <algorithm>
#include <cstdint>

#include "base/buffer.h"
#include "base/hash.h"

namespace rf::auda {

// The nodes of the active set A, each with the position of the first element of A that holds it.
class ActiveNodes {
 public:
  ActiveNodes(Context& context, std::size_t memory, Word widest)
      : words_(context, std::max(memory, (std::size_t{widest} * 3 / 2 + 17) * kSlotBytes) / sizeof(Word),
               "the active set") {}

  // The caller may exchange it for a larger one, and must then `reset`.
  Buffer<Word>& memory() { return words_; }

  // Empties the set, and sizes it for up to `uses` nodes so that a small level costs little.
  void reset(std::uint64_t uses) {
    const std::size_t slots = words_.size() * sizeof(Word) / kSlotBytes;
    size_ = low_word(std::min<std::uint64_t>({3 * uses + 16, slots, kNoWord / 8}));
    filter_ = reinterpret_cast<std::uint8_t*>(std::fill_n(words_.data(), 2 * size_, kNoWord));
    std::fill_n(filter_, size_, 0);
    room_ = size_ - size_ / 4;
  }
  [[nodiscard]] bool has_room(std::size_t nodes) const { return nodes <= room_; }

  void add(Word node, Word position) {
    const Word slot = slot_of(node);
    if (words_[2 * slot] == node) return;
    words_[2 * slot] = node;
    words_[2 * slot + 1] = position;
    filter_[bit_of(node) / 8] |= static_cast<std::uint8_t>(1U << bit_of(node) % 8);
    --room_;
  }

  struct Touch {
    // kNoWord if A holds none of the nodes.
    Word first_holder = kNoWord;
    // A bit for each of the first 32 nodes, set if A holds it.
    Word held = 0;
  };
  [[nodiscard]] Touch touch_of(Words nodes) const {
    // Most elements touch nothing, which the filter shows without a branch for each node.
    Word any = 0;
    for (const Word node : nodes) any |= Word{filter_[bit_of(node) / 8]} >> bit_of(node) % 8;
    Touch touch;
    if ((any & 1) == 0) return touch;
    Word bit = 1;
    for (const Word node : nodes) {
      const Word position = words_[2 * slot_of(node) + 1];
      touch.first_holder = std::min(touch.first_holder, position);
      touch.held |= position != kNoWord ? bit : 0;
      bit <<= 1;
    }
    return touch;
  }

 private:
  // A slot has two words, a node and its position. After all the slots comes a byte of the filter for each.
  static constexpr std::size_t kSlotBytes = 2 * sizeof(Word) + 1;

  [[nodiscard]] Word bit_of(Word node) const {
    return high_word(std::uint64_t{fibonacci_hash(node)} * size_ * 8);
  }
  [[nodiscard]] Word slot_of(Word node) const {
    Word slot = bit_of(node) / 8;
    while (words_[2 * slot] != node && words_[2 * slot] != kNoWord) slot = slot + 1 != size_ ? slot + 1 : 0;
    return slot;
  }

  Buffer<Word> words_;
  std::uint8_t* filter_ = nullptr;
  Word size_ = 0;
  std::size_t room_ = 0;
};

}  // namespace rf::auda
