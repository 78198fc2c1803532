#include "jobs/split/split.h"

#include <algorithm>
#include <utility>

#include "formats/engine/file_sink.h"
#include "jobs/renumber/key_files.h"
#include "jobs/stages/write_mesh.h"

namespace rf {
namespace {

constexpr double kTolerance = 0.15;

// Each boundary element is numbered right after its host, and so belongs to that cell's part.
void count_boundary(Workspace& workspace, const Cells& cells, const InversePermutation& new_of_cell,
                    std::span<PartSize> parts) {
  if (cells.boundary_count() == 0) return;
  std::array<Word, kMaxParts> ends{};
  Word end = 0;
  std::ranges::transform(parts, ends.begin(), [&](const PartSize& part) { return end += part.elements; });
  const std::span<const Word> all_but_last(ends.data(), parts.size() - 1);
  for (Reader places(workspace, cells.of_each_host(new_of_cell)); !places.done();) {
    const auto part = std::ranges::upper_bound(all_but_last, places.pop()) - all_but_last.begin();
    ++parts[static_cast<std::size_t>(part)].elements;
  }
  if (cells.input_is_grouped())
    workspace.warn("boundary elements are numbered with their parts, and are no longer grouped by dimension");
}

// Numbers the mesh part by part, and writes the keys.
Status number_by_parts(Workspace& workspace, Files& files, const RenumberRequest& request,
                       const OpenMesh& mesh, std::span<PartSize> parts, SplitReport& report,
                       Numbering& numbering) {
  workspace.begin_stage("measuring", 0.07);
  Model model(workspace, mesh, {}, {request.couplings, BoundaryPlace::with_hosts});
  const Word cell_count = model.cells().count();
  if (cell_count < parts.size()) {
    return workspace.fail(Code::bad_input, request.input.path, ": too few ",
                          mesh.is_matrix() ? "entries off the diagonal" : "elements", " (", cell_count,
                          ") for ", parts.size(), " parts");
  }
  const Problem problem = model.problem();
  RF_TRY(workspace.status());
  workspace.begin_stage("ordering", 0.1);
  Ordering ordering;
  RF_TRY(substructure(workspace, problem, cell_count, parts, report.border, ordering));

  NumberedModel numbered = number_mesh(workspace, model, std::move(ordering), {rules_of_output(mesh)});
  report.renumbering.note_change(model, numbered);
  count_boundary(workspace, model.cells(), numbered.new_of_cell, parts);
  warn_of_lost_order(workspace, request, mesh, model.cells(), numbered);
  numbering = std::move(numbered.numbering);
  return write_keys(workspace, files, request, model.mesh(), numbering);
}

void warn_if_uneven(Context& context, std::span<const PartSize> parts, Word PartSize::*size,
                    const char* noun) {
  double total = 0;
  for (const PartSize& part : parts) total += part.*size;
  const double mean = total / static_cast<double>(parts.size());
  const auto [least, most] = std::ranges::minmax(parts, {}, size);
  if (std::max(mean - least.*size, most.*size - mean) <= kTolerance * mean) return;
  context.warn("the parts have from ", least.*size, " to ", most.*size, " ", noun,
               ", over 15% from equal; fewer parts come out more even");
}

void write_run(Output& output, Word part, Word count) {
  for (; count != 0; --count) {
    output.write_number(part);
    output.write("\n");
  }
}

}  // namespace

Status split(Workspace& workspace, Files& files, const SplitRequest& request, SplitReport& report) {
  if (request.parts == 0 || request.parts > kMaxParts)
    return workspace.fail(Code::bad_input, "the number of parts must be from 1 to ", kMaxParts);
  const std::span parts(report.parts.data(), request.parts);
  report.border = {};
  const RenumberRequest& named = request.renumbering;
  OpenMesh mesh;
  RF_TRY(open_mesh(workspace, files,
                   {.input = named.input,
                    .output = named.output,
                    .moves_nodes = true,
                    .elements = ElementChange::renumbered,
                    .check = named.check},
                   mesh));
  RF_TRY(check_nodes_can_move(workspace, mesh));
  report.renumbering.input_format = mesh.scanned.file.format;
  Numbering numbering;
  RF_TRY(number_by_parts(workspace, files, named, mesh, parts, report, numbering));
  // A part is a range of element ids, so the elements are not listed by dimension, whatever the format
  // prefers.
  workspace.begin_stage("writing", 0.83);
  RF_TRY(write_mesh(workspace, files, mesh, std::move(numbering)));

  const bool is_matrix = mesh.is_matrix();
  if (!is_matrix) warn_if_uneven(workspace, parts, &PartSize::elements, "elements");
  warn_if_uneven(workspace, parts, &PartSize::interior, is_matrix ? "interior rows" : "interior nodes");
  if (request.part_path.empty()) return {};
  return write_file(workspace, files, request.part_path, [&](Output& output) {
    if (is_matrix) write_run(output, 0, report.border.unused);
    Word number = 0;
    for (const PartSize& part : parts) write_run(output, ++number, is_matrix ? part.interior : part.elements);
    if (is_matrix) write_run(output, 0, report.border.interface);
  });
}

}  // namespace rf
