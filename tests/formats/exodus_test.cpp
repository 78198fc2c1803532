// The samples are a strip of four squares, of which the second is two triangles in a block of their own. The
// netCDF library wrote them. A node's result is x + 10 y, plus 100 at the second step, and a quadrilateral's
// is its label. tools/checks/exodus has other programs read what refront writes.

#include <fstream>
#include <sstream>

#include "formats/exodus/element_types.h"
#include "formats/netcdf/header.h"
#include "formats/text/byte_order.h"
#include "jobs/apply/apply.h"
#include "jobs/renumber/renumber.h"
#include "order/registry.h"
#include "support/mesh_files.h"
#include "support/texts.h"

namespace rf::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Values = std::vector<double>;

std::string sample(const std::string& name) {
  std::ostringstream content;
  content << std::ifstream(REFRONT_FIXTURES "/samples/exodus/" + name, std::ios::binary).rdbuf();
  return content.str();
}

// The variables of a file, each with its steps one after another.
struct Database {
  explicit Database(const std::string& bytes) {
    Rig rig;
    rig.files.content["file"] = bytes;
    Input input(rig.workspace, rig.files, "file");
    const netcdf::Header header(rig.workspace, input, {});
    EXPECT_EQ(rig.message(), "");
    for (const netcdf::Variable& variable : header.variables()) {
      const std::string name(header.text(variable.name));
      const std::size_t width = netcdf::bytes_of(variable.type);
      begins[name] = variable.begin;
      for (std::uint64_t step = 0; step < (variable.has_records ? header.record_count() : 1); ++step) {
        for (std::uint64_t at = 0; at < variable.bytes; at += width) {
          const auto bits =
              integer_in(bytes.substr(variable.begin + step * header.record_bytes() + at, width), true);
          values[name].push_back(netcdf::is_real(variable.type) ? real_from(bits, width)
                                                                : static_cast<double>(bits));
        }
      }
    }
  }

  // The same number as a node's result.
  double place_of(double node) {
    const auto at = static_cast<std::size_t>(node) - 1;
    return values.contains("coord") ? values["coord"].at(at) + 10 * values["coord"].at(10 + at)
                                    : values["coordx"].at(at) + 10 * values["coordy"].at(at);
  }
  // The places of the nodes of the element at each position.
  std::vector<Values> elements() {
    std::vector<Values> all;
    for (const auto& [name, size] : {std::pair("connect1", 4U), std::pair("connect3", 3U)}) {
      for (std::size_t at = 0; at < values[name].size(); ++at) {
        if (at % size == 0) all.emplace_back();
        all.back().push_back(place_of(values[name][at]));
      }
    }
    return all;
  }
  std::map<double, Values> elements_by_label() {
    std::map<double, Values> all;
    for (const Values& element : elements()) all.emplace(values["elem_num_map"].at(all.size()), element);
    return all;
  }

  std::map<std::string, Values> values;
  std::map<std::string, std::size_t> begins;
};

RenumberReport renumber_in(Rig& rig, std::string_view from, std::string_view to,
                           std::string_view method = "auto") {
  RenumberRequest request;
  request.input.path = from;
  request.output.path = to;
  request.node_key_path = "nodes";
  request.element_key_path = "elements";
  request.method = find_method(method);
  RenumberReport report;
  EXPECT_TRUE(renumber(rig.workspace, rig.files, request, report).ok()) << rig.message();
  return report;
}

TEST(Exodus, KeepsEverySetAndValueAtItsPlace) {
  for (const std::string name : {"strip.e", "polygons.exo"}) {
    for (const char* method : {"auto", "random"}) {
      Rig rig;
      Database before(rig.files.content[name] = sample(name));
      renumber_in(rig, name, "out.e", method);
      Database after(rig.files.content["out.e"]);
      EXPECT_NE(after.values["connect1"], before.values["connect1"]);
      EXPECT_EQ(after.elements_by_label(), before.elements_by_label());
      for (std::size_t node = 0; node < 10; ++node) {
        EXPECT_EQ(after.values["vals_nod_var1"].at(node), after.place_of(static_cast<double>(node + 1)));
        EXPECT_EQ(after.values["vals_nod_var1"].at(10 + node), 100 + after.values["vals_nod_var1"][node]);
      }
      const Values labels = after.values["elem_num_map"];
      EXPECT_THAT(after.values["vals_elem_var1eb1"],
                  ElementsAre(labels[0], labels[1], labels[2], -labels[0], -labels[1], -labels[2]));
      EXPECT_EQ(after.place_of(after.values["node_ns1"].at(0)), 0);
      EXPECT_EQ(after.place_of(after.values["node_ns1"].at(1)), 10);
      EXPECT_EQ(labels.at(static_cast<std::size_t>(after.values["elem_ss1"].at(0)) - 1), 202);
      EXPECT_EQ(labels.at(static_cast<std::size_t>(after.values["elem_ss1"].at(1)) - 1), 104);
      for (const char* kept : {"side_ss1", "eb_prop1", "time_whole", "coor_names"})
        EXPECT_EQ(after.values[kept], before.values[kept]) << kept;
    }
  }
}

TEST(Exodus, TheOrderMapHoldsTheOrderAcrossTheBlocks) {
  for (const std::string name : {"strip.e", "polygons.exo"}) {
    Rig rig;
    rig.files.content[name] = sample(name);
    const RenumberReport report = renumber_in(rig, name, "out.e");
    Database after(rig.files.content["out.e"]);
    const std::vector<Values> elements = after.elements();
    Values left_edges;
    for (const double position : after.values["elem_map"])
      left_edges.push_back(elements.at(static_cast<std::size_t>(position) - 1).front());
    EXPECT_THAT(left_edges, testing::AnyOf(ElementsAre(0, 1, 1, 2, 3), ElementsAre(3, 2, 1, 1, 0)));
    EXPECT_THAT(rig.warnings.text, HasSubstr("A reader that goes by position"));
    EXPECT_EQ(renumber_in(rig, "out.e", "again.e").before.front.rms, report.after.front.rms);
  }
}

