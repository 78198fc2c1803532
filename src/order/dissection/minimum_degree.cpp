#include "order/dissection/minimum_degree.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

namespace rf::dissection {

MinimumDegree::MinimumDegree(WordPool pool, Word own_count, Word halo_count) : own_count_(own_count) {
  const std::size_t size = std::size_t{own_count} + halo_count;
  for (std::span<Word>* zeroed : {&starts_, &lengths_, &element_counts_, &weights_, &degrees_, &stamps_})
    *zeroed = pool.take(size, 0);
  next_ = pool.take(size);
  previous_ = pool.take(size);
  ring_ = pool.take(own_count);
  std::iota(ring_.begin(), ring_.end(), 0);
  hash_heads_ = pool.take(own_count, kNoWord);
  buckets_ = pool.take(kBucketCount, kNoWord);
  // A start must fit a word.
  lists_ = pool.rest().first(std::min<std::size_t>(pool.rest().size(), kNoWord));
}

void MinimumDegree::finish_vertex(Word weight) {
  const Word vertex = given_++;
  weights_[vertex] = weight;
  total_weight_ += weight;
  starts_[vertex] = vertex != 0 ? starts_[vertex - 1] + lengths_[vertex - 1] : 0;
  lengths_[vertex] = low_word(free_) - starts_[vertex];
}

Word MinimumDegree::next_stamp() {
  if (stamp_ == kNoWord) {
    std::ranges::fill(stamps_, 0);
    stamp_ = 0;
  }
  return ++stamp_;
}

// The halo needs lists too, so that the elements at it can be measured.
void MinimumDegree::list_halo_neighbours() {
  if (own_count_ == starts_.size()) return;
  for (const Word end : lists_.first(free_)) lengths_[end] += end >= own_count_ ? 1 : 0;
  for (Word vertex = own_count_; vertex < starts_.size(); ++vertex) {
    starts_[vertex] = low_word(free_);
    free_ += std::exchange(lengths_[vertex], 0);
  }
  for (Word vertex = 0; vertex < own_count_; ++vertex) {
    for (const Word end : list_of(vertex)) {
      if (end >= own_count_) lists_[starts_[end] + lengths_[end]++] = vertex;
    }
  }
}

// The links are the first elements.
void MinimumDegree::start_degrees() {
  for (Word vertex = 0; vertex < own_count_; ++vertex) {
    if (weights_[vertex] != 0) continue;
    for (const Word end : list_of(vertex)) degrees_[vertex] += weights_[end];
  }
  for (Word vertex = 0; vertex < starts_.size(); ++vertex) {
    if (weights_[vertex] == 0) continue;
    const std::span<Word> list = list_of(vertex);
    std::uint64_t degree = 0;
    Word in_clique = 0;
    for (Word& end : list) {
      if (weights_[end] != 0) {
        degree += weights_[end];
      } else {
        degree += degrees_[end] - weights_[vertex];
        in_clique = std::max(in_clique, degrees_[end] - weights_[vertex]);
        std::swap(end, list[element_counts_[vertex]++]);
      }
    }
    degrees_[vertex] = low_word(std::min<std::uint64_t>(degree, total_weight_ - weights_[vertex]));
    if (vertex < own_count_) enqueue(vertex, std::min(in_clique, degrees_[vertex]));
  }
}

// `in_clique` is the weight of those neighbours that are known to be adjacent already. The first of a bucket
// has the bucket's number, with kMark, in place of a previous one.
void MinimumDegree::enqueue(Word variable, Word in_clique) {
  const auto degree = static_cast<float>(degrees_[variable]);
  const auto joined = static_cast<float>(in_clique);
  const float score =
      rule_ == PivotRule::least_degree
          ? degree * degree
          : (degree - joined) * (degree + joined) / std::sqrt(static_cast<float>(weights_[variable]));
  constexpr unsigned kFractionBits = 23;
  const Word bucket =
      (std::bit_cast<Word>(score + 1) - std::bit_cast<Word>(1.0F)) >> (kFractionBits - kScoreBits);
  const Word first = std::exchange(buckets_[bucket], variable);
  next_[variable] = first;
  previous_[variable] = bucket | kMark;
  if (first != kNoWord) previous_[first] = variable;
  least_bucket_ = std::min(least_bucket_, bucket);
}

void MinimumDegree::dequeue(Word variable) {
  const Word previous = previous_[variable];
  const Word next = next_[variable];
  ((previous & kMark) != 0 ? buckets_[previous & ~kMark] : next_[previous]) = next;
  if (next != kNoWord) previous_[next] = previous;
}

// Each live list lends its first word to the name of its owner, so that one pass can find them all.
void MinimumDegree::compact_lists() {
  for (Word vertex = 0; vertex < starts_.size(); ++vertex) {
    if (lengths_[vertex] != 0) starts_[vertex] = std::exchange(lists_[starts_[vertex]], vertex | kMark);
  }
  const std::size_t end = std::exchange(free_, 0);
  for (std::size_t at = 0; at < end; ++at) {
    if ((lists_[at] & kMark) == 0) continue;
    const Word vertex = lists_[at] & ~kMark;
    lists_[at] = std::exchange(starts_[vertex], low_word(free_));
    for (Word word = 0; word < lengths_[vertex]; ++word) lists_[free_++] = lists_[at + word];
    at += lengths_[vertex] - 1;
  }
}

// The pivot becomes the element of all its neighbours, and absorbs the elements that it was in.
void MinimumDegree::form_element(Word pivot) {
  if (lists_.size() - free_ < std::min<std::size_t>(degrees_[pivot], starts_.size())) compact_lists();
  total_weight_ -= std::exchange(weights_[pivot], 0);
  const std::size_t start = free_;
  Word weight = 0;
  const auto add_all = [&](Words variables) {
    for (const Word variable : variables) {
      if (weights_[variable] == 0 || (weights_[variable] & kMark) != 0) continue;
      weight += weights_[variable];
      weights_[variable] |= kMark;
      lists_[free_++] = variable;
      if (variable < own_count_) dequeue(variable);
    }
  };
  const Words list = list_of(pivot);
  for (const Word element : list.first(element_counts_[pivot])) {
    add_all(list_of(element));
    degrees_[element] = lengths_[element] = 0;
  }
  add_all(list.subspan(element_counts_[pivot]));
  starts_[pivot] = low_word(start);
  lengths_[pivot] = low_word(free_ - start);
  degrees_[pivot] = weight;
}

// Finds how much of each element that meets the new one lies outside it.
void MinimumDegree::measure_older_elements(Word pivot) {
  const Word stamp = next_stamp();
  for (const Word variable : list_of(pivot)) {
    const Word weight = weight_of(variable);
    for (const Word element : list_of(variable).first(element_counts_[variable])) {
      if (degrees_[element] == 0) continue;
      const bool is_new = std::exchange(stamps_[element], stamp) != stamp;
      next_[element] = (is_new ? degrees_[element] : next_[element]) - weight;
    }
  }
}

// Drops from each list what the new element covers, and leaves as the degree a bound on what lies outside it.
void MinimumDegree::update_lists(Word pivot) {
  for (const Word variable : list_of(pivot)) {
    const std::span<Word> list = list_of(variable);
    std::uint64_t outside = 0;
    Word hash = 0;
    Word length = 0;
    const auto keep = [&](Word entry, Word weight) {
      list[length++] = entry;
      outside += weight;
      hash += entry;
    };
    for (const Word element : list.first(element_counts_[variable])) {
      if (degrees_[element] != 0 && next_[element] != 0) {
        keep(element, next_[element]);
      } else {
        degrees_[element] = lengths_[element] = 0;
      }
    }
    const Word element_count = length;
    for (const Word other : list.subspan(element_counts_[variable])) {
      if (weights_[other] != 0 && (weights_[other] & kMark) == 0) keep(other, weights_[other]);
    }
    if (length == 0 && variable < own_count_) {
      // It has no neighbours but the pivot's, so it goes with the pivot and makes no fill.
      degrees_[pivot] -= weight_of(variable);
      total_weight_ -= weight_of(variable);
      absorb(variable, pivot);
      continue;
    }
    // The pivot, or an element that it absorbed, has left the list, so there is room for the new element.
    list[length] = list[element_count];
    list[element_count] = pivot;
    lengths_[variable] = length + 1;
    element_counts_[variable] = element_count + 1;
    degrees_[variable] = low_word(std::min<std::uint64_t>(degrees_[variable], outside));
    if (variable >= own_count_) continue;
    previous_[variable] = hash % own_count_;
    next_[variable] = std::exchange(hash_heads_[previous_[variable]], variable);
  }
}

void MinimumDegree::absorb(Word variable, Word into) {
  weights_[variable] = lengths_[variable] = 0;
  std::swap(ring_[variable], ring_[into]);
}

// Variables with the same list stay alike to the end, and become one.
void MinimumDegree::merge_indistinguishable(Word pivot) {
  for (const Word member : list_of(pivot)) {
    if (member >= own_count_ || weights_[member] == 0) continue;
    for (Word one = std::exchange(hash_heads_[previous_[member]], kNoWord); one != kNoWord;
         one = next_[one]) {
      if (next_[one] == kNoWord || weights_[one] == 0) continue;
      const Word stamp = next_stamp();
      for (const Word entry : list_of(one)) stamps_[entry] = stamp;
      for (Word other = next_[one]; other != kNoWord; other = next_[other]) {
        if (lengths_[other] != lengths_[one] || element_counts_[other] != element_counts_[one] ||
            !std::ranges::all_of(list_of(other), [&](Word entry) { return stamps_[entry] == stamp; })) {
          continue;
        }
        weights_[one] += weight_of(other);
        absorb(other, one);
      }
    }
  }
}

void MinimumDegree::update_degrees(Word pivot) {
  const std::span<Word> list = list_of(pivot);
  Word length = 0;
  for (const Word variable : list) {
    if (weights_[variable] == 0) continue;
    list[length++] = variable;
    weights_[variable] &= ~kMark;
    const Word in_clique = degrees_[pivot] - weights_[variable];
    degrees_[variable] = std::min(degrees_[variable] + in_clique, total_weight_ - weights_[variable]);
    if (variable < own_count_) enqueue(variable, in_clique);
  }
  free_ -= lengths_[pivot] - length;
  lengths_[pivot] = length;
}

void MinimumDegree::run(PivotRule rule, std::span<Word> order) {
  rule_ = rule;
  list_halo_neighbours();
  std::size_t placed = 0;
  for (Word vertex = 0; vertex < own_count_; ++vertex) {
    if (weights_[vertex] == 0) order[placed++] = vertex;
  }
  start_degrees();
  while (placed < own_count_) {
    while (buckets_[least_bucket_] == kNoWord) ++least_bucket_;
    const Word pivot = buckets_[least_bucket_];
    dequeue(pivot);
    form_element(pivot);
    measure_older_elements(pivot);
    update_lists(pivot);
    merge_indistinguishable(pivot);
    update_degrees(pivot);
    order[placed++] = pivot;
    for (Word merged = ring_[pivot]; merged != pivot; merged = ring_[merged]) order[placed++] = merged;
  }
}

}  // namespace rf::dissection
