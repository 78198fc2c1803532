#include "formats/exodus/variables.h"

#include <utility>

#include "formats/binary/arrays.h"
#include "formats/binary/row_placer.h"
#include "formats/netcdf/data_cursor.h"
#include "formats/netcdf/header_writer.h"
#include "stream/permutation.h"

namespace rf::exodus {
namespace {

// The positions, from 0, of all the elements that sets name, in the order of the file.
Spool read_named_elements(Walk& walk, const Outline& outline) {
  Workspace& workspace = walk.workspace;
  Writer positions(workspace);
  netcdf::DataCursor cursor(walk, outline.header());
  for (const Variable& variable : outline.header().variables()) {
    if (outline.role_of(variable).holds != Holds::elements) continue;
    cursor.go_to(variable);
    for (std::uint64_t left = variable.bytes / netcdf::bytes_of(variable.type); left != 0 && workspace.ok();
         --left) {
      const std::uint64_t position = cursor.next_integer();
      if (position - 1 >= outline.element_count()) {
        (void)workspace.reject(outline.header().text(variable.name), " names element ",
                               static_cast<std::int64_t>(position), ", but there are ",
                               outline.element_count());
      }
      positions.push(workspace.ok() ? low_word(position - 1) : 0);
    }
  }
  return positions.finish();
}

class VariableWalk {
 public:
  VariableWalk(Walk& walk, const Outline& outline, Answers answers, bool map_holds_labels)
      : walk_(walk),
        workspace_(walk.workspace),
        output_(walk.output),
        outline_(outline),
        header_(outline.header()),
        answers_(std::move(answers)),
        map_(map_holds_labels ? nullptr : header_.find_variable(kOrderMap)) {
    const Spool named = read_named_elements(walk, outline);
    if (!output_.wanted() || !workspace_.ok()) return;
    if (walk.purpose == Purpose::rewrite) {
      NewOrder order = place_elements(workspace_, outline, std::move(answers_.of_elements));
      answers_.of_elements = std::move(order.positions);
      // Elements that keep their ids keep their map, whatever it holds.
      if (walk.ids.new_element_range() && !map_holds_labels && (map_ != nullptr || !order.is_by_position))
        new_map_ = std::move(order.map);
    }
    named_elements_ = look_up(workspace_, named, answers_.of_elements);
    mark_blocks();
  }

  void run() {
    if (!workspace_.ok()) return;
    Input input(workspace_, walk_.files, walk_.path);
    Reader named_elements(workspace_, std::move(named_elements_));
    const bool adds_map = map_ == nullptr && !new_map_.empty();
    if (compares()) netcdf::copy_header_to_compare(workspace_, input, output_, header_, map_);
    if (adds_map)
      netcdf::copy_header_adding(workspace_, input, output_, header_,
                                 {kOrderMap, outline_.element_dimension()});
    for (const Variable& variable : header_.variables()) {
      if (!variable.has_records) walk_variable(input, variable, variable.begin, named_elements);
    }
    if (!output_.wanted()) return;
    if (adds_map) {
      output_.write(netcdf::padding_before_added(header_));
      write_new_map(sizeof(Word));
      output_.write(netcdf::padding_after_added(header_));
    }
    for (std::uint64_t step = 0; step < header_.record_count() && workspace_.ok(); ++step) {
      for (const Variable& variable : header_.variables()) {
        if (variable.has_records)
          walk_variable(input, variable, variable.begin + step * header_.record_bytes(), named_elements);
      }
    }
    while (!compares() && !input.at_end()) output_.write(input.take(workspace_.frame_words()));
  }

 private:
  [[nodiscard]] bool compares() const { return walk_.purpose == Purpose::compare; }

  // Writes the elements' answers once more, so that those of any block can be found.
  void mark_blocks() {
    const std::span<const Block> blocks = outline_.blocks();
    block_starts_ = Buffer<ScratchAddress>(workspace_, blocks.size(), "the blocks");
    Reader reader(workspace_, std::move(answers_.of_elements));
    Writer marked(workspace_);
    for (std::size_t at = 0; at < block_starts_.size(); ++at) {
      block_starts_[at] = marked.mark();
      for (Word left = blocks[at].count; left != 0 && !reader.done(); --left) marked.push(reader.pop());
    }
    answers_.of_elements = marked.finish();
  }

