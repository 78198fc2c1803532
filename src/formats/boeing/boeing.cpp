// Harwell-Boeing and Rutherford-Boeing files. The walk follows the pointers and indices, and tells
// Arrays where each value goes.

#include <algorithm>
#include <array>
#include <utility>

#include "formats/boeing/arrays.h"
#include "formats/boeing/header.h"
#include "formats/text/text.h"

namespace rf::boeing {
namespace {

// Variables that no element uses take no room in the file, so one stray number must not ask for billions.
constexpr std::uint64_t kFreeVariables = 1'000'000;
constexpr std::uint64_t kVariablesPerUse = 16;

class Walker {
 public:
  Walker(Walk& walk, MatrixView view)
      : walk_(walk), workspace_(walk.workspace), input_(walk.workspace, walk.files, walk.path) {
    header_.by_rows = view == MatrixView::rows;
  }

  Status run() {
    RF_TRY(read_header(workspace_, input_, header_));
    if (compares()) write_header_to_compare(walk_.output, header_);
    RF_TRY(header_.elemental ? walk_elemental() : walk_assembled());
    if (header_.sides != Sides::none) walk_sides();
    if (walk_.purpose == Purpose::rewrite && workspace_.ok()) arrays_.write();
    for (Line line; input_.next_line(line);) {
      if (!trimmed(line.text).empty()) {
        return workspace_.reject(excerpt(trimmed(line.text)).view(),
                                 " follows all that the header announces");
      }
      walk_.output.write_line(line);
    }
    return workspace_.status();
  }

 private:
  [[nodiscard]] bool compares() const { return walk_.purpose == Purpose::compare; }

  // Gives the length of each column.
  Spool read_pointers(std::uint64_t columns, std::uint64_t entries) {
    ArrayReader pointers(workspace_, input_, header_.formats[kPointers], columns + 1, "pointers");
    Writer lengths(workspace_);
    std::uint64_t start = pointers.whole_number();
    if (start != 1) (void)workspace_.reject("the first pointer must be 1, not ", start);
    for (std::uint64_t column = 0; column < columns && workspace_.ok(); ++column) {
      const std::uint64_t end = pointers.whole_number();
      if (end < start) (void)workspace_.reject("pointer ", end, " is less than the one before it, ", start);
      lengths.push(low_word(end - start));
      start = end;
    }
    if (start != entries + 1) {
      (void)workspace_.reject("the last pointer is ", start, ", but the header's ", entries,
                              " indices end at ", entries + 1);
    }
    return lengths.finish();
  }

  NodeId read_index(ArrayReader& indices) {
    const std::uint64_t index = indices.whole_number();
    if (index == 0 || index > header_.rows) {
      (void)workspace_.reject("index ", index, " is not between 1 and ", header_.rows);
    }
    return NodeId{index};
  }

  Status walk_assembled() {
    walk_.ids.set_rules({.is_matrix = !header_.by_rows, .is_rectangular = header_.by_rows});
    if (header_.rows != header_.columns && (header_.has_guesses || header_.has_solutions))
      return reject_type_line("guesses and solutions can follow the columns only if the matrix is square");
    // Empty rows take no room in the file either.
    if (const std::uint64_t most = kFreeVariables + kVariablesPerUse * header_.entries;
        header_.rows > std::max(most, header_.columns)) {
      return reject_type_line(header_.rows, " rows are past the limit of ", kFreeVariables, " plus ",
                              kVariablesPerUse, " for each entry");
    }
    Spool lengths = read_pointers(header_.columns, header_.entries);
    header_.by_rows ? name_rows_and_columns() : name_rows();
    arrays_.move_values(kEntries, header_.has_values ? header_.entries : 0, walk_columns(std::move(lengths)));
    return workspace_.status();
  }

  void name_rows() {
    Writer rows(workspace_);
    for (std::uint64_t row = 1; row <= header_.rows && workspace_.ok(); ++row) {
      const NodeId id{row};
      rows.push(low_word(raw(header_.elemental ? walk_.ids.node(id) : walk_.ids.define_node(id))));
    }
    new_rows_ = rows.finish();
  }

