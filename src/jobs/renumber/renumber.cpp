#include "jobs/renumber/renumber.h"

#include <utility>

#include "formats/side_files/id_list.h"
#include "jobs/renumber/key_files.h"
#include "jobs/renumber/level_file.h"
#include "jobs/renumber/prefront_file.h"
#include "jobs/renumber/rectangular.h"
#include "jobs/renumber/tree_file.h"
#include "jobs/renumber/weighted_order.h"
#include "jobs/report/page.h"
#include "jobs/stages/write_mesh.h"
#include "order/objective.h"
#include "order/registry.h"
#include "stream/permutation.h"

namespace rf {
namespace {

class Reordering {
 public:
  Reordering(Workspace& workspace, Files& files, const RenumberRequest& request, OpenMesh& open,
             RenumberReport& report)
      : workspace_(workspace),
        files_(files),
        request_(request),
        open_(open),
        mesh_(open.scanned.mesh),
        report_(report),
        method_(request.chosen_method()),
        rules_{rules_of_output(open), request.reverse, request.nodes} {}

  Status run(NodeLists lists, Numbering& numbering) {
    report_.objective = request_.objective_for(open_);
    if (method_.minimizes) rules_.must_improve = report_.objective;
    RF_TRY(heed_bar_to_node_order());
    RF_TRY(measure(std::move(lists)));
    Ordering ordering;
    RF_TRY(order(ordering));
    RF_TRY(write_level_file(ordering));
    RF_TRY(number_and_write_tree(std::move(ordering)));
    if (request_.warns_of_growth && !counts_fill()) warn_of_growth();
    RF_TRY(write_prefront_file());
    RF_TRY(write_report_page());
    heed_order_of_dimensions();
    RF_TRY(write_keys(workspace_, files_, request_, mesh_, numbered_.numbering));
    warn_of_lost_order(workspace_, request_, open_, model_->cells(), numbered_);
    numbering = std::move(numbered_.numbering);
    return workspace_.status();
  }

 private:
  [[nodiscard]] bool counts_fill() const {
    return method_.minimizes && row_of(report_.objective).measures_factor;
  }

  Status heed_bar_to_node_order() {
    if (open_.bar_to_node_order().empty() || rules_.nodes == NodeNumbering::keep) return {};
    if (!request_.last_nodes_path.empty()) return check_nodes_can_move(workspace_, open_);
    workspace_.warn(request_.input.path, ": the nodes keep their order: ", open_.bar_to_node_order());
    rules_.nodes = NodeNumbering::keep;
    return {};
  }

  Status measure(NodeLists lists) {
    if (!lists.weights)
      RF_TRY(read_weights(workspace_, files_, request_.weights, mesh_.node_ids, lists.weights.emplace()));
    rules_.last_nodes = std::move(lists.last_nodes);
    if (const std::string_view path = request_.last_nodes_path; !path.empty())
      RF_TRY(read_id_list(workspace_, files_, path, mesh_.node_ids, "node", rules_.last_nodes));

    workspace_.begin_stage("measuring", 0.07);
    // Levels and separators are ranges of ids, so no boundary element may stand among the cells.
    const bool has_ranges = !request_.levels_path.empty() || !request_.tree_path.empty();
    const BoundaryPlace place = has_ranges ? BoundaryPlace::in_groups : BoundaryPlace::as_in_input;
    model_.emplace(workspace_, open_, std::move(*lists.weights),
                   ModelRules{request_.couplings, place, counts_fill()});
    return workspace_.status();
  }

  Status find_start(OrderOptions& options) {
    if (!request_.start) return {};
    IdLog log(workspace_);
    log.push(raw(*request_.start));
    IndexReader reader(workspace_, mesh_.element_ids, log.finish());
    options.start = ElementIndex{model_->cells().cell_of(ElementIndex{reader.pop()})};
    if (!reader.dangling()) return workspace_.status();
    return workspace_.fail(Code::bad_input, request_.input.path, ": there is no element ", *request_.start,
                           " to start from");
  }

  Status order(Ordering& ordering) {
    OrderOptions options = request_.options;
    options.objective = report_.objective;
    RF_TRY(find_start(options));
    Problem problem = model_->problem();
    if (method_.wants_points && !open_.points.empty()) problem.points = &open_.points;
    RF_TRY(workspace_.status());

    workspace_.begin_stage("ordering", 0.1);
    RF_TRY(order_weighted(workspace_, method_, problem, model_->weights(), options, ordering));
    report_.level_counts = ordering.level_counts;
    if (request_.report_path.empty()) open_.points = {};
    return workspace_.status();
  }

  Status write_level_file(const Ordering& ordering) {
    if (request_.levels_path.empty()) return {};
    const Word first_cell = is_listed_by_dimension(open_) ? 0 : model_->cells().first_cell();
    return write_levels(workspace_, files_, request_.levels_path, ordering, mesh_.node_count(),
                        request_.reverse, open_.output_rules().first_element + first_cell);
  }

  Status number(Ordering ordering) {
    numbered_ = number_mesh(workspace_, *model_, std::move(ordering), rules_);
    report_.note_change(*model_, numbered_);
    return workspace_.status();
  }

  // The tree comes from the ordering, but only the numbering tells whether that ordering stands.
  Status number_and_write_tree(Ordering ordering) {
    if (request_.tree_path.empty()) return number(std::move(ordering));
    const Cells& cells = model_->cells();
    const Word node_count = mesh_.node_count();
    const Word cell_count = open_.is_matrix() ? 0 : cells.count();
    Word unused_before =
        rules_.output.unused_nodes_first ? node_count - low_word(ordering.node_key.words()) : 0;
    TreeRows rows = tree_rows(workspace_, ordering, node_count, cell_count);
    RF_TRY(number(std::move(ordering)));
    if (numbered_.kept_node_order) {
      rows = single_leaf(workspace_, node_count, cell_count);
      unused_before = 0;
    }
    const IdRules ids = open_.output_rules();
    return write_tree(workspace_, files_, request_.tree_path, rows, ids.first_node + unused_before,
                      open_.is_matrix() ? 0 : ids.first_element + cells.first_cell());
  }

