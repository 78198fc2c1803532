#include "jobs/stages/matrix_rows.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "stream/keyed_table.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// A row is dense if it has so many times the entries of the mean row. But that bound is held between these
// multiples of the square root of the columns, of which the second is COLAMD's.
constexpr double kDenseOverMean = 10;
constexpr double kLeastDenseOverRoot = 3;
constexpr double kMostDenseOverRoot = 10;
// Each round is a few passes over the entries that are left, and the first few find most of the gain.
constexpr int kMostSingletonRounds = 16;

// Calls `visit(row, column)` for each entry of a spool of such pairs.
template <class Visit>
void for_each_entry(Workspace& workspace, const Spool& entries, Visit visit) {
  for (Reader reader(workspace, entries); !reader.done();) {
    const Word row = reader.pop();
    visit(row, reader.pop());
  }
}

template <class Visit>
void for_each_use(Workspace& workspace, const ElementFile& rows, Visit visit) {
  Reader reader(workspace, rows);
  for (Record row; reader.next(row);) {
    for (const Word column : element_nodes(row)) visit(element_index(row), column);
  }
}

// The distinct entries, by row and then by column.
Spool sorted_entries(Workspace& workspace, const ScannedFile& scanned, const ElementFile& records) {
  Writer entries(workspace);
  Sorter sorter(workspace, workspace.spare(4), KeyWords::two);
  if (scanned.rules.is_rectangular) {
    Reader rows(workspace, scanned.mesh.element_mentions);
    for (Reader columns(workspace, scanned.mesh.node_mentions); !columns.done();)
      sorter.put(rows.pop(), columns.pop());
  } else {
    for_each_use(workspace, records, [&](Word row, Word column) { sorter.put(row, column); });
  }
  sorter.sort();
  std::uint64_t previous = ~std::uint64_t{0};
  for (Record entry; sorter.next(entry);) {
    const std::uint64_t place = join_words(entry[0], entry[1]);
    if (std::exchange(previous, place) != place) entries.push64(place);
  }
  return entries.finish();
}

Spool row_lengths(Workspace& workspace, const Spool& sorted, Word row_count) {
  Writer lengths(workspace);
  Word current = 0;
  Word length = 0;
  const auto advance_to = [&](Word row) {
    for (; current < row; ++current) lengths.push(std::exchange(length, 0));
  };
  for_each_entry(workspace, sorted, [&](Word row, Word /*column*/) {
    advance_to(row);
    ++length;
  });
  advance_to(row_count);
  return lengths.finish();
}

Word longest_up_to(Workspace& workspace, const Spool& lengths, Word limit) {
  Word longest = 0;
  for (Reader reader(workspace, lengths); !reader.done();) {
    if (const Word length = reader.pop(); length <= limit) longest = std::max(longest, length);
  }
  return longest;
}

Word longest_sparse_row(const Mesh& matrix, std::uint64_t entry_count) {
  const double mean = static_cast<double>(entry_count) / std::max(matrix.element_count(), Word{1});
  const double root = std::sqrt(static_cast<double>(matrix.node_count()));
  const double bound =
      std::clamp(kDenseOverMean * mean, kLeastDenseOverRoot * root, kMostDenseOverRoot * root);
  return std::min(static_cast<Word>(bound), kMaxElementNodes);
}

// The entries that are alone in their columns.
Spool lone_entries(Workspace& workspace, const Spool& entries, Word column_count) {
  Writer lone(workspace);
  KeyedTable<CountRequests<std::uint8_t>> counts(workspace, column_count, workspace.spare());
  for_each_entry(workspace, entries, [&](Word /*row*/, Word column) { counts.request(column); });
  counts.resolve();
  for_each_entry(workspace, entries, [&](Word row, Word column) {
    if (counts.reply(column) == 1) lone.push64(join_words(row, column));
  });
  return lone.finish();
}

// Tells whether a spool of entries has any in a row. Both its rows and the questions must ascend.
class RowFinder {
 public:
  RowFinder(Workspace& workspace, const Spool& entries) : entries_(workspace, entries) { advance(); }

  bool has(Word row) {
    while (row_ < row) advance();
    return row_ == row;
  }

 private:
  void advance() { row_ = entries_.done() ? kNoWord : high_word(entries_.pop64()); }

  Reader entries_;
  Word row_ = 0;
};

}  // namespace

MatrixRows::MatrixRows(Workspace& workspace, OpenMesh& open)
    : workspace_(workspace), open_(open), mesh_(open.scanned.mesh), own_records_(std::move(mesh_.elements)) {
  gather_rows(DenseRows::left_out);
}