  void name_rows_and_columns() {
    Writer ids(workspace_);
    for (std::uint64_t column = 1; column <= header_.columns && workspace_.ok(); ++column)
      ids.push(low_word(raw(walk_.ids.define_node(NodeId{column}))));
    new_columns_ = ids.finish();
    for (std::uint64_t row = 1; row <= header_.rows && workspace_.ok(); ++row)
      ids.push(low_word(raw(walk_.ids.define_element(ElementId{row}, {}, {}, {}))));
    new_rows_ = ids.finish();
  }

  [[nodiscard]] const Spool& new_columns() const { return header_.by_rows ? new_columns_ : new_rows_; }

  Word mention_row(NodeId row) {
    return low_word(header_.by_rows ? raw(walk_.ids.element(ElementId{raw(row)})) : raw(walk_.ids.node(row)));
  }

  Spool walk_columns(Spool column_lengths) {
    ArrayReader indices = arrays_.open(kRows, header_.entries);
    Reader lengths(workspace_, std::move(column_lengths));
    Reader new_ids(workspace_, new_columns());
    Writer runs(workspace_);
    ArrayMover mover(walk_);
    for (std::uint64_t column = 1; !lengths.done(); ++column) {
      const Word new_column = new_ids.pop();
      for (Word left = lengths.pop(); left != 0 && workspace_.ok(); --left) {
        const Run run = place_entry(read_index(indices), NodeId{column}, new_column);
        mover.put(run.spot, run.spot.row);
        if (header_.has_values) {
          push_run(runs, run);
        } else if (compares()) {
          arrays_.begin_record(kRows, run.spot);
        }
      }
    }
    arrays_.keep(kRows, mover.finish(indices));
    walk_.output.end_records();
    return runs.finish();
  }

  Run place_entry(NodeId row, NodeId column, Word new_column) {
    if (header_.by_rows) return {{low_word(raw(walk_.ids.node(column))), mention_row(row)}};
    if (row == column) {
      // If there are values, they tell later whether this is a zero.
      if (!header_.has_values) walk_.ids.mark_diagonal(row);
      return {{new_column, new_column}};
    }
    std::array ends{row, column};
    walk_.ids.define_element(ElementId{++off_diagonal_}, {.shape = Shape::line2}, ends, {});
    Run run{{low_word(raw(ends[1])), low_word(raw(ends[0]))}};
    if (header_.symmetry == Symmetry::none) return run;
    if (off_diagonal_ == 1) lower_ = row > column;
    if (lower_ != (row > column)) {
      (void)workspace_.reject(
          "row ", row, " of column ", column,
          " lies across the diagonal from the entries before it, but the type stores one triangle");
    }
    if (ends[0] == ends[1]) {
      run.move = Move::undecided;
    } else if ((lower_ || compares()) != (ends[0] > ends[1])) {
      run = {{run.spot.row, run.spot.column}, 1, Move::mirrored};
    }
    return run;
  }

  Status walk_elemental() {
    if (const std::uint64_t most = kFreeVariables + kVariablesPerUse * header_.entries; header_.rows > most) {
      return reject_type_line(header_.rows, " variables are past the limit of ", most, ": ", kFreeVariables,
                              " plus ", kVariablesPerUse, " for each use of one");
    }
    walk_.ids.declare_nodes(NodeId{1}, header_.rows);
    elements_ = walk_elements(read_pointers(header_.columns, header_.entries));
    if (header_.has_values) walk_element_values();
    if (header_.sides != Sides::none) name_rows();
    return workspace_.status();
  }

  template <class... Parts>
  Status reject_type_line(const Parts&... parts) {
    return workspace_.fail(Code::bad_input, walk_.path, ":3: ", parts...);
  }

