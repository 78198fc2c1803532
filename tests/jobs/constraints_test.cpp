// --constraints after, and --first.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "jobs/renumber/renumber.h"
#include "order/objective.h"
#include "order/registry.h"
#include "support/matrices.h"
#include "support/mesh_files.h"

namespace rf::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

struct Job {
  explicit Job(const std::string& text, std::size_t arena_bytes = std::size_t{1} << 20) : rig(arena_bytes) {
    rig.files.content["in"] = text;
    request.input.path = "in";
    request.output.path = "out";
    request.node_key_path = "key";
    request.constraints = ConstraintPlace::after;
    request.options.effort = Effort::fast;
  }
  bool run() { return renumber(rig.workspace, rig.files, request, report).ok(); }
  std::string& file(const std::string& name) { return rig.files.content[name]; }

  Rig rig;
  RenumberRequest request;
  RenumberReport report;
};

// Solves for a vector of ones by elimination without pivoting, and gives the largest residual.
double residual_without_pivoting(const SparseMatrix& matrix) {
  const Word size = matrix.rows;
  std::vector<std::vector<double>> rows(size, std::vector<double>(size + 1));
  for (const auto& [row, column, value] : matrix.entries) {
    rows[row][column] += value;
    rows[row][size] += value;
  }
  for (Word pivot = 0; pivot < size; ++pivot) {
    if (rows[pivot][pivot] == 0) return HUGE_VAL;
    for (Word row = pivot + 1; row < size; ++row) {
      const double factor = rows[row][pivot] / rows[pivot][pivot];
      for (Word column = pivot; factor != 0 && column <= size; ++column)
        rows[row][column] -= factor * rows[pivot][column];
    }
  }
  std::vector<double> solution(size);
  for (Word row = size; row-- != 0;) {
    for (Word column = row + 1; column < size; ++column)
      rows[row][size] -= rows[row][column] * solution[column];
    solution[row] = rows[row][size] / rows[row][row];
  }
  std::vector<double> residuals(size);
  for (const auto& [row, column, value] : matrix.entries) residuals[row] += value * (solution[column] - 1);
  double largest = 0;
  for (const double residual : residuals)
    largest = std::isnan(residual) ? HUGE_VAL : std::max(largest, std::fabs(residual));
  return largest;
}

TEST(Constraints, AStokesMatrixNeedsNoPivotingUnderAnyObjective) {
  const std::string text = matrix_market_text(stokes_matrix(10));
  for (std::size_t at = 0; at < kObjectiveCount; ++at) {
    const auto objective = static_cast<Objective>(at);
    SCOPED_TRACE(row_of(objective).name);
    Job job(text);
    Job free(text);
    job.request.objective = free.request.objective = objective;
    free.request.constraints = ConstraintPlace::anywhere;
    ASSERT_TRUE(job.run() && free.run()) << job.rig.message();
    EXPECT_LT(residual_without_pivoting(parsed_matrix(job.file("out"))), 1e-12);
    // On this grid a line of velocities takes the pressures on both its sides with it, which doubles it.
    EXPECT_LT(row_of(objective).figure(job.report.after), 2.5 * row_of(objective).figure(free.report.after));
    if (objective == Objective::fill) {
      EXPECT_GT(residual_without_pivoting(parsed_matrix(free.file("out"))), 1);
    }
  }
}

TEST(Constraints, HoldForEveryMethodAndInReverse) {
  const std::string text = matrix_market_text(stokes_matrix(5));
  for (const Method& method : all_methods()) {
    if (method.is_rectangular) continue;
    for (const bool reverse : {false, true}) {
      Job job(text);
      job.request.method = &method;
      job.request.reverse = reverse;
      ASSERT_TRUE(job.run()) << method.name << job.rig.message();
      EXPECT_LT(residual_without_pivoting(parsed_matrix(job.file("out"))), 1e-12) << method.name;
    }
  }
}

TEST(Constraints, AreTheSameWhenTheirTablesDoNotFit) {
  const std::string text = matrix_market_text(stokes_matrix(45));
  Job ample(text);
  Job tight(text, 20 << 10);
  ample.request.method = tight.request.method = find_method("none");
  ASSERT_TRUE(ample.run() && tight.run()) << tight.rig.message();
  EXPECT_TRUE(ample.file("key") == tight.file("key"));
}

