#include "job.h"

#include <optional>
#include <string_view>
#include <utility>

#include "card.h"
#include "device.h"
#include "formats/engine/file_sink.h"
#include "formats/engine/scan.h"
#include "formats/side_files/id_list.h"
#include "jobs/convert/scanned_source.h"
#include "mesh/cells.h"
#include "order/auda/auda.h"
#include "order/auto/lean_auto.h"
#include "order/node_key.h"
#include "stream/lean_codec.h"
#include "stream/permutation.h"

namespace rf {

extern const Format kRecordFormat;

namespace {

template <class... Parts>
void print_line(const Parts&... parts) {
  device::print(Message().append(parts...).c_str());
  device::print("\n");
}

[[gnu::noinline]] ElementFile levels_of(Workspace& workspace, const Problem& problem) {
  Ordering ordering;
  if (order_auda_by_blocks(workspace, problem, {}, ordering).ok() && ordering.level_counts)
    print_line("largest active set: ", ordering.level_counts->active_max);
  return std::move(ordering.elements);
}

// Gives the cells in their new order.
ElementFile order(Workspace& workspace, const Mesh& mesh, Cells& cells, bool sweeps) {
  const Problem problem{cells.records(), mesh.node_count(), mesh.widest};
  if (!workspace.ok()) return {};
  return sweeps ? order_lean_auto(workspace, problem, Objective::rms) : levels_of(workspace, problem);
}

[[gnu::noinline]] InversePermutation number_elements(Workspace& workspace, const Cells& cells,
                                                     const ElementFile& ordered) {
  const Permutation cell_key = indices_of(workspace, ordered);
  InversePermutation new_of_cell = inverse(workspace, cell_key);
  if (cells.boundary_count() == 0) return new_of_cell;
  return inverse(workspace, cells.element_key(cell_key, new_of_cell, /*regrouped=*/false));
}

// Not inlined, so that its cursors are off the stack while the other steps run.
[[gnu::noinline]] Status write_records(Workspace& workspace, Files& files, std::string_view path, Mesh& mesh,
                                       const InversePermutation& new_of_node,
                                       const InversePermutation& new_of_element) {
  ScannedSource source(workspace, std::move(mesh), &new_of_node, &new_of_element);
  return write_file(workspace, files, path,
                    [&](Output& bytes) { (void)kRecordFormat.write(workspace, source, bytes); });
}

Status renumber_records(Workspace& workspace, Files& files, const RecordJob& job) {
  if (std::string_view(job.output) == job.node_key) {
    return workspace.fail(Code::bad_input, job.output, " cannot be both the output and the node key");
  }
  ScannedFile scanned;
  RF_TRY(scan(workspace, files, {job.input, &kRecordFormat}, Detail::everything, scanned));
  Mesh& mesh = scanned.mesh;
  print_line("elements: ", mesh.element_count());

  // They are too large for the stack.
  Buffer<std::optional<Cells>> leased(workspace, 1, "the kinds of cells");
  RF_TRY(workspace.status());
  Cells& cells = leased[0].emplace(workspace, mesh, BoundaryPlace::as_in_input);
  ElementFile elements = order(workspace, mesh, cells, job.sweeps);
  cells.drop_records();
  RF_TRY(workspace.status());
  FrontFigures front;
  Permutation node_key =
      nodes_by_use(workspace, elements, mesh.node_count(), NodeNumbering::last_use, &front);
  node_key = complete_key(workspace, std::move(node_key), mesh.node_count(), {}, /*unlisted_first=*/true);
  const InversePermutation new_of_element = number_elements(workspace, cells, elements);
  elements = {};
  leased = {};
  RF_TRY(write_id_list(workspace, files, job.node_key, mesh.node_ids, node_key));
  print_line("largest front: ", front.max);

  const InversePermutation new_of_node = inverse(workspace, node_key);
  node_key = {};
  return write_records(workspace, files, job.output, mesh, new_of_node, new_of_element);
}

// With a `sector_bytes` of 1 the scratch is not packed either, which leaves the most memory for the work.
[[gnu::noinline]] Code attempt(const RecordJob& job, std::span<std::byte> arena, Word sector_bytes) {
  static constexpr LeanCodec kCodec;
  CardStorage storage(job.scratch, job.scratch_start, sector_bytes);
  Workspace workspace(arena, storage, sector_bytes != 1 ? &kCodec : nullptr);
  CardFiles files(workspace);
  if (renumber_records(workspace, files, job).ok() && files.commit().ok()) {
    const ScratchTraffic& traffic = workspace.pages().traffic();
    print_line("arena bytes: ", arena.size());
    print_line("scratch bytes: ", traffic.peak_bytes);
    print_line("scratch traffic: ", traffic.bytes_read + traffic.bytes_written);
    print_line("sector bytes: ", sector_bytes);
  } else if (sector_bytes == 1 || workspace.status().code() != Code::over_budget) {
    print_line("refront: ", workspace.message());
  }
  return workspace.status().code();
}

}  // namespace

Code run(const RecordJob& job, std::span<std::byte> arena) {
  for (const std::string_view path : {job.input, job.output, job.node_key}) {
    if (path != job.scratch) continue;
    print_line("refront: ", path, " cannot also be the scratch");
    return Code::bad_input;
  }
  constexpr Word kSectorBytes = 512;
  if (const Code code = attempt(job, arena, kSectorBytes); code != Code::over_budget) return code;
  print_line("the arena is too small for whole sectors, so the job starts again without them");
  return attempt(job, arena, 1);
}

}  // namespace rf
