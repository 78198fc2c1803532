#include "order/published/kaveh/k_total.h"

#include <algorithm>
#include <utility>

#include "mesh/mesh.h"
#include "order/graph/graph_method.h"
#include "order/published/classic/classic.h"
#include "stream/sorted_records.h"

namespace rf {
namespace {

// Cliques whose union is the K-total graph, in which column c is the vertex `node_count` + c: each row's
// columns, and each column with its rows.
ElementFile k_total_cliques(Workspace& workspace, const Problem& problem) {
  const Word rows = problem.node_count;
  Writer writer(workspace);
  Record record;
  for (Reader columns(workspace, problem.elements); columns.next(record);) {
    for (const Word row : element_nodes(record)) writer.put(row, rows + element_index(record));
  }
  ElementFile stars = gather_lines(workspace, writer.finish(), rows, "row");
  for (Reader reader(workspace, std::move(stars)); reader.next(record);) writer.put(record);
  for (Reader columns(workspace, problem.elements); columns.next(record);) {
    const Word vertex = rows + element_index(record);
    writer.put(vertex, vertex, element_nodes(record));
  }
  return writer.finish();
}

}  // namespace

ElementFile gather_lines(Workspace& workspace, LineEntries pairs, Word count, std::string_view noun) {
  enum EntryField : std::uint8_t { kLine, kIndex };
  LineEntries sorted = sorted_records(workspace, std::move(pairs), KeyWords::two);
  Record pair;
  Word longest = 0;
  Word length = 0;
  Word line = kNoWord;
  for (Reader reader(workspace, sorted); reader.next(pair) && workspace.ok();) {
    length = std::exchange(line, pair[kLine]) == pair[kLine] ? length + 1 : 1;
    longest = std::max(longest, length);
    if (length > kMaxElementNodes) {
      (void)workspace.fail(Code::bad_input, noun, " ", line + 1, " has more entries than the limit of ",
                           kMaxElementNodes);
    }
  }
  if (!workspace.ok() || !workspace.fit_records(working_words(longest + 1)).ok()) return {};

  Buffer<Word> indices(workspace, longest, "a line of the matrix");
  Writer lines(workspace);
  Reader reader(workspace, std::move(sorted));
  bool more = reader.next(pair);
  for (line = 0; line < count && workspace.ok(); ++line) {
    for (length = 0; more && pair[kLine] == line; more = reader.next(pair)) indices[length++] = pair[kIndex];
    lines.put(line, indices.first(length));
  }
  return lines.finish();
}

Status order_k_total(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                     Ordering& ordering) {
  const Word rows = problem.node_count;
  const ElementFile cliques = k_total_cliques(workspace, problem);
  Ordering total;
  RF_TRY(order_by<kCuthillMcKee>(workspace, {cliques, rows + problem.element_count()}, options, total));
  Writer row_key(workspace);
  Writer column_key(workspace);
  for (Reader vertices(workspace, std::move(total.node_key)); !vertices.done();) {
    const Word vertex = vertices.pop();
    vertex < rows ? row_key.push(vertex) : column_key.push(vertex - rows);
  }
  ordering.node_key = row_key.finish();
  ordering.elements = elements_by_key(workspace, problem, column_key.finish());
  return workspace.status();
}

}  // namespace rf
