#include "host/run_folder/folder_survey.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <set>
#include <string_view>
#include <vector>

#include "formats/engine/paths.h"
#include "formats/run_names.h"
#include "formats/text/text.h"
#include "host/files/file_facts.h"
#include "host/files/job_files.h"
#include "host/run_folder/folder_warnings.h"
#include "host/run_folder/name_pattern.h"
#include "host/run_folder/steered_inputs.h"

namespace rf {
namespace {

// The list lies outside the arena, in the room that the cap leaves for the program, which grows with the cap.
constexpr std::size_t kArenaBytesPerListByte = 16;
constexpr std::size_t kLeastListBytes = std::size_t{16} << 10;
constexpr std::size_t kMostListBytes = std::size_t{512} << 10;

// No solver reads these. They are free unless their content says otherwise.
constexpr auto kBystanders = std::to_array<std::string_view>(
    {"README", "README.*", "LICENSE", "LICENSE.*", "Makefile", "*.md", "*.rst", "*.pdf", "*.png", "*.jpg",
     "*.prj", "*.sh", "*.slurm", "*.pbs", ".git*", ".DS_Store"});
// The unfinished outputs of this job or another.
constexpr std::array<std::string_view, 1> kSiblings{"*.refront-*.part"};

bool counts_from_one(const IdSet& ids) { return ids.contiguous() && ids.least == 1; }

bool has_entries(const std::string& folder) {
  bool has_entry = false;
  os::for_each_name_in(folder,
                       [&](std::string_view name) { has_entry = has_entry || !name.starts_with('.'); });
  return has_entry;
}

class Surveyor {
 public:
  Surveyor(Context& job, StagedFiles& files, const RenumberedMesh& mesh, const SteeredInputs& inputs,
           FolderAccount& account)
      : job_(job),
        files_(files),
        mesh_(mesh),
        names_(*mesh.input.format->files.run_names),
        inputs_(inputs),
        identity_(identity_of_input(std::string(mesh.input.path))),
        account_(account) {}

  // Takes note of what the job has written, and of the files that it was given for that.
  void note_own_files(const Request& request) {
    for (const MeshFile& file : mesh_files(files_, mesh_.input, mesh_.output)) {
      if (file.source.empty() || file.source == mesh_.input.path) continue;
      const std::string name = file.source.substr(folder_of(file.source).size());
      const bool is_written = files_.has_created(file.path);
      if (is_written) account_.add_carried(file.source);
      (is_written ? carried_ : misfits_).insert(name);
    }
    for (const std::string_view key : {request.node_key_path, request.element_key_path}) {
      if (const auto identity = identity_of(os::facts_of(std::string(key)))) own_files_.push_back(*identity);
    }
    for (const os::StandardStream stream : {os::StandardStream::output, os::StandardStream::error}) {
      if (const auto identity = identity_of(os::File::copy_of(stream).facts()))
        own_files_.push_back(*identity);
    }
  }

  void survey_own_folder() {
    const std::string folder(folder_of(mesh_.input.path));
    const std::string_view own_name = mesh_.input.path.substr(folder.size());
    os::for_each_name_in(folder.empty() ? "." : folder, [&](std::string_view name) {
      if (name == own_name || carried_.contains(name) || inputs_.ties().contains(name)) return;
      const std::optional<Suspicion> suspicion = judge(folder, name, stem_of(own_name));
      if (!suspicion) return;
      account_.add_left({misfits_.contains(name) ? Suspicion::misfit : *suspicion,
                         !name.starts_with(stem_of(own_name)), std::string(name)});
    });
  }

  // These may be folders, and may lie anywhere.
  void survey_steered_inputs() {
    for (const auto& [name, tie] : inputs_.ties()) {
      const std::string path = inputs_.path_of(name);
      if (tie == InputTie::free || path == mesh_.input.path || files_.has_created(path)) continue;
      if (carried_.contains(name)) continue;
      account_.add_left({misfits_.contains(name) ? Suspicion::misfit : Suspicion::name,
                         !name.starts_with(stem_of(mesh_.input.path)), name});
    }
  }

  // A mesh that is replaced through a link also changes for the run in the folder where it lies.
  void survey_folder_behind_link() {
    const std::string input(mesh_.input.path);
    const std::string target = os::resolve_path(input);
    const std::string folder(folder_of(target));
    const std::optional<os::FileFacts> near = os::facts_of(os::directory_of(input));
    const std::optional<os::FileFacts> far = os::facts_of(folder);
    if (!files_.has_created(target) || !near || !far || near->identity == far->identity) return;
    os::for_each_name_in(folder, [&](std::string_view name) {
      if (const std::optional<Suspicion> suspicion = judge(folder, name, stem_of(target)))
        account_.add_left({*suspicion, !name.starts_with(stem_of(target)), folder + std::string(name)});
    });
  }

