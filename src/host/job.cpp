#include "host/job.h"

#include <algorithm>

#include "formats/registry.h"
#include "host/options/conflicts.h"

namespace rf {
namespace {

// Only nested dissection has work for more threads than this, and their stacks would count against the cap.
constexpr std::uint64_t kMostThreads = 4;

// From this size on, an arena gives half of itself to the scratch, until the work needs it.
constexpr std::size_t kLeastSharedArena = std::size_t{4} << 20;
// The working memory from which a search gains nothing more, over the bytes of the mesh's records: for a
// search that streams, and for one that holds the graph if it can.
constexpr std::uint64_t kWorkOverRecords = 8;
constexpr std::uint64_t kGraphOverRecords = 32;
// With this much, a search that streams has full windows, segments and runs, so a mesh may be larger beside
// it.
constexpr std::size_t kRoomyArena = std::size_t{96} << 20;

// 0 for what is missing, or no regular file.
std::uint64_t size_of_file(const std::string& path) {
  const std::optional<os::FileFacts> facts = os::facts_of(path);
  return is_regular(facts) && !is_stream(path) ? facts->bytes : 0;
}

bool is_directory(const std::string& path) {
  const std::optional<os::FileFacts> facts = os::facts_of(path);
  return facts && facts->kind == os::FileKind::directory;
}

Status check_standard_input(Context& context, const Request& named) {
  const auto piped = std::ranges::count_if(named.side_inputs, os::is_standard_input);
  if (piped + (os::is_standard_input(named.input.path) ? 1 : 0) <= 1) return context.status();
  return context.fail(Code::bad_input, "only one file can come from standard input");
}

}  // namespace

Job::Job(const Request& request, std::span<std::byte> arena, Observer& observer, Storage* storage)
    : request_(request),
      helper_count_(storage != nullptr ? 0
                                       : low_word(std::min(request.threads.value_or(1), kMostThreads)) - 1),
      thread_pool_(helper_count_),
      workspace_(arena, storage != nullptr ? *storage : scratch_, &codec_, &observer,
                 helper_count_ != 0 ? &thread_pool_ : nullptr),
      disk_(workspace_, page_cache_, helper_count_ != 0 ? &thread_pool_ : nullptr),
      files_(workspace_, disk_) {
  if (!check_standard_input(workspace_, request_).ok() || !check_writable(request_, disk_).ok()) return;
  std::string directory(request.scratch_directory);
  if (directory.empty()) directory = default_scratch_directory(first_output(request));
  files_.expect_mesh({std::string(request.input.path), std::string(request.output.path), directory});
  if (storage == nullptr && !open_scratch(directory, arena).ok()) return;
  const std::string output(request_.output.path);
  disk_check_.emplace(workspace_, storage == nullptr ? os::free_space_in(directory) : std::nullopt,
                      output.empty() || is_output_stream(output)
                          ? std::nullopt
                          : os::free_space_in(os::directory_of(os::resolve_path(output))));
}

Status Job::open_scratch(const std::string& directory, std::span<std::byte> memory) {
  RF_TRY(workspace_.status());
  Arena& arena = workspace_.arena();
  scratch_memory_ = arena.capacity() >= kLeastSharedArena ? arena.capacity() / 2 : 0;
  const std::span<std::byte> held_back = arena.hold_back(scratch_memory_, &scratch_);
  scratch_.start(held_back, directory, page_cache_);
  // The attempt to create the file says what is wrong with a directory that the user has named.
  const bool is_misnamed = !request_.scratch_directory.empty() && !is_directory(directory);
  const std::uint64_t input_bytes = size_of_file(std::string(request_.input.path));
  if (scratch_memory_ == 0 || is_misnamed || input_bytes > arena.capacity()) {
    RF_TRY(move_scratch_to_file());
  } else if (helper_count_ != 0 && !request_.output.path.empty()) {
    page_warmer_.start(held_back, memory, input_bytes);
  }
  workspace_.detail("arena of ", workspace_.arena().capacity(), " bytes; ",
                    workspace_.compresses() ? "compressed" : "plain", " scratch in ", directory);
  return {};
}

Status Job::move_scratch_to_file() {
  RF_TRY(scratch_.open_file(workspace_));
  workspace_.arena().reclaim();
  return {};
}

// Whether the search would gain from more than the scratch leaves it. The order depends on this, so it goes
// by the mesh and the options alone, and never by how full the scratch is.
bool Job::needs_whole_arena(const OpenMesh& mesh) const {
  const std::uint64_t record_bytes = record_words_of(mesh.scanned) * sizeof(Word);
  const bool holds_graph = request_.objective == Objective::fill || request_.options.effort == Effort::best;
  const std::uint64_t multiple = holds_graph                      ? kGraphOverRecords
                                 : scratch_memory_ >= kRoomyArena ? 2
                                                                  : kWorkOverRecords;
  return multiple * record_bytes > scratch_memory_;
}

Status Job::expect_files() {
  RF_TRY(workspace_.status());
  return rf::expect_files(request_, workspace_, files_, disk_);
}

JobSize Job::size_before_reading() {
  JobSize size;
  NamedFile input = request_.input;
  NamedFile output = request_.output;
  size.scratch_is_compressed = workspace_.compresses();
  size.graph_is_resident = !request_.chosen_method().streams;
  size.input_bytes = size_of_file(std::string(input.path));
  size.input_is_staged =
      is_stream(std::string(input.path)) || (size.input_bytes != 0 && files_.stages_input(input.path));
  size.has_output = !output.path.empty() && output.path != os::kNullDevice;
  if (!size.has_output) return size;
  size.output_is_staged = StagedFiles::stages_output(output.path);
  if (size.input_bytes == 0 || !settle_formats(workspace_, files_, input, output).ok()) return size;
  size.output_mirrors_input = output.format == input.format && !input.format->compresses_arrays;
  size.companions = companion_sizes(files_, input, output);
  return size;
}

RenumberRequest Job::with_checks() {
  if (disk_check_) (void)disk_check_->before_reading(size_before_reading());
  RenumberRequest checked = request_;
  checked.check = this;
  return checked;
}

ApplyRequest Job::for_apply() {
  ApplyRequest request = request_.for_apply();
  request.check = &folder_survey_;
  return request;
}

Status Job::after_reading(const OpenMesh& mesh) {
  RF_TRY(folder_survey_.after_reading(mesh));
  RF_TRY(check_conflicts(workspace_, request_, mesh));
  if (scratch_memory_ != 0 && needs_whole_arena(mesh)) {
    RF_TRY(move_scratch_to_file());
  } else {
    (void)workspace_.arena().hold_back(scratch_memory_);
  }
  if (!disk_check_) return {};
  const Method& method = request_.chosen_method();
  const bool builds_graph = !method.streams || (method.minimizes && request_.objective == Objective::fill);
  return disk_check_->after_reading(record_words_of(mesh.scanned), mesh.scanned.mesh.node_count(),
                                    builds_graph ? likely_arcs_of(workspace_, mesh.scanned) : 0);
}

Status Job::commit() {
  // The file may have been created on a thread that cannot warn.
  if (scratch_.has_file()) RF_TRY(scratch_.open_file(workspace_));
  RF_TRY(workspace_.status());
  folder_account_ = folder_survey_.run(workspace_, request_, files_);
  RF_TRY(workspace_.status());
  return files_.commit();
}

}  // namespace rf