TEST(Exodus, ComesBackByItsKeysEvenWithoutTheOrderMap) {
  const std::string original = sample("polygons.exo");
  Rig rig;
  rig.files.content["in.e"] = original;
  renumber_in(rig, "in.e", "out.e");
  std::string& by_position = rig.files.content["results.e"] = rig.files.content["out.e"];
  const std::size_t map = Database(original).begins["elem_map"];
  by_position.replace(map, 40, original.substr(map, 40));
  for (const char* from : {"out.e", "results.e"}) {
    ApplyRequest request{{from}, {"back.e"}, "nodes", "elements"};
    request.inverse = true;
    ApplyReport report;
    ASSERT_TRUE(apply(rig.workspace, rig.files, request, report).ok()) << rig.message();
    EXPECT_TRUE(rig.files.content["back.e"] == original) << from;
  }
}

TEST(Exodus, LabelsInTheOrderMapMoveWithTheirElements) {
  std::string bytes = sample("polygons.exo");
  const std::size_t map = Database(bytes).begins["elem_map"];
  for (std::size_t at = 0; at < 5; ++at) bytes[map + 8 * at + 7] = static_cast<char>(50 + at);
  Rig rig;
  Database before(rig.files.content["in.e"] = bytes);
  renumber_in(rig, "in.e", "out.e");
  Database after(rig.files.content["out.e"]);
  for (Database* database : {&before, &after})
    database->values["elem_num_map"] = database->values["elem_map"];
  EXPECT_EQ(after.elements_by_label(), before.elements_by_label());
  EXPECT_THAT(rig.warnings.text, HasSubstr("taken for labels"));
}

TEST(Exodus, KeepsTheExtractionVectorsOfASplineElement) {
  EXPECT_EQ(exodus::nodes_in_row("BEX_QUAD", 18), 9U);
  EXPECT_EQ(exodus::nodes_in_row("bex_hex", 54), 27U);
  EXPECT_EQ(exodus::nodes_in_row("BEX_QUAD", 9), 9U);
  EXPECT_EQ(exodus::nodes_in_row("WEDGE18", 18), 18U);
}

// Three tetrahedra in a row, given as polyhedra, with the middle one first.
TEST(Exodus, OrdersPolyhedraByTheNodesOfTheirFaces) {
  Rig rig;
  Database before(rig.files.content["in.e"] = sample("polyhedra.e"));
  renumber_in(rig, "in.e", "out.e", "auda");
  Database after(rig.files.content["out.e"]);
  EXPECT_THAT(after.values["facconn1"], testing::AnyOf(ElementsAre(1, 2, 3, 4, 4, 5, 6, 7, 7, 8, 9, 10),
                                                       ElementsAre(7, 8, 9, 10, 4, 5, 6, 7, 1, 2, 3, 4)));
  for (std::size_t at = 0; at < 30; ++at)
    EXPECT_EQ(after.place_of(after.values["fbconn1"].at(at)), before.place_of(before.values["fbconn1"][at]));
}

TEST(Exodus, NamesWhatItRefuses) {
  const std::string sound = sample("strip.e");
  const auto refusal = [&](std::size_t offset, std::string_view bytes) {
    return refusal_of({{"in.e", std::string(sound).replace(offset, bytes.size(), bytes)}}, "in.e");
  };
  Database database(sound);
  EXPECT_THAT(refusal(sound.find("side_ss1", sound.find("elem_ss1")), "mine_ss1"),
              HasSubstr("\"mine_ss1\" is unknown, and may hold ids"));
  EXPECT_THAT(refusal(database.begins["elem_ss1"] + 3, "\6"),
              HasSubstr("elem_ss1 names element 6, but there are 5"));
  EXPECT_THAT(refusal(database.begins["connect3"] + 3, "\13"), HasSubstr("node 11"));
  EXPECT_THAT(refusal(database.begins["node_ns1"] + 3, "\13"), HasSubstr("node 11"));
  EXPECT_THAT(refusal(4, "\x7f"), HasSubstr("cut off, or a count is too large"));
  EXPECT_THAT(refusal(sound.find("num_nodes") + 12, "\x7f"), HasSubstr("variables overlap"));
  EXPECT_THAT(refusal(sound.find("num_elem") + 11, "\4"),
              HasSubstr("the blocks hold 5 elements, but num_elem is 4"));
  EXPECT_THAT(refusal_of({{"in.e", sound.substr(0, sound.size() - 1)}}, "in.e"), HasSubstr("cut off"));
}

// In the small arena the rows go to their places through scratch.
TEST(Exodus, TakesAMeshFromAnotherFormatAndRenumbersItAlikeUnderAnyCap) {
  std::vector<std::string> outputs;
  for (const std::size_t arena : {std::size_t{32} << 10, std::size_t{1} << 20}) {
    Rig rig(arena);
    rig.files.content["in.msh"] = gmsh_text(shuffled(quadrilaterals(60, 50), 1));
    renumber_in(rig, "in.msh", "first.e", "random");
    renumber_in(rig, "first.e", "second.e", "random");
    VerifyReport report;
    EXPECT_TRUE(verify(rig.workspace, rig.files, {{"in.msh"}, {"second.e"}, {}, {}}, report).ok())
        << rig.message();
    outputs.push_back(rig.files.content["second.e"]);
  }
  EXPECT_TRUE(outputs[0] == outputs[1]);
}

}  // namespace
}  // namespace rf::test
