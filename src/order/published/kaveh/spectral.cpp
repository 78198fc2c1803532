#include "order/published/kaveh/spectral.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/hash.h"
#include "order/published/kaveh/small_eigenproblem.h"

namespace rf {
namespace {

using Vector = std::span<double>;

constexpr std::size_t kVectors = kMostRitzVectors + 1;
constexpr std::size_t kBytesPerVertex = kVectors * sizeof(double) + 2 * sizeof(Word);
// The residual at which to stop, as a share of the eigenvalue.
constexpr double kTolerance = 1e-3;
constexpr Word kMostSteps = 5000;
// The length of the noise that is added to a first guess of length 1, roughly.
constexpr double kNoise = 1e-2;

double dot(Vector left, Vector right) {
  return std::transform_reduce(left.begin(), left.end(), right.begin(), 0.0);
}

// Makes a vector orthogonal to the Laplacian's first eigenvector, which is constant.
void remove_mean(Vector vector) {
  const double mean = std::reduce(vector.begin(), vector.end()) / static_cast<double>(vector.size());
  for (double& entry : vector) entry -= mean;
}

// The Laplacian of one component at a time, and room for vectors. Rows go level by level from the starting
// vertex, so that a product stays in the cache however the input is numbered.
class Laplacian {
 public:
  explicit Laplacian(GraphTask& task)
      : task_(task),
        row_of_(task.context, task.graph.size(), "the Laplacian"),
        starts_(task.context, task.graph.size() + 1, Word{0}, "the Laplacian"),
        columns_(task.context, task.graph.arc_count(), "the Laplacian"),
        vectors_(task.context, std::uint64_t{task.graph.size()} * kVectors, "the vectors") {}

  // Leaves the task's levels rooted at the vertex of row 0.
  bool next_component() {
    if (!task_.next_component()) return false;
    const Word start = task_.starting_vertex();
    if (!task_.context.ok()) return false;
    task_.levels.build(start);
    std::ranges::copy(task_.levels.vertices(), task_.component().begin());
    size_ = 0;
    for (const Word vertex : task_.component()) row_of_[vertex] = size_++;
    Word filled = 0;
    for (const Word vertex : task_.component()) {
      for (const Word neighbour : task_.graph.neighbours(vertex)) columns_[filled++] = row_of_[neighbour];
      starts_[row_of_[vertex] + 1] = filled;
    }
    return true;
  }

  [[nodiscard]] Word size() const { return size_; }
  [[nodiscard]] Word degree(Word row) const { return starts_[row + 1] - starts_[row]; }
  Vector vector(std::size_t number) { return {vectors_.data() + number * size_, size_}; }

  [[nodiscard]] double sum_around(Word row, Vector vector) const {
    double sum = 0;
    for (Word at = starts_[row]; at < starts_[row + 1]; ++at) sum += vector[columns_[at]];
    return sum;
  }
  void multiply(Vector vector, Vector product) const {
    for (Word row = 0; row < size_; ++row) product[row] = degree(row) * vector[row] - sum_around(row, vector);
  }

  // An eigenvector's sign is free: the starting vertex goes to the lower end. Ties go by row.
  void order_by(Vector vector) {
    const double sign = vector[0] > 0 ? -1 : 1;
    std::ranges::sort(task_.component(), {}, [&](Word vertex) {
      return std::pair(sign * vector[row_of_[vertex]], row_of_[vertex]);
    });
  }

