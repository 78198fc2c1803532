#include "api/hosted/pushed_mesh.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "formats/matrix/matrix_entry.h"
#include "host/failure.h"

namespace rf::api {
namespace {

// These stand for paths. Each is known by its address, so that no real file can be taken for it.
constexpr std::string_view kName = "the caller's mesh";
constexpr std::string_view kWeightsName = "the caller's weights";
constexpr std::string_view kLastNodesName = "the caller's last nodes";

// No other file has a negative handle.
constexpr FileHandle kListHandle{-2};

// Reads a spool as text with one number on each line.
class ListAsText {
 public:
  ListAsText(Workspace& workspace, const Spool& numbers) : numbers_(workspace, numbers) {}

  std::size_t read(std::span<char> into) {
    std::size_t count = 0;
    while (count < into.size()) {
      if (given_ == line_.view().size()) {
        if (numbers_.done()) break;
        line_ = FixedText<15>().append(numbers_.pop(), '\n');
        given_ = 0;
      }
      into[count++] = line_.view()[given_++];
    }
    return count;
  }

 private:
  Reader numbers_;
  FixedText<15> line_;
  std::size_t given_ = 0;
};

}  // namespace

// Leads a walk back to the mesh. It serves the weights and the last nodes as side files, one at a time, so
// that the same rules hold for them as for real ones.
class PushedMesh::AsFile final : public Files {
 public:
  AsFile(PushedMesh& mesh, Files& others) : mesh_(mesh), others_(others) {}

  static Status walk(Walk& walk) { return static_cast<AsFile&>(walk.files).mesh_.walk(walk); }

  bool exists(std::string_view path) override { return others_.exists(path); }
  Status open(std::string_view path, FileHandle& file) override {
    const bool is_weights = path.data() == kWeightsName.data();
    if (!is_weights && path.data() != kLastNodesName.data()) return others_.open(path, file);
    list_.emplace(mesh_.workspace_, is_weights ? mesh_.weights_ : mesh_.last_nodes_);
    file = kListHandle;
    return mesh_.workspace_.status();
  }
  Status read(FileHandle file, std::span<char> into, std::size_t& count) override {
    if (file != kListHandle) return others_.read(file, into, count);
    count = list_->read(into);
    return mesh_.workspace_.status();
  }
  Status create(std::string_view path, FileHandle& file) override { return others_.create(path, file); }
  Status write(FileHandle file, std::string_view bytes) override { return others_.write(file, bytes); }
  Status close(FileHandle file) override {
    if (file != kListHandle) return others_.close(file);
    list_.reset();
    return {};
  }

