#include "api/hosted/pushed_mesh.h"

#include <algorithm>
#include <utility>

#include "host/failure.h"

namespace rf::api {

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
    if (entry_count_ == kMaxCount) refuse("more entries off the diagonal than the limit of ", kMaxCount);
    entry_writer_.put(entry_count_++, static_cast<Word>(rows[at]) - nodes_.base,
                      static_cast<Word>(columns[at]) - nodes_.base);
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
  last_node_writer_.push(static_cast<Word>(node) - nodes_.base);
  has_last_nodes_ = true;
}

void PushedMesh::add_point(std::span<const double> coordinates) {
  if (point_count_++ == nodes_.count)
    (void)workspace_.fail(Code::bad_input, "there are more points than the ", nodes_.count, " nodes");
  Point point{};
  std::ranges::copy(coordinates, point.begin());
  float_points_.push(point_writer_, point);
}

void PushedMesh::check_all_or_none(Word count, const char* noun) {
  if (count == 0 || count == nodes_.count) return;
  (void)workspace_.fail(Code::bad_input, "only ", count, " of the ", nodes_.count, " nodes have ", noun,
                        "; give all or none");
}

// Every id has been checked and is its own index but for the base, so the arrays need no scan.
void PushedMesh::open(OpenMesh& open) {
  check_all_or_none(point_count_, "points");
  if (is_matrix_ && elements_.count() + couplings_.count() != 0)
    (void)workspace_.fail(Code::bad_input, "the entries of a matrix cannot go with elements or couplings");
  if (elements_.count() + couplings_.count() > kMaxCount)
    (void)workspace_.fail(Code::bad_input, "more elements and couplings than the limit of ", kMaxCount);
  open.points = point_writer_.finish();
  open.scanned.rules = {.first_node = nodes_.base, .first_element = nodes_.base, .is_matrix = is_matrix_};
  Mesh& mesh = open.scanned.mesh;
  mesh.node_ids.least = mesh.element_ids.least = nodes_.base;
  mesh.node_ids.count = nodes_.count;
  mesh.element_ids.count = is_matrix_ ? entry_count_ : elements_.count();
  mesh.widest = entry_count_ != 0 ? 2 : std::max(elements_.widest(), couplings_.widest());
  ElementFile entries = entry_writer_.finish();
  ElementFile elements = elements_.take_records(0);
  mesh.elements = std::move(is_matrix_ ? entries : elements);
  mesh.couplings = couplings_.take_records(elements_.count());
}

NodeLists PushedMesh::take_node_lists() {
  check_all_or_none(weight_count_, "weights");
  NodeLists lists{std::nullopt, last_node_writer_.finish()};
  if (Spool counts = weight_writer_.finish(); !counts.empty()) {
    lists.weights = factored_weights(workspace_, std::move(counts));
    (void)check_unknowns(workspace_, *lists.weights, nodes_.count);
  }
  return lists;
}

PushedOrder PushedMesh::renumber(Files& files, RenumberRequest request, RenumberReport& report) {
  workspace_.begin_stage("reading", 0);
  OpenMesh mesh;
  mesh.scanned.file.path = request.input.path = "the caller's mesh";
  NodeLists lists = take_node_lists();
  open(mesh);
  Numbering numbering;
  if (!workspace_.ok() || !request.check->after_reading(mesh).ok() ||
      !reorder(workspace_, files, request, mesh, std::move(lists), report, numbering).ok()) {
    return {};
  }
  // The entries of a matrix are no elements for the caller.
  if (is_matrix_) {
    numbering.element_key = {};
    mesh.scanned.mesh.elements = {};
  }
  return {workspace_, std::move(numbering), std::move(mesh.scanned.mesh.elements)};
}

}  // namespace rf::api
