#pragma once

#include <cstdint>

#include "order/graph/resident_graph.h"

namespace rf {

// The wavefront of a numbering in progress, and the candidates for the next number. A vertex's growth is
// how many vertices its numbering would bring into the front. It costs a base of its own plus a weight
// times its growth. The cheapest candidate comes first, and of equals the one that has waited longest.
class FrontQueue {
  enum class State : std::uint8_t { outside, in_front, numbered };
  struct Entry {
    std::uint64_t cost;
    Word arrival;
    // In the heap; kNoWord unless the vertex is a candidate.
    Word place;
  };

 public:
  static constexpr std::size_t kBytesPerVertex = sizeof(Entry) + sizeof(State) + sizeof(Word);
  enum class Candidates : std::uint8_t { front, front_and_neighbours };

  // Check the context's status afterwards.
  FrontQueue(Context& context, const Graph& graph, Candidates candidates);

  // Begins a numbering of a component. The queue must be empty.
  template <class BaseCost>
  void reset(Words component, Word growth_weight, BaseCost base_cost) {
    weight_ = growth_weight;
    arrivals_ = 0;
    for (const Word vertex : component) {
      entries_[vertex] = {base_cost(vertex) + weight_ * (graph_.degree(vertex) + 1), 0, kNoWord};
      states_[vertex] = State::outside;
    }
  }
  // Makes a vertex a candidate, unless it is one or is numbered.
  void offer(Word vertex);
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] Word cheapest() const { return heap_[0]; }
  // Numbers the cheapest candidate, whose neighbours join the front, and returns it.
  Word take();

 private:
  void join_front(Word vertex);
  void spread_from(Word vertex);
  void lessen_growth(Word vertex);
  [[nodiscard]] bool precedes(Word one, Word other) const;
  void put(Word vertex, Word place);
  void rise(Word vertex, Word place);
  void sink_from_top(Word vertex);

  const Graph& graph_;
  Candidates candidates_;
  Buffer<Entry> entries_;
  Buffer<State> states_;
  Buffer<Word> heap_;
  std::uint64_t weight_ = 1;
  Word size_ = 0;
  Word arrivals_ = 0;
};

}  // namespace rf