 private:
  PushedMesh& mesh_;
  Files& others_;
  std::optional<ListAsText> list_;
};

PushedMesh::PushedMesh(Workspace& workspace, CallersNodes nodes)
    : workspace_(workspace),
      nodes_(nodes),
      elements_(workspace, nodes, "element"),
      couplings_(workspace, nodes, "coupling"),
      entry_writer_(workspace),
      point_writer_(workspace),
      weight_writer_(workspace),
      last_node_writer_(workspace) {}

void PushedMesh::add_entries(std::int32_t count, const std::int32_t* rows, const std::int32_t* columns) {
  if (count < 0) refuse("the count of entries cannot be ", count);
  if (count != 0 && (rows == nullptr || columns == nullptr))
    refuse("the array of rows or of columns is null");
  is_matrix_ = true;
  for (std::int32_t at = 0; at < count; ++at) {
    if (!nodes_.has(rows[at]) || !nodes_.has(columns[at])) {
      refuse("there is an entry at (", rows[at], ", ", columns[at], "), but the rows run from ", nodes_.base,
             " to ", nodes_.base + nodes_.count - 1);
    }
    if (rows[at] == columns[at]) continue;
    entry_writer_.push(static_cast<Word>(rows[at]));
    entry_writer_.push(static_cast<Word>(columns[at]));
  }
}

void PushedMesh::add_points(std::int32_t count, std::int32_t dimension, const double* coordinates) {
  if (count < 0) refuse("the count of points cannot be ", count);
  if (dimension < 1 || dimension > 3) refuse("the dimension cannot be ", dimension, "; give 1, 2 or 3");
  if (count != 0 && coordinates == nullptr) refuse("the array of coordinates is null");
  for (; count != 0 && workspace_.ok(); --count, coordinates += dimension)
    add_point({coordinates, coordinates + dimension});
}

void PushedMesh::add_weights(std::int32_t count, const std::int32_t* unknowns) {
  add_each(count, unknowns, &PushedMesh::add_weight);
}

void PushedMesh::add_last_nodes(std::int32_t count, const std::int32_t* nodes) {
  add_each(count, nodes, &PushedMesh::add_last_node);
}

void PushedMesh::add_each(std::int32_t count, const std::int32_t* values,
                          void (PushedMesh::*add)(std::int32_t)) {
  if (count < 0) refuse("the count cannot be ", count);
  if (count != 0 && values == nullptr) refuse("the array is null");
  for (std::int32_t at = 0; at < count && workspace_.ok(); ++at) (this->*add)(values[at]);
}

void PushedMesh::add_weight(std::int32_t unknowns) {
  if (weight_count_ == nodes_.count)
    (void)workspace_.fail(Code::bad_input, "there are more weights than the ", nodes_.count, " nodes");
  if (static_cast<Word>(unknowns) > kMaxWeight) {
    (void)workspace_.fail(Code::bad_input, "node ", nodes_.base + weight_count_, " cannot have ", unknowns,
                          " unknowns; give from 0 to ", kMaxWeight);
  }
  weight_writer_.push(static_cast<Word>(unknowns));
  ++weight_count_;
}

void PushedMesh::add_last_node(std::int32_t node) {
  if (!nodes_.has(node)) (void)workspace_.fail(Code::bad_input, "there is no node ", node, " to number last");
  last_node_writer_.push(static_cast<Word>(node));
}

void PushedMesh::add_point(std::span<const double> coordinates) {
  if (point_count_++ == nodes_.count)
    (void)workspace_.fail(Code::bad_input, "there are more points than the ", nodes_.count, " nodes");
  dimension_ = std::max(dimension_, static_cast<unsigned>(coordinates.size()));
  Point point{};
  std::ranges::copy(coordinates, point.begin());
  for (const double coordinate : point) point_writer_.push64(std::bit_cast<std::uint64_t>(coordinate));
}

// Every id has been checked and nothing is rewritten, so the scan is the only walk, and frees what it reads.
Status PushedMesh::walk(Walk& walk) {
  walk.ids.set_rules({.first_node = nodes_.base, .first_element = nodes_.base, .is_matrix = is_matrix_});
  if (points_.empty()) walk.ids.declare_nodes(NodeId{nodes_.base}, nodes_.count);
  Word placed = 0;
  for (Reader points(workspace_, std::move(points_)); !points.done(); ++placed) {
    walk.ids.define_node(NodeId{nodes_.base + placed});
    Point point;
    for (double& coordinate : point) coordinate = std::bit_cast<double>(points.pop64());
    walk.ids.place_node(point, dimension_);
  }

  std::uint64_t entry = 0;
  for (Reader ends(workspace_, std::move(entries_)); !ends.done();)
    define_entry(walk.ids, ++entry, {NodeId{ends.pop()}, NodeId{ends.pop()}}, 0);

  Buffer<NodeId> ids(workspace_, std::max(elements_.widest(), couplings_.widest()), "an element");
  const auto each_row = [&](Spool& spool, auto take) {
    for (Reader rows(workspace_, std::move(spool)); workspace_.ok() && !rows.done();) {
      const std::span<NodeId> nodes = ids.first(rows.pop());
      for (NodeId& node : nodes) node = NodeId{rows.pop()};
      take(nodes);
    }
  };
  Word element = nodes_.base;
  each_row(element_rows_,
           [&](std::span<NodeId> nodes) { walk.ids.define_element(ElementId{element++}, {}, nodes, {}); });
  each_row(coupling_rows_, [&](std::span<NodeId> nodes) { walk.ids.couple(nodes); });
  return workspace_.status();
}

void PushedMesh::check_all_or_none(Word count, const char* noun) {
  if (count == 0 || count == nodes_.count) return;
  (void)workspace_.fail(Code::bad_input, "only ", count, " of the ", nodes_.count, " nodes have ", noun,
                        "; give all or none");
}

PushedOrder PushedMesh::renumber(Files& files, RenumberRequest request, RenumberReport& report) {
  static constexpr Format kFormat{"memory", kName, {}, nullptr, AsFile::walk, nullptr};
  element_rows_ = elements_.finish();
  coupling_rows_ = couplings_.finish();
  entries_ = entry_writer_.finish();
  points_ = point_writer_.finish();
  weights_ = weight_writer_.finish();
  last_nodes_ = last_node_writer_.finish();
  check_all_or_none(point_count_, "points");
  check_all_or_none(weight_count_, "weights");
  if (is_matrix_ && elements_.count() + couplings_.count() != 0)
    (void)workspace_.fail(Code::bad_input, "the entries of a matrix cannot go with elements or couplings");
  if (request.method->is_rectangular)
    (void)workspace_.fail(Code::bad_input, "the method ", request.method->name, " needs a matrix in a file");

  Renumbered renumbered;
  request.input = {kName, &kFormat};
  request.handed_back = &renumbered;
  if (!weights_.empty()) request.weights.path = kWeightsName;
  if (!last_nodes_.empty()) request.last_nodes_path = kLastNodesName;
  AsFile as_file(*this, files);
  if (!workspace_.ok() || !rf::renumber(workspace_, as_file, request, report).ok()) return {};
  weights_ = {};
  last_nodes_ = {};
  if (is_matrix_) renumbered = {std::move(renumbered.new_of_node), {}, {}, {}};
  return {workspace_, std::move(renumbered)};
}

}  // namespace rf::api
