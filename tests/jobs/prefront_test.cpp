// The prefront, replayed as a solver would, and the example solver against the stated cost.

#include <gmock/gmock.h>

#include <cmath>
#include <set>
#include <sstream>

#include "host/directory.h"
#include "jobs/generate/generate.h"
#include "jobs/renumber/renumber.h"
#include "mesh/solver_cost.h"
#include "order/registry.h"
#include "support/mesh_files.h"

namespace rf::test {
namespace {

using testing::HasSubstr;
using Numbers = std::vector<std::int64_t>;

struct PrefrontText {
  explicit PrefrontText(const std::string& text) {
    std::istringstream stream(text);
    for (std::string line, mark, key; std::getline(stream, line);) {
      std::istringstream fields(line);
      if (line.starts_with('#')) {
        fields >> mark >> key >> header[key];
        continue;
      }
      Numbers& numbers = lines.emplace_back();
      for (std::int64_t number = 0; fields >> number;) numbers.push_back(number);
    }
  }
  [[nodiscard]] std::size_t width(const Numbers& line) const {
    return header.at("slots") != 0 ? line.size() / 2 - 1 : line.size() - 1;
  }
  // Each line's id and node ids, without the signs and the offset.
  [[nodiscard]] std::vector<Numbers> elements() const {
    std::vector<Numbers> all;
    for (const Numbers& line : lines) {
      all.push_back({line[0]});
      for (std::size_t at = 1; at <= width(line); ++at)
        all.back().push_back(std::abs(line[at]) - header.at("node_offset"));
    }
    return all;
  }

