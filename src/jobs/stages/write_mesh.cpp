#include "jobs/stages/write_mesh.h"

#include <algorithm>
#include <utility>

#include "formats/conversion/writing.h"
#include "formats/engine/file_sink.h"
#include "formats/engine/rewrite.h"
#include "jobs/stages/scanned_source.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// Also warns of what will be left behind.
Status check_conversion(Workspace& workspace, OpenMesh& open) {
  const ScannedFile& scanned = open.scanned;
  const NamedFile& output = open.output;
  const Mesh& mesh = scanned.mesh;
  const bool mentions_ids =
      !mesh.node_mentions.empty() || !mesh.element_mentions.empty() || !mesh.couplings.empty();
  if (output.format->writes_pattern) {
    workspace.warn("only the symmetric pattern of ", scanned.file.path, " is converted; its ",
                   scanned.rules.is_matrix ? "values, weights and comments" : "elements and all else",
                   " do not carry over");
  } else if (scanned.rules.is_matrix) {
    return workspace.fail(Code::bad_input, output.path, ": ", scanned.file.path,
                          " is an assembled matrix, with no elements to write as ", output.format->title);
  } else if (scanned.rules.local_coordinates && output.format->writes_points) {
    return workspace.fail(Code::bad_input, scanned.file.path,
                          " gives nodes in local coordinate systems, which cannot be converted");
  } else if (!scanned.rules.bar_to_geometry.empty() && output.format->writes_points) {
    return workspace.fail(Code::bad_input, scanned.file.path, " cannot be converted to ",
                          output.format->title, ": ", scanned.rules.bar_to_geometry);
  } else if (scanned.rules.holds_more || (mentions_ids && (!open.extras || !open.extras->reported()))) {
    workspace.warn("only nodes, elements and regions are converted; the other parts of ", scanned.file.path,
                   ", such as any sets, materials, loads or constraints, do not carry over");
  }
  if (!scanned.repeats.empty() && open.extras && output.format->carries != Carries::model) {
    workspace.warn(scanned.file.path, " lists an element once for each of its physical groups, and a solver ",
                   "would count every copy; convert it to gmsh41 first to merge them; copies kept: ",
                   scanned.repeats.words());
  }
  if (open.extras) open.extras->warn_of_losses();
  return workspace.status();
}

Status write_converted(Workspace& workspace, Files& files, OpenMesh& open, Numbering numbering,
                       std::optional<GivenIds> node_ids, std::optional<GivenIds> element_ids) {
  RF_TRY(check_conversion(workspace, open));
  Extras* extras = open.extras ? &*open.extras : nullptr;
  if (extras != nullptr) {
    const InversePermutation new_of_element =
        extras->has_rows() ? inverse(workspace, numbering.element_key) : Spool();
    extras->arrange(open.scanned.mesh, numbering.nodes_stay ? nullptr : &numbering.new_of_node,
                    numbering.elements_stay ? nullptr : &new_of_element);
  }
  const NamedFile& output = open.output;
  ScannedSource source(workspace, std::move(open.scanned.mesh), std::move(numbering), extras, output.blocks);
  if (node_ids) source.take_node_ids(std::move(node_ids->ids));
  if (element_ids) source.take_element_ids(std::move(element_ids->ids));
  return write_file(workspace, files, output.path,
                    [&](Output& bytes) { (void)output.format->write(workspace, source, bytes); });
}

// Replaces each of `places` by the given id for it, counted from the least. Returns the range of those ids.
IdRange replace_by_ids(Workspace& workspace, const IdRules& rules, const GivenIds& given, Spool& places) {
  const std::uint64_t least = rules.ids_per_part != 0 ? 0 : given.ids.least;
  IdRange range{least, least};
  Reader ids(workspace, ids_of(workspace, given.ids, places));
  Writer values(workspace);
  while (!ids.done()) {
    const std::uint64_t label = rules.label_of(ids.pop64());
    range.greatest = std::max(range.greatest, label);
    values.push(low_word(label - least));
  }
  places = values.finish();
  if (range.greatest - least > kMaxCount) {
    (void)workspace.fail(Code::bad_input, given.path, ": its ids span more than the limit of ", kMaxCount,
                         " for --inverse; the largest is ", range.greatest);
  }
  return range;
}

