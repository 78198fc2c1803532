#include "pipeline/renumber.h"

#include <utility>

#include "formats/file_sink.h"
#include "formats/id_list.h"
#include "formats/registry.h"
#include "formats/rewrite.h"
#include "order/node_key.h"
#include "pipeline/convert.h"
#include "pipeline/methods.h"
#include "pipeline/rough_points.h"
#include "stream/permutation.h"

namespace rf {
namespace {

class Renumbering {
 public:
  Renumbering(Workspace& workspace, Files& files, const RenumberRequest& request, RenumberReport& report)
      : workspace_(workspace), files_(files), request_(request), report_(report), output_(request.output) {}

  Status run() {
    RF_TRY(read());
    RF_TRY(order());
    RF_TRY(make_keys());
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

  Status read() {
    if (keeps_nodes() && !request_.last_nodes_path.empty()) {
      return workspace_.fail(Code::bad_input, "--last renumbers nodes, so it cannot go with --nodes keep");
    }
    NamedFile input = request_.input;
    RF_TRY(detect_input(workspace_, files_, input));
    report_.input_format = input.format;
    if (!output_.path.empty()) RF_TRY(detect_output(workspace_, output_, input.format));
    workspace_.begin_stage("reading", 0);
    report_.method = request_.method != nullptr ? request_.method : all_methods().data();
    const bool wants_points = report_.method->wants_points;
    const Detail detail = converts()     ? Detail::everything
                          : wants_points ? Detail::rough_points
                                         : Detail::connectivity;
    RF_TRY(scan(workspace_, files_, input, detail, scanned_));
    if (wants_points) points_ = take_rough_points(workspace_, mesh(), detail);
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
    options.objective = report_.objective =
        request_.objective.value_or(is_matrix() ? Objective::profile : Objective::rms);
    workspace_.begin_stage("measuring", 0.15);
    const bool ascending = mesh().element_ids.ascending;
    const Spool sorted = ascending ? Spool() : sorted_by_index(workspace_, mesh().elements);
    const Problem problem{ascending ? mesh().elements : sorted, mesh().node_count(), mesh().widest,
                          is_matrix(), points_.empty() ? nullptr : &points_};
    report_.before.nodes = problem.node_count;
    report_.before.is_matrix = is_matrix();
    if (is_matrix()) {
      report_.before.matrix = measure_matrix(workspace_, problem.elements, problem.node_count);
    } else {
      report_.before = measure(workspace_, problem.elements, problem.node_count);
    }
    RF_TRY(workspace_.status());

    workspace_.begin_stage("ordering", 0.2);
    RF_TRY(report_.method->order(workspace_, problem, options, ordering_));
    report_.level_counts = ordering_.level_counts;
    points_ = {};
    if (request_.nodes) ordering_.node_key = {};
    if (request_.reverse) {
      ordering_.elements = reversed(workspace_, ordering_.elements);
      ordering_.node_key = reversed_words(workspace_, ordering_.node_key);
    }
    return workspace_.status();
  }

  Status make_keys() {
    workspace_.begin_stage("numbering", 0.7);
    const Word node_count = mesh().node_count();
    const Spool elements = std::move(ordering_.elements);
    report_.after = report_.before;
    if (!is_matrix()) report_.after.front = measure_front(workspace_, elements, node_count);
    Spool node_key = identity(workspace_, keeps_nodes() ? node_count : 0);
    if (!keeps_nodes()) {
      node_key = std::move(ordering_.node_key);
      if (node_key.empty())
        node_key =
            nodes_by_use(workspace_, elements, node_count, request_.nodes.value_or(NodeNumbering::last_use));
      // A converted file may go to a format that would lose unused nodes at the end.
      node_key = complete_key(workspace_, std::move(node_key), node_count, last_nodes_,
                              scanned_.rules.unused_nodes_first || converts());
    }
    const Spool element_key = is_matrix() ? Spool() : indices_of(workspace_, elements);
    if (!request_.node_key_path.empty()) {
      RF_TRY(write_id_list(workspace_, files_, request_.node_key_path, mesh().node_ids, node_key));
    }
    if (!request_.element_key_path.empty()) {
      RF_TRY(write_id_list(workspace_, files_, request_.element_key_path, mesh().element_ids, element_key));
    }
    new_of_node_ = inverse(workspace_, node_key);
    new_of_element_ = inverse(workspace_, element_key);
    return workspace_.status();
  }

  Status write() {
    Answers answers = prepare_answers(workspace_, mesh(), new_of_node_, new_of_element_);
    answers.keep_nodes = keeps_nodes();
    answers.keep_elements = is_matrix();
    report_.after.matrix = measure_matrix(workspace_, answers.elements, mesh().node_count());
    RF_TRY(workspace_.status());
    if (output_.path.empty()) return {};

    workspace_.begin_stage("writing", 0.8);
    if (converts()) {
      answers = {};
      return write_converted(workspace_, files_, std::move(scanned_), keeps_nodes() ? nullptr : &new_of_node_,
                             is_matrix() ? nullptr : &new_of_element_, output_);
    }
    // From here on only the answers are needed, and the sort of the output wants the scratch.
    for (Spool* spent : {&mesh().elements, &mesh().points, &new_of_node_, &new_of_element_}) *spent = {};
    FileSink sink(workspace_, files_, output_.path);
    RF_TRY(rewrite(workspace_, files_, scanned_, std::move(answers), scanned_.rules, Purpose::rewrite, sink));
    return sink.finish();
  }

  Workspace& workspace_;
  Files& files_;
  const RenumberRequest& request_;
  RenumberReport& report_;
  NamedFile output_;
  ScannedFile scanned_;
  Spool last_nodes_;
  Spool points_;
  Ordering ordering_;
  Spool new_of_node_;
  Spool new_of_element_;
};

}  // namespace

Status renumber(Workspace& workspace, Files& files, const RenumberRequest& request, RenumberReport& report) {
  return Renumbering(workspace, files, request, report).run();
}

}  // namespace rf
