// A table has its rows moved, or the ids in its named columns replaced, or both.

#include <bitset>
#include <limits>
#include <utility>

#include "formats/engine/file_sink.h"
#include "formats/side_files/id_list.h"
#include "jobs/apply/apply.h"
#include "jobs/apply/key.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// All that goes with the nodes, or with the elements.
struct Kind {
  Key key;
  // The ids that the table must use, and the first of the new ones.
  IdSet new_ids = {};
  // The log of the table's ids, and later the 64-bit values that replace them.
  Spool ids = {};
};

// Whether whole numbers ascend from row to row.
class Ascent {
 public:
  void add(std::optional<std::uint64_t> number) {
    holds_ = holds_ && number && (!last_ || *number > *last_);
    if (!last_) first_ = number;
    last_ = number;
  }
  [[nodiscard]] bool holds_from(std::uint64_t first) const { return holds_ && first_ == first; }
  [[nodiscard]] std::optional<std::uint64_t> first() const { return first_; }

 private:
  bool holds_ = true;
  std::optional<std::uint64_t> first_;
  std::optional<std::uint64_t> last_;
};

class TableJob {
 public:
  TableJob(Workspace& workspace, Files& files, const ApplyRequest& request, ApplyReport& report)
      : workspace_(workspace),
        files_(files),
        request_(request),
        report_(report),
        nodes_{{request.node_key_path, "node", {}, {}}},
        elements_{{request.element_key_path, "element", {}, {}}} {}

  Status run() {
    workspace_.begin_stage("reading", 0);
    RF_TRY(table::survey(workspace_, files_, path(), request_.table, layout_));
    report_.header_lines = layout_.header_lines;
    RF_TRY(read_key_of(nodes_, request_.table.node_columns));
    RF_TRY(read_key_of(elements_, request_.table.element_columns));
    if (is_series()) RF_TRY(choose_kind_of_series());
    scan();
    workspace_.begin_stage("numbering", 0.4);
    const Kind* owner = nullptr;
    if (!is_series()) owner = layout_.column_count == 0 ? owner_by_count() : owner_by_first_id();
    for (Kind* kind : {&nodes_, &elements_}) translate(*kind);
    RF_TRY(workspace_.status());
    report_.rows_moved = owner != nullptr || is_series();
    workspace_.begin_stage("writing", 0.6);
    if (owner == nullptr || request_.inverse) return write(owner != nullptr ? &owner->key.ranks : nullptr);
    const InversePermutation places = inverse(workspace_, owner->key.ranks);
    return write(&places);
  }

 private:
  [[nodiscard]] std::string_view path() const { return request_.input.path; }
  [[nodiscard]] bool is_series() const { return layout_.rows_in_a_step.has_value(); }
  Kind& kind_of(const table::IdColumn& column) { return column.of_nodes ? nodes_ : elements_; }
  [[nodiscard]] const IdSet& present_ids(const Kind& kind) const {
    return request_.inverse ? kind.new_ids : kind.key.old_ids;
  }

  Status read_key_of(Kind& kind, std::string_view columns) {
    if (kind.key.path.empty()) {
      if (columns.empty()) return {};
      return workspace_.fail(Code::bad_input, "--", kind.key.noun, "-column needs --", kind.key.noun, "-key");
    }
    if (columns.empty() && layout_.column_count != 0) return {};
    RF_TRY(read_key(workspace_, files_, kind.key));
    kind.new_ids.count = kind.key.old_ids.count;
    kind.new_ids.least = request_.first_id.value_or(std::min<std::uint64_t>(kind.key.old_ids.least, 1));
    return {};
  }

  // The results at stations look the same, and only their count tells them apart.
  Status choose_kind_of_series() {
    const auto fits = [&](const Kind& kind) {
      return kind.key.old_ids.count != 0 && kind.key.old_ids.count == layout_.rows_in_a_step;
    };
    if (fits(nodes_) != fits(elements_)) {
      layout_.columns[0] = {0, fits(nodes_)};
      layout_.column_count = 1;
      return {};
    }
    return workspace_.fail(
        Code::bad_input, path(), ":2: these are ADCIRC's results at ", layout_.rows_in_a_step.value_or(0),
        " places, and ",
        fits(nodes_) ? "both keys list as many ids; give only the one that they follow"
                     : "no key lists as many ids; results at stations do not depend on the numbering");
  }

