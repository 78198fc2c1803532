#include "jobs/renumber/renumber.h"

#include <utility>

#include "formats/registry.h"
#include "formats/side_files/id_list.h"
#include "jobs/convert/convert.h"
#include "jobs/convert/dimension_order.h"
#include "jobs/renumber/float_coordinates.h"
#include "jobs/renumber/level_file.h"
#include "jobs/renumber/numbering.h"
#include "jobs/renumber/prefront_file.h"
#include "jobs/renumber/rectangular.h"
#include "jobs/renumber/tree_file.h"
#include "jobs/renumber/weighted_order.h"
#include "jobs/report/page.h"
#include "order/registry.h"
#include "stream/permutation.h"

namespace rf {
namespace {

FixedText<127> methods_with_levels() {
  FixedText<127> names;
  for (const Method& method : all_methods()) {
    if (method.gives_levels) names.append(names.view().empty() ? "" : " or ", method.name);
  }
  return names;
}

class Renumbering {
 public:
  Renumbering(Workspace& workspace, Files& files, const RenumberRequest& request, RenumberReport& report)
      : workspace_(workspace),
        files_(files),
        request_(request),
        report_(report),
        method_(request.method != nullptr ? *request.method : all_methods().front()),
        output_(request.output),
        nodes_(request.nodes) {}

  Status run() {
    report_.method = &method_;
    RF_TRY(check_request());
    RF_TRY(read());
    RF_TRY(check_matrix_request());
    RF_TRY(keep_element_ids());
    RF_TRY(heed_bar_to_node_order());
    RF_TRY(check_levels_request());
    RF_TRY(check_prefront_request());
    RF_TRY(check_tree_request());
    RF_TRY(read_side_files());
    RF_TRY(check_size());
    RF_TRY(measure());
    RF_TRY(order());
    RF_TRY(write_level_file());
    RF_TRY(request_.tree_path.empty() ? number() : number_and_write_tree());
    if (request_.warns_of_growth && !seeks_fill()) warn_of_growth();
    RF_TRY(write_prefront_file());
    RF_TRY(write_report_page());
    if (sorts_by_dimension()) sort_by_dimension();
    RF_TRY(write_keys());
    return request_.handed_back != nullptr ? hand_back() : write();
  }

 private:
  Mesh& mesh() { return scanned_.mesh; }
  [[nodiscard]] bool keeps_nodes() const { return nodes_ == NodeNumbering::keep; }
  [[nodiscard]] bool is_matrix() const { return scanned_.rules.is_matrix; }
  [[nodiscard]] bool seeks_fill() const { return method_.minimizes && request_.objective == Objective::fill; }
  [[nodiscard]] bool converts() const {
    return !output_.path.empty() &&
           (output_.format != report_.input_format || output_.format->written_afresh);
  }

  [[nodiscard]] bool shows_element_order() const {
    const IdRules& rules = scanned_.rules;
    if (!rules.separate_lists || rules.holds_element_order) return rules.holds_element_order;
    return cells_->may_regroup() && !numbering_.front_by_group;
  }

  Status check_request() {
    if (request_.objective && !method_.minimizes)
      workspace_.warn("--minimize has no effect on --method ", method_.name);
    if (request_.options.effort != Effort::normal && !method_.minimizes)
      workspace_.warn("--effort has no effect on --method ", method_.name);
    if (!request_.levels_path.empty() && !method_.gives_levels) {
      return workspace_.fail(Code::bad_input, "--levels needs --method ", methods_with_levels().view(),
                             "; the order of ", method_.name, " has no levels");
    }
    if (!request_.tree_path.empty() && !seeks_fill())
      return workspace_.fail(Code::bad_input, "--tree needs --minimize fill, with the method auto");
    if (!keeps_nodes()) return {};
    if (!request_.last_nodes_path.empty()) {
      return workspace_.fail(Code::bad_input, "--last renumbers nodes, so it cannot go with --nodes keep");
    }
    if (request_.objective && measures_nodes(*request_.objective, false)) {
      return workspace_.fail(
          Code::bad_input,
          "with --nodes keep, the profile, the bandwidth and the fill cannot change; minimize rms or front");
    }
    return {};
  }

