#include "mesh/weights.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "mesh/lifetimes.h"
#include "mesh/mesh.h"
#include "mesh/wavefront_meter.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// Eliminating a node from a front of s nodes becomes `unit` eliminations, from fronts of unit * s - j for
// j from 0. This is the sum of their squares, given the count, the sum and the sum of squares of s.
double scaled_squares(double count, double sum, double squares, double unit) {
  return unit * unit * (unit * squares - (unit - 1) * sum) + count * (unit - 1) * unit * (2 * unit - 1) / 6;
}

// Half a word holds any count, and twice as many of those stay in the cache.
struct LookUpCount {
  using Cell = std::uint16_t;
  static constexpr bool kTakesValue = false;
  static constexpr bool kNotesNothing = true;
  static void note(Cell& /*cell*/, Word /*value*/) {}
  static Word reply(Cell& cell, Word /*value*/) { return cell; }
};

FrontFigures weighted_front(Workspace& workspace, const ElementFile& elements, Word node_count,
                            const Spool& dof_counts) {
  Lifetimes lifetimes(workspace, elements, node_count, workspace.spare(4) / 4);
  KeyedTable<LookUpCount> counts(workspace, node_count, workspace.spare(3), &dof_counts);
  if (!counts.resident()) {
    uses_forwards(workspace, elements)([&](Word node) { counts.request(node); });
    counts.resolve();
  }
  FrontMeter meter;
  Reader reader(workspace, elements);
  for (Record element; reader.next(element);) {
    Word entering = 0;
    Word leaving = 0;
    for (const Word node : element_nodes(element)) {
      const Word use = lifetimes.next_use(node);
      const Word count = counts.reply(node);
      entering += count * (use & Lifetimes::kFirstUse);
      leaving += count * (use / Lifetimes::kLastUse);
    }
    meter.assemble(entering, leaving);
  }
  return meter.figures();
}

// The elements with kNoWord in place of each node that has no unknowns. Empty if all have some.
ElementFile without_weightless(Workspace& workspace, const ElementFile& elements, const Spool& dof_counts) {
  Writer names(workspace);
  bool has_weightless = false;
  Word node = 0;
  for (Reader counts(workspace, dof_counts); !counts.done(); ++node) {
    const bool is_weightless = counts.pop() == 0;
    has_weightless = has_weightless || is_weightless;
    names.push(is_weightless ? kNoWord : node);
  }
  return has_weightless ? with_nodes_renamed(workspace, elements, names.finish()) : ElementFile();
}

// For each node, the least among itself and its neighbours that have unknowns.
Spool least_neighbours(Workspace& workspace, const ElementFile& elements, const Spool& dof_counts) {
  const ElementFile weighted = without_weightless(workspace, elements, dof_counts);
  Reader reader(workspace, weighted.empty() ? elements : weighted);
  Writer leasts(workspace);
  KeyedTable<KeepGreatest> reaches(workspace, low_word(dof_counts.words()), workspace.spare());
  for (Record element; reader.next(element);) {
    Word least = kNoWord;
    for (const Word node : element_nodes(element)) least = std::min(least, node);
    for (const Word node : element_nodes(element)) {
      if (node != kNoWord) reaches.request(node, node - least);
    }
  }
  reaches.drain([&](Word node, Word reach) { leasts.push(node - reach); });
  return leasts.finish();
}

// The farthest that the row of an unknown reaches to the left of the diagonal.
Word longest_reach(Workspace& workspace, const Spool& leasts, const Spool& dof_counts) {
  Writer first_unknowns(workspace);
  Word end = 0;
  for (Reader counts(workspace, dof_counts); !counts.done(); end += counts.pop()) first_unknowns.push(end);
  Reader first_columns(workspace, look_up(workspace, leasts, first_unknowns.finish()));
  Word width = 1;
  end = 0;
  for (Reader counts(workspace, dof_counts); !counts.done();) {
    end += counts.pop();
    width = std::max(width, end - first_columns.pop());
  }
  return width - 1;
}

// All the rows of a node start in the first column of its least neighbour.
MatrixFigures weighted_matrix(Workspace& workspace, const ElementFile& elements, const Spool& dof_counts) {
  Spool leasts = least_neighbours(workspace, elements, dof_counts);
  WavefrontMeter meter;
  meter.note_reach(longest_reach(workspace, leasts, dof_counts));
  Reader least_reader(workspace, std::move(leasts));
  Reader rows(workspace, dof_counts);
  Reader columns(workspace, dof_counts);
  KeyedTable<AddUp> starting(workspace, low_word(dof_counts.words()), workspace.spare());
  while (!least_reader.done()) starting.request(least_reader.pop(), rows.pop());
  starting.drain([&](Word /*node*/, Word rows_starting) {
    for (Word left = columns.pop(); left != 0; --left) meter.pass_column(std::exchange(rows_starting, 0));
  });
  return meter.figures();
}

}  // namespace

