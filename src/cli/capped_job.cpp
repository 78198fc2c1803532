#include "cli/capped_job.h"

#include <algorithm>
#include <utility>

#include "cli/console.h"
#include "host/memory_cap.h"

namespace rf::cli {
namespace {

constexpr std::size_t kDefaultThreads = 2;

[[noreturn]] void too_small(std::uint64_t cap, std::string_view cause, std::uint64_t needed_arena) {
  // The cap that is advised must exceed the one that failed, even if the step asked for less.
  const std::uint64_t arena = std::max(needed_arena, arena_under(cap) + 1);
  if (arena > kLargestArena) throw_failure(Code::over_budget, cause, "; ", kBeyondLargestArena);
  const std::uint64_t enough = cap_for_arena(arena);
  throw_failure(Code::over_budget, cause, " under a cap of ", readable_size(cap), "; run with --memory ",
                enough >> 20, "M");
}

}  // namespace

void run_job(Request request, Report& report, const std::function<Status(Job&)>& work,
             std::uint64_t own_bytes) {
  if (!request.threads) request.threads = std::min(os::usable_processors(), kDefaultThreads);
  const std::uint64_t cap = request.memory ? *request.memory : default_cap();
  if (arena_under(cap) < Workspace::kLeastArena + own_bytes)
    too_small(cap,
              arena_under(cap) < Workspace::kLeastArena ? "the program itself does not fit"
                                                        : "the report does not fit",
              Workspace::kLeastArena + own_bytes);
  const ArenaMemory memory(arena_under(cap) - own_bytes);
  if (memory.bytes().empty()) {
    throw_failure(Code::over_budget, "the system will not grant ", readable_size(cap),
                  "; run with a smaller cap, such as --memory 8M");
  }
  memory.expect_mesh_in(request.input.path);
  Console console(request, cap, report.warnings);
  Job job(request, memory.bytes(), console);
  const os::CrashCleanup cleanup([&] { job.disk().remove_unfinished(); });
  Workspace& workspace = job.workspace();

  evict_code_pages(cap);
  if (job.expect_files().ok() && work(job).ok()) (void)job.commit();
  evict_code_pages(cap);

  const Code code = workspace.status().code();
  if (code == Code::over_budget) too_small(cap, workspace.message(), workspace.needed_arena() + own_bytes);
  if (code != Code::ok) throw_failure(code, workspace.message());
  report.folder = std::move(job.folder_account());
  report.cost = {console.seconds(), cap, workspace.pages().traffic(), keyed_figures(workspace),
                 workspace.compresses()};
}

}  // namespace rf::cli