  // Calls `visit(line, is_row)`.
  template <class Visit>
  void for_each_line(Visit visit) {
    Input input(workspace_, files_, path());
    for (Line line; input.next_line(line);) {
      visit(line, input.place().line > layout_.header_lines && table::has_cells(line.text) &&
                      !(is_series() && table::opens_step(line.text)));
    }
  }

  // Calls `visit(column, cell, id)`. An empty cell is passed over, as after the nodes of a shorter element.
  template <class Visit>
  void for_each_id(std::string_view row, Visit visit) {
    table::Cells cells(row, layout_.delimiter);
    std::size_t passed = 0;
    bool has_id = false;
    for (const table::IdColumn& column : layout_.id_columns()) {
      std::string_view cell;
      for (; passed <= column.position && cells.next(cell); ++passed) {
      }
      if (passed <= column.position || cell.empty()) continue;
      has_id = true;
      Fields fields(workspace_, cell);
      const std::uint64_t id = listed_number(workspace_, fields, "an id");
      if (!fields.done() && !fields.rest().starts_with('#') && !fields.rest().starts_with('!'))
        (void)workspace_.reject("expected an id in column ", column.position + 1, ", found ",
                                excerpt(cell).view());
      visit(column, fields.last(), id);
    }
    if (!has_id && layout_.column_count != 0)
      (void)workspace_.reject("the row has no id in column ", layout_.columns[0].position + 1);
  }

  void check_quotes(std::string_view row) {
    if (row.find('"') == std::string_view::npos) return;
    table::Cells cells(row, layout_.delimiter);
    for (std::string_view cell; cells.next(cell);) {
    }
    if (cells.is_open())
      (void)workspace_.reject("a quoted cell runs past the end of the line; each row must be one line");
  }

  // The number in the first of several cells.
  [[nodiscard]] std::optional<std::uint64_t> leading_number(std::string_view row) const {
    table::Cells cells(row, layout_.delimiter);
    std::string_view cell;
    std::uint64_t number = 0;
    if (cells.next(cell) && parse_unsigned(cell, number) && cells.next(cell)) return number;
    return std::nullopt;
  }

  void scan() {
    IdLog node_log(workspace_);
    IdLog element_log(workspace_);
    // A column that writes some ids as whole numbers and others as reals is how the line of a time step
    // stands out among rows.
    std::bitset<table::Layout::kMostIdColumns> real;
    std::bitset<table::Layout::kMostIdColumns> whole;
    for_each_line([&](const Line& line, bool is_row) {
      if (!is_row) return;
      ++report_.rows;
      check_quotes(line.text);
      std::optional<std::uint64_t> first =
          layout_.column_count == 0 ? leading_number(line.text) : std::nullopt;
      for_each_id(line.text, [&](const table::IdColumn& column, std::string_view cell, std::uint64_t id) {
        (cell.find('.') != std::string_view::npos ? real : whole)
            .set(static_cast<std::size_t>(&column - layout_.columns.data()));
        if ((real & whole).any()) {
          (void)workspace_.reject("column ", column.position + 1,
                                  " has numbers with and without a decimal point, so some may be no ids");
        }
        (column.of_nodes ? node_log : element_log).push(id);
        if (&column == layout_.columns.data()) first = id;
      });
      ascent_.add(first);
    });
    nodes_.ids = node_log.finish();
    elements_.ids = element_log.finish();
  }

  [[nodiscard]] bool has_row_for_each(const Kind& kind) const {
    return kind.key.old_ids.count == report_.rows;
  }

  const Kind* owner_by_count() {
    if (has_row_for_each(nodes_) == has_row_for_each(elements_)) {
      refuse_count();
      return nullptr;
    }
    const Kind& owner = has_row_for_each(nodes_) ? nodes_ : elements_;
    if (report_.rows > 1 && ascent_.holds_from(present_ids(owner).least)) {
      workspace_.warn(path(), ": the first column looks like ", owner.key.noun,
                      " ids, and only moves with its rows; --", owner.key.noun, "-column 1 renumbers it");
    }
    return &owner;
  }

  void refuse_count() {
    Message text;
    text.append(path(), ": the table has ", report_.rows, " rows after ", layout_.header_lines,
                " lines of header");
    if (has_row_for_each(nodes_)) {
      text.append(", and both keys list as many ids; give only the one that its rows follow");
    } else {
      for (const Kind* kind : {&nodes_, &elements_}) {
        if (!kind->key.path.empty())
          text.append(", and ", kind->key.path, " lists ", kind->key.old_ids.count, " ", kind->key.noun, "s");
      }
      text.append(
          "; give --header-lines if the header is misjudged, or name a column of ids with --node-column or "
          "--element-column");
    }
    (void)workspace_.fail(Code::bad_input, text.view());
  }