  std::map<std::string, std::int64_t> header;
  std::vector<Numbers> lines;
};

void replay(const PrefrontText& text, std::uint64_t front_max) {
  std::set<std::int64_t> live;
  std::map<std::int64_t, std::int64_t> left_at;
  std::size_t largest = 0;
  std::size_t widest = 0;
  std::int64_t position = 0;
  for (const Numbers& line : text.lines) {
    ++position;
    widest = std::max(widest, text.width(line));
    const std::span nodes(line.data() + 1, text.width(line));
    for (const std::int64_t node : nodes) {
      ASSERT_FALSE(left_at.contains(std::abs(node))) << node << " returns";
      live.insert(std::abs(node));
      if (node < 0) left_at[-node] = position;
    }
    largest = std::max(largest, live.size());
    for (const std::int64_t node : nodes) live.erase(-node);
  }
  EXPECT_TRUE(live.empty());
  EXPECT_EQ(largest, front_max);
  EXPECT_EQ(text.header.at("front_max"), front_max);
  EXPECT_EQ(text.header.at("widest"), widest);
  EXPECT_EQ(text.header.at("used_nodes"), left_at.size());
  EXPECT_EQ(text.header.at("elements") + text.header.at("couplings"), position);
  if (text.header.at("slots") == 0) return;

  std::map<std::int64_t, std::int64_t> slot_of;
  std::map<std::int64_t, std::int64_t> holder;
  position = 0;
  for (const Numbers& line : text.lines) {
    std::int64_t destination = ++position;
    for (std::size_t at = 1; at <= text.width(line); ++at) {
      const std::int64_t node = std::abs(line[at]);
      const std::int64_t slot = line[at + text.width(line)];
      ASSERT_TRUE(slot >= 1 && std::cmp_less_equal(slot, front_max));
      ASSERT_EQ(slot_of.emplace(node, slot).first->second, slot);
      const std::int64_t other = std::exchange(holder[slot], node);
      ASSERT_TRUE(other == 0 || other == node || left_at[other] < position)
          << "slot " << slot << " is shared";
      destination = std::max(destination, left_at[node]);
    }
    ASSERT_EQ(line.back(), destination);
  }
}

RenumberRequest request_for(std::string_view input, std::string_view output, std::string_view method) {
  RenumberRequest request;
  request.input = {input};
  request.output = {output};
  request.method = find_method(method);
  request.prefront_path = "front";
  request.prefront_slots = true;
  return request;
}

PrefrontText replayed(Rig& rig, const RenumberRequest& request, RenumberReport report = {}) {
  EXPECT_TRUE(renumber(rig.workspace, rig.files, request, report).ok()) << rig.message();
  PrefrontText text(rig.files.content["front"]);
  replay(text, report.coupled_after.value_or(report.after).front.max);
  return text;
}

TEST(Prefront, ReplaysAndListsTheOutputsElements) {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    Rig rig;
    rig.files.content["a.metis"] = metis_text(ragged_mesh(seed, 12));
    RenumberRequest request = request_for("a.metis", "b.metis", seed % 2 == 0 ? "auto" : "random");
    request.prefront_slots = seed % 3 != 0;
    request.reverse = seed > 8;
    const std::vector<Numbers> listed = replayed(rig, request).elements();
    std::vector<Numbers> written = PrefrontText(rig.files.content["b.metis"]).lines;
    written.erase(written.begin());
    std::int64_t id = 0;
    for (Numbers& nodes : written) nodes.insert(nodes.begin(), ++id);
    EXPECT_EQ(listed, written);
  }
}

TEST(Prefront, StreamsAFrontLargerThanTheArena) {
  Rig rig(std::size_t{32} << 10);
  rig.files.content["a.metis"] = metis_text(quadrilaterals(110, 110));
  EXPECT_GT(replayed(rig, request_for("a.metis", "", "random")).header["front_max"], 10'000);
}

TEST(Prefront, FollowsKeptIdsAndPlacesCouplings) {
  Rig rig;
  rig.files.content["a.msh"] =
      gmsh_text({{{0, 1, 2}, {3, 4, 5}}, 6}) + "$Periodic\n1\n1 1 2\n1\n1 6\n$EndPeriodic\n";
  const PrefrontText coupled = replayed(rig, request_for("a.msh", "b.msh", "none"));
  EXPECT_EQ(coupled.elements(), (std::vector<Numbers>{{1, 1, 2, 3}, {2, 4, 5, 6}, {-1, 1, 6}}));

  rig.files.content["a.node"] = "3 2 0 0\n0 0 0\n7 1 0\n90 0 1\n";
  rig.files.content["a.ele"] = "1 3 0\n0 90 0 7\n";
  RenumberRequest request = request_for("a.ele", "b.ele", "none");
  EXPECT_EQ(replayed(rig, request).elements(), (std::vector<Numbers>{{0, 2, 0, 1}}));
  request.nodes = NodeNumbering::keep;
  EXPECT_EQ(replayed(rig, request).lines, (std::vector<Numbers>{{0, -91, -1, -8, 1, 2, 3, 1}}));
}

TEST(Prefront, HasTheIdsThatANastranDeckKeeps) {
  Rig rig;
  rig.files.content["a.bdf"] =
      "GRID,10,,0.,0.,0.\nGRID,20,,1.,0.,0.\nGRID,30,,2.,0.,0.\nCROD,5,1,10,20\nCROD,8,1,20,30\nENDDATA\n";
  RenumberRequest request = request_for("a.bdf", "b.bdf", "none");
  request.reverse = true;
  EXPECT_EQ(replayed(rig, request).elements(), (std::vector<Numbers>{{8, 20, 30}, {5, 10, 20}}));
}

TEST(SolverCost, OfADenseMatrixIsThatOfOneElement) {
  Rig rig;
  Figures figures = measure(rig.workspace, rig.spool_of_records({{0, 0, 1, 2}}), 3);
  for (const bool is_matrix : {false, true}) {
    figures.is_matrix = is_matrix;
    EXPECT_THAT(solver_cost_of(figures), testing::FieldsAre(48, 6, 8 + 3));
  }
}

using Solution = std::map<Point, double>;

// Solves in the order of `method`, and checks the solver's own counts against the stated cost.
Solution solve(Rig& rig, std::string_view method, RenumberReport& report) {
  EXPECT_TRUE(renumber(rig.workspace, rig.files, request_for("a.ele", "b.ele", method), report).ok())
      << rig.message();
  const Directory directory;
  for (const char* name : {"b.node", "front"}) directory.write(name, rig.files.content[name]);
  const std::string command =
      "cd '" + directory.path() + "' && '" FRONTAL_POISSON "' b.node front u > counts";
  EXPECT_EQ(std::system(command.c_str()), 0);

  std::map<std::string, double> counts;
  std::istringstream printed(directory.read("counts"));
  for (std::string key; printed >> key;) printed >> counts[key];
  const Figures& figures = method == "none" ? report.before : report.after;
  const SolverCost cost = solver_cost_of(figures);
  EXPECT_EQ(counts["front_max"], figures.front.max);
  EXPECT_EQ(counts["front_bytes"], cost.front_bytes);
  EXPECT_EQ(counts["factor_bytes"], cost.factor_bytes());
  EXPECT_EQ(counts["operations"], cost.operations);

  Solution solution;
  std::istringstream values(directory.read("u"));
  Point point;
  for (Word id = 0; values >> id >> point[0] >> point[1] >> point[2];) values >> solution[point];
  return solution;
}

// On these grids linear elements give a quadratic's nodal values exactly.
TEST(FrontalPoisson, FindsTheExactSolutionInEitherOrderAtTheStatedCost) {
  for (const GenerateRequest& grid : {GenerateRequest{GridShape::triangles, {14, 11, 1}, 1, {"a.ele"}},
                                      GenerateRequest{GridShape::tetrahedra, {6, 5, 4}, 2, {"a.ele"}}}) {
    Rig rig;
    GenerateReport size;
    ASSERT_TRUE(generate(rig.workspace, rig.files, grid, size).ok()) << rig.message();
    RenumberReport report;
    const Solution before = solve(rig, "none", report);
    const Solution after = solve(rig, "auto", report);
    EXPECT_LT(10 * solver_cost_of(report.after).operations, solver_cost_of(report.before).operations);
    ASSERT_EQ(after.size(), size.nodes);
    for (const auto& [point, value] : after) {
      const auto [x, y, z] = point;
      EXPECT_NEAR(value, 1 + x * x + 2 * y * y + 3 * z * z, 1e-9);
      EXPECT_NEAR(value, before.at(point), 1e-9);
    }
  }
}

}  // namespace
}  // namespace rf::test
