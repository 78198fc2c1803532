#include "jobs/renumber/renumber.h"

#include <utility>

#include "formats/side_files/id_list.h"
#include "jobs/renumber/key_files.h"
#include "jobs/renumber/level_file.h"
#include "jobs/renumber/prefront_file.h"
#include "jobs/renumber/rectangular.h"
#include "jobs/renumber/tree_file.h"
#include "jobs/report/page.h"
#include "jobs/stages/matrix_rows.h"
#include "jobs/stages/write_mesh.h"
#include "order/node_key.h"
#include "order/objective.h"
#include "order/registry.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"

namespace rf {
namespace {

std::optional<Word> node_in_both(Workspace& workspace, const Spool& first, const Spool& last,
                                 Word node_count) {
  if (first.empty() || last.empty()) return std::nullopt;
  KeyedTable<KeepGreatest> is_first(workspace, node_count, workspace.spare());
  for (Reader nodes(workspace, last); !nodes.done();) is_first.request(nodes.pop(), 0);
  for (Reader nodes(workspace, first); !nodes.done();) is_first.request(nodes.pop(), 1);
  is_first.resolve();
  for (Reader nodes(workspace, last); !nodes.done();) {
    if (const Word node = nodes.pop(); is_first.reply(node) != 0) return node;
  }
  return std::nullopt;
}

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
    if (request_.input.matrix == MatrixView::rows) rows_.emplace(workspace_, open_);
    RF_TRY(take_end_nodes(lists));
    RF_TRY(take_constraints());
    RF_TRY(measure(std::move(lists.weights)));
    Ordering ordering;
    RF_TRY(order(ordering));
    RF_TRY(write_level_file(ordering));
    RF_TRY(number_and_write_tree(std::move(ordering)));
    if (request_.warns_of_growth && !minimizes_fill() && !rows_) warn_of_growth();
    RF_TRY(write_report_page());
    RF_TRY(write_prefront_file());
    heed_order_of_dimensions();
    RF_TRY(write_keys(workspace_, files_, request_, mesh_, numbered_.numbering));
    warn_of_lost_order(workspace_, request_, open_, model_->cells(), numbered_);
    warn_of_front_by_position(workspace_, open_, model_->weights(), numbered_);
    numbering = std::move(numbered_.numbering);
    if (rows_) rows_->restore_records();
    return workspace_.status();
  }

 private:
  [[nodiscard]] bool minimizes_fill() const {
    return method_.minimizes && row_of(report_.objective).measures_factor;
  }

  Status heed_bar_to_node_order() {
    if (open_.bar_to_node_order().empty() || rules_.nodes == NodeNumbering::keep) return {};
    if (!request_.first_nodes_path.empty() || !request_.last_nodes_path.empty())
      return check_nodes_can_move(workspace_, open_);
    workspace_.warn(request_.input.path, ": the nodes keep their order: ", open_.bar_to_node_order());
    rules_.nodes = NodeNumbering::keep;
    return {};
  }

  Status take_end_nodes(NodeLists& lists) {
    rules_.first_nodes = std::move(lists.first_nodes);
    rules_.last_nodes = std::move(lists.last_nodes);
    if (const std::string_view path = request_.first_nodes_path; !path.empty())
      RF_TRY(read_id_list(workspace_, files_, path, mesh_.node_ids, "node", rules_.first_nodes));
    if (const std::string_view path = request_.last_nodes_path; !path.empty())
      RF_TRY(read_id_list(workspace_, files_, path, mesh_.node_ids, "node", rules_.last_nodes));
    const std::optional<Word> shared =
        node_in_both(workspace_, rules_.first_nodes, rules_.last_nodes, mesh_.node_count());
    if (!shared) return workspace_.status();
    return workspace_.fail(Code::bad_input, request_.input.path, ": node ",
                           id_of(workspace_, mesh_.node_ids, *shared), " is in both --first and --last");
  }

  Status take_constraints() {
    if (request_.constraints == ConstraintPlace::anywhere) return {};
    if (open_.scanned.diagonal.empty()) {
      return workspace_.fail(Code::bad_input, request_.input.path,
                             ": --constraints after needs a matrix in which some rows have a diagonal");
    }
    const Spool rows =
        rows_without_diagonal(workspace_, std::exchange(open_.scanned.diagonal, {}), mesh_.node_count());
    if (rows.empty()) return workspace_.status();
    if (const Word loose = rules_.constraints.emplace(workspace_, mesh_, rows).loose_count(); loose != 0) {
      workspace_.warn(
          request_.input.path, ": ", loose,
          " of the rows without a diagonal lie far from any row that has one, or are not joined to "
          "any, so the matrix still needs pivoting");
    }
    return workspace_.status();
  }

