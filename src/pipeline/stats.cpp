#include "pipeline/stats.h"

#include "formats/registry.h"
#include "formats/scan.h"
#include "resident/fill.h"

namespace rf {

Status stats(Workspace& workspace, Files& files, const StatsRequest& request, StatsReport& report) {
  NamedFile input = request.input;
  RF_TRY(detect_input(workspace, files, input));
  report.input_format = input.format;
  workspace.progress("reading", 0);
  ScannedFile scanned;
  RF_TRY(scan(workspace, files, input, Detail::connectivity, scanned));
  workspace.progress("measuring", 0.7);
  Mesh& mesh = scanned.mesh;
  Weights weights;
  RF_TRY(read_weights(workspace, files, request.weights, mesh.node_ids, weights));
  if (!mesh.element_ids.ascending) mesh.elements = sorted_by_index(workspace, mesh.elements);
  report.figures = measure(workspace, mesh.elements, mesh.node_count(), weights, scanned.rules.is_matrix);
  if (counts_couplings(mesh, request.couplings))
    report.coupled = measure_coupled(workspace, mesh, mesh.elements, weights);
  if (request.fill) {
    workspace.progress("counting fill", 0.8);
    if (report.coupled) mesh.elements = concatenated(workspace, mesh.elements, mesh.couplings);
    report.fill = count_fill(workspace, mesh.elements, mesh.node_count(), weights);
  }
  return workspace.status();
}

}  // namespace rf
