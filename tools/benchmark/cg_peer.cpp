// Solves a positive definite system by Eigen's conjugate gradients.
//
//   cg_peer MATRIX.mtx jacobi     preconditioned by the diagonal
//   cg_peer MATRIX.mtx natural    by an incomplete Cholesky factor, in the order of the file
//   cg_peer MATRIX.mtx default    by one in the order that Eigen chooses, which is AMD's
//
// It prints JSON: the iterations, and the CPU seconds of making the preconditioner and iterating.

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <cstdio>
#include <ctime>
#include <string>
#include <unsupported/Eigen/SparseExtra>

namespace {

using Matrix = Eigen::SparseMatrix<double>;

constexpr double kRelativeResidual = 1e-8;

// Returns the exit status. The right-hand side is all ones, and so is the same in every order.
template <typename Preconditioner>
int solve_with(const Matrix& matrix) {
  Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper, Preconditioner> solver;
  solver.setTolerance(kRelativeResidual);
  const std::clock_t start = std::clock();
  solver.compute(matrix);
  const Eigen::VectorXd solution = solver.solve(Eigen::VectorXd::Ones(matrix.rows()));
  if (solver.info() != Eigen::Success) {
    std::fputs("The conjugate gradients did not converge\n", stderr);
    return 1;
  }
  std::printf(R"({"iterations": %td, "cpu_seconds": %.3f})", solver.iterations(),
              static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  return 0;
}

}  // namespace

int main(int count, char** arguments) {
  Matrix triangle;
  if (count != 3 || !Eigen::loadMarket(triangle, arguments[1])) return 2;
  // A symmetric file holds the lower triangle.
  const Matrix matrix = triangle.selfadjointView<Eigen::Lower>();
  const std::string preconditioner = arguments[2];
  if (preconditioner == "jacobi") return solve_with<Eigen::DiagonalPreconditioner<double>>(matrix);
  if (preconditioner == "default") return solve_with<Eigen::IncompleteCholesky<double>>(matrix);
  if (preconditioner != "natural") return 2;
  return solve_with<Eigen::IncompleteCholesky<double, Eigen::Lower, Eigen::NaturalOrdering<int>>>(matrix);
}