  // A table that lists every id in ascending order goes on doing so, since a reader may go by position.
  const Kind* owner_by_first_id() {
    const Kind& kind = kind_of(layout_.columns[0]);
    if (has_row_for_each(kind) && ascent_.holds_from(present_ids(kind).least)) return &kind;
    if (layout_.may_open_with_count && report_.rows > 2 && ascent_.first() == report_.rows - 1) {
      (void)workspace_.fail(Code::bad_input, path(), ":", layout_.header_lines + 1, ": cannot tell whether ",
                            report_.rows - 1,
                            " is an id or the count of the rows below; give --header-lines");
    }
    return nullptr;
  }

  void reject_at_its_line(const Kind& kind, std::uint64_t stray) {
    for_each_line([&](const Line& line, bool is_row) {
      if (!is_row) return;
      for_each_id(line.text, [&](const table::IdColumn& column, std::string_view /*cell*/, std::uint64_t id) {
        if (id != stray || &kind_of(column) != &kind) return;
        const IdSet& range = kind.new_ids;
        if (!request_.inverse)
          (void)workspace_.reject(kind.key.path, " does not list ", kind.key.noun, " ", id);
        (void)workspace_.reject("there is no ", kind.key.noun, " ", id, ": the new ids of ", kind.key.path,
                                " run from ", range.least, " to ", range.least + range.count - 1);
      });
    });
    (void)workspace_.fail(Code::io_fault, path(), " changed while it was being read");
  }

  void translate(Kind& kind) {
    if (kind.ids.empty()) return;
    Writer indices(workspace_);
    std::optional<std::uint64_t> stray;
    {
      IndexReader reader(workspace_, present_ids(kind), std::move(kind.ids));
      while (!reader.done()) indices.push(reader.pop());
      stray = reader.dangling();
    }
    Spool found = indices.finish();
    if (stray) return reject_at_its_line(kind, *stray);
    if (request_.inverse) {
      kind.ids = ids_of(workspace_, kind.key.old_ids, look_up(workspace_, found, kind.key.ranks));
    } else {
      kind.ids =
          ids_of(workspace_, kind.new_ids, look_up(workspace_, found, inverse(workspace_, kind.key.ranks)));
    }
  }

  // A blank line goes to the end of its step.
  static void place_among_steps(Output& output, const Line& line) {
    if (table::opens_step(line.text)) return output.end_records();
    output.begin_record(std::numeric_limits<std::uint64_t>::max());
  }

  // `places` is null if the rows stay. Any other line keeps the number of rows before it.
  Status write(const Spool* places) {
    Reader place = places != nullptr ? Reader(workspace_, *places) : Reader();
    Reader node_ids(workspace_, std::move(nodes_.ids));
    Reader element_ids(workspace_, std::move(elements_.ids));
    std::uint64_t rows = 0;
    return write_file(workspace_, files_, request_.output.path, [&](Output& output) {
      for_each_line([&](const Line& line, bool is_row) {
        if (places != nullptr) output.begin_record(is_row ? 2 * std::uint64_t{place.pop()} + 1 : 2 * rows);
        if (is_series() && !is_row) place_among_steps(output, line);
        if (!is_row) return output.write_line(line);
        ++rows;
        LineEditor row(output, line);
        for_each_id(line.text,
                    [&](const table::IdColumn& column, std::string_view cell, std::uint64_t /*id*/) {
                      if (!workspace_.ok()) return;
                      const std::uint64_t id = (column.of_nodes ? node_ids : element_ids).pop64();
                      if (is_series()) output.begin_record(id);
                      row.replace(cell, id);
                    });
        row.finish();
      });
      if (rows != report_.rows)
        (void)workspace_.fail(Code::io_fault, path(), " changed while it was being read");
    });
  }

  Workspace& workspace_;
  Files& files_;
  const ApplyRequest& request_;
  ApplyReport& report_;
  table::Layout layout_;
  Kind nodes_;
  Kind elements_;
  // Of the first id column, or without one of the first column.
  Ascent ascent_;
};

}  // namespace

Status apply_to_table(Workspace& workspace, Files& files, const ApplyRequest& request, ApplyReport& report) {
  return TableJob(workspace, files, request, report).run();
}

}  // namespace rf
