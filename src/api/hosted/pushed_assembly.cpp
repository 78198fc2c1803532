#include "api/hosted/pushed_assembly.h"

#include <utility>

#include "jobs/renumber/prefront_file.h"
#include "jobs/stages/matrix_rows.h"

namespace rf::api {

PushedAssembly::PushedAssembly(OpenMesh&& mesh, MatrixView view, PrefrontCouplings couplings)
    : open_(std::move(mesh)), view_(view) {
  // The entries of a matrix are no elements for the caller.
  if (open_.is_matrix()) open_.scanned.mesh.elements = {};
  if (couplings == PrefrontCouplings::left_out) open_.scanned.mesh.couplings = {};
}

const ElementFile& PushedAssembly::records(Workspace& workspace, const Numbering& numbering) {
  Mesh& mesh = open_.scanned.mesh;
  if (std::exchange(is_assembled_, true)) return mesh.elements;
  if (view_ == MatrixView::rows && !MatrixRows(workspace, open_).include_dense_rows().ok())
    return mesh.elements;
  mesh.elements = in_new_order(workspace, std::move(mesh.elements), numbering);
  if (!mesh.couplings.empty())
    mesh.elements = assembly_with_couplings(workspace, mesh, mesh.elements, numbering.new_of_node);
  return mesh.elements;
}

}  // namespace rf::api
