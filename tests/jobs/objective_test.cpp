// Weights, and the promise never to be worse than the input.

#include <gmock/gmock.h>

#include <cmath>
#include <set>
#include <sstream>

#include "jobs/renumber/renumber.h"
#include "jobs/stats/stats.h"
#include "order/registry.h"
#include "support/mesh_files.h"

namespace rf::test {
namespace {

using testing::HasSubstr;

// As gmsh_text shapes them: by their number of nodes, a point, a line, a triangle or a quadrilateral.
bool is_boundary(const PlainMesh& mesh, const std::vector<Word>& nodes) {
  return nodes.size() < 3 && std::ranges::any_of(mesh.elements, [&](const auto& cell) {
           return cell.size() > nodes.size() &&
                  std::ranges::all_of(nodes, [&](Word node) { return std::ranges::count(cell, node) != 0; });
         });
}

// Works on the full matrix of the unknowns, and on a set of those in the front.
Figures dense_figures(const PlainMesh& mesh, const std::vector<Word>& weights) {
  Rows of_node;
  Word size = 0;
  for (const Word weight : weights) {
    for (Word& unknown : of_node.emplace_back(weight)) unknown = size++;
  }
  Rows cliques;
  for (const auto& nodes : mesh.elements) {
    if (is_boundary(mesh, nodes)) continue;
    auto& clique = cliques.emplace_back();
    for (const Word node : nodes) clique.insert(clique.end(), of_node[node].begin(), of_node[node].end());
  }

  Figures figures;
  figures.unknowns = size;
  std::vector<std::size_t> last(size);
  for (std::size_t at = 0; at < cliques.size(); ++at) {
    for (const Word unknown : cliques[at]) last[unknown] = at;
  }
  std::set<Word> front;
  for (std::size_t at = 0; at < cliques.size(); ++at) {
    front.insert(cliques[at].begin(), cliques[at].end());
    figures.front.max = std::max<std::uint64_t>(figures.front.max, front.size());
    for (const Word unknown : cliques[at]) {
      if (last[unknown] != at || !front.contains(unknown)) continue;
      figures.front.sum_of_squares += std::pow(front.size(), 2);
      ++figures.front.eliminated;
      front.erase(unknown);
    }
  }
  figures.front.rms =
      std::sqrt(figures.front.sum_of_squares / std::max(1.0, double(figures.front.eliminated)));

  cliques.insert(cliques.end(), of_node.begin(), of_node.end());
  std::vector<std::vector<bool>> entries(size, std::vector<bool>(size));
  for (const auto& clique : cliques) {
    for (const Word row : clique) {
      for (const Word column : clique) entries[row][column] = true;
    }
  }
  std::vector<std::uint64_t> wavefronts(size);
  for (Word row = 0; row < size; ++row) {
    Word column = 0;
    while (!entries[row][column]) ++column;
    figures.matrix.bandwidth = std::max<std::uint64_t>(figures.matrix.bandwidth, row - column + 1);
    for (; column <= row; ++column) ++wavefronts[column];
  }
  for (const std::uint64_t wavefront : wavefronts) {
    figures.matrix.profile += wavefront;
    figures.matrix.wavefront_max = std::max(figures.matrix.wavefront_max, wavefront);
    figures.matrix.wavefront_mean += double(wavefront) / size;
    figures.matrix.wavefront_rms += std::pow(wavefront, 2) / size;
  }
  figures.matrix.wavefront_rms = std::sqrt(figures.matrix.wavefront_rms);
  return figures;
}

void expect_same(const Figures& ours, const Figures& model) {
  EXPECT_EQ(ours.unknowns, model.unknowns);
  if (!ours.is_matrix) {
    EXPECT_EQ(ours.front.max, model.front.max);
    EXPECT_NEAR(ours.front.rms, model.front.rms, 1e-7);
  }
  EXPECT_EQ(ours.matrix.bandwidth, model.matrix.bandwidth);
  EXPECT_EQ(ours.matrix.profile, model.matrix.profile);
  EXPECT_EQ(ours.matrix.wavefront_max, model.matrix.wavefront_max);
  EXPECT_NEAR(ours.matrix.wavefront_mean, model.matrix.wavefront_mean, 1e-7);
  EXPECT_NEAR(ours.matrix.wavefront_rms, model.matrix.wavefront_rms, 1e-7);
}

// The first and the last node of each element, as the entries of a matrix.
PlainMesh as_entries(const PlainMesh& mesh) {
  PlainMesh entries{{}, mesh.node_count};
  for (const auto& nodes : mesh.elements) {
    if (nodes.front() != nodes.back()) entries.elements.push_back({nodes.front(), nodes.back()});
  }
  return entries;
}

std::string matrix_text(const PlainMesh& entries) {
  std::ostringstream text;
  text << "%%MatrixMarket matrix coordinate pattern general\n"
       << entries.node_count << ' ' << entries.node_count << ' ' << entries.elements.size() << '\n';
  for (const auto& entry : entries.elements) text << entry[0] + 1 << ' ' << entry[1] + 1 << '\n';
  return text.str();
}

std::string column_text(const std::vector<Word>& counts) {
  std::string text;
  for (const Word count : counts) text += std::to_string(count) + "\n";
  return text;
}

// Renumbers "in", with keys.
struct Job {
  explicit Job(const std::string& text) {
    rig.files.content["in"] = text;
    request.input.path = "in";
    request.output.path = "out";
    request.node_key_path = "nodes";
    if (!text.starts_with("%%")) request.element_key_path = "elements";
  }
  void weigh(const std::string& text) {
    rig.files.content["weights"] = text;
    request.weights.path = "weights";
  }
  Status try_run() { return renumber(rig.workspace, rig.files, request, report); }
  void run() { ASSERT_TRUE(try_run().ok()) << rig.message(); }
  std::vector<Word> key(const std::string& name) {
    std::vector<Word> indices;
    std::istringstream lines(rig.files.content[name]);
    for (Word id = 0; lines >> id;) indices.push_back(id - 1);
    return indices;
  }
  // Of `mesh` in the order of the keys.
  Figures model(const PlainMesh& mesh, const std::vector<Word>& weights) {
    PlainMesh moved = mesh;
    std::size_t at = 0;
    for (const Word element : key("elements")) moved.elements.at(at++) = mesh.elements.at(element);
    std::vector<Word> new_of_old(mesh.node_count);
    std::vector<Word> moved_weights;
    for (const Word node : key("nodes")) {
      new_of_old.at(node) = low_word(moved_weights.size());
      moved_weights.push_back(weights[node]);
    }
    for (auto& nodes : moved.elements) {
      for (Word& node : nodes) node = new_of_old[node];
    }
    return dense_figures(moved, moved_weights);
  }

