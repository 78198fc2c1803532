#include "jobs/renumber/key_files.h"

#include <cmath>

#include "formats/side_files/id_list.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {

Status write_keys(Workspace& workspace, Files& files, const RenumberRequest& request, const Mesh& mesh,
                  const Numbering& numbering) {
  if (const std::string_view path = request.node_key_path; !path.empty())
    RF_TRY(write_id_list(workspace, files, path, mesh.node_ids, inverse(workspace, numbering.new_of_node)));
  if (const std::string_view path = request.element_key_path; !path.empty())
    RF_TRY(write_id_list(workspace, files, path, mesh.element_ids, numbering.element_key));
  return workspace.status();
}

bool shows_element_order(const OpenMesh& mesh, const Cells& cells, const NumberedModel& numbered) {
  const IdRules rules = mesh.output_rules();
  if (!rules.separate_lists || rules.holds_element_order) return rules.holds_element_order;
  return cells.may_regroup() && !numbered.front_by_group;
}

void warn_of_lost_order(Workspace& workspace, const RenumberRequest& request, const OpenMesh& mesh,
                        const Cells& cells, const NumberedModel& numbered) {
  if (!mesh.rewrites() || shows_element_order(mesh, cells, numbered)) return;
  Message text;
  const bool by_position = request.keeps_element_ids && mesh.output.format->can_keep_element_ids;
  text.append(mesh.output.path,
              by_position ? " shows the new order of the elements only by their positions in each block, "
                            "which a solver that goes by id does not see; "
                          : " cannot hold the new order of the elements; ",
              request.element_key_path.empty() ? "--element-key writes it" : "the element key has it");
  if (mesh.scanned.rules.keeps_node_ids && !numbered.numbering.nodes_stay) {
    text.append(
        ". That of the nodes is in sequence numbers, which a reader that goes by position or by id does "
        "not see");
  } else if (numbered.front_by_group) {
    text.append(". A reader that goes by position gets a largest front of ", *numbered.front_by_group);
  }
  workspace.warn(text.view());
}

void warn_of_front_by_position(Workspace& workspace, const OpenMesh& open, const Weights& weights,
                               const NumberedModel& numbered) {
  const Mesh& mesh = open.scanned.mesh;
  if (!open.rewrites() || !open.output.format->has_order_map || mesh.kind_runs.empty()) return;
  ElementFile by_position;
  {
    Reader ranks(workspace, look_up(workspace, indices_of(workspace, mesh.elements),
                                    inverse(workspace, numbered.numbering.element_key)));
    Reader elements(workspace, mesh.elements);
    Reader runs(workspace, mesh.kind_runs);
    Sorter sorter(workspace, workspace.spare(), KeyWords::two);
    Record element;
    for (Word block = 0; !runs.done(); ++block) {
      runs.pop();
      for (Word left = runs.pop(); left != 0 && elements.next(element); --left)
        sorter.put(block, ranks.pop(), element);
    }
    by_position = sorter.to_spool(2);
  }
  const FrontFigures front = measure_front(workspace, by_position, mesh.node_count(), weights);
  const FrontFigures& reported = numbered.figures.plain.front;
  if (front.max == reported.max && std::llround(front.rms) == std::llround(reported.rms)) return;
  workspace.warn(open.output.path,
                 " keeps its elements in their blocks. A reader that goes by position, and not ",
                 "by the order map, gets a largest front of ", front.max, " and an rms front of ",
                 static_cast<std::uint64_t>(std::llround(front.rms)));
}

}  // namespace rf