void MatrixRows::gather_rows(DenseRows dense_rows) {
  Spool sorted = sorted_entries(workspace_, open_.scanned, own_records_);
  Spool all_lengths = row_lengths(workspace_, sorted, mesh_.element_count());
  const Word longest_kept =
      dense_rows == DenseRows::kept ? kMaxElementNodes : longest_sparse_row(mesh_, sorted.words() / 2);
  const Word longest = longest_up_to(workspace_, all_lengths, longest_kept);
  mesh_.widest = std::max(open_.scanned.rules.is_rectangular ? 0 : mesh_.widest, longest);
  if (!workspace_.fit_records(working_words(longest)).ok()) return;

  Buffer<Word> columns(workspace_, longest, "a row of the matrix");
  Writer rows(workspace_);
  Writer dense(workspace_);
  Reader entries(workspace_, std::move(sorted));
  Reader lengths(workspace_, std::move(all_lengths));
  open_.omissions.dense_rows = 0;
  for (Word row = 0; workspace_.ok() && !lengths.done(); ++row) {
    Word length = lengths.pop();
    if (length > longest) {
      ++open_.omissions.dense_rows;
      for (; length != 0; --length) dense.push64(entries.pop64());
    }
    for (Word& column : columns.first(length)) column = low_word(entries.pop64());
    rows.put(row, columns.first(length));
  }
  mesh_.elements = rows.finish();
  dense_entries_ = dense.finish();
}

Spool MatrixRows::singleton_columns() const {
  if (mesh_.node_count() != mesh_.element_count()) return {};
  Spool entries = sorted_entries(workspace_, open_.scanned, own_records_);
  Writer columns(workspace_);
  for (int round = 0; round < kMostSingletonRounds; ++round) {
    const Spool lone = lone_entries(workspace_, entries, mesh_.node_count());
    if (lone.empty()) break;
    for_each_entry(workspace_, lone, [&](Word /*row*/, Word column) { columns.push(column); });
    RowFinder pivots(workspace_, lone);
    Writer rest(workspace_);
    for_each_entry(workspace_, entries, [&](Word row, Word column) {
      if (!pivots.has(row)) rest.push64(join_words(row, column));
    });
    entries = rest.finish();
  }
  return columns.finish();
}

ElementFile MatrixRows::with_dense_rows_placed(ElementFile ordered) const {
  if (dense_entries_.empty()) return ordered;
  // For each dense row, how many rows there are from the one that it must precede to the end.
  const Word row_count = mesh_.element_count();
  Writer distances(workspace_);
  {
    KeyedTable<KeepLast> last_use(workspace_, mesh_.node_count(), workspace_.spare());
    Reader reader(workspace_, ordered);
    Word left = row_count;
    for (Record row; reader.next(row); --left) {
      for (const Word column : element_nodes(row)) last_use.request(column, left);
    }
    last_use.drain([&](Word /*column*/, Word distance) { distances.push(distance); });
  }
  Writer dense_columns(workspace_);
  for_each_entry(workspace_, dense_entries_, [&](Word /*row*/, Word column) { dense_columns.push(column); });
  const Spool of_column = distances.finish();
  {
    Reader of_entry(workspace_, look_up(workspace_, dense_columns.finish(), of_column));
    KeyedTable<KeepGreatest> farthest(workspace_, row_count, workspace_.spare());
    for_each_entry(workspace_, dense_entries_,
                   [&](Word row, Word /*column*/) { farthest.request(row, of_entry.pop() | kMark); });
    farthest.drain([&](Word /*row*/, Word marked) { distances.push(marked); });
  }

  // Even places are for dense rows, and odd ones for the others.
  const Spool of_row = distances.finish();
  Reader marked(workspace_, look_up(workspace_, indices_of(workspace_, ordered), of_row));
  Reader reader(workspace_, std::move(ordered));
  Sorter sorter(workspace_, workspace_.spare());
  Word position = 0;
  for (Record row; reader.next(row); ++position) {
    const Word distance = marked.pop();
    sorter.put(distance != 0 ? 2 * (row_count - (distance & ~kMark)) : 2 * position + 1, row);
  }
  return sorter.to_spool(1);
}

Status MatrixRows::include_dense_rows() {
  gather_rows(DenseRows::kept);
  if (dense_entries_.empty()) return workspace_.status();
  const std::uint64_t row = mesh_.element_ids.least + Reader(workspace_, dense_entries_).pop();
  return workspace_.fail(Code::bad_input, open_.scanned.file.path, ": row ", row,
                         " has more entries than the limit of ", kMaxElementNodes,
                         " for a prefront; --element-key gives the order of the rows");
}

void MatrixRows::restore_records() { mesh_.elements = std::move(own_records_); }

}  // namespace rf
