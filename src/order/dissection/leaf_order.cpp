#include "order/dissection/leaf_order.h"

#include <bit>

namespace rf::dissection {
namespace {

// Without the processor's instruction, std::popcount is a call for each word.
Word count_bits(Words bits) {
  Word total = 0;
  for (Word word : bits) {
    word -= word >> 1 & 0x55555555;
    word = (word & 0x33333333) + (word >> 2 & 0x33333333);
    total += ((word + (word >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24;
  }
  return total;
}

// The elimination graph itself, as a row of bits for each vertex of the leaf. A vertex is its own neighbour.
class Leaf {
 public:
  Leaf(const PackedGraph& graph, Words leaf, std::span<Word> local, WordPool& pool)
      : size_(low_word(leaf.size())), members_(pool.take(kLargestLeafWithHalo)), scores_(pool.take(size_)) {
    Word count = 0;
    const auto add_member = [&](Word vertex) {
      members_[count] = vertex;
      local[vertex] = count++;
    };
    std::ranges::for_each(leaf, add_member);
    for (const Word vertex : leaf) {
      for (const Word end : graph.neighbours(vertex)) {
        if (local[end] == kNoWord && count != members_.size()) add_member(end);
      }
    }
    row_words_ = (count + 31) / 32;
    rows_ = pool.take(std::size_t{size_} * row_words_, 0);
    for (Word at = 0; at < size_; ++at) {
      row(at)[at / 32] |= Word{1} << at % 32;
      for (const Word neighbour : graph.neighbours(leaf[at])) {
        if (const Word end = local[neighbour]; end != kNoWord) row(at)[end / 32] |= Word{1} << end % 32;
      }
      scores_[at] = score(count_bits(row(at)) - 1, 0);
    }
    for (const Word vertex : members_.first(count)) local[vertex] = kNoWord;
  }

  void order(std::span<Word> into) {
    for (Word placed = 0; placed != size_;) {
      const auto pivot = static_cast<Word>(std::ranges::min_element(scores_) - scores_.begin());
      into[placed++] = members_[pivot];
      eliminate(pivot);
    }
  }

 private:
  std::span<Word> row(Word at) { return rows_.subspan(std::size_t{at} * row_words_, row_words_); }

  // The pairs of neighbours, less those in the clique that the vertex last joined, which are no fill.
  static Word score(Word degree, Word in_clique) { return degree * degree - in_clique * in_clique; }

  void eliminate(Word pivot) {
    const std::span<Word> clique = row(pivot);
    clique[pivot / 32] ^= Word{1} << pivot % 32;
    scores_[pivot] = kNoWord;
    const Word clique_size = count_bits(clique);
    for (Word word = 0; word * 32 < size_; ++word) {
      for (Word bits = clique[word]; bits != 0; bits &= bits - 1) {
        const Word at = word * 32 + static_cast<Word>(std::countr_zero(bits));
        if (at >= size_) break;
        const std::span<Word> own = row(at);
        for (Word other = 0; other < row_words_; ++other) own[other] |= clique[other];
        own[pivot / 32] &= ~(Word{1} << pivot % 32);
        scores_[at] = score(count_bits(own) - 1, clique_size - 1);
      }
    }
  }

  Word size_;
  // The vertices of the leaf, and then those of its halo.
  std::span<Word> members_;
  std::span<Word> scores_;
  std::span<Word> rows_;
  Word row_words_ = 0;
};

}  // namespace

void order_leaf(const PackedGraph& graph, std::span<Word> leaf, std::span<Word> local, WordPool pool) {
  Leaf(graph, leaf, local, pool).order(leaf);
}

}  // namespace rf::dissection
