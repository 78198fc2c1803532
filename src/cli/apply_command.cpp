#include "cli/capped_job.h"
#include "cli/commands.h"
#include "cli/figure_report.h"
#include "jobs/apply/apply.h"

namespace rf::cli {
namespace {

void describe(Report& report, const ApplyRequest& request, const ApplyReport& result) {
  const bool is_table = result.input_format == &table::kFormat;
  const std::string size = result.is_mesh ? mesh_size(result.elements, result.nodes)
                                          : counted(is_table ? result.rows : result.nodes, "row");
  report.input(request.input.path, result.input_format->name, size);
  report.json.text("output", request.output.path).flag("inverse", request.inverse);
  if (is_table) {
    report.json.count("rows", result.rows)
        .count("header_lines", result.header_lines)
        .flag("rows_moved", result.rows_moved);
    report.line(counted(result.header_lines, "line"), " of header; the rows ",
                result.rows_moved ? "are moved." : "keep their order.");
  } else {
    report.json.count("nodes", result.nodes);
    if (result.is_mesh) report.json.count("elements", result.elements);
  }
  report.wrote(request.output.path, {});
}

void run(const Options& options, Report& report) {
  Request asked = options.request();
  asked.takes_tables = true;
  if (asked.input.format == nullptr && (asked.table.names_columns() || asked.table.header_lines))
    asked.input.format = &table::kFormat;
  const ApplyRequest request{asked.input,         asked.output,
                             asked.node_key_path, asked.element_key_path,
                             asked.inverse,       asked.keeps_element_ids,
                             asked.table,         asked.first_id};
  ApplyReport result;
  run_job(
      asked, report,
      [&](Workspace& workspace, Files& files) { return apply(workspace, files, request, result); },
      [&] { describe(report, request, result); });
}

}  // namespace

Command apply_command() {
  return {"apply", Option::kApply, "Renumber a mesh, a matrix or a table by given keys, or take it back",
          "A key lists the old ids in the new order, as renumber writes it. Ids without a key stay as they "
          "are.\n\n"
          "Examples:\n"
          "  refront apply load2.inp -o out2.inp --node-key nodes.txt --element-key elements.txt\n"
          "  refront apply depths.txt -o new_depths.txt --node-key nodes.txt\n"
          "  refront apply results.csv -o old_results.csv --node-key nodes.txt --node-column 1 --inverse",
          run};
}

}  // namespace rf::cli