  Rig rig;
  RenumberRequest request;
  RenumberReport report;
};

constexpr std::array kObjectives{Objective::rms, Objective::front, Objective::profile, Objective::bandwidth};

TEST(Weights, FiguresBeforeAndAfterMatchADenseModel) {
  for (Word seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const bool is_matrix = seed >= 12;
    const PlainMesh mesh = is_matrix ? as_entries(ragged_mesh(seed, 7)) : ragged_mesh(seed, 7);
    Random random(seed);
    std::vector<Word> weights(mesh.node_count, 3);
    Job job(is_matrix ? matrix_text(mesh) : gmsh_text(mesh));
    job.request.objective = kObjectives[seed % 4];
    job.request.weights.dof = 3;
    if (seed % 3 != 0) {
      for (Word& weight : weights) weight = seed % 3 * random.below(4);
      job.weigh(column_text(weights));
    }
    job.run();
    expect_same(job.report.before, dense_figures(mesh, weights));
    expect_same(job.report.after, job.model(mesh, weights));
    StatsReport measured;
    ASSERT_TRUE(stats(job.rig.workspace, job.rig.files, {{"in"}, job.request.weights}, measured).ok());
    expect_same(measured.figures, job.report.before);
  }
}

TEST(Weights, ListedNodesOverrideTheDefault) {
  const PlainMesh mesh = quadrilaterals(2, 1);
  Job job(gmsh_text(mesh, 10));
  job.request.weights.dof = 2;
  job.weigh("\xEF\xBB\xBF# shells\r\n51\t6\r\n\r\n1, 0 # fixed\r\n21 5");
  job.run();
  expect_same(job.report.before, dense_figures(mesh, {0, 2, 5, 2, 2, 6}));
}

TEST(Weights, BadFilesAreRefusedWithTheirLine) {
  for (const auto& [text, fault] : {std::pair("1 2\n9 2\n", "weights:2: node 9 is not"),
                                    {"3 2\n1 1\n3 2\n", "weights:3: node 3 is listed twice"},
                                    {"1 2\n3\n", "weights:2: expected an id and a count"},
                                    {"1 -2\n", "weights:1"},
                                    {"1 2 3\n", "weights:1"},
                                    {"1 1001\n", "the limit is 1000"},
                                    {"1\n2\n3\n", "3 counts for 4 nodes"},
                                    {"0\n0\n0\n0\n", "no node has any unknowns"}}) {
    Job job(gmsh_text(quadrilaterals(1, 1)));
    job.weigh(text);
    EXPECT_EQ(job.try_run().code(), Code::bad_input) << text;
    EXPECT_THAT(job.rig.message(), HasSubstr(fault));
  }
}

// A search that goes badly: it takes every other element, and every other node.
Status order_badly(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                   Ordering& ordering) {
  Writer elements(workspace);
  Writer nodes(workspace);
  for (const Word parity : {0U, 1U}) {
    Reader reader(workspace, problem.elements);
    for (Record element; reader.next(element);) {
      if (element[0] % 2 == parity) elements.put(element);
    }
    for (Word node = parity; node < problem.node_count && options.objective != Objective::rms; node += 2)
      nodes.push(node);
  }
  ordering.elements = elements.finish();
  ordering.node_key = nodes.finish();
  return workspace.status();
}

constexpr Method kBadSearch{"bad", "", "", true, order_badly, false, true};
constexpr Method kBadMethod{"bad", "", "", true, order_badly};

PlainMesh chain(Word links) {
  PlainMesh mesh{{}, links + 1};
  for (Word at = 0; at < links; ++at) mesh.elements.push_back({at, at + 1});
  return mesh;
}

TEST(NeverWorse, AnUnbeatenInputComesBackAsItWas) {
  for (const std::string& text : {gmsh_text(chain(40)), matrix_text(chain(40))}) {
    for (const Objective objective : kObjectives) {
      for (const Method* method : {&kBadSearch, find_method("auto")}) {
        Job job(text);
        job.request.method = method;
        job.request.objective = objective;
        job.run();
        EXPECT_TRUE(job.report.kept_node_order && job.report.kept_element_order);
        EXPECT_EQ(job.rig.files.content["out"], text);
      }
    }
  }
}

TEST(NeverWorse, TheOtherKindFollowsTheKeptOrder) {
  PlainMesh mixed_nodes = chain(40);
  for (auto& nodes : mixed_nodes.elements) nodes = {nodes[0] * 7 % 41, nodes[1] * 7 % 41};
  PlainMesh mixed_elements = chain(40);
  for (Word at = 0; at < 40; ++at) mixed_elements.elements[at] = {at * 7 % 40, at * 7 % 40 + 1};
  for (const bool of_nodes : {false, true}) {
    Job job(gmsh_text(of_nodes ? mixed_elements : mixed_nodes));
    job.request.method = &kBadSearch;
    job.request.objective = of_nodes ? Objective::bandwidth : Objective::rms;
    job.run();
    EXPECT_EQ(job.report.kept_node_order, of_nodes);
    EXPECT_EQ(job.report.kept_element_order, !of_nodes);
    EXPECT_EQ(job.report.after.front.max, 2U);
    EXPECT_EQ(job.report.after.matrix.bandwidth, 2U);
  }
}

TEST(NeverWorse, LastAndReverseApplyToAKeptOrder) {
  Job job(matrix_text(chain(9)));
  job.rig.files.content["last"] = "2";
  job.request.method = &kBadSearch;
  job.request.last_nodes_path = "last";
  job.request.reverse = true;
  job.run();
  EXPECT_THAT(job.key("nodes"), testing::ElementsAre(9, 8, 7, 6, 5, 4, 3, 2, 0, 1));
}

TEST(NodeKey, AMethodsKeyIsUsedButUnusedNodesDoNotVanish) {
  Job job("2\n1 2\n2 5\n");
  job.request.method = &kBadMethod;
  job.request.objective = Objective::profile;
  job.run();
  EXPECT_THAT(job.key("nodes"), testing::ElementsAre(2, 3, 0, 4, 1));
}

// The short way across this grid would hold all of a heavy column in the front at once.
TEST(Weights, TheSearchAvoidsAHeavyFront) {
  const PlainMesh mesh = quadrilaterals(16, 10);
  std::vector<Word> weights(mesh.node_count, 1);
  for (Word node = 8; node < mesh.node_count; node += 17) weights[node] = 12;
  // The input's order is a good one under the weights, so hide it.
  PlainMesh mixed{{}, mesh.node_count};
  Random random(1);
  for (const Word element : shuffled_range(160, random)) mixed.elements.push_back(mesh.elements[element]);
  Job blind(gmsh_text(mixed));
  blind.run();
  Job weighted(gmsh_text(mixed));
  weighted.weigh(column_text(weights));
  weighted.run();
  EXPECT_LT(weighted.report.after.front.rms, blind.model(mixed, weights).front.rms);
}

}  // namespace
}  // namespace rf::test