  Status check_matrix_request() {
    if (!is_matrix()) return {};
    for (const auto& [given, option] : {std::pair(!request_.element_key_path.empty(), "--element-key"),
                                        std::pair(!request_.levels_path.empty(), "--levels"),
                                        std::pair(!request_.prefront_path.empty(), "--prefront"),
                                        std::pair(request_.start.has_value(), "--start"),
                                        std::pair(request_.nodes.has_value(), "--nodes")}) {
      if (given) {
        return workspace_.fail(Code::bad_input, request_.input.path,
                               ": a matrix has no elements, only rows to reorder, so ", option,
                               " does not apply");
      }
    }
    return {};
  }

  Status check_levels_request() {
    if (request_.levels_path.empty() || !counts_couplings(mesh(), request_.couplings)) return {};
    return workspace_.fail(Code::bad_input, request_.input.path,
                           ": its couplings would be in the levels but have no element ids, so --levels "
                           "needs --couplings ignore");
  }

  // The tree is made of ranges of ids, which all of these would break up.
  Status check_tree_request() {
    if (request_.tree_path.empty()) return {};
    for (const auto& [given, cause] :
         {std::pair(request_.reverse, "--reverse"), std::pair(!request_.last_nodes_path.empty(), "--last"),
          std::pair(request_.nodes.has_value(), "--nodes"),
          std::pair(request_.keeps_element_ids, "--elements keep"),
          std::pair(keeps_nodes() || scanned_.rules.keeps_node_ids, "nodes that keep their ids"),
          std::pair(converts() && (!output_.format->written_afresh || !mesh().couplings.empty()),
                    "a change of format; run `refront convert` first")}) {
      if (given)
        return workspace_.fail(Code::bad_input, request_.input.path, ": --tree cannot go with ", cause);
    }
    return {};
  }

  // Other formats drop or regroup elements as they are written, so their ids are not known here.
  Status check_prefront_request() {
    if (request_.prefront_path.empty() || !converts() || output_.format->written_afresh) return {};
    return workspace_.fail(Code::bad_input, output_.path,
                           ": a change of format may change ids, which --prefront "
                           "could not follow; run `refront convert` first, and renumber its output");
  }

  // A job that does not rewrite the input needs only its mesh.
  [[nodiscard]] KeptIds kept_ids() const {
    if (output_.path.empty() || converts()) return kAllIdsKept;
    return {keeps_nodes(), request_.keeps_element_ids, keeps_nodes() && request_.keeps_element_ids};
  }

  Status keep_element_ids() {
    if (!request_.keeps_element_ids) return {};
    const Format& format = *report_.input_format;
    const bool can = format.can_keep_element_ids || scanned_.rules.keeps_node_ids;
    if (converts() || !can) {
      return workspace_.fail(Code::bad_input, request_.input.path, ": --elements keep ",
                             can ? "cannot go with a change of format"
                                 : "is for Abaqus, CalculiX and Nastran decks, and not for ",
                             can ? "" : format.title);
    }
    scanned_.rules.holds_element_order = false;
    return {};
  }

  Status heed_bar_to_node_order() {
    const std::string_view cause = scanned_.rules.bar_to_node_order;
    if (cause.empty() || output_.path.empty() || converts() || keeps_nodes()) return {};
    if (!request_.last_nodes_path.empty() || request_.custom_order != nullptr) {
      return workspace_.fail(Code::bad_input, request_.input.path, ": the nodes cannot be moved: ", cause);
    }
    workspace_.warn(request_.input.path, ": the nodes keep their order: ", cause);
    nodes_ = NodeNumbering::keep;
    return {};
  }

  Status read() {
    NamedFile input = request_.input;
    RF_TRY(detect_input(workspace_, files_, input));
    report_.input_format = input.format;
    if (!output_.path.empty()) RF_TRY(detect_output(workspace_, output_, input));
    RF_TRY(settle_version(workspace_, files_, output_, input));
    input.kept = kept_ids();
    input.wants_destinations = request_.options.masking == Masking::element;
    workspace_.begin_stage("reading", 0);
    const bool wants_points = method_.wants_points || !request_.report_path.empty();
    Detail detail = wants_points ? Detail::float_coordinates : Detail::connectivity;
    if (converts()) detail = Detail::everything;
    RF_TRY(converts() ? scan_for_conversion(workspace_, files_, input, output_, scanned_, extras_)
                      : scan(workspace_, files_, input, detail, scanned_));
    if (wants_points) points_ = take_float_coordinates(workspace_, mesh(), detail);
    defines_in_order_ = mesh().node_ids.ascending && !mesh().defined_nodes.empty();
    if (defines_in_order_) mesh().defined_nodes = {};
    return workspace_.status();
  }

