#include "jobs/stats/stats.h"

#include <utility>

#include "jobs/stages/matrix_rows.h"
#include "jobs/stages/model.h"
#include "mesh/fill.h"

namespace rf {

Status stats(Workspace& workspace, Files& files, const StatsRequest& request, StatsReport& report) {
  OpenMesh open;
  RF_TRY(open_mesh(workspace, files, {request.input}, open));
  report.input_format = open.scanned.file.format;
  workspace.begin_stage("measuring", 0.7);
  const Mesh& mesh = open.scanned.mesh;
  Weights weights;
  RF_TRY(read_weights(workspace, files, request.weights, mesh.node_ids, weights));
  std::optional<MatrixRows> rows;
  if (request.input.matrix == MatrixView::rows) rows.emplace(workspace, open);
  Model model(workspace, open, std::move(weights), {request.couplings});
  report.figures = model.figures().plain;
  report.coupled = model.figures().coupled;
  report.omissions = model.omissions();
  if (request.fill) {
    workspace.begin_stage("counting fill", 0.8);
    report.fill = measure_factor(workspace, model.problem().elements, mesh.node_count(), model.weights());
    if (report.coupled) report.coupled->factor = report.fill;
  }
  return workspace.status();
}

}  // namespace rf
