#include "pipeline/renumber.h"

#include <utility>

#include "formats/id_list.h"
#include "formats/registry.h"
#include "pipeline/convert.h"
#include "pipeline/level_file.h"
#include "pipeline/methods.h"
#include "pipeline/numbering.h"
#include "pipeline/page/page.h"
#include "pipeline/prefront_file.h"
#include "pipeline/rectangular.h"
#include "pipeline/rough_points.h"
#include "pipeline/weighted_order.h"
#include "stream/permutation.h"

namespace rf {
namespace {

FixedText<127> methods_with_levels() {
  FixedText<127> names;
  for (const Method& method : all_methods()) {
    if (orders_by_levels(method)) names.append(names.view().empty() ? "" : " or ", method.name);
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
        output_(request.output) {}

  Status run() {
    report_.method = &method_;
    RF_TRY(check_request());
    RF_TRY(read());
    RF_TRY(check_matrix_request());
    RF_TRY(check_levels_request());
    RF_TRY(check_prefront_request());
    RF_TRY(read_side_files());
    RF_TRY(order());
    RF_TRY(write_level_file());
    RF_TRY(number());
    RF_TRY(write_prefront_file());
    RF_TRY(write_report_page());
    RF_TRY(write_key(request_.node_key_path, mesh().node_ids, numbering_.new_of_node));
    RF_TRY(write_key(request_.element_key_path, mesh().element_ids, numbering_.new_of_element));
    return write();
  }

 private:
  Mesh& mesh() { return scanned_.mesh; }
  [[nodiscard]] bool keeps_nodes() const { return request_.nodes == NodeNumbering::keep; }
  [[nodiscard]] bool is_matrix() const { return scanned_.rules.is_matrix; }
  [[nodiscard]] bool converts() const {
    return !output_.path.empty() &&
           (output_.format != report_.input_format || output_.format->written_afresh);
  }

  Status check_request() {
    if (request_.objective && !method_.minimizes)
      workspace_.warn("--minimize has no effect on --method ", method_.name);
    if (!request_.levels_path.empty() && !orders_by_levels(method_)) {
      return workspace_.fail(Code::bad_input, "--levels needs --method ", methods_with_levels().view(),
                             "; the order of ", method_.name, " has no levels");
    }
    if (!keeps_nodes()) return {};
    if (!request_.last_nodes_path.empty()) {
      return workspace_.fail(Code::bad_input, "--last renumbers nodes, so it cannot go with --nodes keep");
    }
    if (request_.objective && measures_nodes(*request_.objective, false)) {
      return workspace_.fail(
          Code::bad_input,
          "with --nodes keep, the profile and the bandwidth cannot change; minimize rms or front");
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

  // Other formats drop or regroup elements as they are written, so their ids are not known here.
  Status check_prefront_request() {
    if (request_.prefront_path.empty() || !converts() || output_.format->written_afresh) return {};
    return workspace_.fail(Code::bad_input, output_.path,
                           ": a change of format may change ids, which --prefront "
                           "could not follow; run `refront convert` first, and renumber its output");
  }

  Status read() {
    NamedFile input = request_.input;
    RF_TRY(detect_input(workspace_, files_, input));
    report_.input_format = input.format;
    if (!output_.path.empty()) RF_TRY(detect_output(workspace_, output_, input.format));
    workspace_.begin_stage("reading", 0);
    const bool wants_points = method_.wants_points || !request_.report_path.empty();
    Detail detail = wants_points ? Detail::rough_points : Detail::connectivity;
    if (converts()) detail = Detail::everything;
    RF_TRY(scan(workspace_, files_, input, detail, scanned_));
    if (wants_points) points_ = take_rough_points(workspace_, mesh(), detail);
    defines_in_order_ = mesh().node_ids.ascending && !mesh().defined_nodes.empty();
    if (defines_in_order_) mesh().defined_nodes = {};
    return workspace_.status();
  }

  Status read_side_files() {
    RF_TRY(read_weights(workspace_, files_, request_.weights, mesh().node_ids, weights_));
    if (request_.last_nodes_path.empty()) return {};
    return read_id_list(workspace_, files_, request_.last_nodes_path, mesh().node_ids, "node", last_nodes_);
  }

  Status find_start(OrderOptions& options) {
    if (!request_.start) return {};
    IdLog log(workspace_);
    log.push(raw(*request_.start));
    IndexReader reader(workspace_, mesh().element_ids, log.finish());
    options.start = ElementIndex{reader.pop()};
    if (!reader.dangling()) return workspace_.status();
    return workspace_.fail(Code::bad_input, request_.input.path, ": there is no element ", *request_.start,
                           " to start from");
  }

  Status order() {
    OrderOptions options = request_.options;
    RF_TRY(find_start(options));
    report_.objective = request_.objective.value_or(is_matrix() ? Objective::profile : Objective::rms);
    options.objective = report_.objective;

    workspace_.begin_stage("measuring", 0.15);
    const bool ascending = mesh().element_ids.ascending;
    Spool sorted = ascending ? Spool() : sorted_by_index(workspace_, mesh().elements);
    const Spool& elements = ascending ? mesh().elements : sorted;
    report_.before = measure(workspace_, elements, mesh().node_count(), weights_, is_matrix());
    const bool coupled = counts_couplings(mesh(), request_.couplings);
    if (coupled) {
      report_.coupled_before = measure_coupled(workspace_, mesh(), elements, weights_);
      sorted = concatenated(workspace_, elements, mesh().couplings);
    }
    const Problem problem{coupled ? sorted : elements, mesh().node_count(), mesh().widest, is_matrix(),
                          method_.wants_points && !points_.empty() ? &points_ : nullptr};
    RF_TRY(workspace_.status());

    workspace_.begin_stage("ordering", 0.2);
    if (request_.custom_order != nullptr)
      return request_.custom_order->order(workspace_, problem, low_word(mesh().elements.records()),
                                          ordering_);
    RF_TRY(order_weighted(workspace_, method_, problem, weights_, options, ordering_));
    report_.level_counts = ordering_.level_counts;
    return workspace_.status();
  }

  Status number() {
    if (request_.report_path.empty()) points_ = {};
    workspace_.begin_stage("numbering", 0.7);
    // A converted file may go to a format that would lose unused nodes at the end.
    const NumberingRules rules{request_.reverse, request_.nodes, std::move(last_nodes_),
                               scanned_.rules.unused_nodes_first || converts()};
    const Weights weights = std::move(weights_);
    Numberer numberer(workspace_, scanned_, weights, rules, report_.before, report_.coupled_before);
    numbering_ = method_.minimizes ? numberer.number_never_worse(std::move(ordering_), report_.objective)
                                   : numberer.number(std::move(ordering_));
    report_.after = numbering_.figures;
    report_.coupled_after = numbering_.coupled;
    report_.kept_node_order = numbering_.kept_node_order;
    report_.kept_element_order = numbering_.kept_element_order;
    return workspace_.status();
  }

  Status write_level_file() {
    if (request_.levels_path.empty()) return {};
    return write_levels(workspace_, files_, request_.levels_path, ordering_, mesh().node_count(),
                        request_.reverse, converts() ? 1 : scanned_.rules.first_element);
  }

  Status write_prefront_file() {
    if (request_.prefront_path.empty()) return {};
    PrefrontRules rules{converts() ? IdRules() : scanned_.rules,
                        request_.prefront_slots ? PrefrontDetail::slots : PrefrontDetail::lifetimes};
    if (keeps_nodes()) rules.ids.keeps_node_ids = true;
    return write_prefront(workspace_, files_, request_.prefront_path, mesh(), numbering_, rules);
  }

  Status write_report_page() {
    if (request_.report_path.empty()) return {};
    workspace_.begin_stage("drawing", 0.78);
    const Spool points = std::move(points_);
    return write_page(workspace_, files_, request_, report_,
                      {mesh().elements, numbering_.answers.elements, points});
  }

  Status write_key(std::string_view path, const IdSet& ids, const Spool& new_of_old) {
    return path.empty() ? Status()
                        : write_id_list(workspace_, files_, path, ids, inverse(workspace_, new_of_old));
  }

  Status write() {
    if (output_.path.empty()) return {};
    workspace_.begin_stage("writing", 0.8);
    if (converts()) {
      numbering_.answers = {};
      return write_converted(workspace_, files_, std::move(scanned_),
                             keeps_nodes() ? nullptr : &numbering_.new_of_node,
                             is_matrix() ? nullptr : &numbering_.new_of_element, output_);
    }
    if (!scanned_.rules.holds_element_order && request_.element_key_path.empty()) {
      workspace_.warn(output_.path, " cannot hold the new order of the elements; --element-key writes it");
    }
    Answers answers = std::move(numbering_.answers);
    if (defines_in_order_) answers.defined_nodes = std::move(numbering_.new_of_node);
    // From here on only the answers are needed, and the sort of the output wants the scratch.
    numbering_ = {};
    for (Spool* spent : {&mesh().elements, &mesh().couplings, &mesh().defined_nodes, &mesh().node_mentions,
                         &mesh().element_mentions, &mesh().node_ids.sparse, &mesh().element_ids.sparse}) {
      *spent = {};
    }
    return write_rewritten(workspace_, files_, scanned_, std::move(answers), output_.path);
  }

  Workspace& workspace_;
  Files& files_;
  const RenumberRequest& request_;
  RenumberReport& report_;
  const Method& method_;
  NamedFile output_;
  ScannedFile scanned_;
  // The file defines its nodes in order of index, so their new indices need no look-up.
  bool defines_in_order_ = false;
  Spool points_;
  Weights weights_;
  Spool last_nodes_;
  Ordering ordering_;
  Numbering numbering_;
};

}  // namespace

Status renumber(Workspace& workspace, Files& files, const RenumberRequest& request, RenumberReport& report) {
  const bool rectangular = request.method != nullptr && is_rectangular(*request.method);
  RF_TRY(rectangular ? renumber_rectangular(workspace, files, request, report)
                     : Renumbering(workspace, files, request, report).run());
  // Freeing the last spools writes to scratch, which may fail too.
  return workspace.status();
}

}  // namespace rf
