#include "mesh/weights.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "mesh/dof_expansion.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// Eliminating a node from a front of s nodes becomes `unit` eliminations, from fronts of unit * s - j for
// j from 0. This is the sum of their squares, given the count, the sum and the sum of squares of s.
double scaled_squares(double count, double sum, double squares, double unit) {
  return unit * unit * (unit * squares - (unit - 1) * sum) + count * (unit - 1) * unit * (2 * unit - 1) / 6;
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
  const DofMesh dofs = expand_dofs(workspace, elements, weights.dof_counts, DofForm::elements);
  return scaled(measure_front(workspace, dofs.elements, dofs.count), weights.unit);
}

MatrixFigures measure_matrix(Workspace& workspace, const ElementFile& elements, Word node_count,
                             const Weights& weights) {
  if (weights.uniform())
    return scaled(measure_matrix(workspace, elements, node_count), node_count, weights.unit);
  const DofMesh dofs = expand_dofs(workspace, elements, weights.dof_counts, DofForm::blocks);
  return scaled(measure_matrix(workspace, dofs.elements, dofs.count), dofs.count, weights.unit);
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
