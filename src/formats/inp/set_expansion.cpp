#include "formats/inp/set_expansion.h"

#include <array>
#include <optional>
#include <utility>

#include "stream/sorted_records.h"

namespace rf::inp {
namespace {

constexpr int kDeepestSet = 8;
// The terms that name one set are served this many at a time.
constexpr std::size_t kTermsAtOnce = 256;
constexpr Word kWithinSorted = 1;

void put_node(Writer& nodes, const Term& term, std::uint64_t key) {
  nodes.put(term.constraint, term.rank, term.pairing_line, term.origin, high_word(key), low_word(key));
}

bool take_term(Reader& terms, Mention& mention) {
  Record record;
  if (!terms.next(record)) return false;
  mention = {{record[2], record[3], record[4], record[5]}, join_words(record[0], record[1])};
  return true;
}

// Reads the members of sets, in ascending order of their keys.
class MemberReader {
 public:
  MemberReader(Workspace& workspace, const Spool& members) : reader_(workspace, members) { advance(); }

  // The next member of `set`.
  std::optional<std::uint64_t> take(std::uint64_t set) {
    if (!has(set)) return std::nullopt;
    const std::uint64_t member = member_;
    advance();
    return member;
  }
  bool has(std::uint64_t set) {
    while (more_ && set_ < set) advance();
    return more_ && set_ == set;
  }

 private:
  void advance() {
    Record record;
    more_ = reader_.next(record);
    if (!more_) return;
    set_ = join_words(record[0], record[1]);
    member_ = join_words(record[2], record[3]);
  }

  Reader reader_;
  bool more_ = false;
  std::uint64_t set_ = 0;
  std::uint64_t member_ = 0;
};

// Takes all terms one level deeper into their sets.
class Expansion {
 public:
  Expansion(Workspace& workspace, const Spool& members, Spool terms, Writer& nodes, std::uint64_t most_terms)
      : workspace_(workspace),
        terms_(workspace, sorted_records(workspace, std::move(terms), KeyWords::two)),
        members_(workspace, members),
        deeper_(workspace),
        nodes_(nodes),
        room_(most_terms) {}

  // Returns the terms for the next level.
  Spool run() {
    for (more_ = take_term(terms_, next_); more_;) {
      if (next_.key >= kSetMark) {
        expand_set(next_.key);
        continue;
      }
      if (members_.has(next_.key)) put_node(nodes_, next_.term, next_.key);
      more_ = take_term(terms_, next_);
    }
    return deeper_.finish();
  }

 private:
  struct Facts {
    bool sorted = false;
    bool unlisted = false;
  };

  std::span<const Term> take_users(std::uint64_t set) {
    std::size_t count = 0;
    for (; more_ && next_.key == set && count < users_.size(); more_ = take_term(terms_, next_))
      users_[count++] = next_.term;
    return std::span(users_).first(count);
  }

  void expand_set(std::uint64_t set) {
    Facts facts{.unlisted = !members_.has(facts_key(set)) && !members_.has(set)};
    while (const std::optional<std::uint64_t> fact = members_.take(facts_key(set)))
      (*fact == kSorted ? facts.sorted : facts.unlisted) = true;
    const std::span<const Term> users = take_users(set);
    if (!more_ || next_.key != set) return serve(users, set, facts, members_);

    Writer copy(workspace_);
    while (const std::optional<std::uint64_t> member = members_.take(set)) put_member(copy, set, *member);
    const Spool own_members = copy.finish();
    for (std::span<const Term> some = users; !some.empty(); some = take_users(set)) {
      MemberReader again(workspace_, own_members);
      serve(some, set, facts, again);
    }
  }

  void serve(std::span<const Term> users, std::uint64_t set, Facts facts, MemberReader& members) {
    std::uint64_t count = 0;
    while (const std::optional<std::uint64_t> member = members.take(set)) {
      if (*member == set) continue;
      if (room_ < users.size()) {
        facts.unlisted = true;
        break;
      }
      room_ -= users.size();
      ++count;
      for (Term term : users) {
        term.origin |= facts.sorted ? kWithinSorted : 0;
        put_term(deeper_, {term, *member});
      }
    }
    for (const Term& term : users) {
      if (facts.unlisted) put_node(nodes_, term, kUnlisted);
      if (count > 1 && (facts.sorted || (term.origin & kWithinSorted) != 0)) put_node(nodes_, term, kSorted);
    }
  }

  Workspace& workspace_;
  Reader terms_;
  MemberReader members_;
  Writer deeper_;
  Writer& nodes_;
  std::uint64_t room_;
  Mention next_;
  bool more_ = false;
  std::array<Term, kTermsAtOnce> users_{};
};

}  // namespace

void put_member(Writer& members, std::uint64_t set, std::uint64_t member) {
  members.put(high_word(set), low_word(set), high_word(member), low_word(member));
}

void put_term(Writer& terms, const Mention& mention) {
  const Term& term = mention.term;
  terms.put(high_word(mention.key), low_word(mention.key), term.constraint, term.rank, term.pairing_line,
            term.origin);
}

bool take_node(Reader& nodes, Mention& mention) {
  Record record;
  if (!nodes.next(record)) return false;
  mention = {{record[0], record[1], record[2], record[3] & ~kWithinSorted}, join_words(record[4], record[5])};
  return true;
}

Spool expand_sets(Workspace& workspace, Spool members, Spool terms) {
  const Spool table = sorted_records(workspace, std::move(members), KeyWords::two);
  // Sets that contain each other would otherwise multiply without end.
  const std::uint64_t most_terms = kTermsAtOnce * table.records() + terms.records();
  Writer nodes(workspace);
  for (int depth = 0; depth <= kDeepestSet && !terms.empty(); ++depth)
    terms = Expansion(workspace, table, std::move(terms), nodes, most_terms).run();
  {
    Reader too_deep(workspace, std::move(terms));
    for (Mention mention; take_term(too_deep, mention);) put_node(nodes, mention.term, kUnlisted);
  }
  return sorted_records(workspace, nodes.finish(), KeyWords::two);
}

}  // namespace rf::inp