  Status read_side_files() {
    RF_TRY(read_weights(workspace_, files_, request_.weights, mesh().node_ids, weights_));
    if (request_.last_nodes_path.empty()) return {};
    return read_id_list(workspace_, files_, request_.last_nodes_path, mesh().node_ids, "node", last_nodes_);
  }

  Status check_size() {
    if (request_.size_check == nullptr) return {};
    return request_.size_check->after_reading(mesh().elements.words() + mesh().couplings.words());
  }

  Status find_start(OrderOptions& options) {
    if (!request_.start) return {};
    IdLog log(workspace_);
    log.push(raw(*request_.start));
    IndexReader reader(workspace_, mesh().element_ids, log.finish());
    options.start = ElementIndex{cells_->cell_of(ElementIndex{reader.pop()})};
    if (!reader.dangling()) return workspace_.status();
    return workspace_.fail(Code::bad_input, request_.input.path, ": there is no element ", *request_.start,
                           " to start from");
  }

  // Levels, separators and parts are ranges of ids, so they decide where the boundary elements go.
  [[nodiscard]] BoundaryPlace boundary_place() const {
    if (request_.custom_order != nullptr) return BoundaryPlace::with_hosts;
    return request_.levels_path.empty() && request_.tree_path.empty() ? BoundaryPlace::as_in_input
                                                                      : BoundaryPlace::in_groups;
  }

  Status measure() {
    workspace_.begin_stage("measuring", 0.07);
    cells_.emplace(workspace_, mesh(), boundary_place());
    const MeshFigures figures =
        measure_mesh(workspace_, mesh(), *cells_, weights_, is_matrix(), request_.couplings, seeks_fill());
    report_.before = figures.plain;
    report_.coupled_before = figures.coupled;
    return workspace_.status();
  }

  Status order() {
    OrderOptions options = request_.options;
    RF_TRY(find_start(options));
    report_.objective = request_.objective.value_or(is_matrix() ? Objective::profile : Objective::rms);
    options.objective = report_.objective;

    const bool coupled = report_.coupled_before.has_value();
    const ElementFile with_couplings =
        coupled ? concatenated(workspace_, cells_->records(), mesh().couplings) : Spool();
    if (coupled) cells_->drop_records();
    Problem problem{coupled ? with_couplings : cells_->records(), mesh().node_count(), mesh().widest,
                    is_matrix(), method_.wants_points && !points_.empty() ? &points_ : nullptr};
    // They count positions in the file, so they hold only if just its records are ordered, as they stand.
    if (&problem.elements == &mesh().elements && !mesh().destinations.empty())
      problem.destinations = &mesh().destinations;
    RF_TRY(workspace_.status());

    workspace_.begin_stage("ordering", 0.1);
    RF_TRY(request_.custom_order != nullptr
               ? request_.custom_order->order(workspace_, problem, cells_->count(), ordering_)
               : order_weighted(workspace_, method_, problem, weights_, options, ordering_));
    cells_->drop_records();
    report_.level_counts = ordering_.level_counts;
    return workspace_.status();
  }

  // A converted file may go to a format that would lose unused nodes at the end.
  [[nodiscard]] bool puts_unused_nodes_first() const {
    return scanned_.rules.unused_nodes_first || converts();
  }

  Status number_and_write_tree() {
    const Word node_count = mesh().node_count();
    const Word cell_count = is_matrix() ? 0 : cells_->count();
    Word unused_before = puts_unused_nodes_first() ? node_count - low_word(ordering_.node_key.words()) : 0;
    TreeRows rows = tree_rows(workspace_, ordering_, node_count, cell_count);
    RF_TRY(number());
    if (report_.kept_node_order) {
      rows = single_leaf(workspace_, node_count, cell_count);
      unused_before = 0;
    }
    const IdRules rules = converts() ? IdRules() : scanned_.rules;
    return write_tree(workspace_, files_, request_.tree_path, rows, rules.first_node + unused_before,
                      is_matrix() ? 0 : rules.first_element + cells_->first_cell());
  }

