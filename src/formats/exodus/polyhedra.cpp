#include "formats/exodus/polyhedra.h"

#include <algorithm>
#include <utility>

#include "formats/netcdf/data_cursor.h"
#include "stream/permutation.h"

namespace rf::exodus {
namespace {

constexpr std::string_view kFaceNodes = "fbconn";

std::uint64_t values_in(const Variable& variable) { return variable.bytes / netcdf::bytes_of(variable.type); }

// The faces of a block have as many nodes as its rows are long, or else a variable of its own gives each
// size.
void push_sizes(Walk& walk, const netcdf::Header& header, const Variable& block, Writer& sizes) {
  const Words axes = header.dimensions_of(block);
  const std::string_view number = header.text(block.name).substr(kFaceNodes.size());
  const Variable* listed = header.find_variable(FixedText<63>().append("fbepecnt", number).view());
  if (axes.size() == 2) {
    const std::uint64_t size = header.dimensions()[axes[1]].length;
    for (std::uint64_t left = values_in(block) / size; left != 0 && walk.workspace.ok(); --left)
      sizes.push(low_word(size));
    return;
  }
  std::uint64_t total = 0;
  if (listed != nullptr && !listed->has_records) {
    netcdf::DataCursor cursor(walk, header);
    cursor.go_to(*listed);
    for (std::uint64_t left = values_in(*listed); left != 0 && walk.workspace.ok(); --left) {
      const std::uint64_t size = std::min<std::uint64_t>(cursor.next_integer(), kNoWord);
      sizes.push(low_word(size));
      total += size;
    }
  }
  if (total == values_in(block)) return;
  (void)walk.workspace.fail(Code::bad_input, walk.path, ": the sizes of the faces of block ", number,
                            " do not add up to its connectivity");
}

}  // namespace

Faces::Faces(Walk& walk, const Outline& outline) : workspace_(walk.workspace) {
  const netcdf::Header& header = outline.header();
  Writer sizes(workspace_);
  Writer nodes(workspace_);
  std::uint64_t node_count = 0;
  std::string_view last;
  for (const Variable& block : header.variables()) {
    const std::string_view name = header.text(block.name);
    if (!name.starts_with(kFaceNodes) || outline.role_of(block).holds != Holds::nodes) continue;
    node_count += values_in(block);
    // The faces are numbered through the blocks, by the numbers in their names.
    if (node_count > kMaxCount || std::pair(name.size(), name) <= std::pair(last.size(), last)) {
      (void)workspace_.fail(Code::bad_input, walk.path,
                            ": the face blocks are out of order, or have more nodes ", "than the limit of ",
                            kMaxCount);
      return;
    }
    last = name;
    push_sizes(walk, header, block, sizes);
    netcdf::DataCursor cursor(walk, header);
    cursor.go_to(block);
    for (std::uint64_t left = values_in(block); left != 0 && workspace_.ok(); --left)
      nodes.push(low_word(std::min<std::uint64_t>(cursor.next_integer(), kNoWord)));
  }
  sizes_ = sizes.finish();
  nodes_ = nodes.finish();
  Writer starts(workspace_);
  Word start = 0;
  for (Reader reader(workspace_, sizes_); !reader.done(); start += reader.pop()) starts.push(start);
  starts_ = starts.finish();
}

Spool Faces::nodes_of(const Spool& faces) {
  Writer indices(workspace_);
  for (Reader reader(workspace_, faces); !reader.done() && workspace_.ok();) {
    const Word face = reader.pop();
    if (face - 1 >= sizes_.words()) (void)workspace_.reject("there is no face ", face, " for a polyhedron");
    indices.push(face - 1);
  }
  const Spool listed = indices.finish();
  const Spool sizes = look_up(workspace_, listed, sizes_);
  Writer places(workspace_);
  {
    Reader starts(workspace_, look_up(workspace_, listed, starts_));
    for (Reader reader(workspace_, sizes); !reader.done() && workspace_.ok();) {
      for (Word place = starts.pop(), left = reader.pop(); left != 0; --left) places.push(place++);
    }
  }
  Reader nodes(workspace_, look_up(workspace_, places.finish(), nodes_));
  Writer result(workspace_);
  for (Reader reader(workspace_, sizes); !reader.done() && workspace_.ok();) {
    const Word size = reader.pop();
    result.push(size);
    for (Word left = size; left != 0; --left) result.push(nodes.pop());
  }
  return result.finish();
}

}  // namespace rf::exodus
