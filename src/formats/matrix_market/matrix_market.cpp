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
#include "formats/text/text_parts.h"

namespace rf::matrix_market {
namespace {

// An empty row costs time but no bytes, so one stray number must not ask for billions.
constexpr std::uint64_t kFreeRows = 10'000'000;
constexpr std::uint64_t kRowsPerEntry = 32;

bool is_integer(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

// What the walk reports as elements. With entries, the rows and the columns share one order.
enum class Elements : std::uint8_t { entries, columns, rows };

class MatrixLines : public DataLines {
 public:
  explicit MatrixLines(Walk& walk) : DataLines(walk, walk.path, '%') {}

  // Copies the file as far as the banner, whose last word is the symmetry.
  void declare_general() {
    Line line;
    while (input_.next_line(line) && trimmed(line.text).empty()) walk_.output.write_line(line);
    if (!walk_.workspace.ok()) return;
    const std::string_view words = trimmed(line.text);
    LineEditor banner(walk_.output, line);
    banner.cut(words.substr(words.find_last_of(" \t") + 1));
    walk_.output.write("general");
    banner.finish();
  }
};

// Two orders would tear one triangle apart, so then the matrix is written whole, as a general one.
bool unfolds(const Banner& banner, Elements elements) {
  return elements == Elements::rows && banner.symmetry != Symmetry::general;
}

// It takes a pass of its own, since the line of sizes must be written before the entries.
std::uint64_t count_off_diagonal(Walk& walk) {
  Input input(walk.workspace, walk.files, walk.path);
  std::uint64_t count = 0;
  bool has_sizes = false;
  for (Line line; input.next_line(line);) {
    const std::string_view data = before(line.text, '%');
    if (!has_data(data) || !std::exchange(has_sizes, true)) continue;
    Fields fields(walk.workspace, data);
    const std::uint64_t row = fields.unsigned_number("a row");
    if (fields.unsigned_number("a column") != row) ++count;
  }
  return count;
}

class MatrixWalker {
 public:
  // `mirror_count` is the number of entries that the output gains by unfolding.
  MatrixWalker(Walk& walk, const Banner& banner, Elements elements, std::uint64_t mirror_count)
      : walk_(walk),
        workspace_(walk.workspace),
        banner_(banner),
        elements_(elements),
        mirror_count_(mirror_count),
        lines_(walk) {}

  Status run() {
    walk_.ids.set_rules({.is_matrix = has_one_order(), .is_rectangular = !has_one_order()});
    if (unfolds(banner_, elements_)) lines_.declare_general();
    RF_TRY(read_sizes());
    row_ = first_stored_row() - 1;
    for (std::uint64_t at = 0; at < count_ && lines_.next_row(at, count_, "entries"); ++at) {
      RF_TRY(walk_entry());
    }
    lines_.finish(count_, "entries");
    walk_.ids.declare_nodes(NodeId{1}, elements_ == Elements::rows ? columns_ : rows_);
    const std::uint64_t line_count = elements_ == Elements::rows ? rows_ : columns_;
    for (std::uint64_t line = 1; !has_one_order() && line <= line_count && workspace_.ok(); ++line)
      walk_.ids.define_element(ElementId{line}, {}, {}, {});
    return workspace_.status();
  }

 private:
  [[nodiscard]] bool has_one_order() const { return elements_ == Elements::entries; }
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
    const std::string_view count_text = fields.last();
    fields.expect_end("the size of the matrix");
    RF_TRY(check_shape());
    RF_TRY(check_size(rows_, "rows"));
    RF_TRY(check_size(columns_, "columns"));
    // The scan would find this too, but only after reading that many.
    if (has_one_order() && !is_array() && count_ > kMaxCount + rows_)
      return workspace_.reject("more entries off the diagonal than the limit of ", kMaxCount);
    LineEditor sizes = lines_.edit();
    if (mirror_count_ != 0) sizes.replace(count_text, count_ + mirror_count_);
    sizes.finish();
    return workspace_.status();
  }

  Status check_shape() {
    const bool is_general = banner_.symmetry == Symmetry::general;
    if (elements_ == Elements::columns && (is_array() || !is_general))
      return workspace_.reject("rows and columns can move separately only in a general coordinate matrix");
    if (elements_ == Elements::rows && is_array())
      return workspace_.reject("--matrix rows is for a coordinate matrix, and this is a dense array");
    if (rows_ == columns_ || (is_general && !has_one_order())) return workspace_.status();
    return workspace_.reject("the matrix is not square: it has ", rows_, " rows and ", columns_, " columns, ",
                             is_general ? "so one order cannot serve both; --matrix rows, --method k-total "
                                          "and k-star order them separately, and verify then needs both keys"
                                        : "though its banner says that one triangle stands for both");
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

  [[nodiscard]] bool has_value() const { return !is_zero(parts_[0]) || !is_zero(parts_[1]); }
  // An array has to list its zeros, so they are no part of its pattern.
  [[nodiscard]] bool joins_two_rows() const { return row_ != column_ && (!is_array() || has_value()); }

  std::array<NodeId, 2> translate(std::uint64_t value_hash) {
    if (joins_two_rows()) {
      return define_entry(walk_.ids, ++defined_, {NodeId{row_}, NodeId{column_}}, value_hash);
    }
    if (row_ == column_ && (part_count() == 0 || has_value())) walk_.ids.mark_diagonal(NodeId{row_});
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
    const SignedText moved = after_move(text, move, compares() && has_one_order());
    line.cut(text.substr(0, text.size() - moved.digits.size()));
    walk_.output.write(moved.sign);
  }

  Status walk_entry() {
    Fields fields = lines_.fields();
    read_place(fields);
    const std::uint64_t value_hash = read_value(fields);
    RF_TRY(workspace_.status());
    if (has_one_order()) {
      auto [row, column] = translate(value_hash);
      const Move move = move_to(row, column);
      if (move == Move::mirrored) std::swap(row, column);
      write_entry(raw(row), raw(column), move);
    } else {
      move_by_two_orders(row_, column_, Move::straight);
      if (unfolds(banner_, elements_) && row_ != column_) move_by_two_orders(column_, row_, Move::mirrored);
    }
    return workspace_.status();
  }

  void move_by_two_orders(std::uint64_t old_row, std::uint64_t old_column, Move move) {
    const bool by_rows = elements_ == Elements::rows;
    const std::uint64_t node = raw(walk_.ids.node(NodeId{by_rows ? old_column : old_row}));
    const std::uint64_t element = raw(walk_.ids.element(ElementId{by_rows ? old_row : old_column}));
    write_entry(by_rows ? element : node, by_rows ? node : element, move);
  }

  // Writes the current line at a new place.
  void write_entry(std::uint64_t row, std::uint64_t column, Move move) {
    if (!walk_.output.wanted()) return;
    LineEditor line = lines_.begin_row(join_words(low_word(column), low_word(row)));
    if (!is_array()) {
      line.replace(row_text_, row);
      line.replace(column_text_, column);
    }
    for (std::size_t at = 0; at < part_count(); ++at) {
      if (changes_sign(at)) write_sign(line, parts_[at], move);
    }
    line.finish();
  }

  Walk& walk_;
  Workspace& workspace_;
  Banner banner_;
  Elements elements_;
  std::uint64_t mirror_count_;
  MatrixLines lines_;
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

template <Elements kElements>
Status walk_file(Walk& walk) {
  Banner banner;
  RF_TRY(read_banner(walk, banner));
  const bool writes_mirrors = unfolds(banner, kElements) && walk.output.wanted();
  return MatrixWalker(walk, banner, kElements, writes_mirrors ? count_off_diagonal(walk) : 0).run();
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

constexpr Format kRowsFormat{.name = "mtx",
                             .title = "Matrix Market",
                             .extensions = {},
                             .recognise = recognise,
                             .walk = walk_file<Elements::rows>,
                             .write = nullptr};

}  // namespace
}  // namespace rf::matrix_market

namespace rf {

extern const Format kMatrixMarketFormat{.name = "mtx",
                                        .title = "Matrix Market",
                                        .extensions = {".mtx", ".mm"},
                                        .recognise = matrix_market::recognise,
                                        .walk = matrix_market::walk_file<matrix_market::Elements::entries>,
                                        .write = matrix_market::write_pattern,
                                        .writes_pattern = true,
                                        .rectangular = &kRectangularFormat,
                                        .by_rows = &matrix_market::kRowsFormat};

extern const Format kRectangularFormat{.name = "mtx",
                                       .title = "Matrix Market",
                                       .extensions = {},
                                       .recognise = matrix_market::recognise,
                                       .walk = matrix_market::walk_file<matrix_market::Elements::columns>,
                                       .write = nullptr};

}  // namespace rf
