// Ordering classes for Eigen's sparse solvers, in C++20. Failures throw refront::Error.
//
//   Eigen::SimplicialLDLT<Matrix, Eigen::Lower, refront::EigenOrdering<Matrix::StorageIndex>> cholesky;
//   Eigen::SparseLU<Matrix, refront::EigenColumnOrdering<Matrix::StorageIndex>> lu;
//
// A solver constructs its own ordering, so to set options, derive a class whose constructor calls job().set.
#ifndef REFRONT_EIGEN_HPP
#define REFRONT_EIGEN_HPP

#include <Eigen/SparseCore>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <refront/refront.hpp>
#include <vector>

namespace refront {
namespace detail {

// Indices pass through arrays of this length, so that no copy grows with the matrix.
inline constexpr std::size_t kEigenPiece = 1 << 12;

// The entries alone would not show empty rows at the end.
inline void add_empty_rows(Job& job, std::size_t count) {
  for (std::size_t done = 0; done < count; done += kEigenPiece)
    job.add_rows(std::vector<std::int32_t>(std::min(count - done, kEigenPiece) + 1), {});
}

// Leaves out the entries for which `counts(row, column, value)` is false.
template <class Matrix, class Filter>
void add_eigen_entries(Job& job, const Matrix& matrix, Filter counts) {
  std::vector<std::int32_t> rows;
  std::vector<std::int32_t> columns;
  for (Eigen::Index outer = 0; outer < matrix.outerSize(); ++outer) {
    for (typename Matrix::InnerIterator entry(matrix, outer); entry; ++entry) {
      if (!counts(entry.row(), entry.col(), entry.value())) continue;
      rows.push_back(static_cast<std::int32_t>(entry.row()));
      columns.push_back(static_cast<std::int32_t>(entry.col()));
      if (rows.size() < kEigenPiece) continue;
      job.add_entries(rows, columns);
      rows.clear();
      columns.clear();
    }
  }
  job.add_entries(rows, columns);
}

// Calls `place(column, position)` for each column of `matrix`, with its position in the new order.
template <class Matrix, class Filter, class Place>
void order_eigen_columns(Job& job, const Matrix& matrix, Filter counts, Place place) {
  if (std::max(matrix.rows(), matrix.cols()) > INT32_MAX)
    throw Error(REFRONT_BAD_INPUT, "the matrix has 2^31 rows or columns, or more");
  if (matrix.cols() == 0) return;
  job.begin(static_cast<std::int32_t>(matrix.cols()));
  add_empty_rows(job, static_cast<std::size_t>(matrix.rows()));
  add_eigen_entries(job, matrix, counts);
  job.order();
  std::vector<std::int32_t> piece(kEigenPiece);
  for (std::int32_t position = 0; position < matrix.cols();) {
    for (const std::int32_t column : job.read_node_order(piece)) place(column, position++);
  }
}

}  // namespace detail

// Takes the place of Eigen::AMDOrdering in SimplicialLLT and SimplicialLDLT. It orders the pattern of a
// square matrix plus its transpose for little fill. As there, `permutation.indices()` lists the old rows in
// the new order.
template <class StorageIndex>
class EigenOrdering {
 public:
  using PermutationType = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, StorageIndex>;

  EigenOrdering() { job_.set("minimize", "fill"); }

  Job& job() { return job_; }

  template <class Matrix>
  void operator()(const Matrix& matrix, PermutationType& permutation) {
    if (matrix.rows() != matrix.cols()) throw Error(REFRONT_BAD_INPUT, "the matrix is not square");
    using Scalar = typename Matrix::Scalar;
    // The option "constraints" must not take a stored zero for a pivot.
    const auto counts = [](Eigen::Index row, Eigen::Index column, const Scalar& value) {
      return row != column || value != Scalar(0);
    };
    permutation.resize(matrix.cols());
    detail::order_eigen_columns(job_, matrix, counts, [&](std::int32_t column, std::int32_t position) {
      permutation.indices()(position) = static_cast<StorageIndex>(column);
    });
  }

  template <class Matrix, unsigned int Triangle>
  void operator()(const Eigen::SparseSelfAdjointView<Matrix, Triangle>& view, PermutationType& permutation) {
    const Eigen::SparseMatrix<typename Matrix::Scalar, Eigen::ColMajor, StorageIndex> triangle =
        view.matrix().template triangularView<Triangle>();
    (*this)(triangle, permutation);
  }

 private:
  Job job_;
};

// Takes the place of Eigen::COLAMDOrdering in SparseLU and SparseQR. It orders the columns of any matrix for
// little fill, whichever rows become the pivots. As there, `permutation.indices()` gives the new position of
// each old column, which is the inverse of what EigenOrdering gives.
template <class StorageIndex>
class EigenColumnOrdering {
 public:
  using PermutationType = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, StorageIndex>;

  EigenColumnOrdering() {
    job_.set("minimize", "fill");
    job_.set("matrix", "rows");
  }

  Job& job() { return job_; }

  template <class Matrix>
  void operator()(const Matrix& matrix, PermutationType& permutation) {
    const auto counts = [](Eigen::Index /*row*/, Eigen::Index /*column*/, const auto& /*value*/) {
      return true;
    };
    permutation.resize(matrix.cols());
    detail::order_eigen_columns(job_, matrix, counts, [&](std::int32_t column, std::int32_t position) {
      permutation.indices()(column) = static_cast<StorageIndex>(position);
    });
  }

 private:
  Job job_;
};

}  // namespace refront

#endif
