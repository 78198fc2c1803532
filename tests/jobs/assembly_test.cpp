// The short ways through numbering and writing must give just what the general ones do.

#include <gtest/gtest.h>

#include <string>

#include "jobs/apply/apply.h"
#include "jobs/renumber/renumber.h"
#include "jobs/stages/front_numbering.h"
#include "mesh/mesh.h"
#include "mesh/runs.h"
#include "order/node_key.h"
#include "order/registry.h"
#include "stream/permutation.h"
#include "support/mesh_files.h"

namespace rf::test {
namespace {

auto all_of(const FrontFigures& front) {
  return std::tuple(front.max, front.rms, front.sum, front.sum_of_squares, front.eliminated);
}
auto all_of(const MatrixFigures& matrix) {
  return std::tuple(matrix.bandwidth, matrix.profile, matrix.wavefront_max, matrix.wavefront_mean,
                    matrix.wavefront_rms);
}

TEST(FrontNumbering, AgreesWithTheSeparateSteps) {
  for (Word seed = 0; seed < 40; ++seed) {
    // A long strip in its own order has a small front, but more nodes than a small arena has bits for.
    const bool is_strip = seed < 2;
    const PlainMesh mesh = is_strip ? quadrilaterals(3, 40000) : ragged_mesh(seed, 1 + seed);
    const bool unused_first = seed % 2 == 0;
    Rig rig(is_strip ? Workspace::kLeastArena : std::size_t{512} << 10);
    Workspace& workspace = rig.workspace;
    const SpooledMesh spooled(rig, mesh);
    const auto found =
        number_in_front(workspace, spooled.elements, mesh.node_count, {unused_first, true, true});
    ASSERT_TRUE(found) << seed << rig.message();

    Permutation key = nodes_by_use(workspace, spooled.elements, mesh.node_count, NodeNumbering::last_use);
    const InversePermutation new_of_node =
        inverse(workspace, complete_key(workspace, std::move(key), mesh.node_count, {}, unused_first));
    const ElementFile renamed = with_nodes_renamed(workspace, spooled.elements, new_of_node);
    EXPECT_TRUE(rig.words(found->numbering.new_of_node) == rig.words(new_of_node)) << seed;
    EXPECT_TRUE(rig.words(found->numbering.element_key) == rig.words(indices_of(workspace, renamed))) << seed;
    EXPECT_EQ(all_of(found->front), all_of(measure_front(workspace, renamed, mesh.node_count))) << seed;
    EXPECT_EQ(all_of(found->matrix), all_of(measure_matrix(workspace, renamed, mesh.node_count))) << seed;

    Rows records;
    std::vector<Word> destinations;
    for (AssemblyReader reader(workspace, *found->numbering.assembly); reader.next();) {
      std::vector<Word>& record = records.emplace_back(1, reader.position());
      record.insert(record.end(), reader.nodes().begin(), reader.nodes().end());
      destinations.push_back(reader.destination());
    }
    EXPECT_TRUE(records == rig.records(renamed)) << seed;
    EXPECT_TRUE(destinations == rig.words(destinations_of(workspace, renamed, mesh.node_count))) << seed;
    EXPECT_EQ(rig.message(), "");
  }
}

TEST(FrontNumbering, DeclinesAFrontThatOutgrowsTheMemory) {
  Rig rig(Workspace::kLeastArena);
  const PlainMesh mesh = shuffled(quadrilaterals(60, 60), 1);
  const SpooledMesh spooled(rig, mesh);
  EXPECT_FALSE(number_in_front(rig.workspace, spooled.elements, mesh.node_count, {}));
  EXPECT_EQ(rig.message(), "");
  EXPECT_EQ(rig.workspace.arena().used(), 0U);
}

TEST(Runs, FollowAKeyWhetherTheyFitOrNot) {
  for (const Word mean_length : {1U, 400U, 1000000U}) {
    Rig rig(Workspace::kLeastArena);
    Random random(mean_length);
    Rows values{{7}};
    while (values.size() < 6000) {
      values.push_back(random.below(mean_length) != 0 ? values.back()
                                                      : std::vector<Word>(random.below(4), random.below(3)));
    }
    const std::vector<Word> key = shuffled_range(low_word(values.size()), random);
    RunWriter writer(rig.workspace);
    for (const auto& value : values) writer.put(value);
    Runs runs = writer.finish();

    Rows found;
    for (const auto& run : rig.records(in_order_of(rig.workspace, std::move(runs), rig.spool(key))))
      found.insert(found.end(), run_length(run), {run_value(run).begin(), run_value(run).end()});
    Rows expected;
    for (const Word index : key) expected.push_back(values[index]);
    EXPECT_TRUE(found == expected) << mean_length << rig.message();
  }
}

struct Layout {
  bool has_blocks = false;
  // How many elements in a row share their entity and the blanks between their fields.
  Word run = 1;
  bool has_boundary = false;
};

// A strip with data on its elements, in version 2.2 or 4.1.
std::string gmsh_strip(const Layout& layout) {
  using std::to_string;
  PlainMesh mesh = shuffled(quadrilaterals(6, 150), layout.run);
  for (std::size_t at = 0; layout.has_boundary && at < 50; ++at)
    mesh.elements.push_back({mesh.elements[at * 7][0], mesh.elements[at * 7][1]});
  const std::string nodes = to_string(mesh.node_count);
  const std::string elements = to_string(mesh.elements.size());

  std::string text = std::string("$MeshFormat\n") + (layout.has_blocks ? "4.1" : "2.2") + " 0 8\n";
  text += "$EndMeshFormat\n$Nodes\n" + (layout.has_blocks ? "1 " + nodes + " 1 " + nodes + "\n2 1 0 " : "");
  text += nodes + "\n";
  for (Word node = 1; layout.has_blocks && node <= mesh.node_count; ++node) text += to_string(node) + "\n";
  for (Word node = 1; node <= mesh.node_count; ++node)
    text += (layout.has_blocks ? "" : to_string(node) + " ") + to_string(node) + ".5 -1e-3 0\n";

  text += "$EndNodes\n$Elements\n" + elements;
  text += layout.has_blocks ? " " + elements + " 1 " + elements + "\n" : "\n";
  for (Word at = 0; at < mesh.elements.size(); ++at) {
    const Word variant = at / layout.run;
    const bool is_line = mesh.elements[at].size() == 2;
    const std::string entity = to_string(1 + variant % 3);
    const std::string blanks(1 + variant % 2, ' ');
    if (layout.has_blocks) text += (is_line ? "1 " + entity + " 1" : "2 " + entity + " 3") + " 1\n";
    text += blanks.substr(1) + to_string(at + 1);
    if (!layout.has_blocks) text += (is_line ? " 1 2 9 " : " 3 2 9 ") + entity;
    for (const Word node : mesh.elements[at]) text += blanks + to_string(node + 1);
    text += variant % 5 == 4 ? " \r\n" : "\n";
  }
  return text + "$EndElements\n$ElementData\n1\n\"a\"\n1\n0\n3\n0\n1\n2\n3 0.5\n77 1.5\n$EndElementData\n";
}

// Keys come without an assembly, so applying those of a renumbering takes the general way.
std::string renumbered(const std::string& text, std::string_view output, std::size_t arena, bool general) {
  Rig rig(arena);
  rig.files.content["in"] = text;
  RenumberRequest request;
  request.input.path = "in";
  request.output.path = output;
  request.node_key_path = "nodes";
  request.element_key_path = "elements";
  request.method = find_method("auda");
  RenumberReport report;
  EXPECT_TRUE(renumber(rig.workspace, rig.files, request, report).ok()) << rig.message();
  if (general) {
    rig.files.content.erase(std::string(output));
    ApplyReport applied;
    EXPECT_TRUE(apply(rig.workspace, rig.files, {{"in"}, {output}, "nodes", "elements"}, applied).ok())
        << rig.message();
  }
  return rig.files.content[std::string(output)];
}

TEST(Assembly, WritesWhatTheSortOfTheRecordsDoes) {
  for (const bool has_blocks : {false, true}) {
    for (const Word run : {1U, 200U, 5000U}) {
      for (const bool has_boundary : {false, true}) {
        const std::string text = gmsh_strip({has_blocks, run, has_boundary});
        const std::size_t arena = std::size_t{run == 1 ? 32U : 256U} << 10;
        for (const std::string_view output : {"out.msh", "out.rfe"}) {
          EXPECT_TRUE(renumbered(text, output, arena, false) == renumbered(text, output, arena, true))
              << output << " " << has_blocks << " " << run << " " << has_boundary;
        }
      }
    }
  }
}

}  // namespace
}  // namespace rf::test
