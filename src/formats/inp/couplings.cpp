#include "formats/inp/couplings.h"

#include <utility>

#include "formats/inp/labels.h"
#include "stream/sorter.h"

namespace rf::inp {
namespace {

constexpr int kDeepestSet = 8;
constexpr std::size_t kMostTermsOfASet = 256;
constexpr std::size_t kLargestClique = 64;

std::uint64_t key_of(Record record) { return join_words(record[0], record[1]); }

struct Term {
  Word constraint;
  Word rank;
  Word pairing_line;
};

// One constraint, as its nodes arrive term by term.
class Constraint {
 public:
  explicit Constraint(IdMap& ids) : ids_(ids) {}

  void add(NodeId node) {
    if (count_ == kLargestClique) {
      for (std::size_t at = 1; at < count_; ++at) join_to_hub(nodes_[at]);
    }
    if (count_ < kLargestClique) {
      nodes_[count_] = node;
    } else {
      join_to_hub(node);
    }
    ++count_;
  }
  void finish() {
    if (count_ > 1 && count_ <= kLargestClique) ids_.couple(std::span(nodes_).first(count_));
    count_ = 0;
  }

 private:
  void join_to_hub(NodeId node) {
    if (node != nodes_[0]) ids_.couple(std::array{nodes_[0], node});
  }

  IdMap& ids_;
  std::array<NodeId, kLargestClique> nodes_{};
  std::size_t count_ = 0;
};

}  // namespace

Couplings::Couplings(Walk& walk)
    : walk_(walk), active_(walk.purpose == Purpose::scan), members_(walk.workspace), terms_(walk.workspace) {}

void Couplings::add_member(std::uint64_t set, std::uint64_t member) {
  if (active_) members_.put(high_word(set), low_word(set), high_word(member), low_word(member));
}

void Couplings::begin_constraint(std::uint64_t line, bool pairs_sets) {
  ++constraint_;
  rank_ = kNoWord;
  pairing_line_ = pairs_sets ? low_word(line) : 0;
}

void Couplings::add_term(std::uint64_t key, bool is_hub) {
  if (active_)
    terms_.put(high_word(key), low_word(key), constraint_, is_hub ? Word{0} : --rank_, pairing_line_);
}

Spool Couplings::sorted(Spool records) {
  Reader reader(walk_.workspace, std::move(records));
  Sorter sorter(walk_.workspace, walk_.workspace.spare(), KeyWords::two);
  for (Record record; reader.next(record);) sorter.put(record);
  return sorter.to_spool();
}

// Moves the terms that are defined nodes to `found`, and returns the members of those that are sets.
Spool Couplings::expand(const Spool& table, Spool terms, Writer& found) {
  Reader wanted(walk_.workspace, sorted(std::move(terms)));
  Reader entries(walk_.workspace, table);
  Writer deeper(walk_.workspace);
  std::array<Term, kMostTermsOfASet> users{};
  Record entry;
  Record term;
  bool more_entries = entries.next(entry);
  for (bool more_terms = wanted.next(term); more_terms;) {
    const std::uint64_t key = key_of(term);
    while (more_entries && key_of(entry) < key) more_entries = entries.next(entry);
    const bool defined = more_entries && key_of(entry) == key;
    if (key < kSetMark) {
      if (defined || key == kUnsorted) found.put(term[2], term[3], term[4], term[0], term[1]);
      incomplete_ = incomplete_ || key == kUnlisted;
      more_terms = wanted.next(term);
      continue;
    }
    std::size_t count = 0;
    for (; more_terms && key_of(term) == key && count < users.size(); more_terms = wanted.next(term)) {
      users[count++] = {term[2], term[3], term[4]};
    }
    incomplete_ = incomplete_ || !defined;
    for (; more_entries && key_of(entry) == key; more_entries = entries.next(entry)) {
      if (key_of(entry.subspan(2)) == key) continue;
      for (const Term& user : std::span(users).first(count)) {
        deeper.put(entry[2], entry[3], user.constraint, user.rank, user.pairing_line);
      }
    }
  }
  return deeper.finish();
}

void Couplings::couple(Spool found) {
  Reader reader(walk_.workspace, sorted(std::move(found)));
  Constraint constraint(walk_.ids);
  Record record;
  for (bool more = reader.next(record); more;) {
    const Word number = record[0];
    const Word pairing_line = record[2];
    int long_sets = 0;
    bool order_follows_labels = false;
    while (more && record[0] == number) {
      std::uint64_t size = 0;
      bool unsorted = false;
      for (const std::uint64_t term = key_of(record); more && key_of(record) == term;
           more = reader.next(record)) {
        const std::uint64_t id = key_of(record.subspan(3));
        unsorted = unsorted || id == kUnsorted;
        if (id == kUnsorted) continue;
        constraint.add(NodeId{id});
        ++size;
      }
      long_sets += size > 1 ? 1 : 0;
      order_follows_labels = order_follows_labels || (size > 1 && !unsorted);
    }
    constraint.finish();
    if (pairing_line == 0 || long_sets < 2 || !order_follows_labels) continue;
    (void)walk_.workspace.fail(
        Code::bad_input, walk_.path, ": the *EQUATION or *MPC at line ", pairing_line,
        " (of this file or an included one) pairs node sets, which Abaqus sorts by label, so new labels "
        "would pair other nodes; list the members in their order and mark the sets UNSORTED");
  }
}

void Couplings::report() {
  Spool terms = terms_.finish();
  Spool members = members_.finish();
  if (terms.empty()) return;
  const Spool table = sorted(std::move(members));
  // Sets that contain each other would otherwise multiply without end.
  const std::uint64_t most_terms = kMostTermsOfASet * table.records() + terms.records();
  Writer found(walk_.workspace);
  for (int depth = 0; depth <= kDeepestSet && !terms.empty() && terms.records() <= most_terms; ++depth) {
    terms = expand(table, std::move(terms), found);
  }
  if (incomplete_ || !terms.empty()) {
    walk_.workspace.warn(walk_.path,
                         ": the nodes of some sets in constraints are not listed plainly, so they do not "
                         "count in the ordering");
  }
  couple(found.finish());
}

}  // namespace rf::inp
