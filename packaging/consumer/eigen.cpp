// Has Eigen's solvers use the ordering classes. Any permutation gives a small residual, even one that is the
// wrong way round, so the size of each factor is compared with that under Eigen's own ordering.

#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>
#include <Eigen/SparseQR>
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <numeric>
#include <random>
#include <refront/eigen.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

template <class Index>
using Sparse = Eigen::SparseMatrix<double, Eigen::ColMajor, Index>;
using Entries = std::vector<Eigen::Triplet<double>>;

void expect(bool holds, const std::string& claim) {
  if (!holds) throw std::runtime_error("it is not so that " + claim);
}

// The five-point Laplacian on a square, with its nodes in a random order.
Entries laplacian(int side) {
  std::vector<int> row_of(static_cast<std::size_t>(side * side));
  std::iota(row_of.begin(), row_of.end(), 0);
  std::shuffle(row_of.begin(), row_of.end(), std::mt19937(1));
  Entries entries;
  const auto join = [&](int node, int other) {
    entries.emplace_back(row_of[node], row_of[other], -1);
    entries.emplace_back(row_of[other], row_of[node], -1);
  };
  for (int node = 0; node < side * side; ++node) {
    entries.emplace_back(row_of[node], row_of[node], 4);
    if (node % side != 0) join(node, node - 1);
    if (node >= side) join(node, node - side);
  }
  return entries;
}

