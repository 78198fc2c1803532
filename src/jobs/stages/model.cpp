#include "jobs/stages/model.h"

#include <utility>

#include "mesh/fill.h"
#include "stream/share.h"

namespace rf {
namespace {

// The memory for measuring beside the ordering, or 0 if the mesh is too small to gain by that or the memory
// would be missed.
std::size_t memory_aside(Workspace& workspace, const ElementFile& records, Word node_count) {
  constexpr std::uint64_t kLeastWords = 1'000'000;
  constexpr Share kMostOfSpare{1, 16};
  // A word and a bit for each node, and the streams.
  const std::uint64_t bytes =
      5 * std::uint64_t{node_count} + 16 * workspace.stream_bytes(workspace.frame_words());
  const bool pays = records.words() >= kLeastWords && bytes <= kMostOfSpare.of(workspace.spare());
  return pays ? static_cast<std::size_t>(bytes) : 0;
}

}  // namespace

void Model::Measurement::operator()(Workspace& worker) const {
  model.figures_.plain = measure(worker, records, model.mesh_.node_count(), model.weights_, model.is_matrix_);
  model.figures_.plain.elements += model.cells_.boundary_count();
}

Model::Model(Workspace& workspace, const OpenMesh& mesh, Weights weights, const ModelRules& rules)
    : workspace_(workspace),
      mesh_(mesh.scanned.mesh),
      is_matrix_(mesh.is_matrix()),
      cells_(workspace, mesh_, rules.boundary),
      weights_(std::move(weights)),
      omissions_(mesh.omissions) {
  const bool is_coupled = counts_couplings(mesh_, rules.couplings);
  const std::size_t aside = memory_aside(workspace, cells_.records(), mesh_.node_count());
  if (rules.may_measure_aside && aside != 0 && !is_coupled && !rules.counts_fill && weights_.uniform()) {
    measuring_.emplace(workspace, aside, Measurement{*this, cells_.records()});
    return;
  }
  const auto figures_of = [&](const ElementFile& records, bool is_matrix) {
    Figures figures = measure(workspace, records, mesh_.node_count(), weights_, is_matrix);
    figures.elements += cells_.boundary_count();
    if (rules.counts_fill) figures.factor = measure_factor(workspace, records, mesh_.node_count(), weights_);
    return figures;
  };
  figures_.plain = figures_of(cells_.records(), mesh.is_matrix());
  if (is_coupled)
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
  measuring_.reset();
  cells_.drop_records();
  cells_and_couplings_ = {};
}

}  // namespace rf