 private:
  GraphTask& task_;
  Buffer<Word> row_of_;
  Buffer<Word> starts_;
  Buffer<Word> columns_;
  Buffer<double> vectors_;
  Word size_ = 0;
};

// Fills vectors 0 to 4.
void find_graph_parameters(GraphTask& task, Laplacian& laplacian) {
  for (Word row = 0; row < laplacian.size(); ++row) laplacian.vector(0)[row] = laplacian.degree(row);
  for (const std::size_t weighted : {1U, 2U}) {
    for (Word row = 0; row < laplacian.size(); ++row)
      laplacian.vector(weighted)[row] = laplacian.sum_around(row, laplacian.vector(weighted - 1));
  }
  const auto distance = [&](Word vertex) { return task.levels.level_of(vertex); };
  std::ranges::transform(task.component(), laplacian.vector(3).begin(), distance);
  task.levels.build(least_degree(task.graph, task.levels.last_level()));
  std::ranges::transform(task.component(), laplacian.vector(4).begin(), distance);
}

// Equations 7-28 to 7-32. The result has length 1, and is the last of the Laplacian's vectors.
Vector ritz_vector(GraphTask& task, Laplacian& laplacian) {
  find_graph_parameters(task, laplacian);
  const Vector result = laplacian.vector(kMostRitzVectors);
  SmallMatrix a{};
  SmallMatrix b{};
  for (std::size_t i = 0; i < kMostRitzVectors; ++i) {
    remove_mean(laplacian.vector(i));
    laplacian.multiply(laplacian.vector(i), result);
    for (std::size_t j = 0; j <= i; ++j) {
      a[i][j] = dot(result, laplacian.vector(j));
      b[i][j] = dot(laplacian.vector(i), laplacian.vector(j));
    }
  }
  const SmallVector weights = lowest_mode(a, b);
  std::ranges::fill(result, 0);
  for (std::size_t i = 0; i < kMostRitzVectors; ++i) {
    for (Word row = 0; row < laplacian.size(); ++row) result[row] += weights[i] * laplacian.vector(i)[row];
  }
  return result;
}

// Turns `x`, which is from `ritz_vector`, into the Fiedler vector. Each step takes the best combination of x,
// its scaled residual w and the step before, p. False if the steps run out.
bool converge(Context& context, Laplacian& laplacian, Vector x) {
  const Vector w = laplacian.vector(0);
  const Vector p = laplacian.vector(1);
  const Vector lx = laplacian.vector(2);
  const Vector lw = laplacian.vector(3);
  const Vector lp = laplacian.vector(4);
  // On a symmetric mesh the guess may be orthogonal to the answer, and would stay so.
  const double noise = kNoise / std::sqrt(laplacian.size());
  for (Word row = 0; row < laplacian.size(); ++row) x[row] += noise * high_word(mix64(row + 1)) / kNoWord;
  remove_mean(x);
  laplacian.multiply(x, lx);
  std::ranges::fill(p, 0);
  std::ranges::fill(lp, 0);

  for (Word step = 0; step < kMostSteps && context.poll(); ++step) {
    const double square = dot(x, x);
    const double energy = dot(x, lx);
    const double eigenvalue = energy / square;
    for (Word row = 0; row < laplacian.size(); ++row) w[row] = lx[row] - eigenvalue * x[row];
    if (std::sqrt(dot(w, w) / square) <= kTolerance * eigenvalue) return true;
    for (Word row = 0; row < laplacian.size(); ++row) w[row] /= laplacian.degree(row);
    remove_mean(w);
    laplacian.multiply(w, lw);
    const SmallVector weights =
        lowest_mode({{{energy}, {dot(w, lx), dot(w, lw)}, {dot(p, lx), dot(p, lw), dot(p, lp)}}},
                    {{{square}, {dot(w, x), dot(w, w)}, {dot(p, x), dot(p, w), dot(p, p)}}});
    for (Word row = 0; row < laplacian.size(); ++row) {
      p[row] = weights[1] * w[row] + weights[2] * p[row];
      lp[row] = weights[1] * lw[row] + weights[2] * lp[row];
      x[row] = weights[0] * x[row] + p[row];
      lx[row] = weights[0] * lx[row] + lp[row];
    }
  }
  return !context.ok();
}

void by_ritz_vector(GraphTask& task) {
  for (Laplacian laplacian(task); laplacian.next_component();)
    laplacian.order_by(ritz_vector(task, laplacian));
}

void by_fiedler_vector(GraphTask& task) {
  bool converged = true;
  for (Laplacian laplacian(task); laplacian.next_component();) {
    const Vector vector = ritz_vector(task, laplacian);
    converged = converge(task.context, laplacian, vector) && converged;
    laplacian.order_by(vector);
  }
  if (!converged) task.context.warn("the Fiedler vector is still approximate after ", kMostSteps, " steps");
}

}  // namespace

const GraphMethod kFiedler{Vertices::nodes, kBytesPerVertex, sizeof(Word), by_fiedler_vector};

const GraphMethod kRitz{Vertices::nodes, kBytesPerVertex, sizeof(Word), by_ritz_vector};

}  // namespace rf
