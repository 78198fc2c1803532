#include "jobs/stats/stats.h"

#include "formats/engine/scan.h"
#include "formats/registry.h"
#include "mesh/fill.h"

namespace rf {

Status stats(Workspace& workspace, Files& files, const StatsRequest& request, StatsReport& report) {
  NamedFile input = request.input;
  input.kept = kAllIdsKept;
  RF_TRY(detect_input(workspace, files, input));
  report.input_format = input.format;
  workspace.progress("reading", 0);
  ScannedFile scanned;
  RF_TRY(scan(workspace, files, input, Detail::connectivity, scanned));
  workspace.progress("measuring", 0.7);
  Mesh& mesh = scanned.mesh;
  Weights weights;
  RF_TRY(read_weights(workspace, files, request.weights, mesh.node_ids, weights));
  Cells cells(workspace, mesh, BoundaryPlace::as_in_input);
  const MeshFigures figures =
      measure_mesh(workspace, mesh, cells, weights, scanned.rules.is_matrix, request.couplings);
  report.figures = figures.plain;
  report.coupled = figures.coupled;
  if (request.fill) {
    workspace.progress("counting fill", 0.8);
    const ElementFile coupled =
        report.coupled ? concatenated(workspace, cells.records(), mesh.couplings) : Spool();
    report.fill =
        measure_factor(workspace, report.coupled ? coupled : cells.records(), mesh.node_count(), weights);
  }
  return workspace.status();
}

}  // namespace rf
