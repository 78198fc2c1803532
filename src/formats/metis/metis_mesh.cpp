// METIS mesh files: a count, then the weights and nodes of one element to a line.

#include <algorithm>
#include <array>

#include "formats/conversion/extras.h"
#include "formats/conversion/mesh_source.h"
#include "formats/metis/kind.h"
#include "formats/text/data_lines.h"
#include "formats/text/print.h"
#include "mesh/shapes.h"

namespace rf::metis {
namespace {

constexpr std::string_view kGraphsRefused = "METIS graph; read it with --format metis-graph";

// Every id up to the largest is a node and costs time, so one stray number must not ask for billions.
constexpr std::uint64_t kFreeNodes = 1'000'000;
constexpr std::uint64_t kNodesPerUse = 16;
constexpr std::uint64_t largest_id_allowed(std::uint64_t uses) {
  return std::min<std::uint64_t>(kFreeNodes + kNodesPerUse * uses, kMaxCount);
}

// In METIS 4 the header's second number was an element type; these are the types' node counts.
constexpr std::array<std::size_t, 5> kMetis4Sizes{0, 3, 4, 8, 4};

class MeshWalker {
 public:
  explicit MeshWalker(Walk& walk)
      : walk_(walk), workspace_(walk.workspace), lines_(walk, walk.path, kCommentMark) {}

  Status run() {
    walk_.ids.set_rules({.unused_nodes_first = true});
    RF_TRY(read_header());
    for (std::uint64_t at = 0; at < count_ && lines_.next_row(at, count_, "elements"); ++at) {
      RF_TRY(walk_element(ElementId{at + 1}));
    }
    lines_.finish(count_, "elements");
    if (like_metis4_ && count_ != 0) {
      return reject_at(header_line_, "cannot tell whether ", weights_,
                       " counts weights or is a METIS 4 element type; if it is a type, remove it");
    }
    if (largest_ > largest_id_allowed(uses_)) {
      return reject_at(largest_line_, "node ", largest_, " is past the limit of ", largest_id_allowed(uses_),
                       ": every id up to the largest is a node, so ids may reach ", kFreeNodes, " plus ",
                       kNodesPerUse, " for each use of a node");
    }
    walk_.ids.declare_nodes(NodeId{1}, largest_);
    return workspace_.status();
  }

 private:
  template <class... Parts>
  Status reject_at(std::uint64_t line, const Parts&... parts) {
    return workspace_.fail(Code::bad_input, walk_.path, ":", line, ": ", parts...);
  }

  Status read_header() {
    if (!lines_.expect("the number of elements")) return workspace_.status();
    header_line_ = lines_.line_number();
    Fields fields = lines_.fields();
    count_ = fields.unsigned_number("the number of elements");
    if (!fields.done()) weights_ = fields.unsigned_number("the number of weights");
    if (!fields.done()) return workspace_.reject("a header of over two numbers opens a ", kGraphsRefused);
    if (Extras* extras = walk_.ids.extras(); extras != nullptr && weights_ != 0)
      extras->leave("the weights of the elements");
    like_metis4_ = weights_ != 0 && weights_ < kMetis4Sizes.size();
    lines_.copy_line();
    return workspace_.status();
  }

  Status walk_element(ElementId old_id) {
    Fields fields = lines_.fields();
    std::uint64_t first_weight = 0;
    for (std::uint64_t at = 0; at < weights_ && !fields.done(); ++at) {
      const std::uint64_t weight = fields.unsigned_number("a weight");
      if (at == 0) first_weight = weight;
    }
    // Read as a mesh, a graph has a weight for each of its edges, which no vertex can outnumber.
    if (fields.done()) {
      return workspace_.reject("no node follows the ", weights_,
                               " weights that the header announces; this looks like a ", kGraphsRefused);
    }
    std::size_t size = 0;
    for (; !fields.done(); ++size) {
      const std::uint64_t id = fields.unsigned_number("a node id");
      if (id == 0) return workspace_.reject("node 0 is not defined: METIS counts nodes from 1");
      if (size == kMaxElementNodes)
        return workspace_.reject("an element has more nodes than the limit of ", kMaxElementNodes);
      if (!nodes_.grow(workspace_, size + 1, "an element") ||
          !texts_.grow(workspace_, size + 1, "an element")) {
        return workspace_.status();
      }
      nodes_[size] = NodeId{id};
      texts_[size] = fields.last();
      if (id > largest_) {
        largest_ = id;
        largest_line_ = lines_.line_number();
      }
    }
    uses_ += size;
    like_metis4_ = like_metis4_ && weights_ + size == kMetis4Sizes[low_word(weights_)];
    if (size != shaped_size_) traits_.shape = guess_shape(shaped_size_ = size, 0);

    const ElementId id = walk_.ids.define_element(old_id, traits_, nodes_.first(size), {});
    if (weights_ != 0)
      walk_.ids.give_partition_weight(low_word(std::min<std::uint64_t>(first_weight, kNoWord)));
    if (walk_.output.wanted()) {
      LineEditor row = lines_.begin_row(raw(id));
      for (std::size_t at = 0; at < size; ++at) row.replace(texts_[at], raw(nodes_[at]));
      row.finish();
    }
    return workspace_.status();
  }

  Walk& walk_;
  Workspace& workspace_;
  DataLines lines_;
  Buffer<NodeId> nodes_;
  Buffer<std::string_view> texts_;
  ElementTraits traits_;
  std::size_t shaped_size_ = 0;
  std::uint64_t header_line_ = 0;
  std::uint64_t count_ = 0;
  std::uint64_t weights_ = 0;
  bool like_metis4_ = false;
  std::uint64_t uses_ = 0;
  std::uint64_t largest_ = 0;
  std::uint64_t largest_line_ = 0;
};

Status walk_file(Walk& walk) { return MeshWalker(walk).run(); }

Status write_file(Workspace& workspace, MeshSource& mesh, Output& output) {
  mesh.prepare({.consecutive_ids = true});
  print(output, mesh.element_count(), "\n");
  std::uint64_t largest = 0;
  bool has_regions = false;
  for (const SourceElement& element : elements_in(mesh)) {
    if (element.nodes.empty())
      return workspace.fail(Code::bad_input, "a METIS mesh cannot hold an element without nodes");
    has_regions = has_regions || element.traits.region != 0;
    for (const NodeId& node : element.nodes) {
      largest = std::max(largest, raw(node));
      print(output, node, &node == &element.nodes.back() ? "\n" : " ");
    }
  }
  if (mesh.dimension() != 0) workspace.warn("a METIS mesh holds no coordinates; they are dropped");
  if (has_regions) workspace.warn("a METIS mesh holds no regions; they are dropped");
  if (largest < mesh.node_count()) {
    workspace.warn("a METIS mesh ends at its largest used node; unused nodes dropped after it: ",
                   mesh.node_count() - largest);
  }
  return workspace.status();
}

Match recognise(std::string_view head) { return kind_of(head) == Kind::mesh ? Match::possible : Match::no; }

}  // namespace
}  // namespace rf::metis

namespace rf {

extern const Format kMetisMeshFormat{.name = "metis",
                                     .title = "METIS mesh",
                                     .extensions = {".metis", ".mesh"},
                                     .recognise = metis::recognise,
                                     .walk = metis::walk_file,
                                     .write = metis::write_file,
                                     .writes_points = false,
                                     .is_no_table = metis::opens_with_count_of_lines};

}  // namespace rf
