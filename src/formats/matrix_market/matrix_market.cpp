// Matrix Market files: a banner, a line of sizes, then one entry to a line.

#include "formats/matrix_market/matrix_market.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include "formats/matrix/matrix_entry.h"
#include "formats/matrix/matrix_pattern.h"
#include "formats/matrix/mirror.h"
#include "formats/matrix_market/banner.h"
#include "formats/text/data_lines.h"
#include "formats/text/print.h"

namespace rf::matrix_market {
namespace {

// An empty row costs time but no bytes, so one stray number must not ask for billions.
constexpr std::uint64_t kFreeRows = 10'000'000;
constexpr std::uint64_t kRowsPerEntry = 32;

bool is_integer(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

// Whether rows and columns share one order.
enum class Orders : std::uint8_t { one, two };

class MatrixWalker {
 public:
  MatrixWalker(Walk& walk, const Banner& banner, Orders orders)
      : walk_(walk),
        workspace_(walk.workspace),
        banner_(banner),
        orders_(orders),
        lines_(walk, walk.path, '%') {}

  Status run() {
    walk_.ids.set_rules({.is_matrix = orders_ == Orders::one, .is_rectangular = orders_ == Orders::two});
    RF_TRY(read_sizes());
    row_ = first_stored_row() - 1;
    for (std::uint64_t at = 0; at < count_ && lines_.next_row(at, count_, "entries"); ++at) {
      RF_TRY(walk_entry());
    }
    lines_.finish(count_, "entries");
    walk_.ids.declare_nodes(NodeId{1}, rows_);
    for (std::uint64_t column = 1; orders_ == Orders::two && column <= columns_ && workspace_.ok(); ++column)
      walk_.ids.define_element(ElementId{column}, {}, {}, {});
    return workspace_.status();
  }

 private:
  [[nodiscard]] bool is_array() const { return banner_.storage == Storage::array; }
  [[nodiscard]] bool compares() const { return walk_.purpose == Purpose::compare; }
  [[nodiscard]] std::size_t part_count() const {
    if (banner_.field == Field::pattern) return 0;
    return banner_.field == Field::complex ? 2 : 1;
  }
  [[nodiscard]] bool changes_sign(std::size_t part) const {
    return banner_.symmetry == Symmetry::skew || (banner_.symmetry == Symmetry::hermitian && part == 1);
  }
  // Where an array's current column begins.
  [[nodiscard]] std::uint64_t first_stored_row() const {
    if (banner_.symmetry == Symmetry::general) return 1;
    return banner_.symmetry == Symmetry::skew ? column_ + 1 : column_;
  }
  [[nodiscard]] std::uint64_t array_count() const {
    if (banner_.symmetry == Symmetry::general) return rows_ * rows_;
    return rows_ * (banner_.symmetry == Symmetry::skew ? rows_ - 1 : rows_ + 1) / 2;
  }

  Status read_sizes() {
    if (!lines_.expect("the size of the matrix")) return workspace_.status();
    Fields fields = lines_.fields();
    rows_ = fields.unsigned_number("the number of rows");
    columns_ = fields.unsigned_number("the number of columns");
    count_ = is_array() ? array_count() : fields.unsigned_number("the number of entries");
    fields.expect_end("the size of the matrix");
    if (orders_ == Orders::two && (is_array() || banner_.symmetry != Symmetry::general)) {
      return workspace_.reject("rows and columns can move separately only in a general coordinate matrix");
    }
    if (orders_ == Orders::one && rows_ != columns_) {
      return workspace_.reject("the matrix is not square: it has ", rows_, " rows and ", columns_,
                               " columns, so one order cannot serve both; --method k-total or k-star orders "
                               "them separately, and verify then needs both keys");
    }
    RF_TRY(check_size(rows_, "rows"));
    RF_TRY(check_size(columns_, "columns"));
    // The scan would find this too, but only after reading that many.
    if (orders_ == Orders::one && !is_array() && count_ > kMaxCount + rows_)
      return workspace_.reject("more entries off the diagonal than the limit of ", kMaxCount);
    lines_.copy_line();
    return workspace_.status();
  }

  Status check_size(std::uint64_t size, std::string_view what) {
    if (size > kMaxCount) return workspace_.reject("more ", what, " than the limit of ", kMaxCount);
    if (size > kFreeRows + kRowsPerEntry * std::min<std::uint64_t>(count_, kMaxCount)) {
      return workspace_.reject(size, " ", what, " are past the limit of ", kFreeRows, " plus ", kRowsPerEntry,
                               " for each entry");
    }
    return workspace_.status();
  }

  std::uint64_t read_index(Fields& fields, std::string_view what, std::uint64_t size,
                           std::string_view& text) {
    const std::uint64_t index = fields.unsigned_number(what);
    text = fields.last();
    if (index == 0 || index > size) {
      (void)workspace_.reject("expected ", what, " from 1 to ", size, ", found ", index);
    }
    return index;
  }

  void read_place(Fields& fields) {
    if (!is_array()) {
      row_ = read_index(fields, "a row", rows_, row_text_);
      column_ = read_index(fields, "a column", columns_, column_text_);
    } else if (++row_ > rows_) {
      ++column_;
      row_ = first_stored_row();
    }
  }

  // Returns a hash of the value that is the same in either triangle.
  std::uint64_t read_value(Fields& fields) {
    std::uint64_t hash = 0;
    for (std::size_t at = 0; at < part_count(); ++at) {
      if (walk_.purpose != Purpose::scan) {
        parts_[at] = fields.word();
        continue;
      }
      const double number = fields.real_number(at == 0 ? "a value" : "an imaginary part");
      parts_[at] = fields.last();
      if (banner_.field == Field::integer && !is_integer(parts_[at])) {
        (void)workspace_.reject("expected an integer, found ", excerpt(parts_[at]).view());
      }
      const double kept = changes_sign(at) ? std::fabs(number) : number;
      hash = chain_hash(hash, std::bit_cast<std::uint64_t>(kept));
    }
    fields.expect_end("an entry");
    return hash;
  }

  // An array has to list its zeros, so they are no part of its pattern.
  [[nodiscard]] bool joins_two_rows() const {
    if (row_ == column_) return false;
    return !is_array() || !is_zero(parts_[0]) || !is_zero(parts_[1]);
  }

  std::array<NodeId, 2> translate(std::uint64_t value_hash) {
    if (orders_ == Orders::two)
      return {walk_.ids.node(NodeId{row_}), NodeId{raw(walk_.ids.element(ElementId{column_}))}};
    if (joins_two_rows()) {
      return define_entry(walk_.ids, ++defined_, {NodeId{row_}, NodeId{column_}}, value_hash);
    }
    const NodeId row = walk_.ids.node(NodeId{row_});
    return {row, row_ == column_ ? row : walk_.ids.node(NodeId{column_})};
  }

  // An entry stays in the triangle it came from. A comparison puts all in the lower one, and cannot choose
  // a side for an entry whose ends have the same hash.
  [[nodiscard]] Move move_to(NodeId row, NodeId column) const {
    if (banner_.symmetry == Symmetry::general || row_ == column_) return Move::straight;
    if (row == column) return Move::undecided;
    const bool belongs_below = compares() || row_ > column_;
    return (row > column) == belongs_below ? Move::straight : Move::mirrored;
  }

  void write_sign(LineEditor& line, std::string_view text, Move move) {
    const SignedText moved = after_move(text, move, compares());
    line.cut(text.substr(0, text.size() - moved.digits.size()));
    walk_.output.write(moved.sign);
  }

  Status walk_entry() {
    Fields fields = lines_.fields();
    read_place(fields);
    const std::uint64_t value_hash = read_value(fields);
    RF_TRY(workspace_.status());
    auto [row, column] = translate(value_hash);
    if (!walk_.output.wanted()) return workspace_.status();

    const Move move = move_to(row, column);
    if (move == Move::mirrored) std::swap(row, column);
    LineEditor line = lines_.begin_row(join_words(low_word(raw(column)), low_word(raw(row))));
    if (!is_array()) {
      line.replace(row_text_, raw(row));
      line.replace(column_text_, raw(column));
    }
    for (std::size_t at = 0; at < part_count(); ++at) {
      if (changes_sign(at)) write_sign(line, parts_[at], move);
    }
    line.finish();
    return workspace_.status();
  }

  Walk& walk_;
  Workspace& workspace_;
  Banner banner_;
  Orders orders_;
  DataLines lines_;
  std::uint64_t rows_ = 0;
  std::uint64_t columns_ = 0;
  std::uint64_t count_ = 0;
  std::uint64_t defined_ = 0;
  // The current entry, in the old numbering.
  std::uint64_t row_ = 0;
  std::uint64_t column_ = 1;
  std::string_view row_text_;
  std::string_view column_text_;
  // The value, or the two halves of a complex one.
  std::array<std::string_view, 2> parts_{};
};

template <Orders kOrders>
Status walk_file(Walk& walk) {
  Banner banner;
  RF_TRY(read_banner(walk, banner));
  return MatrixWalker(walk, banner, kOrders).run();
}

Status write_pattern(Workspace& workspace, MeshSource& mesh, Output& output) {
  const Spool pattern = assemble_pattern(workspace, mesh, Triangles::lower);
  const std::uint64_t size = mesh.node_count();
  output.write("%%MatrixMarket matrix coordinate pattern symmetric\n");
  print(output, size, " ", size, " ", size + pattern.words() / 2, "\n");
  Reader entries(workspace, pattern);
  for (Word column = 1, next = entries.pop(); column <= size && workspace.ok(); ++column) {
    print(output, column, " ", column, "\n");
    for (; next == column; next = entries.pop()) print(output, entries.pop(), " ", column, "\n");
  }
  return workspace.status();
}

Match recognise(std::string_view head) { return has_signature(head) ? Match::certain : Match::no; }

}  // namespace
}  // namespace rf::matrix_market

namespace rf {

extern const Format kMatrixMarketFormat{.name = "mtx",
                                        .title = "Matrix Market",
                                        .extensions = {".mtx", ".mm"},
                                        .recognise = matrix_market::recognise,
                                        .walk = matrix_market::walk_file<matrix_market::Orders::one>,
                                        .write = matrix_market::write_pattern,
                                        .writes_pattern = true,
                                        .rectangular = &kRectangularFormat};

extern const Format kRectangularFormat{.name = "mtx",
                                       .title = "Matrix Market",
                                       .extensions = {},
                                       .recognise = matrix_market::recognise,
                                       .walk = matrix_market::walk_file<matrix_market::Orders::two>,
                                       .write = nullptr};

}  // namespace rf
