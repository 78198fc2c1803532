#include "jobs/renumber/rectangular.h"

#include <algorithm>

#include "formats/registry.h"
#include "order/published/kaveh/k_total.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// Row i, from 1, has its diagonal entry in column i n / m, rounded down; but the first row has it in the
// first column. So has a row for which the quotient is 0, a case that the text leaves out.
Figures figures_of(Workspace& workspace, const Mesh& matrix, const Spool& rows, const Spool& columns) {
  std::int64_t right = 0;
  std::int64_t left = 0;
  Reader column_of(workspace, columns);
  for (Reader row_of(workspace, rows); !row_of.done();) {
    const std::int64_t row = std::int64_t{row_of.pop()} + 1;
    const std::int64_t diagonal = row == 1 ? 1 : row * matrix.element_count() / matrix.node_count();
    const std::int64_t offset = std::int64_t{column_of.pop()} + 1 - std::max<std::int64_t>(diagonal, 1);
    right = std::max(right, offset);
    left = std::max(left, -offset);
  }
  Figures figures;
  figures.nodes = matrix.node_count();
  figures.elements = matrix.element_count();
  figures.matrix.bandwidth = static_cast<std::uint64_t>(right + left + 1);
  return figures;
}

// An element record for each column, which lists its rows.
ElementFile columns_of(Workspace& workspace, const Mesh& matrix) {
  Writer pairs(workspace);
  for (Reader rows(workspace, matrix.node_mentions), columns(workspace, matrix.element_mentions);
       !rows.done();)
    pairs.put(columns.pop(), rows.pop());
  return gather_lines(workspace, pairs.finish(), matrix.element_count(), "column");
}

}  // namespace

Status check_rectangular_formats(Workspace& workspace, Files& files, const RenumberRequest& request) {
  NamedFile input = request.input;
  NamedFile output = request.output;
  RF_TRY(settle_formats(workspace, files, input, output));
  for (const NamedFile& file : {input, output}) {
    if (file.path.empty() || (file.format == input.format && file.format->rectangular != nullptr)) continue;
    return workspace.fail(Code::bad_input, file.path, ": --method ", request.method->name,
                          " orders the rows and columns of a Matrix Market file, and this is ",
                          file.format->title);
  }
  return workspace.status();
}

Status number_rectangular(Workspace& workspace, const Mesh& matrix, const RenumberRequest& request,
                          RenumberReport& report, Numbering& numbering) {
  report.before = figures_of(workspace, matrix, matrix.node_mentions, matrix.element_mentions);
  workspace.begin_stage("ordering", 0.2);
  const ElementFile columns = columns_of(workspace, matrix);
  RF_TRY(workspace.status());
  Ordering ordering;
  RF_TRY(request.method->order(workspace, {columns, matrix.node_count()}, request.options, ordering));
  numbering = {inverse(workspace, ordering.node_key), indices_of(workspace, ordering.elements)};
  const Spool new_rows = look_up(workspace, matrix.node_mentions, numbering.new_of_node);
  const Spool new_columns =
      look_up(workspace, matrix.element_mentions, inverse(workspace, numbering.element_key));
  report.after = figures_of(workspace, matrix, new_rows, new_columns);
  return workspace.status();
}

}  // namespace rf