  // Gives a run for each element, of one value to a variable.
  Spool walk_elements(Spool element_sizes) {
    Word widest = 0;
    for (Reader sizes(workspace_, element_sizes); !sizes.done();) widest = std::max(widest, sizes.pop());
    if (widest > kMaxElementNodes) {
      (void)workspace_.reject("an element has ", widest, " variables; the limit is ", kMaxElementNodes);
      return {};
    }
    Buffer<NodeId> room(workspace_, widest, "an element");
    ArrayReader indices = arrays_.open(kRows, header_.entries);
    Reader sizes(workspace_, std::move(element_sizes));
    Writer runs(workspace_);
    ArrayMover mover(walk_);
    for (std::uint64_t element = 1; workspace_.ok() && !sizes.done(); ++element) {
      const std::span<NodeId> variables = room.first(sizes.pop());
      for (NodeId& variable : variables) variable = read_index(indices);
      const Spot spot{low_word(raw(walk_.ids.define_element(ElementId{element}, {}, variables, {})))};
      for (const NodeId variable : variables) mover.put(spot, raw(variable));
      push_run(runs, {spot, low_word(variables.size())});
    }
    arrays_.keep(kRows, mover.finish(indices));
    return runs.finish();
  }

  // An element keeps the order of its variables, so its matrix moves whole.
  void walk_element_values() {
    // Skew elements are stored with or without their diagonal, which only the total tells.
    std::uint64_t triangles = 0;
    for (Reader elements(workspace_, elements_); !elements.done();) {
      const std::uint64_t size = pop_run(elements).count;
      triangles += size * (size + 1) / 2;
    }
    const bool no_diagonal =
        header_.symmetry == Symmetry::skew && header_.element_values == triangles - header_.entries;
    std::uint64_t total = 0;
    Writer runs(workspace_);
    for (Reader elements(workspace_, elements_); !elements.done();) {
      Run run = pop_run(elements);
      const Word size = run.count;
      run.count =
          header_.symmetry == Symmetry::none ? size * size : size * (no_diagonal ? size - 1 : size + 1) / 2;
      total += run.count;
      push_run(runs, run);
    }
    if (total != header_.element_values) {
      (void)reject_type_line("the header announces ", header_.element_values,
                             " values, but the elements hold ", total);
    }
    arrays_.move_values(kEntries, total, runs.finish());
  }

  void walk_sides() {
    if (header_.sides == Sides::full) {
      arrays_.move_vectors(kSideEntries, new_rows_);
    } else if (header_.elemental) {
      arrays_.move_values(kSideEntries, header_.entries * header_.side_count, std::move(elements_));
    } else {
      arrays_.move_values(kSideEntries, header_.side_entries, walk_side_rows());
    }
    if (header_.has_guesses) arrays_.move_vectors(kGuesses, new_columns());
    if (header_.has_solutions) arrays_.move_vectors(kSolutions, new_columns());
  }

  Spool walk_side_rows() {
    Reader lengths(workspace_, read_pointers(header_.side_count, header_.side_entries));
    ArrayReader indices = arrays_.open(kSideRows, header_.side_entries);
    Writer runs(workspace_);
    ArrayMover mover(walk_);
    for (Word side = 1; !lengths.done(); ++side) {
      for (Word left = lengths.pop(); left != 0 && workspace_.ok(); --left) {
        const Spot spot{side, mention_row(read_index(indices))};
        mover.put(spot, spot.row);
        push_run(runs, {spot});
      }
    }
    arrays_.keep(kSideRows, mover.finish(indices));
    return runs.finish();
  }

  Walk& walk_;
  Workspace& workspace_;
  Input input_;
  Header header_;
  Arrays arrays_{walk_, input_, header_};
  Spool new_rows_;
  // Only where they differ from those of the rows.
  Spool new_columns_;
  Spool elements_;
  std::uint64_t off_diagonal_ = 0;
  bool lower_ = true;
};

template <MatrixView kView>
Status walk_file(Walk& walk) {
  return Walker(walk, kView).run();
}

constexpr std::string_view kTitle = "Harwell-Boeing or Rutherford-Boeing matrix";

constexpr Format kRowsFormat{.name = "boeing",
                             .title = kTitle,
                             .extensions = {},
                             .recognise = recognise,
                             .walk = walk_file<MatrixView::rows>,
                             .write = nullptr};

}  // namespace
}  // namespace rf::boeing

namespace rf {

extern const Format kBoeingFormat{.name = "boeing",
                                  .title = boeing::kTitle,
                                  .extensions = {".rb", ".hb", ".rsa", ".rua"},
                                  .recognise = boeing::recognise,
                                  .walk = boeing::walk_file<MatrixView::symmetric>,
                                  .write = nullptr,
                                  .by_rows = &boeing::kRowsFormat};

}  // namespace rf