 private:
  // Empty for a file that need not be named.
  std::optional<Suspicion> judge(const std::string& folder, std::string_view name, std::string_view stem) {
    const std::string path = folder + std::string(name);
    const std::optional<os::FileFacts> facts = job_.poll() ? os::facts_of(path) : std::nullopt;
    if (!facts) return {};
    if (facts->kind == os::FileKind::directory) {
      const bool is_numbered = matches_any(names_.numbered, std::string(name) + '/', stem);
      return is_numbered && has_entries(path) ? std::optional(Suspicion::name) : std::nullopt;
    }
    if (!is_regular(facts) || is_own(path, *facts) || matches_any(kSiblings, name, stem)) return {};

    const std::string_view unpacked = unpacked_name(name);
    if (names_.owns_folder && facts->identity == identity_) return Suspicion::link;
    if (matches_any(names_.free, unpacked, stem)) return {};
    if (misfits_.contains(name)) return Suspicion::name;
    if (matches_any(names_.numbered, unpacked, stem) || is_companion_by_extension(unpacked, stem))
      return unpacked == name ? Suspicion::name : Suspicion::compressed;
    if (!names_.owns_folder || facts->bytes == 0) return {};
    return judge_content(path, matches_any(kBystanders, unpacked, stem));
  }

  [[nodiscard]] std::optional<Suspicion> judge_content(const std::string& path, bool is_bystander) const {
    const RowCensus census = take_row_census(job_, path, *mesh_.input.format, mesh_.size);
    if (census.has_mesh_rows || (census.states_node_count && !is_bystander)) return Suspicion::rows;
    // A mesh of another size has numbers of its own.
    if (census.is_mesh || (is_bystander && !census.is_undecided)) return {};
    return Suspicion::unknown;
  }

  // A link to a file that the job replaces shows the new numbers too.
  [[nodiscard]] bool is_own(const std::string& path, const os::FileFacts& facts) const {
    return std::ranges::count(own_files_, facts.identity) != 0 || files_.has_created(path);
  }

  [[nodiscard]] bool is_companion_by_extension(std::string_view name, std::string_view stem) const {
    return name.starts_with(stem) &&
           std::ranges::any_of(mesh_.input.format->files.optional, [&](std::string_view extension) {
             return same_letters(name.substr(stem.size()), extension);
           });
  }

  Context& job_;
  StagedFiles& files_;
  const RenumberedMesh& mesh_;
  const RunNames& names_;
  const SteeredInputs& inputs_;
  std::optional<os::FileIdentity> identity_;
  FolderAccount& account_;
  // The names of the companions that the job has carried, and of those that it found and could not.
  std::set<std::string, std::less<>> carried_;
  std::set<std::string, std::less<>> misfits_;
  // The keys, and the files that standard output and error are sent to.
  std::vector<os::FileIdentity> own_files_;
};

}  // namespace

Status FolderSurvey::after_reading(const OpenMesh& mesh) {
  const NamedFile& input = mesh.scanned.file;
  if (input.format == nullptr || input.format->files.run_names == nullptr) return {};
  if (!mesh.converts && input.kept.unexplained) return {};
  const std::string path(input.path);
  if (is_stream(path) || os::is_among_devices(path) || mesh.output.path == os::kNullDevice) return {};
  const Mesh& own = mesh.scanned.mesh;
  mesh_ = {.input = input,
           .output = mesh.output,
           .size = {own.node_count(), own.element_count()},
           .nodes_count_from_one = counts_from_one(own.node_ids),
           .elements_count_from_one = counts_from_one(own.element_ids)};
  return {};
}

std::optional<FolderAccount> FolderSurvey::run(Workspace& workspace, const Request& request,
                                               StagedFiles& files) const {
  if (!mesh_) return {};
  const SteeredInputs inputs(files, mesh_->input);
  // What `apply` is given without a steering file is a result or a state, and has no run of its own.
  if (request.takes_tables && inputs.lack_steering_file()) return {};
  FolderAccount account(
      folder_of(mesh_->input.path),
      std::clamp(workspace.arena().capacity() / kArenaBytesPerListByte, kLeastListBytes, kMostListBytes));
  Surveyor surveyor(workspace, files, *mesh_, inputs, account);
  surveyor.note_own_files(request);
  surveyor.survey_own_folder();
  surveyor.survey_steered_inputs();
  surveyor.survey_folder_behind_link();
  account.finish();
  warn_of_left_files(workspace, *mesh_, account);
  advise_on_steered_inputs(workspace, request, *mesh_, inputs, account);
  advise_on_tables(workspace, request, *mesh_, account);
  return account;
}

}  // namespace rf
