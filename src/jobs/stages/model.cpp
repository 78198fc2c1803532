#include "jobs/stages/model.h"

#include <utility>

#include "mesh/fill.h"

namespace rf {

Model::Model(Workspace& workspace, const OpenMesh& mesh, Weights weights, const ModelRules& rules)
    : workspace_(workspace),
      mesh_(mesh.scanned.mesh),
      cells_(workspace, mesh_, rules.boundary),
      weights_(std::move(weights)),
      omissions_(mesh.omissions) {
  const auto figures_of = [&](const ElementFile& records, bool is_matrix) {
    Figures figures = measure(workspace, records, mesh_.node_count(), weights_, is_matrix);
    figures.elements += cells_.boundary_count();
    if (rules.counts_fill) figures.factor = measure_factor(workspace, records, mesh_.node_count(), weights_);
    return figures;
  };
  figures_.plain = figures_of(cells_.records(), mesh.is_matrix());
  if (counts_couplings(mesh_, rules.couplings))
    figures_.coupled = figures_of(with_couplings_placed(workspace, mesh_, cells_.records()), false);
}

Problem Model::problem() {
  if (is_coupled()) {
    cells_and_couplings_ = concatenated(workspace_, cells_.records(), mesh_.couplings);
    cells_.drop_records();
  }
  Problem problem{is_coupled() ? cells_and_couplings_ : cells_.records(), mesh_.node_count(), mesh_.widest,
                  is_matrix()};
  // Destinations count positions in the file, so they hold only if just its records are ordered, as they
  // stand.
  if (&problem.elements == &mesh_.elements && !mesh_.destinations.empty())
    problem.destinations = &mesh_.destinations;
  return problem;
}

void Model::drop_problem() {
  cells_.drop_records();
  cells_and_couplings_ = {};
}

}  // namespace rf
