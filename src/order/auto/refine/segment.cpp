#include "order/auto/refine/segment.h"

#include <numeric>
#include <utility>

#include "base/hash.h"

namespace rf {
namespace {

constexpr std::uint64_t kMostWords = tuning::kMostSegmentBytes / sizeof(Word);
constexpr Word kWordsPerMember = tuning::kSegmentBytesPerNode / sizeof(Word);
// Of those, the words of a Member with its two slots, and the words for the search.
constexpr Word kTableWordsPerMember = 5;
constexpr Word kSearchWordsPerMember = 8;
// Its weight as a pivot and as a variable.
constexpr Word kWeightWordsPerMember = 2;
static_assert(kMostWords / kWordsPerMember <= FrontRelaxation::kMostPivots);
constexpr Word kOverheadWords = 32;
constexpr Word kFewestMembers = 16;
// A held record has its length and its index before its members.
constexpr Word kHeaderWords = 2;

// No pair of nodes makes more than one link.
constexpr std::uint64_t kFullLinkRate = 256;

// The links to reckon with for each kFullLinkRate pairs: a sixth more than were seen, and a few beside, since
// a segment whose links do not fit is not refined.
std::uint64_t expected_link_rate(std::uint64_t links, std::uint64_t pairs) {
  return std::min(links * 300 / pairs + 4, kFullLinkRate);
}

// Lists by counting. `pairs(visit)` calls `visit(list, item)`, and is called twice.
template <class Pairs>
PackedLists pack(std::span<Word> starts, std::span<Word> items, Pairs pairs) {
  std::ranges::fill(starts, 0);
  pairs([&](Word list, Word /*item*/) { ++starts[list + 1]; });
  Word start = 0;
  for (Word& count : starts) start += std::exchange(count, start);
  pairs([&](Word list, Word item) { items[starts[list + 1]++] = item; });
  return {starts, items.data()};
}

}  // namespace

Segment::Segment(Workspace& workspace, std::size_t memory, std::uint64_t total_words,
                 const NodeWeights& weights, Exponent exponent, const tuning::RelaxationSchedule& schedule,
                 Word first_sixteenths)
    : weights_(weights), exponent_(exponent), schedule_(schedule), sixteenths_(first_sixteenths) {
  const std::uint64_t ample = (total_words + 16) * 2 * kWordsPerMember;
  const std::uint64_t words = std::min({std::uint64_t{memory / sizeof(Word)}, ample, kMostWords});
  const std::uint64_t members = words / kWordsPerMember;
  if (members < kFewestMembers) return;
  members_ = Buffer<Member>(workspace, members, "a segment of the order");
  slots_ = Buffer<Word>(workspace, 2 * members, kNoWord, "a segment of the order");
  words_ = Buffer<Word>(workspace, words - kTableWordsPerMember * members - kOverheadWords,
                        "a segment of the order");
}

bool Segment::has_room(Word nodes) const {
  const std::uint64_t members = held_.members + nodes;
  const std::uint64_t records = held_.words + nodes + kHeaderWords;
  const std::uint64_t links = (held_.pairs + std::uint64_t{nodes} * nodes) * link_rate_ / kFullLinkRate;
  const Word words_per_member = kSearchWordsPerMember + (weights_.uniform() ? 0 : kWeightWordsPerMember);
  const std::uint64_t needed = records + links + std::max(records, links) + members * words_per_member + 8;
  return nodes <= tuning::kWidestElement && members * kWhole <= members_.size() * sixteenths_ &&
         needed * kWhole <= words_.size() * sixteenths_;
}

std::size_t Segment::slot_of(Word node) const {
  const Word hash = fibonacci_hash(node);
  std::size_t slot = high_word(std::uint64_t{hash} * slots_.size());
  while (slots_[slot] != kNoWord && members_[slots_[slot]].node != node) {
    if (++slot == slots_.size()) slot = 0;
  }
  return slot;
}

Word Segment::member_of(Word node) {
  Word& member = slots_[slot_of(node)];
  if (member == kNoWord) members_[member = held_.members++] = {node, kNoWord, kNoWord};
  return member;
}

bool Segment::add(Record element, Lifetimes& lifetimes) {
  const Words nodes = element_nodes(element);
  const Word width = low_word(nodes.size());
  if (!has_room(width)) return false;
  words_[held_.words++] = width + 1;
  words_[held_.words++] = element_index(element);
  std::int64_t element_weight = 0;
  for (const Word node : nodes) {
    Member& member = members_[words_[held_.words++] = member_of(node)];
    const Word use = lifetimes.next_use(node);
    const Word weight = weights_.of(node);
    element_weight += weight;
    if ((use & Lifetimes::kFirstUse) != 0) {
      member.variable = held_.variables++;
      held_.growth += weight;
    }
    if ((use & Lifetimes::kLastUse) != 0) {
      member.pivot = held_.pivots++;
      held_.growth -= weight;
    }
  }
  held_.largest_growth = std::max(held_.largest_growth, held_.growth + element_weight);
  ++held_.elements;
  held_.pairs += std::uint64_t{width} * width;
  return true;
}

Word Segment::close(Word front_before) {
  front_ = front_before;
  sixteenths_ = kWhole;
  return static_cast<Word>(front_before + held_.growth);
}

template <class Visit>
void Segment::for_each_held(Visit visit) const {
  for (Word offset = 0; offset < held_.words; offset += words_[offset] + 1) {
    visit(offset, element_nodes(held_at(offset)));
  }
}

// The offsets of the records that use each pivot.
PackedLists Segment::list_elements(WordPool pool) const {
  const std::span<Word> starts = pool.take(held_.pivots + 1);
  return pack(starts, pool.rest(), [&](auto visit) {
    for_each_held([&](Word offset, Words members) {
      for (const Word member : members) {
        if (members_[member].pivot != kNoWord) visit(members_[member].pivot, offset);
      }
    });
  });
}

// The variables that share an element with each pivot, or nothing if they do not fit. They are numbered
// afresh as they are met, which leaves out those that have no pivot. `weights`, unless empty, is set to
// theirs.
std::optional<PackedLists> Segment::list_variables(WordPool& pool, std::span<Word> weights) {
  const std::span<Word> starts = pool.take(held_.pivots + 1);
  // The lists grow from the start of the pool, towards the arrays that only this function needs.
  const std::size_t temporary_words = 2 * std::size_t{held_.variables} + held_.pivots + 1 + held_.words;
  const std::span<Word> links = pool.rest().first(pool.rest().size() - temporary_words);
  WordPool temporary(pool.rest().last(temporary_words));
  const std::span<Word> last_pivot = temporary.take(held_.variables, kNoWord);
  const std::span<Word> new_number = temporary.take(held_.variables);
  const PackedLists elements_of = list_elements(temporary);

  Word count = 0;
  for (Word pivot = 0; pivot < held_.pivots; ++pivot) {
    starts[pivot] = count;
    for (const Word offset : elements_of[pivot]) {
      for (const Word member : element_nodes(held_at(offset))) {
        const Word variable = members_[member].variable;
        if (variable == kNoWord || last_pivot[variable] == pivot) continue;
        if (count == links.size()) return std::nullopt;
        if (last_pivot[variable] == kNoWord) {
          if (!weights.empty()) weights[held_.linked_variables] = weights_.of(members_[member].node);
          new_number[variable] = held_.linked_variables++;
        }
        last_pivot[variable] = pivot;
        links[count++] = new_number[variable];
      }
    }
  }
  starts.back() = count;
  return PackedLists{starts, pool.take(count).data()};
}

// Empty if the nodes have no weights.
Words Segment::weigh_pivots(WordPool& pool) const {
  if (weights_.uniform()) return {};
  const std::span<Word> weights = pool.take(held_.pivots);
  for (const Member& member : members_.first(held_.members)) {
    if (member.pivot != kNoWord) weights[member.pivot] = weights_.of(member.node);
  }
  return weights;
}

void Segment::search() {
  WordPool pool(std::span(words_.data(), words_.size()).subspan(held_.words));
  const Words pivot_weights = weigh_pivots(pool);
  const std::span<Word> variable_weights = pool.take(weights_.uniform() ? 0 : held_.variables);
  const std::optional<PackedLists> variables_of = list_variables(pool, variable_weights);
  if (!variables_of) {
    link_rate_ = std::min(2 * link_rate_, kFullLinkRate);
    return;
  }
  const Word links = variables_of->starts.back();
  link_rate_ = expected_link_rate(links, held_.pairs);
  const std::uint64_t searching = links + held_.linked_variables + 1 +
                                  FrontRelaxation::words_needed(held_.pivots, held_.linked_variables);
  const std::uint64_t output = 2 * std::uint64_t{held_.pivots} + 2 + held_.elements;
  if (held_.pivots + std::max(searching, output) > pool.rest().size()) return;

  const std::span<Word> order = pool.take(held_.pivots);
  std::iota(order.begin(), order.end(), 0);
  WordPool search_pool = pool;
  const std::span<Word> pivot_starts = search_pool.take(held_.linked_variables + 1);
  const PackedLists pivots_of = pack(pivot_starts, search_pool.take(links), [&](auto visit) {
    for (Word pivot = 0; pivot < held_.pivots; ++pivot) {
      for (const Word variable : (*variables_of)[pivot]) visit(variable, pivot);
    }
  });
  const Elimination graph{*variables_of, pivots_of, front_, pivot_weights, variable_weights};
  const FrontCost cost(exponent_, static_cast<Word>(front_ + held_.largest_growth));
  FrontRelaxation(graph, search_pool).improve(order, cost, schedule_);

  const std::span<Word> places = pool.take(held_.pivots);
  for (Word place = 0; place < held_.pivots; ++place) places[order[place]] = place;
  order_by_places(places, pool);
}

// Elements follow their earliest pivot, and those without one come last. The solver's fronts are then no
// larger than the wavefronts that the search measured.
void Segment::order_by_places(Words places, WordPool pool) {
  const std::span<Word> offsets = pool.take(held_.elements);
  pack(pool.take(held_.pivots + 2), offsets, [&](auto visit) {
    for_each_held([&](Word offset, Words members) {
      Word earliest = held_.pivots;
      for (const Word member : members) {
        if (members_[member].pivot != kNoWord) earliest = std::min(earliest, places[members_[member].pivot]);
      }
      visit(earliest, offset);
    });
  });
  better_order_ = offsets;
}

void Segment::run() {
  if (held_.pivots >= 2) search();
  for_each_held([&](Word offset, Words members) {
    for (Word& member : std::span(words_.data() + offset + kHeaderWords, members.size()))
      member = members_[member].node;
  });
  // Members leave in the reverse of their arrival, so that each is still found, and short segments are
  // cheap.
  while (held_.members != 0) slots_[slot_of(members_[--held_.members].node)] = kNoWord;
}

void Segment::write(Writer& out) {
  for (const Word offset : better_order_) out.put(held_at(offset));
  if (better_order_.empty()) for_each_held([&](Word offset, Words /*nodes*/) { out.put(held_at(offset)); });
  better_order_ = {};
  held_ = {};
}

}  // namespace rf
