#include "mesh/figures.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "mesh/lifetimes.h"
#include "mesh/wavefront_meter.h"
#include "stream/sorter.h"

namespace rf {
namespace {

Word least_node(Record element) {
  Word least = kNoWord;
  for (const Word node : element_nodes(element)) least = std::min(least, node);
  return least;
}

// Measures the matrix with only a bit for each row. The elements come in order of their least node, so the
// first to meet a row gives the column in which it starts. `next(record)` gives that node and then the
// others.
template <class Next>
MatrixFigures measure_by_columns(Workspace& workspace, Word node_count, Next next, FirstMeetings& meetings) {
  WavefrontMeter meter;
  Record element;
  bool more = next(element);
  for (Word column = 0; column < node_count && workspace.ok(); ++column) {
    Word starting = meetings.is_first(column) ? 1 : 0;
    for (; more && element[0] == column; more = next(element)) {
      for (const Word row : element.subspan(1)) {
        starting += meetings.is_first(row) ? 1U : 0U;
        meter.note_reach(row - column);
      }
    }
    meter.pass_column(starting);
  }
  return meter.figures();
}

// Measures the matrix from elements in any order. With `by_rows` it keeps a word for each row in memory, and
// otherwise it sorts the elements by their least node.
class MatrixMeter {
 public:
  // `add` will be given the records of `elements`. A sort leaves `kept_memory` spare.
  MatrixMeter(Workspace& workspace, const ElementFile& elements, Word node_count, bool by_rows,
              std::size_t kept_memory)
      : workspace_(workspace), node_count_(node_count) {
    if (by_rows) {
      rows_ = Buffer<Word>(workspace, node_count, Word{0}, "the figures");
      return;
    }
    others_ = Buffer<Word>(workspace, elements.extent().widest_frame, "an element");
    sorter_.emplace(workspace, workspace.spare(4) - std::min(workspace.spare(4), kept_memory));
  }

  void add(Record element) {
    const Word least = least_node(element);
    if (!sorter_) {
      for (const Word node : element_nodes(element)) {
        __builtin_prefetch(&rows_[node]);
        settle(std::exchange(waiting_[turn_++ % waiting_.size()], {node, node - least}));
      }
      return;
    }
    std::size_t count = 0;
    for (const Word node : element_nodes(element)) {
      others_[count] = node;
      count += node != least ? 1 : 0;
    }
    if (count != 0) sorter_->put(least, others_.first(count));
  }
  MatrixFigures figures() { return sorter_ ? figures_of_sorted(*sorter_) : figures_of_rows(); }

 private:
  struct Reach {
    Word row = 0;
    Word length = 0;
  };

  void settle(Reach reach) { rows_[reach.row] = std::max(rows_[reach.row], reach.length); }

  // `rows_` holds how far left each row reaches. It is reused in place to count the rows that start in each
  // column.
  MatrixFigures figures_of_rows() {
    if (rows_.empty()) return {};
    for (const Reach reach : waiting_) settle(reach);
    WavefrontMeter meter;
    for (Word row = 0; row < rows_.size(); ++row) {
      const Word reach = std::exchange(rows_[row], 0);
      meter.note_reach(reach);
      ++rows_[row - reach];
    }
    for (const Word starting : rows_) meter.pass_column(starting);
    return meter.figures();
  }

  MatrixFigures figures_of_sorted(Sorter& sorter) {
    // If a bit for each row does not fit, FirstMeetings reads the sorted elements too, so they go to a spool.
    std::optional<ElementFile> sorted;
    FirstMeetings meetings(workspace_, node_count_, workspace_.spare(4), [&](auto meet) {
      Reader reader(workspace_, sorted.emplace(sorter.to_spool()));
      Record element;
      bool more = reader.next(element);
      for (Word column = 0; column < node_count_ && workspace_.ok(); ++column) {
        meet(column);
        for (; more && element[0] == column; more = reader.next(element))
          std::ranges::for_each(element.subspan(1), meet);
      }
    });
    if (!sorted) sorter.sort();
    Reader reader = sorted ? Reader(workspace_, *sorted) : Reader();
    return measure_by_columns(
        workspace_, node_count_,
        [&](Record& record) { return sorted ? reader.next(record) : sorter.next(record); }, meetings);
  }

  Workspace& workspace_;
  Word node_count_;
  Buffer<Word> rows_;
  // Updates of `rows_` are delayed here, so that their prefetched words have time to reach the cache.
  std::array<Reach, 32> waiting_{};
  std::size_t turn_ = 0;
  Buffer<Word> others_;
  std::optional<Sorter> sorter_;
};

// Also calls `visit(element)` for each in turn.
template <class Visit>
FrontFigures follow_front(Workspace& workspace, const ElementFile& elements, Word node_count, Visit visit) {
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
    visit(element);
  }
  return meter.figures();
}

}  // namespace

FrontFigures FrontMeter::figures() const {
  FrontFigures figures = figures_;
  if (figures.eliminated != 0)
    figures.rms = std::sqrt(figures.sum_of_squares / static_cast<double>(figures.eliminated));
  return figures;
}

FrontFigures measure_front(Workspace& workspace, const ElementFile& elements, Word node_count) {
  return follow_front(workspace, elements, node_count, [](Record /*element*/) {});
}

MatrixFigures measure_matrix(Workspace& workspace, const ElementFile& elements, Word node_count) {
  if (node_count == 0) return {};
  MatrixMeter meter(workspace, elements, node_count, node_count <= workspace.spare() / sizeof(Word),
                    workspace.spare(5) / 2);
  Record element;
  for (Reader reader(workspace, elements); reader.next(element);) meter.add(element);
  return meter.figures();
}

MatrixFigures measure_skyline(Workspace& workspace, Spool first_columns, Word node_count, Word reach) {
  if (node_count == 0) return {};
  Reader columns(workspace, std::move(first_columns));
  KeyedTable<CountRequests<Word>> starting(workspace, node_count, workspace.spare());
  while (!columns.done()) starting.request(columns.pop());
  WavefrontMeter meter;
  meter.note_reach(reach);
  starting.drain([&](Word /*column*/, Word rows) { meter.pass_column(rows); });
  return meter.figures();
}

// One pass measures both the front and the matrix if their meters fit side by side. That of the front takes a
// bit for each node, and a few buffers.
Figures measure(Workspace& workspace, const ElementFile& elements, Word node_count) {
  const std::size_t for_front = node_count / 8 + (workspace.spare(4) - workspace.spare(9));
  if (node_count == 0 || for_front > workspace.spare(5) / 4 * 3) {
    return {node_count, elements.records(), measure_front(workspace, elements, node_count),
            measure_matrix(workspace, elements, node_count)};
  }
  MatrixMeter meter(workspace, elements, node_count,
                    node_count <= (workspace.spare() - for_front) / sizeof(Word), for_front);
  const FrontFigures front =
      follow_front(workspace, elements, node_count, [&](Record element) { meter.add(element); });
  return {node_count, elements.records(), front, meter.figures()};
}

}  // namespace rf