// What the second walk is to be answered. The first ids of `scanned.rules` become the least of any given ids.
NewIdStreams answers_for(Workspace& workspace, ScannedFile& scanned, Numbering numbering,
                         const std::optional<GivenIds>& node_ids,
                         const std::optional<GivenIds>& element_ids) {
  Mesh& mesh = scanned.mesh;
  IdRules& rules = scanned.rules;
  // A format that lists its elements from the assembly needs no answers for them.
  const bool from_assembly = numbering.assembly && scanned.takes_assembly();
  if (from_assembly) {
    mesh.elements = {};
  } else {
    numbering.assembly.reset();
  }
  Spool of_node = std::move(numbering.new_of_node);
  Spool of_element;
  if (numbering.elements_stay) {
    of_element = std::move(numbering.element_key);
  } else if (!from_assembly || !mesh.element_mentions.empty()) {
    of_element = inverse(workspace, numbering.element_key);
  }
  std::optional<IdRange> node_range;
  std::optional<IdRange> element_range;
  if (node_ids) {
    node_range = replace_by_ids(workspace, rules, *node_ids, of_node);
    rules.first_node = node_range->least;
  }
  if (element_ids) {
    element_range = replace_by_ids(workspace, rules, *element_ids, of_element);
    rules.first_element = element_range->least;
  }

  // Nodes that the file defines in order of index need no look-up.
  const bool defines_in_order = mesh.node_ids.ascending && !mesh.defined_nodes.empty();
  if (defines_in_order) mesh.defined_nodes = {};
  NewIdStreams new_ids = prepare_new_ids(workspace, mesh, of_node, of_element);
  if (defines_in_order) new_ids.defined_nodes = std::move(of_node);
  new_ids.keep_nodes = numbering.nodes_stay;
  new_ids.keep_elements = numbering.elements_stay;
  new_ids.node_range = node_range;
  new_ids.element_range = element_range;
  if (from_assembly) new_ids.assembled = {std::move(numbering), std::move(scanned.element_rows)};
  return new_ids;
}

Status write_rewritten(Workspace& workspace, Files& files, OpenMesh& open, NewIdStreams new_ids) {
  ScannedFile& scanned = open.scanned;
  // The rewrite needs only the counts of the mesh, and the sort of the output wants the scratch.
  Mesh counts;
  counts.node_ids.count = scanned.mesh.node_count();
  counts.element_ids.count = scanned.mesh.element_count();
  scanned.mesh = std::move(counts);
  FileSink sink(workspace, files, open.output.path, open.output.format->files.companion_path);
  RF_TRY(rewrite(workspace, files, scanned, std::move(new_ids), scanned.rules, Purpose::rewrite, sink));
  return sink.finish();
}

}  // namespace

Status check_nodes_can_move(Workspace& workspace, const OpenMesh& mesh) {
  if (mesh.bar_to_node_order().empty()) return workspace.status();
  return workspace.fail(Code::bad_input, mesh.scanned.file.path,
                        ": the nodes cannot be moved: ", mesh.bar_to_node_order());
}

bool is_listed_by_dimension(const OpenMesh& mesh) {
  return mesh.converts && mesh.output.format->highest_dimension_first && !mesh.is_matrix();
}

std::optional<Word> list_by_dimension(Workspace& workspace, const OpenMesh& open, Numbering& numbering) {
  if (!is_listed_by_dimension(open)) return std::nullopt;
  const Mesh& mesh = open.scanned.mesh;
  const Permutation indices = indices_of(workspace, mesh.elements);
  Writer key(workspace);
  Word highest_count = 0;
  bool moves = false;
  {
    Reader places(workspace, look_up(workspace, indices, inverse(workspace, numbering.element_key)));
    Reader old_indices(workspace, indices);
    Reader traits(workspace, mesh.traits);
    Sorter sorter(workspace, workspace.spare(), KeyWords::two);
    while (!places.done()) {
      const Word codimension = 3 - rank_of(Shape{high_word(traits.pop64())});
      sorter.put(codimension, places.pop(), old_indices.pop());
    }
    sorter.sort();
    Word place = 0;
    Word least_codimension = 0;
    for (Record element; sorter.next(element); ++place) {
      if (place == 0) least_codimension = element[0];
      if (element[0] == least_codimension) ++highest_count;
      moves = moves || element[1] != place;
      key.push(element[2]);
    }
  }
  if (!moves) return std::nullopt;
  numbering.element_key = key.finish();
  numbering.elements_stay = false;
  numbering.assembly.reset();
  return highest_count;
}

Status write_mesh(Workspace& workspace, Files& files, OpenMesh& mesh, Numbering numbering,
                  std::optional<GivenIds> node_ids, std::optional<GivenIds> element_ids) {
  RF_TRY(workspace.status());
  if (mesh.output.path.empty()) return {};
  if (mesh.converts) {
    return write_converted(workspace, files, mesh, std::move(numbering), std::move(node_ids),
                           std::move(element_ids));
  }
  if (!mesh.bar_to_node_order().empty() && !numbering.nodes_stay) {
    if (!is_identity(workspace, numbering.new_of_node)) return check_nodes_can_move(workspace, mesh);
    numbering.nodes_stay = true;
  }
  if (!mesh.output.format->takes_any_ids) {
    node_ids.reset();
    element_ids.reset();
  }
  return write_rewritten(workspace, files, mesh,
                         answers_for(workspace, mesh.scanned, std::move(numbering), node_ids, element_ids));
}

}  // namespace rf