  Status number() {
    if (request_.report_path.empty()) points_ = {};
    workspace_.begin_stage("numbering", 0.77);
    const NumberingRules rules{request_.reverse, nodes_, std::move(last_nodes_), puts_unused_nodes_first(),
                               converts() && output_.format->written_afresh};
    const Weights weights = std::move(weights_);
    Numberer numberer(workspace_, scanned_, *cells_, weights, rules, report_.before, report_.coupled_before);
    numbering_ = method_.minimizes ? numberer.number_never_worse(std::move(ordering_), report_.objective)
                                   : numberer.number(std::move(ordering_));
    prepare_output(numberer);
    report_.after = numbering_.figures;
    report_.coupled_after = numbering_.coupled;
    report_.kept_node_order = numbering_.kept_node_order;
    report_.kept_element_order = numbering_.kept_element_order;
    if (request_.custom_order != nullptr && cells_->boundary_count() != 0) {
      request_.custom_order->add_boundary(workspace_, cells_->of_each_host(numbering_.new_of_cell));
      if (cells_->input_is_grouped())
        workspace_.warn(
            "boundary elements are numbered with their parts, and are no longer grouped by dimension");
    }
    return workspace_.status();
  }

  [[nodiscard]] bool shows_elements() const {
    return !request_.prefront_path.empty() || !request_.report_path.empty();
  }

  // Whether all that is to be written can come from an Assembly.
  [[nodiscard]] bool takes_assembly() const {
    return scanned_.mesh.element_ids.ascending && request_.custom_order == nullptr && !sorts_by_dimension() &&
           !shows_elements();
  }

  void prepare_output(Numberer& numberer) {
    if (!numbering_.assembly) return;
    if (takes_assembly()) {
      mesh().elements = {};
      return numberer.add_boundary(numbering_);
    }
    numberer.give_up_assembly(numbering_);
    if (shows_elements() || (!output_.path.empty() && !converts())) numberer.prepare_rewrite(numbering_);
  }

  void warn_of_growth() {
    const auto check = [&](std::uint64_t MatrixFigures::*figure, Objective serving, std::string_view name,
                           std::string_view solver) {
      const std::uint64_t before = report_.before.matrix.*figure;
      const std::uint64_t after = report_.after.matrix.*figure;
      if (after <= before) return;
      // Then the cause is --last, --nodes, --reverse or the couplings.
      if (method_.minimizes && report_.objective == serving)
        return workspace_.warn("the ", name, " grows from ", before, " to ", after, " even under --minimize ",
                               name);
      workspace_.warn("the ", name, " grows from ", before, " to ", after, "; for a ", solver,
                      " solver, use ", method_.minimizes ? "" : "--method auto ", "--minimize ", name);
    };
    check(&MatrixFigures::bandwidth, Objective::bandwidth, "bandwidth", "band");
    check(&MatrixFigures::profile, Objective::profile, "profile", "skyline");
  }

  // Parts are ranges of ids, which that would break up.
  [[nodiscard]] bool sorts_by_dimension() const {
    return converts() && output_.format->highest_dimension_first && !is_matrix() &&
           request_.custom_order == nullptr;
  }

  void sort_by_dimension() {
    DimensionOrder order = by_falling_dimension(workspace_, mesh(), &numbering_.new_of_element);
    if (order.new_of_element.empty()) return;
    numbering_.new_of_element = std::move(order.new_of_element);
    if (order.highest_count == cells_->count()) return;
    workspace_.warn(output_.path,
                    " lists the elements in falling order of dimension, and some of lower dimension ",
                    "lie on no cell, so a solver that reads it gets another front than the one reported");
  }

  Status write_level_file() {
    if (request_.levels_path.empty()) return {};
    return write_levels(
        workspace_, files_, request_.levels_path, ordering_, mesh().node_count(), request_.reverse,
        (converts() ? 1 : scanned_.rules.first_element) + (sorts_by_dimension() ? 0 : cells_->first_cell()));
  }

  Status write_prefront_file() {
    if (request_.prefront_path.empty()) return {};
    PrefrontRules rules{converts() ? IdRules() : scanned_.rules,
                        request_.prefront_slots ? PrefrontDetail::destinations : PrefrontDetail::lifetimes};
    if (keeps_nodes()) rules.ids.keeps_node_ids = true;
    if (!converts()) rules.ids.holds_element_order = shows_element_order();
    return write_prefront(workspace_, files_, request_.prefront_path, mesh(), *cells_, numbering_, rules);
  }

  Status write_report_page() {
    if (request_.report_path.empty()) return {};
    workspace_.begin_stage("drawing", 0.81);
    const Spool points = std::move(points_);
    if (cells_->boundary_count() == 0)
      return write_page(workspace_, files_, request_, report_,
                        {mesh().elements, numbering_.new_ids.elements, points});
    const ElementFile before = cells_->copy_of_records();
    const ElementFile after =
        with_nodes_renamed(workspace_, before, numbering_.new_of_node, &numbering_.new_of_cell);
    return write_page(workspace_, files_, request_, report_, {before, after, points});
  }

