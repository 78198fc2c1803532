#include "formats/boeing/arrays.h"

#include <algorithm>
#include <string_view>

namespace rf::boeing {
namespace {

constexpr std::array<Part, kArrayCount> kPartOf{kIndices, kValues, kIndices, kSides, kSides, kSides};
constexpr std::array<std::string_view, kArrayCount> kNames{
    "indices", "values", "right-hand side indices", "right-hand side values", "guesses", "solutions"};

}  // namespace

ArrayReader Arrays::open(Array array, std::uint64_t count) {
  return {workspace_, input_, header_.formats[kPartOf[array]], count, kNames[array]};
}

template <class NextRun>
void Arrays::move_runs(Array array, std::uint64_t count, NextRun next_run) {
  const std::uint64_t parts = header_.complex ? 2 : 1;
  ArrayReader values = open(array, count * parts);
  ArrayMover mover(walk_);
  while (count != 0 && workspace_.ok()) {
    const Run run = next_run();
    count -= run.count;
    for (std::uint64_t at = 0; at < run.count * parts && workspace_.ok(); ++at) {
      const std::string_view text = walk_.purpose == Purpose::scan ? values.checked_field() : values.field();
      if (array == kEntries && !header_.elemental && run.spot.row == run.spot.column && !is_zero(text))
        walk_.ids.mark_diagonal(NodeId{run.spot.row});
      if (!walk_.output.wanted()) continue;
      const FieldText value = moved_text(text, run.move, at % parts == 1);
      mover.put(run.spot, value.view());
      if (!compares()) continue;
      if (at == 0) begin_record(array, run.spot);
      walk_.output.write(" ");
      walk_.output.write(value.view());
    }
  }
  moved_[array] = mover.finish(values);
  walk_.output.end_records();
}

void Arrays::move_vectors(Array array, const Spool& new_rows) {
  Reader rows(workspace_, new_rows);
  Word side = 1;
  move_runs(array, header_.rows * header_.side_count, [&] {
    if (rows.done()) {
      rows = {};
      rows = Reader(workspace_, new_rows);
      ++side;
    }
    return Run{{side, rows.pop()}};
  });
}

void Arrays::move_values(Array array, std::uint64_t count, Spool run_list) {
  Reader runs(workspace_, std::move(run_list));
  move_runs(array, count, [&] { return pop_run(runs); });
}

FieldText Arrays::moved_text(std::string_view text, Move move, bool imaginary) const {
  const bool odd =
      header_.symmetry == Symmetry::skew || (header_.symmetry == Symmetry::hermitian && imaginary);
  if (!odd) return FieldText().append(text);
  const SignedText moved = after_move(text, move, compares());
  return FieldText().append(moved.sign, moved.digits);
}

// Line breaks keep the count of lines of a comparison in step with the file's.
void Arrays::begin_record(Array array, Spot spot) {
  walk_.output.begin_record(join_words(spot.column, spot.row));
  for (; compared_line_ < input_.place().line; ++compared_line_) walk_.output.write("\n");
  walk_.output.write(kNames[array]);
}

void Arrays::write() {
  auto& formats = header_.formats;
  const bool sparse_sides = header_.sides == Sides::like_matrix && !header_.elemental;
  for (std::size_t array = 0; array < kArrayCount; ++array) formats[kPartOf[array]].fit(moved_[array].width);
  LineCounts lines{formats[kPointers].lines_for(header_.columns + 1)};
  if (sparse_sides) lines[kSides] = formats[kPointers].lines_for(header_.side_count + 1);
  for (std::size_t array = 0; array < kArrayCount; ++array) {
    lines[array < kSideRows ? kPartOf[array] : kSides] +=
        formats[kPartOf[array]].lines_for(moved_[array].fields.records());
  }
  // A count of 0 would deny the header's fifth line.
  if (header_.sides != Sides::none) lines[kSides] = std::max<std::uint64_t>(lines[kSides], 1);
  write_header(walk_.output, header_, lines);

  const auto writer = [&](Part part) { return ArrayWriter(walk_.output, formats[part], header_.ending); };
  for (std::size_t array = 0; array < kArrayCount; ++array) {
    const MovedArray moved = std::move(moved_[array]);
    if (array == kRows) moved.write_pointers(workspace_, header_.columns, writer(kPointers));
    if (array == kSideRows && sparse_sides)
      moved.write_pointers(workspace_, header_.side_count, writer(kPointers));
    moved.write(workspace_, writer(kPartOf[array]));
  }
}

}  // namespace rf::boeing
