#pragma once

#include <optional>

#include "mesh/lifetimes.h"
#include "order/auto/assembly_sink.h"
#include "order/auto/refine/front_relaxation.h"

namespace rf {

// Consecutive elements of an assembly order, held so that they can be reordered among themselves. The nodes
// that are last used in the segment are its pivots, and may move. Those first used in it are its front
// variables. The fronts before and after it stay as they are.
//
// Use it in turns: `add` until it refuses, `close`, `run` on any thread, and `write`.
class Segment final : public Task {
 public:
  static constexpr Word kWhole = 16;  // In sixteenths.

  // Takes at most `memory` bytes, and less if the `total_words` of all the records need less. The first
  // time, it fills only `first_sixteenths` of that.
  Segment(Workspace& workspace, std::size_t memory, std::uint64_t total_words, const NodeWeights& weights,
          Exponent exponent, const tuning::RelaxationSchedule& schedule, Word first_sixteenths);

  // About what a node of `problem` takes in a segment.
  static double likely_bytes_per_node(const Problem& problem);

  [[nodiscard]] bool empty() const { return held_.elements == 0; }
  // As in an AssemblySink. False if the element does not fit.
  [[nodiscard]] bool add(Word index, Words nodes, const NodeUses& uses);
  // Takes the size of the front before the segment, and returns that after it.
  Word close(Word front_before, bool wants_search);
  // Searches for a better order.
  void run() override;
  // The share of the cost that the search has saved. Empty if there was none.
  [[nodiscard]] std::optional<double> gain() const { return gain_; }
  // Writes the elements in the best order known, and empties the segment.
  void write(Writer& out);

 private:
  // What is known of a node of the segment.
  struct Member {
    Word node;
    // Its numbers among the variables and among the pivots, or kNoWord.
    Word variable;
    Word pivot;
  };

  [[nodiscard]] bool has_room(Word nodes) const;
  [[nodiscard]] std::size_t slot_of(Word node) const;
  Word member_of(Word node);
  void find_members_by_notes(Words nodes, const NodeUses& uses, Word* found);
  [[nodiscard]] Record held_at(Word offset) const { return record_at(&words_[offset]); }
  template <class Visit>
  void for_each_held(Visit visit) const;
  [[nodiscard]] PackedLists list_elements(WordPool pool) const;
  std::optional<PackedLists> list_variables(WordPool& pool, std::span<Word> weights);
  void number_by_links(std::span<Word> links, std::span<Word> weights, WordPool pool) const;
  Words weigh_pivots(WordPool& pool) const;
  void search();
  void order_by_places(Words places, WordPool pool);

  NodeWeights weights_;
  Exponent exponent_;
  tuning::RelaxationSchedule schedule_;
  Buffer<Member> members_;
  // An open hash table of indices into `members_`. It stays empty if the nodes come with notes.
  Buffer<Word> slots_;
  bool uses_slots_ = false;
  // The records, with members for nodes, and after them room for the search.
  Buffer<Word> words_;
  // The share of the memory that this segment may fill, in sixteenths.
  Word sixteenths_;
  // Links between variables and pivots for each 256 pairs of nodes in an element, as last seen.
  std::uint64_t link_rate_ = 128;
  Word front_ = 0;
  bool wants_search_ = true;
  std::optional<double> gain_;
  // The offsets of the records in a better order; empty if none was found.
  Words better_order_;

  struct Counts {
    Word words = 0;
    Word elements = 0;
    Word members = 0;
    Word variables = 0;
    // The variables that have a pivot.
    Word linked_variables = 0;
    Word pivots = 0;
    // How much the weight of the front has grown from that before the segment, and the most that it has.
    std::int64_t growth = 0;
    std::int64_t largest_growth = 0;
    // Of nodes, within each element.
    std::uint64_t pairs = 0;
  } held_;
};

}  // namespace rf