template <class Index>
Sparse<Index> matrix_of(const Entries& entries, int rows, int columns) {
  Sparse<Index> matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

template <class Solver, class Matrix>
void expect_solution(const Solver& solver, const Matrix& matrix, const std::string& name) {
  expect(solver.info() == Eigen::Success, name + " factorizes the matrix");
  const Eigen::VectorXd load = matrix * Eigen::VectorXd::LinSpaced(matrix.cols(), 1, 2);
  const Eigen::VectorXd solution = solver.solve(load);
  expect((matrix * solution - load).norm() < 1e-10 * load.norm(), name + " leaves a small residual");
}

// The inverse of a good order gives several times the entries.
void expect_like_size(const std::string& name, Eigen::Index ours, Eigen::Index theirs) {
  std::printf("%s: %td entries in the factor, and %td with Eigen's ordering\n", name.c_str(), ours, theirs);
  expect(ours * 4 <= theirs * 5, name + " has a small factor");
}

template <class Index>
void check_cholesky(const std::string& name) {
  const Sparse<Index> matrix = matrix_of<Index>(laplacian(60), 3600, 3600);
  const Eigen::SimplicialLDLT<Sparse<Index>, Eigen::Lower, refront::EigenOrdering<Index>> ours(matrix);
  const Eigen::SimplicialLDLT<Sparse<Index>, Eigen::Lower, Eigen::AMDOrdering<Index>> theirs(matrix);
  expect_solution(ours, matrix, name);
  expect_like_size(name, ours.matrixL().nestedExpression().nonZeros(),
                   theirs.matrixL().nestedExpression().nonZeros());
}

void check_lu() {
  const Sparse<int> matrix = matrix_of<int>(laplacian(40), 1600, 1600);
  const Eigen::SparseLU<Sparse<int>, refront::EigenColumnOrdering<int>> ours(matrix);
  const Eigen::SparseLU<Sparse<int>, Eigen::COLAMDOrdering<int>> theirs(matrix);
  expect_solution(ours, matrix, "SparseLU");
  expect_like_size("SparseLU", ours.nnzL() + ours.nnzU(), theirs.nnzL() + theirs.nnzU());
}

// Eigen's own R also stores the rounding errors where entries cancel, and those hide the effect of the order.
// The true R is the Cholesky factor of the normal equations.
template <class Solver>
Eigen::Index entries_of_r(const Solver& solver, const Sparse<int>& matrix) {
  const Sparse<int> ordered = matrix * solver.colsPermutation();
  const Eigen::SimplicialLDLT<Sparse<int>, Eigen::Lower, Eigen::NaturalOrdering<int>> cholesky(
      ordered.transpose() * ordered);
  return cholesky.matrixL().nestedExpression().nonZeros();
}

void check_qr() {
  Entries entries = laplacian(20);
  for (int extra = 0; extra < 50; ++extra) entries.emplace_back(400 + extra, 8 * extra, 1);
  const Sparse<int> matrix = matrix_of<int>(entries, 450, 400);
  const Eigen::SparseQR<Sparse<int>, refront::EigenColumnOrdering<int>> ours(matrix);
  const Eigen::SparseQR<Sparse<int>, Eigen::COLAMDOrdering<int>> theirs(matrix);
  expect_solution(ours, matrix, "SparseQR");
  expect_like_size("SparseQR", entries_of_r(ours, matrix), entries_of_r(theirs, matrix));
}

struct SaddlePointOrdering : refront::EigenOrdering<int> {
  SaddlePointOrdering() { job().set("constraints", "after"); }
};

// SimplicialLDLT does not pivot, so it fails if it meets a constraint before the rows that it ties.
void check_saddle_point() {
  Entries entries = laplacian(20);
  for (int tie = 0; tie < 50; ++tie) {
    entries.emplace_back(400 + tie, 2 * tie, 1);
    entries.emplace_back(400 + tie, 2 * tie + 1, -1);
    entries.emplace_back(400 + tie, 400 + tie, 0);
  }
  const Sparse<int> matrix = matrix_of<int>(entries, 450, 450).selfadjointView<Eigen::Lower>();
  const Eigen::SimplicialLDLT<Sparse<int>, Eigen::Lower, SaddlePointOrdering> solver(matrix);
  expect_solution(solver, matrix, "SimplicialLDLT with constraints");
}

template <class Ordering, class Matrix>
std::vector<std::int64_t> order_of(const Matrix& matrix) {
  typename Ordering::PermutationType permutation;
  Ordering()(matrix, permutation);
  return {permutation.indices().begin(), permutation.indices().end()};
}

template <class Ordering>
void check_storage_and_small_cases() {
  const Sparse<int> matrix = matrix_of<int>(laplacian(12), 144, 144);
  Sparse<int> loose = matrix;
  loose.reserve(Eigen::VectorXi::Constant(144, 3));
  expect(!loose.isCompressed() && order_of<Ordering>(loose) == order_of<Ordering>(matrix),
         "room between the columns changes nothing");
  const Eigen::SparseMatrix<double, Eigen::RowMajor, std::int64_t> by_rows = matrix;
  expect(order_of<Ordering>(by_rows) == order_of<Ordering>(matrix), "storage by rows changes nothing");

  for (const int size : {0, 1, 5}) {
    std::vector<std::int64_t> all(static_cast<std::size_t>(size));
    std::iota(all.begin(), all.end(), 0);
    Sparse<int> small(size, size);
    expect(std::ranges::is_permutation(order_of<Ordering>(small), all), "a matrix of zeros has an order");
    small.setIdentity();
    expect(std::ranges::is_permutation(order_of<Ordering>(small), all), "a diagonal matrix has an order");
  }
}

void check_view_of_triangle() {
  using Ordering = refront::EigenOrdering<int>;
  const Sparse<int> matrix = matrix_of<int>(laplacian(12), 144, 144);
  expect(order_of<Ordering>(matrix.selfadjointView<Eigen::Lower>()) == order_of<Ordering>(matrix),
         "a view of a triangle has the order of the whole");
}

}  // namespace

int main() {
  try {
    check_cholesky<int>("SimplicialLDLT");
    check_cholesky<std::int64_t>("SimplicialLDLT with 64-bit indices");
    check_storage_and_small_cases<refront::EigenOrdering<int>>();
    check_view_of_triangle();
    check_saddle_point();
    check_lu();
    check_qr();
    check_storage_and_small_cases<refront::EigenColumnOrdering<std::int64_t>>();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
