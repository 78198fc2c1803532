#include "mesh/figures.h"

#include <algorithm>
#include <cmath>

#include "mesh/lifetimes.h"

namespace rf {
namespace {

// For each row, how far to the left of the diagonal it starts.
Spool row_reaches(Workspace& workspace, const Spool& elements, Word node_count) {
  Writer reaches(workspace);
  Reader reader(workspace, elements);
  KeyedTable<KeepGreatest> rows(workspace, node_count, workspace.spare());
  for (Record element; reader.next(element);) {
    Word least = kNoWord;
    for (const Word node : element_nodes(element)) least = std::min(least, node);
    // Resident cells take a needless post faster than a branch; scratch does not.
    for (const Word node : element_nodes(element)) {
      if (rows.resident() || node != least) rows.post(node, node - least);
    }
  }
  rows.drain([&](Word /*row*/, Word reach) { reaches.push(reach); });
  return reaches.finish();
}

}  // namespace

FrontFigures FrontMeter::figures() const {
  FrontFigures figures = figures_;
  if (figures.eliminated != 0)
    figures.rms = std::sqrt(figures.sum_of_squares / static_cast<double>(figures.eliminated));
  return figures;
}

FrontFigures measure_front(Workspace& workspace, const Spool& elements, Word node_count) {
  Lifetimes lifetimes(workspace, elements, node_count, workspace.spare(3));
  FrontMeter meter;
  Reader reader(workspace, elements);
  for (Record element; reader.next(element);) {
    Word entering = 0;
    Word leaving = 0;
    for (const Word node : element_nodes(element)) {
      const Word use = lifetimes.next_use(node);
      entering += use & Lifetimes::kFirstUse;
      leaving += use / Lifetimes::kLastUse;
    }
    meter.assemble(entering, leaving);
  }
  return meter.figures();
}

MatrixFigures measure_matrix(Workspace& workspace, const Spool& elements, Word node_count) {
  MatrixFigures figures;
  if (node_count == 0) return figures;
  Reader reaches(workspace, row_reaches(workspace, elements, node_count));
  KeyedTable<CountPosts<Word>> rows_starting(workspace, node_count, workspace.spare());
  for (Word row = 0; !reaches.done(); ++row) {
    const Word reach = reaches.pop();
    figures.bandwidth = std::max<std::uint64_t>(figures.bandwidth, reach + 1);
    rows_starting.post(row - reach);
  }
  std::uint64_t started = 0;
  double squares = 0;
  rows_starting.drain([&](Word column, Word starting) {
    started += starting;
    const std::uint64_t wavefront = started - column;
    figures.profile += wavefront;
    figures.wavefront_max = std::max(figures.wavefront_max, wavefront);
    squares += static_cast<double>(wavefront * wavefront);
  });
  figures.wavefront_mean = static_cast<double>(figures.profile) / node_count;
  figures.wavefront_rms = std::sqrt(squares / node_count);
  return figures;
}

Figures measure(Workspace& workspace, const Spool& elements, Word node_count) {
  return {node_count, elements.records(), measure_front(workspace, elements, node_count),
          measure_matrix(workspace, elements, node_count)};
}

}  // namespace rf