MatrixFigures scaled(const MatrixFigures& matrix, std::uint64_t rows, std::uint64_t unit) {
  if (unit == 1 || rows == 0) return matrix;
  const auto count = static_cast<double>(rows);
  const auto factor = static_cast<double>(unit);
  const double squares = scaled_squares(count, static_cast<double>(matrix.profile),
                                        matrix.wavefront_rms * matrix.wavefront_rms * count, factor);
  const std::uint64_t profile = unit * unit * matrix.profile - rows * unit * (unit - 1) / 2;
  return {.bandwidth = unit * matrix.bandwidth,
          .profile = profile,
          .wavefront_max = unit * matrix.wavefront_max,
          .wavefront_mean = static_cast<double>(profile) / (count * factor),
          .wavefront_rms = std::sqrt(squares / (count * factor))};
}

Weights factored_weights(Workspace& workspace, Spool counts) {
  Word unit = 0;
  Word least = kNoWord;
  Word greatest = 0;
  for (Reader reader(workspace, counts); !reader.done();) {
    const Word count = reader.pop();
    unit = std::gcd(unit, count);
    least = std::min(least, count);
    greatest = std::max(greatest, count);
  }
  if (least >= greatest) return {unit, {}};
  Writer dof_counts(workspace);
  for (Reader reader(workspace, std::move(counts)); !reader.done();) dof_counts.push(reader.pop() / unit);
  return {unit, dof_counts.finish()};
}

Weights reordered(Workspace& workspace, const Weights& weights, const Permutation& node_key) {
  return {weights.unit, weights.uniform() ? Spool() : look_up(workspace, node_key, weights.dof_counts)};
}

std::uint64_t count_unknowns(Workspace& workspace, const Weights& weights, Word node_count) {
  RF_ASSERT(weights.uniform() || weights.dof_counts.words() == node_count || !workspace.ok());
  std::uint64_t dof_counts = weights.uniform() ? node_count : 0;
  for (Reader reader(workspace, weights.dof_counts); !reader.done();) dof_counts += reader.pop();
  return dof_counts * weights.unit;
}

Status check_unknowns(Workspace& workspace, const Weights& weights, Word node_count) {
  const std::uint64_t unknowns = count_unknowns(workspace, weights, node_count);
  if (unknowns == 0 && node_count != 0) {
    return workspace.fail(Code::bad_input, "no node has any unknowns; check --dof and --weights");
  }
  if (unknowns > kMaxCount) {
    return workspace.fail(Code::bad_input, "there are ", unknowns, " unknowns in all; the limit is ",
                          kMaxCount);
  }
  return workspace.status();
}

FrontFigures scaled(const FrontFigures& front, Word unit) {
  if (unit == 1 || front.eliminated == 0) return front;
  const auto count = static_cast<double>(front.eliminated);
  const double factor = unit;
  const double squares = scaled_squares(count, front.sum, front.sum_of_squares, factor);
  return {.max = unit * front.max,
          .rms = std::sqrt(squares / (count * factor)),
          .sum = factor * (factor * front.sum - count * (factor - 1) / 2),
          .sum_of_squares = squares,
          .eliminated = unit * front.eliminated};
}

FrontFigures measure_front(Workspace& workspace, const ElementFile& elements, Word node_count,
                           const Weights& weights) {
  if (weights.uniform()) return scaled(measure_front(workspace, elements, node_count), weights.unit);
  return scaled(weighted_front(workspace, elements, node_count, weights.dof_counts), weights.unit);
}

MatrixFigures measure_matrix(Workspace& workspace, const ElementFile& elements, Word node_count,
                             const Weights& weights) {
  if (weights.uniform())
    return scaled(measure_matrix(workspace, elements, node_count), node_count, weights.unit);
  const std::uint64_t rows = count_unknowns(workspace, weights, node_count) / weights.unit;
  return scaled(weighted_matrix(workspace, elements, weights.dof_counts), rows, weights.unit);
}

Figures measure(Workspace& workspace, const ElementFile& elements, Word node_count, const Weights& weights,
                bool is_matrix) {
  if (weights.uniform() && !is_matrix) {
    Figures figures = measure(workspace, elements, node_count);
    figures.front = scaled(figures.front, weights.unit);
    figures.matrix = scaled(figures.matrix, node_count, weights.unit);
    figures.unknowns *= weights.unit;
    return figures;
  }
  return {.nodes = node_count,
          .elements = is_matrix ? 0 : elements.records(),
          .front = is_matrix ? FrontFigures() : measure_front(workspace, elements, node_count, weights),
          .matrix = measure_matrix(workspace, elements, node_count, weights),
          .is_matrix = is_matrix,
          .unknowns = count_unknowns(workspace, weights, node_count)};
}

}  // namespace rf