  void walk_variable(Input& input, const Variable& variable, std::uint64_t begin, Reader& named_elements) {
    const Role& role = outline_.role_of(variable);
    if (!workspace_.ok() || (!output_.wanted() && role.holds != Holds::nodes)) return;
    const std::string_view name = header_.text(variable.name);
    const std::size_t width = netcdf::bytes_of(variable.type);
    // What lies before it is the header, or padding, which a comparison leaves out.
    binary::copy_bytes(workspace_, input, compares() ? nowhere_ : output_, begin - input.offset(), name);
    if (role.holds == Holds::nodes) return translate_nodes(input, variable);
    if (role.holds == Holds::elements) {
      for (std::uint64_t left = variable.bytes / width; left != 0 && !named_elements.done(); --left)
        write_integer(output_, named_elements.pop(), width, true);
    } else if (role.holds == Holds::connectivity) {
      write_connectivity(role, width);
    } else if (&variable == map_ && (compares() || !new_map_.empty())) {
      write_new_map(width);
    } else if (role.rows != Counts::other) {
      return move_slabs(input, variable);
    } else {
      return binary::copy_bytes(workspace_, input, output_, variable.bytes, name);
    }
    binary::copy_bytes(workspace_, input, nowhere_, variable.bytes, name);
  }

  void translate_nodes(Input& input, const Variable& variable) {
    const std::size_t width = netcdf::bytes_of(variable.type);
    for (std::uint64_t left = variable.bytes / width; left != 0 && workspace_.ok(); --left) {
      const std::string_view bytes =
          binary::take_whole(workspace_, input, width, header_.text(variable.name));
      const std::int64_t node = signed_from(integer_in(bytes, true), width);
      if (node < 0) (void)workspace_.reject(header_.text(variable.name), " names node ", node);
      if (workspace_.ok())
        write_integer(output_, raw(walk_.ids.node(NodeId{static_cast<std::uint64_t>(node)})), width, true);
    }
  }

  void write_new_map(std::size_t width) {
    for (Reader positions(workspace_, new_map_); !positions.done();)
      write_integer(output_, positions.pop(), width, true);
  }

  // The answers for the rows of one slab.
  struct RowAnswers {
    Reader reader;
    binary::RowRange range;
  };

  RowAnswers answers_for(Counts rows, Word block) {
    if (rows == Counts::nodes) return {Reader(workspace_, answers_.of_nodes), {1, outline_.node_count()}};
    RowAnswers answers{Reader(workspace_, answers_.of_elements), {1, outline_.element_count()}};
    if (rows == Counts::elements) return answers;
    const Block& own = outline_.blocks()[block];
    answers.reader.seek(block_starts_[block], own.count);
    answers.range = {own.first + 1, own.count};
    return answers;
  }

  void move_slabs(Input& input, const Variable& variable) {
    const Role& role = outline_.role_of(variable);
    for (std::uint64_t done = 0; done < variable.bytes && workspace_.ok();) {
      RowAnswers answers = answers_for(role.rows, role.block);
      binary::RowPlacer placer(walk_, answers.range, role.row_bytes);
      while (!answers.reader.done() && workspace_.ok())
        placer.take_row(answers.reader.pop(), input, header_.text(variable.name));
      placer.finish();
      done += answers.range.count * role.row_bytes;
    }
  }

  void write_connectivity(const Role& role, std::size_t width) {
    RowAnswers answers = answers_for(Counts::block, role.block);
    Reader records(workspace_, answers_.connectivity);
    records.seek(answers_.extents[role.block].start, answers_.extents[role.block].words);
    binary::RowPlacer placer(walk_, answers.range, role.row_bytes);
    for (Record nodes; records.next(nodes) && workspace_.ok();) {
      placer.begin_row(answers.reader.pop());
      for (const Word node : nodes) placer.add_big_endian(node, width);
    }
    placer.finish();
  }

  Walk& walk_;
  Workspace& workspace_;
  Output& output_;
  Output nowhere_;
  const Outline& outline_;
  const netcdf::Header& header_;
  // In a rewrite, those of the elements are their new positions.
  Answers answers_;
  Buffer<ScratchAddress> block_starts_;
  Spool named_elements_;
  // Null if the file has none that is an order.
  const Variable* map_;
  // Empty if none is to be written.
  Spool new_map_;
};

}  // namespace

void walk_variables(Walk& walk, const Outline& outline, Answers answers, bool map_holds_labels) {
  VariableWalk(walk, outline, std::move(answers), map_holds_labels).run();
}

}  // namespace rf::exodus