// Row 2 stores a zero and constrains 3 and 4. Row 1 constrains only row 2, and row 6 is late enough already.
constexpr const char* kChain =
    "%%MatrixMarket matrix coordinate real symmetric\n7 7 9\n"
    "2 2 -0.0e5\n3 3 1\n4 4 1\n5 5 1\n7 7 1e-400\n2 1 1\n3 2 1\n4 2 1\n6 3 1\n";

TEST(Constraints, GoRightAfterTheirLastRowAndAfterTheConstraintsThatTheyDependOn) {
  for (const char* text :
       {kChain,
        "t\n3 1 1 1\nRSA 7 7 9 0\n(8I3) (9I2) (9F4.0)\n  1  2  5  7  8  9  9 10\n"
        " 2 2 3 4 3 6 4 5 7\n  1. -0.  1.  1.  1.  1. -1.  1.  1.\n",
        "t\n2 1 1 0\nPSA 7 7 8 0\n(8I3) (9I2)\n  1  2  4  6  7  8  8  9\n 2 3 4 3 6 4 5 7\n"}) {
    Job job(text);
    job.request.method = find_method("none");
    ASSERT_TRUE(job.run()) << job.rig.message();
    EXPECT_EQ(job.file("key"), "3\n4\n2\n1\n5\n6\n7\n");
    EXPECT_THAT(job.rig.warnings.text, testing::Not(HasSubstr("pivoting")));
  }
}

TEST(Constraints, TheInputIsJudgedUnderTheSameRule) {
  // With its constraint in the middle, this path has a bandwidth that no allowed order reaches.
  Job job("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 4\n1 1\n3 3\n2 1\n3 2\n");
  job.request.objective = Objective::bandwidth;
  ASSERT_TRUE(job.run()) << job.rig.message();
  EXPECT_EQ(job.file("key"), "1\n3\n2\n");
  EXPECT_TRUE(job.report.kept_node_order);
  EXPECT_EQ(job.report.after.matrix.bandwidth, 3);
}

TEST(Constraints, ThatNoOrderCanHelpAreReported) {
  Job loose("%%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n1 1\n3 2\n");
  ASSERT_TRUE(loose.run());
  EXPECT_THAT(loose.rig.warnings.text, HasSubstr("3 of the rows without a diagonal"));
  Job none("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n");
  EXPECT_FALSE(none.run());
  EXPECT_THAT(none.rig.message(), HasSubstr("some rows have a diagonal"));
}

TEST(Constraints, AndTheListsOfFirstAndLastNodesMustAgree) {
  const auto key_with = [](const char* first, const char* last) {
    Job job(kChain);
    job.request.method = find_method("none");
    job.file(std::string(job.request.first_nodes_path = "first")) = first;
    job.file(std::string(job.request.last_nodes_path = "last")) = last;
    return job.run() ? job.file("key") : job.rig.message();
  };
  EXPECT_EQ(key_with("7", "4 2 1"), "7\n3\n5\n6\n4\n2\n1\n");
  EXPECT_THAT(key_with("", "4"), HasSubstr("puts a constraint before a row that it constrains"));
  EXPECT_THAT(key_with("6", ""), HasSubstr("puts a constraint before a row that it constrains"));
  EXPECT_THAT(key_with("7 5", "5"), HasSubstr("node 5 is in both --first and --last"));
}

TEST(FirstNodes, OpenTheKeyOfAMeshInTheirOwnOrder) {
  Job job(gmsh_text(shuffled(quadrilaterals(6, 6), 1)));
  job.request.constraints = ConstraintPlace::anywhere;
  job.file(std::string(job.request.first_nodes_path = "first")) = "30, 7 30 # twice\n12";
  ASSERT_TRUE(job.run()) << job.rig.message();
  EXPECT_THAT(job.file("key"), StartsWith("30\n7\n12\n"));
  job.file(std::string(job.request.last_nodes_path = "last")) = "9 8";
  ASSERT_TRUE(job.run()) << job.rig.message();
  EXPECT_THAT(job.file("key"), testing::AllOf(StartsWith("30\n7\n12\n"), EndsWith("\n9\n8\n")));
  EXPECT_EQ(places_by_key(job.file("key")).size(), 49);
}

}  // namespace
}  // namespace rf::test
