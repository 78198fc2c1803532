#include "order/auto/sloan/candidate.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "mesh/lifetimes.h"

namespace rf {
namespace {

Word first_component(Workspace& workspace, const Candidate& candidate) {
  Reader scores(workspace, candidate.scores);
  Record score;
  return scores.next(score) ? ComponentScore::from(score).lowest_element : kNoWord;
}

// Calls `visit(left score, right score)` for each component.
template <class Visit>
void pair_scores(Workspace& workspace, const ComponentScores& left, const ComponentScores& right,
                 Visit visit) {
  Reader lefts(workspace, left);
  Reader rights(workspace, right);
  for (Record one, other; lefts.next(one) && rights.next(other);) {
    visit(ComponentScore::from(one), ComponentScore::from(other));
  }
}

}  // namespace

double cost_of(const FrontFigures& front, Exponent exponent) {
  // Among orders with the same largest front, the one with less work wins.
  constexpr double kTieBreak = 1e-9;
  const double root = std::sqrt(front.sum_of_squares);
  if (exponent == Exponent::infinite) return static_cast<double>(front.max) + kTieBreak * root;
  return exponent == Exponent::one ? front.sum : root;
}

Candidate scored_candidate(Workspace& workspace, MarkedElements order, const Problem& problem) {
  const Word node_count = problem.node_count;
  ElementFile& elements = order.elements;
  Spool& first_uses = order.first_uses;
  if (first_uses.empty()) first_uses = mark_first_uses(workspace, elements, node_count);
  const auto backwards = [&](auto visit) {
    BackwardReader reader(workspace, elements);
    for (Record element; reader.next(element);) visit(element);
  };
  Scorer scorer(workspace);
  std::optional<BitWriter> last_uses;
  if (marks_last_uses(problem)) last_uses.emplace(workspace);
  {
    // Seen from the end, a node enters the front at its last use and leaves at its first.
    BackwardBits leaves(workspace, first_uses);
    FirstMeetings enters(workspace, node_count, workspace.spare(3), [&](auto visit) {
      backwards([&](Record element) { std::for_each(element.rbegin(), element.rend() - 1, visit); });
    });
    backwards([&](Record element) {
      NodeTally entering;
      NodeTally leaving;
      for (std::size_t at = element.size() - 1; at != 0; --at) {
        const Word node = element[at];
        const Word weight = problem.weights.of(node);
        const bool is_last_use = enters.is_first(node);
        if (last_uses) last_uses->push(is_last_use);
        entering.add_if(is_last_use, weight);
        leaving.add_if(leaves.pop(), weight);
      }
      scorer.assemble(element_index(element), entering, leaving);
    });
  }
  Candidate result = scorer.finish(std::move(elements), std::move(first_uses));
  if (last_uses) result.last_uses = last_uses->finish();
  result.scores = reversed(workspace, result.scores);
  return result;
}

LevelStarts level_starts_along(Workspace& workspace, const Candidate& order) {
  std::uint64_t before = 0;
  std::uint64_t first = 0;
  std::uint64_t size = 0;
  Record record;
  for (Reader scores(workspace, order.scores); scores.next(record);
       before += ComponentScore::from(record).size) {
    if (ComponentScore::from(record).size <= size) continue;
    size = ComponentScore::from(record).size;
    first = before;
  }
  LevelStarts starts{};
  Reader elements(workspace, order.elements);
  std::uint64_t read = 0;
  for (std::size_t at = 0; at < starts.size(); ++at) {
    while (read <= first + size * tuning::kLevelStartPercents[at] / 100 && elements.next(record)) ++read;
    if (workspace.ok()) starts[at] = element_index(record);
  }
  return starts;
}

bool BestSoFar::offer(Candidate candidate) {
  if (empty()) {
    best_ = std::move(candidate);
    return true;
  }
  const bool opposed = first_component(workspace_, candidate) != first_component(workspace_, best_);
  const ComponentScores turned_scores = opposed ? reversed(workspace_, candidate.scores) : Spool();
  bool wins = false;
  bool loses = false;
  pair_scores(workspace_, best_.scores, opposed ? turned_scores : candidate.scores,
              [&](const ComponentScore& held, const ComponentScore& rival) {
                wins = wins || cost_of(rival.front, exponent_) < cost_of(held.front, exponent_);
                loses = loses || cost_of(rival.front, exponent_) > cost_of(held.front, exponent_);
              });
  if (!wins) return false;
  if (!loses) {
    best_ = std::move(candidate);
    return true;
  }
  if (opposed) {
    candidate.elements = reversed(workspace_, candidate.elements);
    candidate.scores = reversed(workspace_, candidate.scores);
  }
  splice(candidate);
  return false;
}

void BestSoFar::splice(const Candidate& rival) {
  Reader held_elements(workspace_, std::move(best_.elements));
  Reader rival_elements(workspace_, rival.elements);
  Writer elements(workspace_);
  Writer scores(workspace_);
  FrontFigures whole;
  pair_scores(
      workspace_, best_.scores, rival.scores, [&](const ComponentScore& held, const ComponentScore& other) {
        const bool replaced = cost_of(other.front, exponent_) < cost_of(held.front, exponent_);
        Record old_element;
        Record new_element;
        for (Word left = held.size;
             left != 0 && held_elements.next(old_element) && rival_elements.next(new_element); --left) {
          elements.put(replaced ? new_element : old_element);
        }
        (replaced ? other : held).put(scores);
        whole.include((replaced ? other : held).front);
      });
  // Scores count no nodes, so those of the largest front are taken to weigh as much as before.
  const Word most_nodes =
      low_word(whole.max * best_.most_nodes / std::max<std::uint64_t>(best_.whole.max, 1));
  best_ = {elements.finish(), scores.finish(), whole, {}, most_nodes};
}

}  // namespace rf
