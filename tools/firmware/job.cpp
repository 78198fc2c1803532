#include "job.h"

#include <optional>
#include <string_view>
#include <utility>

#include "card.h"
#include "device.h"
#include "formats/engine/file_sink.h"
#include "formats/engine/scan.h"
#include "formats/side_files/id_list.h"
#include "jobs/stages/lean.h"
#include "jobs/stages/scanned_source.h"
#include "mesh/cells.h"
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

// The steps of the job. None is inlined, so that the stack holds one at a time, and what passes from one to
// the next is leased from the arena.
class RecordRenumbering {
 public:
  RecordRenumbering(Workspace& workspace, Files& files, const RecordJob& job)
      : workspace_(workspace), files_(files), job_(job) {}

  Status run() {
    RF_TRY(read());
    RF_TRY(order());
    RF_TRY(number());
    return write();
  }

 private:
  Mesh& mesh() { return scanned_.mesh; }
  Cells& cells() { return *cells_[0]; }

  [[gnu::noinline]] Status read() {
    RF_TRY(scan(workspace_, files_, {job_.input, &kRecordFormat}, Detail::everything, scanned_));
    print_line("elements: ", mesh().element_count());
    cells_ = Buffer<std::optional<Cells>>(workspace_, 1, "the kinds of cells");
    if (workspace_.ok()) cells_[0].emplace(workspace_, mesh(), BoundaryPlace::as_in_input);
    return workspace_.status();
  }

  [[gnu::noinline]] Status order() {
    const Problem problem{cells().records(), mesh().node_count(), mesh().widest};
    std::optional<LevelCounts> counts;
    ordered_ = order_leanly(workspace_, problem, {.by_levels = !job_.sweeps}, &counts);
    if (workspace_.ok() && counts) print_line("largest active set: ", counts->active_max);
    cells().drop_records();
    return workspace_.status();
  }

  [[gnu::noinline]] Status number() {
    FrontFigures front;
    numbering_ = number_leanly(workspace_, std::exchange(ordered_, {}), mesh().node_count(),
                               /*unused_nodes_first=*/true, &front);
    Permutation& key = numbering_.element_key;
    if (cells().boundary_count() != 0)
      key = cells().element_key(key, inverse(workspace_, key), /*regrouped=*/false);
    cells_ = {};
    RF_TRY(write_id_list(workspace_, files_, job_.node_key, mesh().node_ids,
                         inverse(workspace_, numbering_.new_of_node)));
    print_line("largest front: ", front.max);
    return workspace_.status();
  }

  [[gnu::noinline]] Status write() {
    Buffer<std::optional<ScannedSource>> source(workspace_, 1, "the output");
    RF_TRY(workspace_.status());
    source[0].emplace(workspace_, std::move(mesh()), std::move(numbering_));
    return write_file(workspace_, files_, job_.output,
                      [&](Output& bytes) { (void)kRecordFormat.write(workspace_, *source[0], bytes); });
  }

  Workspace& workspace_;
  Files& files_;
  const RecordJob& job_;
  ScannedFile scanned_;
  Buffer<std::optional<Cells>> cells_;
  ElementFile ordered_;
  Numbering numbering_;
};

Status renumber_records(Workspace& workspace, Files& files, const RecordJob& job) {
  if (std::string_view(job.output) == job.node_key) {
    return workspace.fail(Code::bad_input, job.output, " cannot be both the output and the node key");
  }
  Buffer<std::optional<RecordRenumbering>> leased(workspace, 1, "the job");
  RF_TRY(workspace.status());
  return leased[0].emplace(workspace, files, job).run();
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
