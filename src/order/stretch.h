#pragma once

#include <optional>

#include "mesh/lifetimes.h"
#include "order/straightening.h"

namespace rf {

// Consecutive elements of an assembly order, held so that they can be reordered among themselves. The
// nodes that are last used in the stretch may move; the fronts before and after it stay as they are.
class Stretch {
 public:
  // Takes at most `memory` bytes, and less if the `total_words` of all the records need less.
  Stretch(Workspace& workspace, std::size_t memory, std::uint64_t total_words, Objective objective,
          Word pass);

  // Takes the next element. If it does not fit, the elements before it go to `out` first.
  void add(Record element, Lifetimes& lifetimes, Writer& out);
  // Writes the elements held, in a better order if one is found.
  void flush(Writer& out);

 private:
  // What is known of a node of the stretch.
  struct Member {
    Word node;
    // kNoWord unless it is first used here.
    Word row;
    // Its number among the nodes that may move, or kNoWord.
    Word mover;
  };

  [[nodiscard]] bool has_room(Word nodes) const;
  [[nodiscard]] std::size_t slot_of(Word node) const;
  Word member_of(Word node);
  template <class Visit>
  void for_each_held(Visit visit) const;
  std::optional<PackedLists> list_rows(WordPool& pool);
  bool write_improved(Writer& out);
  void write_by_places(Words places, WordPool pool, Writer& out);
  void write(Word offset, Writer& out);

  Objective objective_;
  Straightening::Plan plan_;
  Buffer<Member> members_;
  // An open hash table of indices into `members_`.
  Buffer<Word> slots_;
  // The records, with members for nodes, and after them room for the search.
  Buffer<Word> words_;
  // The share of the memory that this stretch may fill, in sixteenths.
  Word share_;
  // Links between rows and openers for each 256 pairs of nodes in an element, as last seen.
  std::uint64_t link_rate_ = 128;
  Word front_ = 0;

  struct Counts {
    Word words = 0;
    Word elements = 0;
    Word members = 0;
    Word rows = 0;
    // The rows that some mover opens.
    Word opened = 0;
    Word movers = 0;
    Word largest_front = 0;
    std::uint64_t pairs = 0;
  } held_;
};

}  // namespace rf
