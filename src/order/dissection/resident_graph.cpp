#include "order/dissection/resident_graph.h"

namespace rf::dissection {
namespace {

// Gives each vertex its partner, which may be itself, and returns the number of pairs.
Word find_partners(const ResidentGraph& graph, Word heaviest, Random& random, std::span<Word> partners) {
  const Word size = graph.size();
  const Word salt = low_word(random.next()) | 1;
  std::ranges::fill(partners, kNoWord);
  Word pairs = 0;
  Word isolated = kNoWord;
  // In order from a random start, which suits the cache. Ties go by a hash, so that tries differ.
  for (Word left = size, vertex = random.below(size); left != 0;
       --left, vertex = vertex + 1 != size ? vertex + 1 : 0) {
    if (partners[vertex] != kNoWord) continue;
    const Word room = heaviest - std::min(heaviest, graph.weights[vertex]);
    partners[vertex] = vertex;
    std::uint64_t best = vertex;
    for (const Word arc : graph.around(vertex)) {
      const Word end = ResidentGraph::end_of(arc);
      const Word claim = (arc - end) | ((end + vertex) * salt) >> (32 - ResidentGraph::kEndBits);
      const bool is_free =
          (static_cast<Word>(partners[end] == kNoWord) & static_cast<Word>(graph.weights[end] <= room)) != 0;
      best = std::max(best, join_words(is_free ? claim : 0, is_free ? end : 0));
    }
    Word partner = low_word(best);
    if (graph.around(vertex).empty()) {
      if (isolated != kNoWord && graph.weights[isolated] <= room) {
        partner = isolated;
        --pairs;
      }
      isolated = partner == vertex ? vertex : kNoWord;
    }
    partners[partners[vertex] = partner] = vertex;
    ++pairs;
  }
  return pairs;
}

}  // namespace

std::optional<Matching> matched(const ResidentGraph& fine, Word heaviest, Random& random, WordPool& pool,
                                std::size_t kept_words) {
  const std::size_t size = fine.size();
  if (pool.rest().size() < 5 * size + 2 + kept_words) return std::nullopt;
  WordPool lasting(pool.rest().first(pool.rest().size() - 2 * size));
  WordPool passing(pool.rest().last(2 * size));
  const std::span<Word> partners = passing.take(size);
  const Word pairs = find_partners(fine, heaviest, random, partners);
  if (pairs > size - size / 8) return std::nullopt;

  const std::span<Word> parents = lasting.take(size);
  for (Word vertex = 0, next = 0; vertex < size; ++vertex) {
    if (partners[vertex] >= vertex) parents[vertex] = parents[partners[vertex]] = next++;
  }
  ResidentGraph coarse(lasting, pairs);
  const std::size_t room = lasting.rest().size() - kept_words;
  // Where the arc to each coarse vertex was last put, counted from 1.
  const std::span<Word> places = passing.take(pairs, 0);
  Word* const arcs = coarse.arcs;
  Word count = 0;
  for (Word vertex = 0; vertex < size; ++vertex) {
    const Word partner = partners[vertex];
    if (partner < vertex) continue;
    const Word parent = parents[vertex];
    const Word start = count;
    if (count + fine.around(vertex).size() + fine.around(partner).size() >= room) return std::nullopt;
    coarse.weights[parent] = 0;
    for (Word child = vertex;; child = partner) {
      coarse.weights[parent] += fine.weights[child];
      for (const Word arc : fine.around(child)) {
        const Word end = parents[ResidentGraph::end_of(arc)];
        if (end == parent) continue;
        // Whether the arc is new cannot be predicted, so a new one is first put there without a weight.
        arcs[count] = end;
        const bool is_new = places[end] <= start;
        count += is_new ? 1 : 0;
        places[end] = is_new ? count : places[end];
        Word& joined = arcs[places[end] - 1];
        const Word sum = joined + (arc - ResidentGraph::end_of(arc));
        joined = sum >= joined ? sum : joined;
      }
      if (child == partner) break;
    }
    coarse.starts[parent + 1] = count;
  }
  coarse.close(lasting);
  (void)pool.take(pool.rest().size() - 2 * size - lasting.rest().size());
  return Matching{parents, coarse};
}

}  // namespace rf::dissection
