#include "order/auto/in_core/random_start.h"

#include <utility>

namespace rf {
namespace {

// Fills `queue` with the nodes by their distance from `root`.
void find_distances(const Elimination& graph, Word root, std::span<Word> distances, std::span<Word> queue) {
  std::ranges::fill(distances, kNoWord);
  distances[queue[0] = root] = 0;
  for (Word head = 0, tail = 1; head < tail; ++head) {
    for (const Word neighbour : graph.variables_of[queue[head]]) {
      if (distances[neighbour] == kNoWord) distances[queue[tail++] = neighbour] = distances[queue[head]] + 1;
    }
  }
}

// A binary heap of nodes, least priority first, whose priorities only fall.
class EligibleNodes {
 public:
  EligibleNodes(Words priorities, WordPool& pool)
      : priorities_(priorities),
        heap_(pool.take(priorities.size())),
        slots_(pool.take(priorities.size(), kUnseen)) {}

  // Adds the node or notes its lower priority, unless it has been taken.
  void offer(Word node) {
    if (slots_[node] != kTaken) rise(node, slots_[node] == kUnseen ? size_++ : slots_[node]);
  }
  Word take() {
    const Word least = heap_[0];
    Word hole = 0;
    --size_;
    for (Word child = 1; child < size_; child = 2 * hole + 1) {
      if (child + 1 < size_ && priorities_[heap_[child + 1]] < priorities_[heap_[child]]) ++child;
      slots_[heap_[hole] = heap_[child]] = hole;
      hole = child;
    }
    rise(heap_[size_], hole);
    slots_[least] = kTaken;
    return least;
  }

 private:
  static constexpr Word kUnseen = kNoWord;
  static constexpr Word kTaken = kNoWord - 1;

  void rise(Word node, Word slot) {
    for (; slot != 0 && priorities_[node] < priorities_[heap_[(slot - 1) / 2]]; slot = (slot - 1) / 2) {
      slots_[heap_[slot] = heap_[(slot - 1) / 2]] = slot;
    }
    slots_[heap_[slot] = node] = slot;
  }

  Words priorities_;
  std::span<Word> heap_;
  std::span<Word> slots_;
  Word size_ = 0;
};

}  // namespace

void random_start(const Elimination& graph, WordPool pool, Random& random, std::span<Word> order) {
  const Word size = graph.size();
  const std::span<Word> from_start = pool.take(size);
  const std::span<Word> from_end = pool.take(size);
  // Ends are mostly remote nodes, but the best order of a compact or branching graph may start anywhere.
  const auto remote = [&] {
    return order[size - 1 - random.below(1 + (size - 1) / (1U << random.below(10)))];
  };
  find_distances(graph, random.below(size), from_start, order);
  const Word start = remote();
  find_distances(graph, start, from_start, order);
  find_distances(graph, remote(), from_end, order);

  // A priority adds the growth of the front to a global term: the distance from either end, or from both.
  const Word growth_weight = 1U << random.below(8);
  const Word start_weight = random.below(3);
  const std::span<Word> priorities = pool.take(size);
  const Word mean_weight = graph.mean_weight();
  for (Word node = 0; node < size; ++node) {
    Word growth = 0;
    for (const Word variable : graph.variables_of[node]) growth += graph.weight_of_variable(variable);
    const Word distance = start_weight * from_start[node] + (2 - start_weight) * (size - from_end[node]);
    priorities[node] = growth_weight * growth + mean_weight * distance;
  }
  const std::span<Word> entered = pool.take(size, 0);
  EligibleNodes eligible(priorities, pool);
  eligible.offer(start);
  for (Word& next : order) {
    next = eligible.take();
    for (const Word variable : graph.variables_of[next]) {
      if (std::exchange(entered[variable], 1) != 0) continue;
      for (const Word pivot : graph.pivots_of[variable]) {
        priorities[pivot] -= growth_weight * graph.weight_of_variable(variable);
        eligible.offer(pivot);
      }
    }
  }
}

}  // namespace rf
