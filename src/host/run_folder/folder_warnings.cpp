#include "host/run_folder/folder_warnings.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/engine/paths.h"
#include "formats/text/text_parts.h"
#include "host/files/file_facts.h"

namespace rf {
namespace {

// The room for names in one warning.
constexpr std::size_t kBytesForSuspects = 400;
constexpr std::size_t kBytesForOthers = 160;
// So many files are read for the sake of advice, and so many get it.
constexpr std::size_t kMostFilesTried = 16;
constexpr std::size_t kMostCommands = 2;
constexpr std::size_t kMostCommandsForMeshes = 4;
// What Format::recognise is shown.
constexpr std::size_t kHeadBytes = 4096;

// Lists the files whose suspicion lies from `first` to `last`. Empty if there are none.
std::string list_files(const FolderAccount& account, Suspicion first, Suspicion last, std::size_t bytes) {
  std::uint64_t unlisted = 0;
  for (auto rank = static_cast<int>(first); rank <= static_cast<int>(last); ++rank)
    unlisted += account.count_of(static_cast<Suspicion>(rank));
  std::string list;
  for (const LeftFile& file : account.left()) {
    if (file.suspicion < first) continue;
    if (file.suspicion > last || (!list.empty() && list.size() + file.name.size() > bytes)) break;
    list.append(list.empty() ? "" : ", ").append(file.name);
    --unlisted;
  }
  if (unlisted == 0) return list;
  if (list.empty()) return std::to_string(unlisted) + " files";
  return list + " and " + std::to_string(unlisted) + " more (see --json)";
}

// As one word of a shell's command.
std::string shell_word(std::string_view path) {
  std::string word = path.starts_with('-') ? "./" : "";
  const auto is_plain = [](char letter) {
    return is_letter(letter) || is_digit(letter) ||
           std::string_view("._-+/").find(letter) != std::string::npos;
  };
  if (std::ranges::all_of(path, is_plain)) return word.append(path);
  for (const char letter : path) word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return '\'' + word + '\'';
}

// Beside the new mesh, under the table's own name unless that would replace it.
std::string destination_of(const std::string& table, const RenumberedMesh& mesh) {
  const std::string path = std::string(folder_of(mesh.output.path)) + os::name_of(table);
  return identity_of_output(path) == identity_of_input(table) ? path + ".new" : path;
}

bool is_usable_key(std::string_view path) { return !path.empty() && !is_output_stream(std::string(path)); }

bool is_in_format(Context& job, const std::string& path, const Format& format) {
  if (!is_regular(os::facts_of(path))) return false;
  const os::File file = os::File::open_to_read(path, job);
  std::array<char, kHeadBytes> head{};
  const std::size_t count = file.valid() ? file.read(head, job).value_or(0) : 0;
  return format.recognise({head.data(), count}) != Match::no;
}

void advise_on_mesh(Context& job, const Request& request, const RenumberedMesh& mesh,
                    const std::string& path) {
  const bool has_keys = is_usable_key(request.node_key_path) && is_usable_key(request.element_key_path);
  job.warn("the run reads ", os::name_of(path), "; if it is on this mesh, run `refront apply ",
           shell_word(path), " -o ", shell_word(destination_of(path, mesh)), " --node-key ",
           has_keys ? shell_word(request.node_key_path) : "NODES", " --element-key ",
           has_keys ? shell_word(request.element_key_path) : "ELEMENTS", "`",
           has_keys ? "" : ", where NODES and ELEMENTS are what --node-key and --element-key write");
}

// Returns false if the file is no table that `apply` is sure to take.
bool advise_on_table(Context& job, const Request& request, const RenumberedMesh& mesh,
                     const std::string& path) {
  const RowCensus census = take_row_census(job, path, *mesh.input.format, mesh.size);
  const bool by_node = census.table_rows == mesh.size.nodes;
  if (census.table_rows == 0 || by_node == (census.table_rows == mesh.size.elements)) return false;
  if (census.counts_rows && !(by_node ? mesh.nodes_count_from_one : mesh.elements_count_from_one))
    return false;
  const std::string noun = by_node ? "node" : "element";
  const std::string key(by_node ? request.node_key_path : request.element_key_path);
  const bool has_key = is_usable_key(key);
  const std::string command = "`refront apply " + shell_word(path) + " -o " +
                              shell_word(destination_of(path, mesh)) + " --format table --header-lines 0 --" +
                              noun + "-key " + (has_key ? shell_word(key) : "KEY") +
                              (census.counts_rows ? " --" + noun + "-column 1`" : "`");
  job.warn(os::name_of(path), " has a row for each ", noun, "; to move the rows, run ", command,
           has_key ? "" : ", where KEY is what --" + noun + "-key writes");
  return true;
}

}  // namespace

void warn_of_left_files(Context& job, const RenumberedMesh& mesh, const FolderAccount& account) {
  const std::string_view path = mesh.input.path;
  const std::string misfits = list_files(account, Suspicion::misfit, Suspicion::misfit, kBytesForOthers);
  if (!misfits.empty()) job.warn("not carried over, since each does not fit ", path, ": ", misfits);
  const std::string suspects = list_files(account, Suspicion::compressed, Suspicion::rows, kBytesForSuspects);
  if (!suspects.empty()) {
    job.warn("these files beside ", path, " are not carried over: ", suspects,
             ". Any that goes by node or element will not fit the new numbers, and must be made again",
             account.count_of(Suspicion::compressed) != 0 ? ". A companion is carried only if it is unpacked"
                                                          : "");
  }
  const std::string others = list_files(account, Suspicion::unknown, Suspicion::unknown, kBytesForOthers);
  if (!others.empty()) {
    job.warn("these files beside ", path, " are unknown, and are not carried over: ", others,
             ". Check whether they go by node or element");
  }
}

void advise_on_steered_inputs(Context& job, const Request& request, const RenumberedMesh& mesh,
                              const SteeredInputs& inputs, const FolderAccount& account) {
  if (mesh.output.format != mesh.input.format) return;
  const auto has_tie = [&](const LeftFile& file, InputTie tie) {
    const auto found = inputs.ties().find(file.name);
    return found != inputs.ties().end() && found->second == tie;
  };
  const auto steering = std::ranges::find_if(
      account.left(), [&](const LeftFile& file) { return has_tie(file, InputTie::steering); });
  if (steering != account.left().end()) {
    job.warn(steering->name, " names the mesh, so it is carried only if the mesh keeps its name; write ",
             os::name_of(std::string(mesh.input.path)), " into another folder, or in place");
  }
  if (request.takes_tables || is_output_stream(std::string(mesh.output.path))) return;
  std::size_t commands = 0;
  for (const LeftFile& file : account.left()) {
    if (file.suspicion == Suspicion::misfit || !has_tie(file, InputTie::numbered)) continue;
    const std::string path = account.path_of(file);
    if (!is_in_format(job, path, *mesh.input.format)) continue;
    advise_on_mesh(job, request, mesh, path);
    if (++commands == kMostCommandsForMeshes) return;
  }
}

void advise_on_tables(Context& job, const Request& request, const RenumberedMesh& mesh,
                      const FolderAccount& account) {
  // Only a job that writes the keys knows them to be whole, and to lead from the old numbers to the new.
  if (request.takes_tables || mesh.output.format != mesh.input.format) return;
  if (is_output_stream(std::string(mesh.output.path))) return;
  std::size_t tried = 0;
  std::size_t commands = 0;
  for (const LeftFile& file : account.left()) {
    if (file.suspicion != Suspicion::name && file.suspicion != Suspicion::rows) continue;
    if (tried++ == kMostFilesTried || commands == kMostCommands) return;
    if (advise_on_table(job, request, mesh, account.path_of(file))) ++commands;
  }
}

}  // namespace rf
