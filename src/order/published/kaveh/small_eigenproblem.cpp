// The only file that sees Eigen. Its matrices have a fixed size, and so need no heap.

#include "order/published/kaveh/small_eigenproblem.h"

#define EIGEN_NO_IO
#define EIGEN_NO_MALLOC
#define EIGEN_DONT_VECTORIZE
#include <Eigen/Eigenvalues>
#include <cmath>

namespace rf {
namespace {

constexpr int kSize = kMostRitzVectors;
// Among vectors of length 1, a combination whose square is below this is rounding error.
constexpr double kDependent = 1e-10;

using Matrix = Eigen::Matrix<double, kSize, kSize>;
using Solver = Eigen::SelfAdjointEigenSolver<Matrix>;

Matrix scaled(const SmallMatrix& lower, const SmallVector& scales) {
  Matrix matrix;
  for (unsigned row = 0; row < kMostRitzVectors; ++row) {
    for (unsigned column = 0; column <= row; ++column)
      matrix(row, column) = matrix(column, row) = lower[row][column] * scales[row] * scales[column];
  }
  return matrix;
}

}  // namespace

SmallVector lowest_mode(const SmallMatrix& a, const SmallMatrix& b) {
  SmallVector scales{};
  for (unsigned at = 0; at < kMostRitzVectors; ++at)
    scales[at] = b[at][at] > 0 ? 1 / std::sqrt(b[at][at]) : 0;

  const Solver gram(scaled(b, scales));
  const auto is_kept = [&](int at) { return gram.eigenvalues()(at) > kDependent; };
  Matrix basis = gram.eigenvectors();
  for (int at = 0; at < kSize; ++at) basis.col(at) *= is_kept(at) ? 1 / std::sqrt(gram.eigenvalues()(at)) : 0;

  const Matrix image = scaled(a, scales).lazyProduct(basis);
  Matrix reduced = basis.transpose().lazyProduct(image);
  // A direction that is left out gets an eigenvalue above all others.
  const double above_all = 2 * reduced.trace() + 1;
  for (int at = 0; at < kSize; ++at) {
    if (!is_kept(at)) reduced(at, at) = above_all;
  }

  const Solver modes(reduced);
  SmallVector weights{};
  for (unsigned at = 0; at < kMostRitzVectors; ++at)
    weights[at] = scales[at] * basis.row(at).dot(modes.eigenvectors().col(0));
  return weights;
}

}  // namespace rf
