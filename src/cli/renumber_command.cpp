#include "cli/capped_job.h"
#include "cli/commands.h"
#include "cli/figure_report.h"
#include "host/options/choices.h"

namespace rf::cli {
namespace {

void describe_search(Report& report, const RenumberRequest& request, const RenumberReport& result) {
  const std::string_view objective = word_for(result.objective, kObjectives);
  const std::string_view effort = word_for(request.options.effort, kEfforts);
  const bool kept = result.kept_node_order || result.kept_element_order;
  report.json.text("minimize", objective).text("effort", effort).flag("kept_input_order", kept);
  report.line("\nMethod: ", result.method->name, " --minimize ", objective, " --effort ", effort);
  if (!kept) return;
  std::string_view kinds = result.kept_node_order ? "nodes" : "elements";
  if (result.kept_node_order && result.kept_element_order)
    kinds = result.before.is_matrix ? "rows" : "elements and nodes";
  report.json.text("kept_order_of", kinds);
  report.line("No better order was found, so the input's order of ", kinds, " is kept",
              request.reverse ? ", in reverse." : ".");
}

void describe(Report& report, const Request& request, const RenumberReport& result) {
  const bool rectangular = result.method->is_rectangular;
  report.input(request.input.path, result.input_format->name,
               rectangular ? grouped(result.before.nodes) + " x " + grouped(result.before.elements)
                           : problem_size(result.before, request.input.matrix));
  if (!request.output.path.empty()) report.json.text("output", request.output.path);
  if (request.input.matrix == MatrixView::rows) report.json.text("matrix", "rows");
  report.json.text("method", result.method->name);
  report_change(report, result);
  if (result.method->minimizes) {
    describe_search(report, request, result);
  } else {
    report.line("\nMethod: ", result.method->name);
  }
  if (result.level_counts) report_levels(report, *result.level_counts);
  report.line();
  if (request.output.path.empty()) report.line("No mesh was written; name one with -o.");
  report.wrote(request.output.path, request.side_outputs);
}

void run(const Options& options, Report& report) {
  const Request request = options.request();
  RenumberReport result;
  run_job(request, report, [&](Job& job) {
    const RenumberRequest checked = job.with_checks();
    RF_TRY(job.workspace().status());
    return renumber(job.workspace(), job.files(), checked, result);
  });
  describe(report, request, result);
}

}  // namespace

const Command kRenumberCommand{
    "renumber", Option::kRenumber, "Reorder the elements and renumber the nodes for a small front",
    "Examples:\n"
    "  refront renumber big.msh -o out.msh --memory 8M\n"
    "  refront renumber stiffness.mtx -o out.mtx --minimize bandwidth --effort best\n"
    "  refront renumber part.ele -o out.ele --last fixed.txt --node-key nodes.txt\n"
    "  refront renumber part.metis --method auda --start 17 --masking level --json",
    run};

}  // namespace rf::cli
