#pragma once

#include <cstdint>
#include <optional>

#include "stream/spool.h"

namespace rf {

// What an order of the elements costs a frontal solver.
struct FrontFigures {
  // The most nodes active just after an element is assembled.
  std::uint64_t max = 0;
  // Over the used nodes, the front just before each is eliminated.
  double rms = 0;
  double sum = 0;
  double sum_of_squares = 0;
  std::uint64_t eliminated = 0;

  // Adds a later component's figures, all but `rms` and `eliminated`.
  void include(const FrontFigures& other) {
    if (other.max > max) max = other.max;
    sum += other.sum;
    sum_of_squares += other.sum_of_squares;
  }
};

// What an order of the nodes costs a band or skyline solver: Everstine's figures, diagonal included.
struct MatrixFigures {
  std::uint64_t bandwidth = 0;
  std::uint64_t profile = 0;
  std::uint64_t wavefront_max = 0;
  double wavefront_mean = 0;
  double wavefront_rms = 0;
};

// What an order of the nodes costs a general sparse solver.
struct FactorFigures {
  // Of the Cholesky factor, diagonal included, with no cancellation.
  std::uint64_t entries = 0;
  // The sum of the squares of the columns' entries.
  double operations = 0;
};

struct Figures {
  std::uint64_t nodes = 0;
  std::uint64_t elements = 0;
  FrontFigures front;
  MatrixFigures matrix;
  // An assembled matrix has no elements and no front.
  bool is_matrix = false;
  // What the figures count: the nodes, unless they have weights.
  std::uint64_t unknowns = nodes;
  // Only where they are asked for.
  std::optional<FactorFigures> factor = std::nullopt;
};

// Follows the front through an assembly.
class FrontMeter {
 public:
  void assemble(Word entering, Word leaving) {
    size_ += entering;
    if (size_ > figures_.max) figures_.max = size_;
    figures_.eliminated += leaving;
    for (; leaving != 0; --leaving, --size_) {
      figures_.sum += size_;
      figures_.sum_of_squares += static_cast<double>(size_) * size_;
    }
  }
  [[nodiscard]] Word size() const { return size_; }
  [[nodiscard]] const FrontFigures& so_far() const { return figures_; }
  [[nodiscard]] FrontFigures figures() const;

 private:
  FrontFigures figures_;
  Word size_ = 0;
};

// `elements` are element records in assembly order.
FrontFigures measure_front(Workspace& workspace, const ElementFile& elements, Word node_count);

// Nodes rank by their index; the order of the elements does not matter.
MatrixFigures measure_matrix(Workspace& workspace, const ElementFile& elements, Word node_count);

// From the column in which each row starts, in any order, and the farthest that a row reaches to the left.
MatrixFigures measure_skyline(Workspace& workspace, Spool first_columns, Word node_count, Word reach);

Figures measure(Workspace& workspace, const ElementFile& elements, Word node_count);

}  // namespace rf
