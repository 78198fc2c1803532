// --matrix rows.

#include <gmock/gmock.h>

#include <algorithm>

#include "jobs/apply/apply.h"
#include "jobs/renumber/renumber.h"
#include "jobs/stats/stats.h"
#include "jobs/verify/verify.h"
#include "order/objective.h"
#include "order/registry.h"
#include "support/matrices.h"

namespace rf::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

NamedFile by_rows(std::string_view path) { return {.path = path, .matrix = MatrixView::rows}; }

struct Job {
  explicit Job(const std::string& text, Objective objective = Objective::rms,
               std::size_t arena_bytes = std::size_t{1} << 20)
      : rig(arena_bytes) {
    file("in") = text;
    request.input = by_rows("in");
    request.output.path = "out";
    request.node_key_path = "columns";
    request.element_key_path = "rows";
    request.objective = objective;
    request.options.effort = Effort::fast;
  }
  bool run() { return renumber(rig.workspace, rig.files, request, report).ok(); }
  std::string& file(const std::string& name) { return rig.files.content[name]; }

  // The output must be `whole` under the keys, and `verify`, `apply` and `stats` must agree.
  void check_output(const SparseMatrix& whole) {
    SparseMatrix written = parsed_matrix(file("out"));
    std::ranges::sort(written.entries);
    EXPECT_TRUE(written.entries ==
                permuted(whole, places_by_key(file("rows")), places_by_key(file("columns"))).entries);
    EXPECT_EQ(verdict(), Code::ok) << rig.message();
    EXPECT_TRUE(applied("in", false) == file("out"));
    StatsReport measured;
    ASSERT_TRUE(stats(rig.workspace, rig.files, {.input = by_rows("out"), .fill = true}, measured).ok());
    EXPECT_EQ(measured.figures.front.max, report.after.front.max);
    EXPECT_EQ(measured.figures.matrix.profile, report.after.matrix.profile);
    if (report.after.factor) {
      EXPECT_EQ(measured.fill->entries, report.after.factor->entries);
    }
  }
  Code verdict(MatrixView view = MatrixView::rows) {
    Rig own(rig.memory.size());
    own.files.content = rig.files.content;
    VerifyReport found;
    return verify(own.workspace, own.files, {{.path = "in", .matrix = view}, {"out"}, "columns", "rows"},
                  found)
        .code();
  }
  std::string applied(std::string_view path, bool inverse, MatrixView view = MatrixView::rows) {
    ApplyReport found;
    const ApplyRequest applying{{.path = path, .matrix = view}, {"applied"}, "columns", "rows", inverse};
    EXPECT_TRUE(apply(rig.workspace, rig.files, applying, found).ok()) << rig.message();
    return file("applied");
  }

  Rig rig;
  RenumberRequest request;
  RenumberReport report;
};

TEST(MatrixRows, EveryMethodPermutesARectangularMatrixWithEmptyAndDenseLines) {
  const SparseMatrix matrix = grid_rows(20);
  for (const Method& method : all_methods()) {
    if (method.is_rectangular) continue;
    SCOPED_TRACE(method.name);
    Job job(matrix_market_text(matrix));
    job.request.method = &method;
    ASSERT_TRUE(job.run()) << job.rig.message();
    EXPECT_EQ(job.report.omissions.dense_rows, 1);
    job.check_output(matrix);
    if (method.name == "none") {
      EXPECT_TRUE(std::ranges::is_sorted(places_by_key(job.file("rows"))));
    }
  }
}

TEST(MatrixRows, ADenseRowSpoilsNoObjective) {
  const SparseMatrix matrix = grid_rows(20);
  for (std::size_t at = 0; at < kObjectiveCount; ++at) {
    const ObjectiveRow objective = row_of(static_cast<Objective>(at));
    SCOPED_TRACE(objective.name);
    Job job(matrix_market_text(matrix), static_cast<Objective>(at));
    ASSERT_TRUE(job.run()) << job.rig.message();
    job.check_output(matrix);
    EXPECT_LT(3 * objective.figure(job.report.after), objective.figure(job.report.before));
    const Word dense_place = places_by_key(job.file("rows")).back();
    // A frontal solver needs it before it can eliminate a column, and a sparse one as late as can be.
    EXPECT_TRUE(objective.measures_factor ? dense_place >= 400 : dense_place < 20) << dense_place;
  }
}

