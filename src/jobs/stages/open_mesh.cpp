#include "jobs/stages/open_mesh.h"

#include <bit>
#include <utility>

#include "formats/conversion/demands.h"
#include "formats/registry.h"
#include "jobs/node_lists.h"

namespace rf {
namespace {

// Only a second walk over the input changes any of its ids.
KeptIds kept_ids(const OpenRequest& request, const OpenMesh& mesh) {
  if (!mesh.rewrites()) return kAllIdsKept;
  const bool keeps_elements = request.elements != ElementChange::renumbered;
  return {!request.moves_nodes, keeps_elements, !request.moves_nodes && keeps_elements};
}

Status scan_for_conversion(Workspace& workspace, Files& files, const NamedFile& input, OpenMesh& mesh) {
  const Format& format = *mesh.output.format;
  if (format.write == nullptr) {
    return workspace.fail(Code::bad_input, mesh.output.path,
                          ": a file of another format cannot be written as ", format.title);
  }
  if (format.writes_pattern) return scan(workspace, files, input, Detail::everything, mesh.scanned);
  Extras& extras = mesh.extras.emplace(workspace, input.path, format.carries);
  RF_TRY(scan(workspace, files, input, Detail::everything, mesh.scanned, &extras));
  extras.finish();
  // Done before any ordering, so that a prefront lists each element's nodes as the output does.
  if (!mesh.scanned.rules.is_matrix) meet_demands(workspace, format, mesh.scanned.mesh);
  return workspace.status();
}

Spool as_floats(Workspace& workspace, const Spool& exact) {
  Writer floats(workspace);
  FloatPoints points;
  for (Reader reader(workspace, exact); !reader.done();) {
    Point point{};
    for (double& coordinate : point) coordinate = std::bit_cast<double>(reader.pop64());
    points.push(floats, point);
  }
  return floats.finish();
}

// A conversion still needs the exact points, so then the mesh keeps its own.
void take_points(Workspace& workspace, OpenMesh& open) {
  Mesh& mesh = open.scanned.mesh;
  open.points = open.converts ? as_floats(workspace, mesh.points) : std::move(mesh.points);
  if (!open.points.empty() && !mesh.node_ids.ascending)
    open.points = sorted_points<3>(workspace, std::move(open.points), mesh.defined_nodes);
}

Status keep_element_labels(Workspace& workspace, OpenMesh& mesh) {
  const NamedFile& input = mesh.scanned.file;
  if (!input.format->can_keep_element_ids && !mesh.scanned.rules.keeps_node_ids) {
    return workspace.fail(Code::bad_input, input.path,
                          ": --elements keep is for decks, whose elements have labels, and not for ",
                          input.format->title);
  }
  if (mesh.converts) {
    return workspace.fail(
        Code::bad_input, input.path,
        ": --elements keep cannot go with a change of format; run `refront convert` afterwards");
  }
  mesh.scanned.rules.holds_element_order = false;
  return {};
}

}  // namespace

Status choose_matrix_walk(Workspace& workspace, NamedFile& file, bool moves_columns) {
  if (file.matrix == MatrixView::symmetric) {
    if (moves_columns && file.format->rectangular != nullptr) file.format = file.format->rectangular;
    return {};
  }
  if (file.format->by_rows == nullptr) {
    return workspace.fail(Code::bad_input, file.path,
                          ": --matrix rows is for Matrix Market and Harwell-Boeing files, and this is ",
                          file.format->title);
  }
  file.format = file.format->by_rows;
  return {};
}

Status open_mesh(Workspace& workspace, Files& files, OpenRequest request, OpenMesh& mesh) {
  NamedFile& input = request.input;
  RF_TRY(settle_formats(workspace, files, input, request.output));
  mesh.output = request.output;
  mesh.converts =
      !mesh.output.path.empty() && (mesh.output.format != input.format || mesh.output.format->written_afresh);
  RF_TRY(choose_matrix_walk(workspace, input, request.moves_columns && !mesh.converts));
  if (input.matrix == MatrixView::rows && mesh.converts)
    return workspace.fail(Code::bad_input, input.path, ": --matrix rows cannot go with a change of format");
  input.kept = kept_ids(request, mesh);
  input.will_be_rewritten = mesh.rewrites();

  workspace.begin_stage("reading", 0);
  const Detail detail = request.wants_points ? Detail::float_coordinates : Detail::connectivity;
  RF_TRY(mesh.converts ? scan_for_conversion(workspace, files, input, mesh)
                       : scan(workspace, files, input, detail, mesh.scanned));
  mesh.omissions.ties_or_contact = mesh.scanned.rules.has_unlisted_ties;
  if (request.wants_points) take_points(workspace, mesh);
  if (request.elements == ElementChange::moved_with_labels) RF_TRY(keep_element_labels(workspace, mesh));
  RF_TRY(workspace.status());
  return request.check != nullptr ? request.check->after_reading(mesh) : Status();
}

}  // namespace rf
