#include "order/auto/refine/segment.h"

#include <array>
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

// The records are held twice over, and the links are about half as many as their words.
double Segment::likely_bytes_per_node(const Problem& problem) {
  const double record_words =
      static_cast<double>(problem.elements.words()) / std::max(problem.node_count, 1U);
  return sizeof(Word) *
         std::max<double>(kWordsPerMember, kTableWordsPerMember + kSearchWordsPerMember + 2.5 * record_words);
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

// A note may be stale, so the member that it names must confirm it. No branch depends on the outcome.
inline void Segment::find_members_by_notes(Words nodes, const NodeUses& uses, Word* found) {
  Member* const members = members_.data();
  Word count = held_.members;
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    const Word node = nodes[at];
    const Word noted = std::min(uses.note(at), count);
    members[count] = {node, kNoWord, kNoWord};
    const Word is_stale = 0 - Word{members[noted].node != node};
    const Word member = noted + ((count - noted) & is_stale);
    found[at] = uses.note(at) = member;
    count += Word{member == count};
  }
  held_.members = count;
}

bool Segment::add(Word index, Words nodes, const NodeUses& uses) {
  const Word width = low_word(nodes.size());
  if (!has_room(width)) return false;
  words_[held_.words] = width + 1;
  words_[held_.words + 1] = index;
  Word* const found = words_.data() + held_.words + kHeaderWords;
  uses_slots_ = uses.notes == nullptr;
  if (uses_slots_) {
    std::ranges::transform(nodes, found, [this](Word node) { return member_of(node); });
  } else {
    find_members_by_notes(nodes, uses, found);
  }
  // A copy, which the compiler need not read again after each store.
  Counts held = held_;
  std::int64_t element_weight = 0;
  for (Word at = 0; at < width; ++at) {
    Member& member = members_[found[at]];
    const std::int64_t weight = weights_.of(nodes[at]);
    const Word is_first = uses.is_first(at);
    const Word is_last = uses.is_last(at);
    element_weight += weight;
    // Each starts as kNoWord, so adding one more than a number sets it, again without a branch.
    member.variable += is_first * (held.variables += is_first);
    member.pivot += is_last * (held.pivots += is_last);
    held.growth += weight * (std::int64_t{is_first} - is_last);
  }
  held.largest_growth = std::max(held.largest_growth, held.growth + element_weight);
  held.words += kHeaderWords + width;
  ++held.elements;
  held.pairs += std::uint64_t{width} * width;
  held_ = held;
  return true;
}

Word Segment::close(Word front_before, bool wants_search) {
  wants_search_ = wants_search;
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
  if (schedule_.hurries)
    number_by_links(links.first(count), weights, WordPool(pool.rest().last(temporary_words)));
  return PackedLists{starts, pool.take(count).data()};
}

// Numbers the variables once more, so that those with equally many pivots are together. The processor can
// then foresee where each list of pivots ends.
void Segment::number_by_links(std::span<Word> links, std::span<Word> weights, WordPool pool) const {
  constexpr Word kLongestList = 63;
  const std::span<Word> numbers = pool.take(held_.linked_variables, 0);
  for (const Word variable : links) ++numbers[variable];
  std::array<Word, kLongestList + 1> starts{};
  for (const Word length : numbers) ++starts[std::min(length, kLongestList)];
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), Word{0});
  for (Word& number : numbers) number = starts[std::min(number, kLongestList)]++;
  for (Word& variable : links) variable = numbers[variable];
  if (weights.empty()) return;
  const std::span<Word> old_weights = pool.take(numbers.size());
  std::ranges::copy(weights.first(numbers.size()), old_weights.begin());
  for (Word variable = 0; variable < numbers.size(); ++variable)
    weights[numbers[variable]] = old_weights[variable];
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
  FrontRelaxation relaxation(graph, search_pool);
  const Score score = relaxation.improve(order, cost, schedule_);
  gain_ = 1 - static_cast<double>(score.total) / static_cast<double>(relaxation.given_score().total + 1);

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
  if (wants_search_ && held_.pivots >= 2) search();
  for_each_held([&](Word offset, Words members) {
    for (Word& member : std::span(words_.data() + offset + kHeaderWords, members.size()))
      member = members_[member].node;
  });
  // Members leave in the reverse of their arrival, so that each is still found, and short segments are
  // cheap.
  while (uses_slots_ && held_.members != 0) slots_[slot_of(members_[--held_.members].node)] = kNoWord;
}

void Segment::write(Writer& out) {
  for (const Word offset : better_order_) out.put(held_at(offset));
  if (better_order_.empty()) for_each_held([&](Word offset, Words /*nodes*/) { out.put(held_at(offset)); });
  better_order_ = {};
  gain_.reset();
  held_ = {};
}

}  // namespace rf