TEST(MatrixRows, ALongRowIsDenseOnlyAmongShortOnes) {
  for (const Word usual_length : {2U, 20U}) {
    SparseMatrix matrix{400, 400};
    for (Word row = 0; row < matrix.rows; ++row) {
      for (Word at = 0; at < (row == 0 ? 100 : usual_length); ++at)
        matrix.entries.push_back({row, (row + at) % 400});
    }
    Job job(matrix_market_text(matrix));
    ASSERT_TRUE(job.run()) << job.rig.message();
    EXPECT_EQ(job.report.omissions.dense_rows, usual_length == 2 ? 1 : 0);
  }
}

TEST(MatrixRows, ThePrefrontHasTheDenseRows) {
  Job job(matrix_market_text(grid_rows(20)));
  job.request.prefront_path = "prefront";
  ASSERT_TRUE(job.run()) << job.rig.message();
  EXPECT_THAT(job.file("prefront"), HasSubstr("# widest 221\n"));
  job.check_output(grid_rows(20));
}

TEST(MatrixRows, ARowMayBeLongerThanAnElementExceptInAPrefront) {
  SparseMatrix matrix{3, kMaxElementNodes + 1, {{0, 5}, {2, 5}, {2, 7}}};
  for (Word column = 0; column < matrix.columns; ++column) matrix.entries.push_back({1, column});
  Job job(matrix_market_text(matrix), Objective::rms, 256 << 10);
  ASSERT_TRUE(job.run()) << job.rig.message();
  EXPECT_EQ(job.verdict(), Code::ok);
  job.request.prefront_path = "prefront";
  EXPECT_FALSE(job.run());
  EXPECT_THAT(job.rig.message(), HasSubstr("row 2 has more entries than the limit of 65535"));
}

TEST(MatrixRows, SingletonsGoFirstSoThatATriangularMatrixIsFound) {
  SparseMatrix upper{12, 12};
  for (Word row = 0; row < upper.rows; ++row) {
    for (Word column = row; column < std::min(row + 3, upper.columns); ++column)
      upper.entries.push_back({row, column});
  }
  Random random(3);
  const std::vector<Word> rows = shuffled_range(12, random);
  Job job(matrix_market_text(permuted(upper, rows, shuffled_range(12, random))), Objective::fill);
  ASSERT_TRUE(job.run()) << job.rig.message();
  SparseMatrix written = parsed_matrix(job.file("out"));
  std::ranges::sort(written.entries);
  EXPECT_TRUE(written.entries == upper.entries);
}

TEST(MatrixRows, TheTreeLeavesOutTheRowsWithoutNodes) {
  Job job(matrix_market_text(grid_rows(20)), Objective::fill);
  job.request.tree_path = "tree";
  ASSERT_TRUE(job.run()) << job.rig.message();
  std::istringstream tree(job.file("tree").substr(job.file("tree").find("elements\n") + 9));
  Word elements = 0;
  for (Word field = 0, value = 0; tree >> value; ++field) elements += field % 6 == 5 ? value : 0;
  EXPECT_EQ(elements, 400);
}