  void warn_of_growth() {
    const auto check = [&](std::uint64_t MatrixFigures::*figure, Objective serving, std::string_view name,
                           std::string_view solver) {
      const std::uint64_t before = report_.before.matrix.*figure;
      const std::uint64_t after = report_.after.matrix.*figure;
      if (after <= before) return;
      // The search never lets its own figure grow, so the cause is another option or the couplings.
      if (method_.minimizes && report_.objective == serving)
        return workspace_.warn("the ", name, " grows from ", before, " to ", after, " even under --minimize ",
                               name);
      workspace_.warn("the ", name, " grows from ", before, " to ", after, "; for a ", solver,
                      " solver, use ", method_.minimizes ? "" : "--method auto ", "--minimize ", name);
    };
    check(&MatrixFigures::bandwidth, Objective::bandwidth, "bandwidth", "band");
    check(&MatrixFigures::profile, Objective::profile, "profile", "skyline");
  }

  Status write_prefront_file() {
    if (request_.prefront_path.empty()) return {};
    PrefrontRules rules{open_.output_rules(),
                        request_.prefront_slots ? PrefrontDetail::destinations : PrefrontDetail::lifetimes};
    if (numbered_.numbering.nodes_stay) rules.ids.keeps_node_ids = true;
    rules.ids.holds_element_order = shows_element_order(open_, model_->cells(), numbered_);
    return write_prefront(workspace_, files_, request_.prefront_path, *model_, numbered_.numbering, rules);
  }

  Status write_report_page() {
    if (request_.report_path.empty()) return {};
    workspace_.begin_stage("drawing", 0.81);
    const Spool points = std::move(open_.points);
    Cells& cells = model_->cells();
    const Numbering& numbering = numbered_.numbering;
    const bool all_are_cells = cells.boundary_count() == 0;
    const ElementFile& before = all_are_cells ? mesh_.elements : cells.records();
    const Spool places = all_are_cells ? look_up(workspace_, indices_of(workspace_, before),
                                                 inverse(workspace_, numbering.element_key))
                                       : std::move(numbered_.new_of_cell);
    const ElementFile after = with_nodes_renamed(workspace_, before, numbering.new_of_node, &places);
    return write_page(workspace_, files_, request_, report_, {before, after, points});
  }

  void heed_order_of_dimensions() {
    const std::optional<Word> highest_count = list_by_dimension(workspace_, open_, numbered_.numbering);
    if (!highest_count || *highest_count == model_->cells().count()) return;
    workspace_.warn(open_.output.path,
                    " lists the elements in falling order of dimension, and some of lower dimension ",
                    "lie on no cell, so a solver that reads it gets another front than the one reported");
  }

  Workspace& workspace_;
  Files& files_;
  const RenumberRequest& request_;
  OpenMesh& open_;
  const Mesh& mesh_;
  RenumberReport& report_;
  const Method& method_;
  NumberingRules rules_;
  std::optional<Model> model_;
  NumberedModel numbered_;
};

Status open_for(Workspace& workspace, Files& files, const RenumberRequest& request, OpenMesh& mesh) {
  const Method& method = request.chosen_method();
  OpenRequest wanted{
      .input = request.input,
      .output = request.output,
      .moves_nodes = request.nodes != NodeNumbering::keep,
      .elements = request.keeps_element_ids ? ElementChange::moved_with_labels : ElementChange::renumbered,
      .moves_columns = method.is_rectangular,
      .wants_points = method.wants_points || !request.report_path.empty(),
      .check = request.check};
  wanted.input.wants_destinations = request.options.masking == Masking::element;
  if (method.is_rectangular) RF_TRY(check_rectangular_formats(workspace, files, request));
  return open_mesh(workspace, files, wanted, mesh);
}

}  // namespace

const Method& RenumberRequest::chosen_method() const {
  return method != nullptr ? *method : all_methods().front();
}

void RenumberReport::note_change(const Model& model, const NumberedModel& numbered) {
  before = model.figures().plain;
  coupled_before = model.figures().coupled;
  after = numbered.figures.plain;
  coupled_after = numbered.figures.coupled;
  kept_node_order = numbered.kept_node_order;
  kept_element_order = numbered.kept_element_order;
}

Status reorder(Workspace& workspace, Files& files, const RenumberRequest& request, OpenMesh& mesh,
               NodeLists lists, RenumberReport& report, Numbering& numbering) {
  report.input_format = mesh.scanned.file.format;
  report.method = &request.chosen_method();
  if (!report.method->is_rectangular)
    return Reordering(workspace, files, request, mesh, report).run(std::move(lists), numbering);
  RF_TRY(number_rectangular(workspace, mesh.scanned.mesh, request, report, numbering));
  return write_keys(workspace, files, request, mesh.scanned.mesh, numbering);
}

Status renumber(Workspace& workspace, Files& files, const RenumberRequest& request, RenumberReport& report) {
  {
    OpenMesh mesh;
    RF_TRY(open_for(workspace, files, request, mesh));
    Numbering numbering;
    RF_TRY(reorder(workspace, files, request, mesh, {}, report, numbering));
    if (!mesh.output.path.empty()) workspace.begin_stage("writing", 0.83);
    RF_TRY(write_mesh(workspace, files, mesh, std::move(numbering)));
  }
  // Freeing the last spools writes to scratch, which may fail too.
  return workspace.status();
}

}  // namespace rf
