#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "mesh/figures.h"
#include "mesh/marked_writer.h"
#include "order/auto/exponent.h"
#include "order/auto/tuning.h"
#include "order/order.h"

namespace rf {

// How one connected component fares in an order. Its figures are the same in either direction.
struct ComponentScore {
  Word size = 0;
  Word lowest_element = kNoWord;
  FrontFigures front;

  // The words of its record. A double takes two.
  enum Field : std::uint8_t { kSize, kLowestElement, kMax, kSum, kSquares = kSum + 2 };

  void put(Writer& writer) const {
    const auto sum = std::bit_cast<std::uint64_t>(front.sum);
    const auto squares = std::bit_cast<std::uint64_t>(front.sum_of_squares);
    writer.put(size, lowest_element, low_word(front.max), high_word(sum), low_word(sum), high_word(squares),
               low_word(squares));
  }
  static ComponentScore from(Record record) {
    const auto real = [&](Field at) {
      return std::bit_cast<double>(join_words(record[at], record[at + 1U]));
    };
    return {record[kSize],
            record[kLowestElement],
            {.max = record[kMax], .sum = real(kSum), .sum_of_squares = real(kSquares)}};
  }
};

// A record for each component, in the order in which they come.
using ComponentScores = SpoolOf<ComponentScore>;

// The sum of the powers of the fronts, scaled so that its ratios are those of fronts.
double cost_of(const FrontFigures& front, Exponent exponent);

// An order in which each component's elements are consecutive.
struct Candidate {
  ElementFile elements;
  ComponentScores scores;
  FrontFigures whole;
  // Empty, or as `mark_first_uses` gives them, which spares the next Sloan pass a reading of the elements.
  Spool first_uses = {};
  // The largest front in nodes, whatever they weigh.
  Word most_nodes = 0;
  // Empty, or as Lifetimes takes them, which spares the refinement a reading of the elements.
  Spool last_uses = {};
};

// Whether that reading would cost more than marking the last uses of every candidate does.
inline bool marks_last_uses([[maybe_unused]] const Problem& problem) {
#ifdef REFRONT_BARE_METAL
  return false;
#else
  return problem.elements.words() > tuning::kExchangeWords;
#endif
}

// The nodes that enter or leave the front with one element.
struct NodeTally {
  Word count = 0;
  Word weight = 0;

  void add_if(bool counts, Word node_weight) {
    count += Word{counts};
    weight += Word{counts} * node_weight;
  }
};

// Follows the front through an order, and scores each component as it ends.
class Scorer {
 public:
  explicit Scorer(Workspace& workspace) : scores_(workspace) {}

  void assemble(Word element, NodeTally entering, NodeTally leaving) {
    meter_.assemble(entering.weight, leaving.weight);
    most_nodes_ = std::max(most_nodes_, nodes_ + entering.count);
    nodes_ += entering.count - leaving.count;
    ++component_.size;
    component_.lowest_element = std::min(component_.lowest_element, element);
    if (meter_.size() != 0) return;
    component_.front = std::exchange(meter_, {}).so_far();
    whole_.include(component_.front);
    std::exchange(component_, {}).put(scores_);
  }
  [[nodiscard]] double sum_of_squares() const {
    return whole_.sum_of_squares + meter_.so_far().sum_of_squares;
  }
  Candidate finish(ElementFile elements, Spool first_uses) {
    return {std::move(elements), scores_.finish(), whole_, std::move(first_uses), most_nodes_};
  }

 private:
  Writer scores_;
  FrontMeter meter_;
  ComponentScore component_;
  FrontFigures whole_;
  Word nodes_ = 0;
  Word most_nodes_ = 0;
};

// Each component's elements must be consecutive.
Candidate scored_candidate(Workspace& workspace, MarkedElements order, const Problem& problem);

using LevelStarts = std::array<Word, tuning::kLevelStartPercents.size()>;

// Elements near the start of the largest component, from where its far side lies in the direction of `order`.
LevelStarts level_starts_along(Workspace& workspace, const Candidate& order);

// The best order of each component among the candidates offered.
class BestSoFar {
 public:
  BestSoFar(Workspace& workspace, Exponent exponent) : workspace_(workspace), exponent_(exponent) {}

  // All candidates list the components in the same order, or in its reverse. Returns whether the
  // candidate is taken whole.
  bool offer(Candidate candidate);
  [[nodiscard]] bool empty() const { return best_.elements.empty(); }
  [[nodiscard]] const Candidate& best() const { return best_; }
  Candidate& best() { return best_; }
  Candidate take() { return std::move(best_); }

 private:
  void splice(const Candidate& rival);

  Workspace& workspace_;
  Exponent exponent_;
  Candidate best_;
};

}  // namespace rf