TEST(MatrixRows, OneTriangleIsWrittenAsTheWholeMatrix) {
  for (const auto& [symmetry, sign] : {std::pair("symmetric", 1.0), {"skew-symmetric", -1.0}}) {
    SparseMatrix lower{5, 5, {{4, 0, 2}, {3, 1, -3}, {4, 1, 4}, {2, 0, 5}}};
    SparseMatrix whole = lower;
    for (const auto& [row, column, value] : lower.entries)
      whole.entries.push_back({column, row, sign * value});
    if (sign > 0) {
      for (SparseMatrix* matrix : {&lower, &whole}) matrix->entries.push_back({2, 2, 7});
    }
    Job job(matrix_market_text(lower, symmetry));
    job.request.method = find_method("random");
    ASSERT_TRUE(job.run()) << job.rig.message();
    EXPECT_THAT(job.file("out"), StartsWith("%%MatrixMarket matrix coordinate real general\n"));
    job.check_output(whole);
  }
}

TEST(MatrixRows, KeysAreNeverTransposedInSilence) {
  Job job(matrix_market_text({3, 3, {{0, 0, 1}, {0, 1, 2}, {1, 2, 3}, {2, 0, 4}}}));
  job.file("rows") = "2\n3\n1\n";
  job.file("columns") = "1\n3\n2\n";
  job.file("out") = job.applied("in", false);
  EXPECT_THAT(job.file("out"), HasSubstr("3 3 4\n2 1 4\n3 1 1\n1 2 3\n3 3 2\n"));
  EXPECT_THAT(job.applied("out", true), HasSubstr("3 3 4\n1 1 1\n3 1 4\n1 2 2\n2 3 3\n"));
  EXPECT_EQ(job.verdict(), Code::ok);
  EXPECT_EQ(job.verdict(MatrixView::symmetric), Code::differs);
  EXPECT_EQ(job.rig.warnings.text, "");
  EXPECT_NE(job.applied("in", false, MatrixView::symmetric), job.file("out"));
  EXPECT_THAT(job.rig.warnings.text, HasSubstr("the node key is taken for the rows"));
}

TEST(MatrixRows, HarwellBoeingSidesFollowTheRowsAndSolutionsTheColumns) {
  const std::string head = "t\n5 1 1 1 2\nRUA 2 2 3 0\n(3I2) (3I2) (3F3.0) (2F3.0)\nFNX 1\n";
  Job job(head + " 1 3 4\n 1 2 2\n 1. 2. 3.\n 4. 5.\n 6. 7.\n");
  job.file("rows") = "2\n1\n";
  job.file("columns") = "1\n2\n";
  EXPECT_EQ(job.applied("in", false), head + " 1 3 4\n 1 2 1\n 2. 1. 3.\n 5. 4.\n 6. 7.\n");
  std::swap(job.file("rows"), job.file("columns"));
  job.file("out") = job.applied("in", false);
  EXPECT_EQ(job.file("out"), head + " 1 2 4\n 2 1 2\n 3. 1. 2.\n 4. 5.\n 7. 6.\n");
  EXPECT_EQ(job.verdict(), Code::ok);
  std::swap(job.file("rows"), job.file("columns"));
  EXPECT_EQ(job.verdict(), Code::differs);

  Job tall("t\n2 1 1 0\nPRA 4 2 5 0\n(3I2) (5I2)\n 1 4 6\n 1 3 4 2 4\n");
  ASSERT_TRUE(tall.run()) << tall.rig.message();
  EXPECT_EQ(tall.report.after.elements, 4);
  EXPECT_EQ(tall.report.after.front.max, 2);
  EXPECT_EQ(tall.verdict(), Code::ok);
}

TEST(MatrixRows, RefusesWhatHasNoRowsToTake) {
  for (const auto& [text, cause] :
       {std::pair("%%MatrixMarket matrix array real general\n1 1\n1\n", "dense array"),
        {"%%MatrixMarket matrix coordinate real symmetric\n2 1 0\n", "not square"},
        {"t\n2 1 1 0\nPSA 3 3 1\n(4I2) (4I2)\n 1 1 2 2\n 1\n", "stores one triangle"},
        {"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n", "is for Matrix Market and Harwell-Boeing files"}}) {
    Job job(text);
    EXPECT_FALSE(job.run());
    EXPECT_THAT(job.rig.message(), HasSubstr(cause));
  }
}

}  // namespace
}  // namespace rf::test
