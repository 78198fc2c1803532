#pragma once

#include <cstdint>

#include "formats/format.h"
#include "stream/spool.h"

namespace rf::inp {

// Gathers a deck's node sets and constraints during the scan, and at its end reports the nodes that each
// constraint joins. Sets are resolved by sorting, so they may be of any size and defined in any order.
// In other walks it does nothing.
class Couplings {
 public:
  // Members that stand for a fact about their set.
  static constexpr std::uint64_t kUnsorted = std::uint64_t{1} << 62;
  static constexpr std::uint64_t kUnlisted = kUnsorted + 1;

  explicit Couplings(Walk& walk);

  void define_node(std::uint64_t id) { add_member(id, id); }
  // `member` is the id of a node or the key of a set.
  void add_member(std::uint64_t set, std::uint64_t member);

  // `pairs_sets` says that the constraint matches the members of its sets one to one.
  void begin_constraint(std::uint64_t line, bool pairs_sets);
  // A node or a set. In a large constraint, each node is joined just to the hub: the last term by default.
  void add_term(std::uint64_t key, bool is_hub = false);

  void report();

 private:
  Spool sorted(Spool records);
  Spool expand(const Spool& table, Spool terms, Writer& found);
  void couple(Spool found);

  Walk& walk_;
  bool active_;
  // Records of a key and a member.
  Writer members_;
  // Records of a key, the constraint's number, the term's rank, and the line if sets are paired.
  Writer terms_;
  Word constraint_ = 0;
  Word rank_ = 0;
  Word pairing_line_ = 0;
  bool incomplete_ = false;
};

}  // namespace rf::inp
