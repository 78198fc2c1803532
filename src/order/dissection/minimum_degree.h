#pragma once

#include <cstdint>
#include <span>

#include "base/word_pool.h"

namespace rf::dissection {

// Which vertex a minimum degree ordering takes next.
enum class PivotRule : std::uint8_t {
  least_degree,
  // The least estimate of new fill, over the root of the unknowns that go at once (Rothberg and Eisenstat).
  least_fill,
};

// Minimum degree on a quotient graph, with the approximate degrees of Amestoy, Davis and Duff (1996). An
// eliminated vertex becomes an element, which stands for the clique of its neighbours, so the graph never
// grows.
//
// The vertices to order come first. The others are their halo, which counts in the degrees and is eliminated
// later by someone else. Give the lists of the first kind in turn, then the weights of the halo, and `run`
// once.
class MinimumDegree {
 public:
  // `arcs` counts both directions, also those from the halo.
  static constexpr std::uint64_t words_for(std::uint64_t vertices, std::uint64_t arcs) {
    return kBucketCount + 11 * vertices + arcs + arcs / 8 + 8;
  }

  // Takes the whole pool. Spare words make it faster.
  MinimumDegree(WordPool pool, Word own_count, Word halo_count);

  void add_neighbour(Word end) { lists_[free_++] = end; }
  // A weight of 0 makes it a link: it has no unknowns, and its neighbours are all adjacent.
  void finish_vertex(Word weight);
  // Fills `order` with the own vertices.
  void run(PivotRule rule, std::span<Word> order);

 private:
  // Scores are told apart to a part in 32, for any size up to 2^64.
  static constexpr unsigned kScoreBits = 5;
  static constexpr Word kBucketCount = 65 << kScoreBits;

  [[nodiscard]] std::span<Word> list_of(Word vertex) const {
    return lists_.subspan(starts_[vertex], lengths_[vertex]);
  }
  [[nodiscard]] Word weight_of(Word variable) const { return weights_[variable] & ~kMark; }
  Word next_stamp();

  void list_halo_neighbours();
  void start_degrees();
  void enqueue(Word variable, Word in_clique);
  void dequeue(Word variable);
  void compact_lists();
  void form_element(Word pivot);
  void measure_older_elements(Word pivot);
  void update_lists(Word pivot);
  void merge_indistinguishable(Word pivot);
  void update_degrees(Word pivot);
  void absorb(Word variable, Word into);

  PivotRule rule_ = PivotRule::least_fill;
  Word own_count_;
  Word given_ = 0;
  // Of all the variables that are left.
  Word total_weight_ = 0;
  // A variable's list has its elements and then its adjacent variables. An element's has its variables. Both
  // may hold some that are gone.
  std::span<Word> starts_;
  std::span<Word> lengths_;
  std::span<Word> element_counts_;
  // 0 for all but the variables that are left. With kMark while one is in the newest element.
  std::span<Word> weights_;
  // For a variable, a bound on the weight of its neighbours. For an element, its weight, or 0 once it is
  // gone.
  std::span<Word> degrees_;
  std::span<Word> stamps_;
  // The links of a bucket. Out of the queue, a variable keeps its hash chain and its hash here, and an
  // element keeps in `next_` its weight outside the newest one.
  std::span<Word> next_;
  std::span<Word> previous_;
  // A ring through the variables that have merged.
  std::span<Word> ring_;
  std::span<Word> hash_heads_;
  std::span<Word> buckets_;
  std::span<Word> lists_;
  std::size_t free_ = 0;
  Word least_bucket_ = kBucketCount;
  Word stamp_ = 0;
};

}  // namespace rf::dissection
