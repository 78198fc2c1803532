#include "order/dissection/matching.h"

namespace rf::dissection {
namespace {

// Gives each vertex its partner, which may be itself, and returns the number of pairs.
Word find_partners(const PackedGraph& graph, Word heaviest, Random& random, std::span<Word> partners) {
  const Word size = graph.size();
  const Word salt = low_word(random.next()) | 1;
  std::ranges::fill(partners, kNoWord);
  Word pairs = 0;
  Word isolated = kNoWord;  // The last vertex without edges, if it is still single.
  // Vertices are visited in order from a random start, which suits the cache. Ties go by a hash, so that
  // tries differ.
  for (Word left = size, vertex = random.below(size); left != 0;
       --left, vertex = vertex + 1 != size ? vertex + 1 : 0) {
    if (partners[vertex] != kNoWord) continue;
    const Word room = heaviest - std::min(heaviest, graph.vertex_weights[vertex]);
    partners[vertex] = vertex;
    std::uint64_t best = vertex;
    for (const PackedArc arc : graph.neighbours(vertex)) {
      const Word end = arc;
      const Word tie_break = ((end + vertex) * salt) >> (32 - PackedArc::kEndBits);
      const Word claim = arc.redirected_to(tie_break).bits;
      // Both conditions are evaluated, since a branch on either could not be predicted.
      const bool is_free = (static_cast<Word>(partners[end] == kNoWord) &
                            static_cast<Word>(graph.vertex_weights[end] <= room)) != 0;
      best = std::max(best, join_words(is_free ? claim : 0, is_free ? end : 0));
    }
    Word partner = low_word(best);
    // Vertices without edges pair up with one another.
    if (graph.degree(vertex) == 0) {
      if (isolated != kNoWord && graph.vertex_weights[isolated] <= room) {
        partner = isolated;
        --pairs;
      }
      isolated = partner == vertex ? vertex : kNoWord;
    }
    partners[vertex] = partner;
    partners[partner] = vertex;
    ++pairs;
  }
  return pairs;
}

// Around a hub, most vertices find their only free neighbour taken. Those pair up with one another if they
// have the same first neighbour. Returns how many pairs that makes.
Word pair_across_neighbours(const PackedGraph& graph, Word heaviest, std::span<Word> partners,
                            std::span<Word> waiting) {
  std::ranges::fill(waiting, kNoWord);
  Word joined = 0;
  for (Word vertex = 0; vertex < graph.size(); ++vertex) {
    if (partners[vertex] != vertex || graph.degree(vertex) == 0 ||
        graph.vertex_weights[vertex] > heaviest / 2)
      continue;
    Word& other = waiting[graph.neighbours(vertex).front()];
    if (other == kNoWord) {
      other = vertex;
      continue;
    }
    partners[vertex] = other;
    partners[other] = vertex;
    other = kNoWord;
    ++joined;
  }
  return joined;
}

}  // namespace

std::optional<Matching> match_heavy_edges(const PackedGraph& fine, Word heaviest, Random& random,
                                          WordPool& pool, std::size_t kept_words) {
  const Word size = fine.size();
  // The work is done at the end of the pool, in words that the result leaves free.
  const std::size_t work_words = 2 * std::size_t{size} + kept_words;
  if (pool.rest().size() < 3 * std::size_t{size} + 2 + work_words) return std::nullopt;
  const WordPool work(pool.rest().last(work_words));
  WordPool pairing = work;
  const std::span<Word> partners = pairing.take(size);
  Word pairs = find_partners(fine, heaviest, random, partners);
  if (pairs > size - size / 4) pairs -= pair_across_neighbours(fine, heaviest, partners, pairing.take(size));
  if (pairs > size - size / 8) return std::nullopt;

  WordPool result(pool.rest().first(pool.rest().size() - work_words));
  const std::span<Word> parents = result.take(size);
  for (Word vertex = 0, next = 0; vertex < size; ++vertex) {
    if (partners[vertex] < vertex) continue;
    parents[vertex] = next;
    parents[partners[vertex]] = next++;
  }
  PackedGraph coarse(result, pairs);
  if (!coarse.contract(fine, Families(parents, pairs, Families::Order::ascending, work))) return std::nullopt;
  (void)pool.take(parents.size() + coarse.words());
  return Matching{parents, std::move(coarse)};
}

}  // namespace rf::dissection
