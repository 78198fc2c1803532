#include "api/hosted/pushed_matrix.h"

#include <algorithm>

#include "base/hash.h"
#include "host/failure.h"

namespace rf::api {
namespace {

constexpr const char* kAdviceIfNotSquare = "; --matrix rows takes a matrix that is not square";

}  // namespace

CallersNodes PushedMatrix::possible_rows(MatrixView view) const {
  return {view == MatrixView::rows ? kMaxCount : columns_.count, columns_.base};
}

void PushedMatrix::add_entry(Word row, Word column) {
  entry_writer_.put(row, column);
  rows_reached_ = std::max(rows_reached_, row + 1);
  const std::uint64_t hash = mix64(join_words(std::max(row, column), std::min(row, column)));
  if (row > column) asymmetry_ += hash;
  if (row < column) asymmetry_ -= hash;
}

void PushedMatrix::add_entries(MatrixView view, std::int32_t count, const std::int32_t* rows,
                               const std::int32_t* columns) {
  if (count < 0) refuse("the count of entries cannot be ", count);
  if (count != 0 && (rows == nullptr || columns == nullptr))
    refuse("the array of rows or of columns is null");
  is_declared_ = true;
  const Word base = columns_.base;
  const CallersNodes known_rows = possible_rows(view);
  for (std::int32_t at = 0; at < count; ++at) {
    if (const bool has_row = known_rows.has(rows[at]); !has_row || !columns_.has(columns[at])) {
      refuse("there is an entry at (", rows[at], ", ", columns[at], "), but the ",
             has_row ? "columns" : "rows", " run from ", base, " to ",
             base + (has_row ? columns_ : known_rows).count - 1);
    }
    add_entry(static_cast<Word>(rows[at]) - base, static_cast<Word>(columns[at]) - base);
  }
}

void PushedMatrix::add_rows(MatrixView view, std::int32_t count, const std::int32_t* starts,
                            const std::int32_t* columns) {
  if (count < 0) refuse("the count of rows cannot be ", count);
  is_declared_ = true;
  if (count == 0) return;
  if (static_cast<Word>(count) > possible_rows(view).count - compressed_rows_) {
    if (view == MatrixView::rows) refuse("more rows than the limit of ", kMaxCount);
    refuse("there are more rows than the ", columns_.count, " columns", kAdviceIfNotSquare);
  }
  if (starts == nullptr) refuse("the array of starts is null");
  // All are checked first, so that no entry beyond the last start is read.
  const auto base = static_cast<std::int32_t>(columns_.base);
  if (starts[0] < base) refuse("the first start is ", starts[0], ", but arrays count from ", base);
  for (std::int32_t at = 0; at < count; ++at) {
    if (starts[at + 1] < starts[at])
      refuse("the starts must not fall, but ", starts[at + 1], " follows ", starts[at]);
  }
  if (columns == nullptr && starts[count] != starts[0]) refuse("the array of columns is null");

  for (std::int32_t at = 0; at < count && workspace_.ok(); ++at, ++compressed_rows_) {
    for (std::int32_t entry = starts[at]; entry < starts[at + 1]; ++entry) {
      const std::int32_t column = columns[entry - base];
      if (!columns_.has(column)) {
        refuse("row ", columns_.base + compressed_rows_, " has column ", column,
               ", but the columns run from ", base, " to ", columns_.base + columns_.count - 1);
      }
      add_entry(compressed_rows_, static_cast<Word>(column - base));
    }
  }
}

void PushedMatrix::take_as_symmetric(ScannedFile& scanned, ConstraintPlace constraints) {
  if (compressed_rows_ != 0 && compressed_rows_ != columns_.count)
    refuse("only ", compressed_rows_, " of the ", columns_.count, " rows have been added",
           kAdviceIfNotSquare);
  // One triangle of a symmetric pattern says as much as both, for half the work.
  const bool is_symmetric = asymmetry_ == 0;
  Reader entries(workspace_, entry_writer_.finish());
  Writer elements(workspace_);
  Writer diagonal(workspace_);
  Word count = 0;
  for (Record entry; entries.next(entry);) {
    const Word row = entry[0];
    const Word column = entry[1];
    if (row == column && constraints == ConstraintPlace::after) diagonal.push(row);
    if (row == column || (is_symmetric && row < column)) continue;
    if (count == kMaxCount) refuse("more entries off the diagonal than the limit of ", kMaxCount);
    elements.put(count++, row, column);
  }
  scanned.rules.is_matrix = true;
  scanned.diagonal = diagonal.finish();
  scanned.mesh.elements = elements.finish();
  scanned.mesh.element_ids.count = count;
  scanned.mesh.widest = count != 0 ? 2 : 0;
}

void PushedMatrix::take_as_rows(Mesh& mesh) {
  mesh.elements = entry_writer_.finish();
  mesh.element_ids.count = std::max(compressed_rows_, rows_reached_);
}

}  // namespace rf::api