  Status write_key(std::string_view path, const IdSet& ids, const InversePermutation& new_of_old) {
    return path.empty() ? Status()
                        : write_id_list(workspace_, files_, path, ids, inverse(workspace_, new_of_old));
  }

  Status write_keys() {
    RF_TRY(write_key(request_.node_key_path, mesh().node_ids, numbering_.new_of_node));
    const std::string_view path = request_.element_key_path;
    if (path.empty() || !numbering_.assembly)
      return write_key(path, mesh().element_ids, numbering_.new_of_element);
    return write_id_list(workspace_, files_, path, mesh().element_ids, numbering_.assembly->key);
  }

  void warn_of_lost_order() {
    Message text;
    const bool by_position = request_.keeps_element_ids && report_.input_format->can_keep_element_ids;
    text.append(output_.path,
                by_position ? " shows the new order of the elements only by their positions in each block, "
                              "which a solver that goes by id does not see; "
                            : " cannot hold the new order of the elements; ",
                request_.element_key_path.empty() ? "--element-key writes it" : "the element key has it");
    if (scanned_.rules.keeps_node_ids && !keeps_nodes()) {
      text.append(
          ". That of the nodes is in sequence numbers, which a reader that goes by position or by id does "
          "not see");
    } else if (numbering_.front_by_group) {
      text.append(". A reader that goes by position gets a largest front of ", *numbering_.front_by_group);
    }
    workspace_.warn(text.view());
  }

  Status hand_back() {
    *request_.handed_back = {std::move(numbering_.new_of_node), std::move(numbering_.assembly),
                             std::move(mesh().elements), std::move(numbering_.new_of_element)};
    return workspace_.status();
  }

  Status write() {
    if (output_.path.empty()) return {};
    workspace_.begin_stage("writing", 0.83);
    if (converts() && numbering_.assembly) {
      return write_assembled(workspace_, files_, std::move(scanned_), numbering_.new_of_node,
                             *numbering_.assembly, output_, extras_ ? &*extras_ : nullptr);
    }
    if (converts()) {
      numbering_.new_ids = {};
      return write_converted(
          workspace_, files_, std::move(scanned_), keeps_nodes() ? nullptr : &numbering_.new_of_node,
          is_matrix() ? nullptr : &numbering_.new_of_element, output_, extras_ ? &*extras_ : nullptr);
    }
    if (!shows_element_order()) warn_of_lost_order();
    cells_.reset();
    NewIdStreams new_ids = numbering_.assembly ? prepare_new_ids(workspace_, scanned_, numbering_.new_of_node,
                                                                 std::move(*numbering_.assembly))
                                               : std::move(numbering_.new_ids);
    if (defines_in_order_) new_ids.defined_nodes = std::move(numbering_.new_of_node);
    // From here on only the new_ids are needed, and the sort of the output wants the scratch.
    numbering_ = {};
    for (Spool* spent :
         std::initializer_list<Spool*>{&mesh().elements, &mesh().kind_runs, &mesh().couplings,
                                       &mesh().defined_nodes, &mesh().node_mentions, &mesh().element_mentions,
                                       &mesh().node_ids.sparse, &mesh().element_ids.sparse}) {
      *spent = {};
    }
    return write_rewritten(workspace_, files_, scanned_, std::move(new_ids), output_.path);
  }

  Workspace& workspace_;
  Files& files_;
  const RenumberRequest& request_;
  RenumberReport& report_;
  const Method& method_;
  NamedFile output_;
  std::optional<NodeNumbering> nodes_;
  ScannedFile scanned_;
  std::optional<Extras> extras_;
  // The file defines its nodes in order of index, so their new indices need no look-up.
  bool defines_in_order_ = false;
  std::optional<Cells> cells_;
  Spool points_;
  Weights weights_;
  Spool last_nodes_;
  Ordering ordering_;
  Numbering numbering_;
};

}  // namespace

Status renumber(Workspace& workspace, Files& files, const RenumberRequest& request, RenumberReport& report) {
  const bool rectangular = request.method != nullptr && request.method->is_rectangular;
  RF_TRY(rectangular ? renumber_rectangular(workspace, files, request, report)
                     : Renumbering(workspace, files, request, report).run());
  // Freeing the last spools writes to scratch, which may fail too.
  return workspace.status();
}

}  // namespace rf