  Status measure(std::optional<Weights> weights) {
    if (!weights)
      RF_TRY(read_weights(workspace_, files_, request_.weights, mesh_.node_ids, weights.emplace()));
    workspace_.begin_stage("measuring", 0.07);
    // Levels and separators are ranges of ids, so no boundary element may stand among the cells.
    const bool has_ranges = !request_.levels_path.empty() || !request_.tree_path.empty();
    const Format* format = (open_.converts ? open_.output : open_.scanned.file).format;
    // A solver that follows an order map assembles the boundary elements too, where the map has them.
    BoundaryPlace place =
        format != nullptr && format->has_order_map ? BoundaryPlace::with_hosts : BoundaryPlace::as_in_input;
    if (has_ranges) place = BoundaryPlace::in_groups;
    model_.emplace(workspace_, open_, std::move(*weights),
                   ModelRules{request_.couplings, place, request_.fill || minimizes_fill(), true});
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
    RF_TRY(rows_ ? order_rows(problem, options, ordering) : search(problem, options, ordering));
    report_.level_counts = ordering.level_counts;
    if (request_.report_path.empty()) open_.points = {};
    return workspace_.status();
  }

  Status search(Problem problem, const OrderOptions& options, Ordering& ordering) {
    // Equal weights change no comparison, and a method that minimises nothing has no use for any.
    if (method_.minimizes && !model_->weights().uniform()) problem.dof_counts = &model_->weights().dof_counts;
    return method_.order(workspace_, problem, options, ordering);
  }

  Status order_rows(Problem problem, const OrderOptions& options, Ordering& ordering) {
    problem.is_by_rows = true;
    RF_TRY(search(problem, options, ordering));
    if (!minimizes_fill()) {
      place_dense_rows(ordering.elements);
    } else if (request_.tree_path.empty()) {
      put_singletons_first(problem, ordering);
    }
    return workspace_.status();
  }

  void place_dense_rows(ElementFile& rows) {
    // A method that keeps the input's order keeps it for the dense rows too.
    if (open_.omissions.dense_rows == 0 || is_identity(workspace_, indices_of(workspace_, rows))) return;
    if (request_.reverse) rows = reversed(workspace_, rows);
    rows = rows_->with_dense_rows_placed(std::move(rows));
    if (request_.reverse) rows = reversed(workspace_, rows);
  }

  // The rows follow their first columns, as they did before, which leaves the dense ones last.
  void put_singletons_first(const Problem& problem, Ordering& ordering) {
    const Spool singletons = rows_->singleton_columns();
    if (singletons.empty()) return;
    Permutation key = complete_key(workspace_, std::move(ordering.node_key), problem.node_count, {}, false);
    ordering.node_key = with_nodes_first(workspace_, std::move(key), singletons);
    ordering.elements =
        elements_by_nodes(workspace_, problem.elements, problem.node_count, ordering.node_key);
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
    if (open_.omissions.dense_rows != 0) RF_TRY(rows_->include_dense_rows());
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
  std::optional<MatrixRows> rows_;
  std::optional<Model> model_;
  NumberedModel numbered_;
};

Status open_for(Workspace& workspace, Files& files, const RenumberRequest& request, OpenMesh& mesh) {
  const Method& method = request.chosen_method();
  const bool reads_points =
      method.wants_points && (!method.minimizes || request.objective == Objective::front);
  OpenRequest wanted{
      .input = request.input,
      .output = request.output,
      .moves_nodes = request.nodes != NodeNumbering::keep,
      .elements = request.keeps_element_ids ? ElementChange::moved_with_labels : ElementChange::renumbered,
      .moves_columns = method.is_rectangular,
      .wants_points = reads_points || !request.report_path.empty(),
      .check = request.check};
  wanted.input.wants_destinations = request.options.masking == Masking::element;
  wanted.input.wants_diagonal = request.constraints == ConstraintPlace::after;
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
  omissions = model.omissions();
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
