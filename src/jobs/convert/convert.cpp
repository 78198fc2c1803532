#include "jobs/convert/convert.h"

#include <utility>

#include "jobs/stages/write_mesh.h"

namespace rf {

Status convert(Workspace& workspace, Files& files, const ConvertRequest& request) {
  OpenMesh mesh;
  RF_TRY(open_mesh(workspace, files, {request.input, request.output}, mesh));
  workspace.begin_stage("writing", 0.5);
  Numbering numbering = unchanged_numbering(workspace, mesh.scanned.mesh);
  if (list_by_dimension(workspace, mesh, numbering)) {
    workspace.warn("readers of ", mesh.output.format->title,
                   " want the elements in falling order of dimension, ",
                   "so their ids change; the order within each dimension stays");
  }
  return write_mesh(workspace, files, mesh, std::move(numbering));
}

}  // namespace rf
