#include "host/files/job_files.h"

#include <algorithm>
#include <array>

#include "formats/engine/beside.h"
#include "formats/engine/paths.h"
#include "formats/foreign.h"
#include "formats/registry.h"
#include "formats/text/text.h"
#include "host/netcdf4/translated_file.h"

namespace rf {
namespace {

std::string beside(std::string_view path, std::string_view extension) {
  return std::string(same_letters(extension, extension_of(path)) ? path
                                                                 : with_extension(path, extension).view());
}

}  // namespace

std::vector<MeshFile> mesh_files(Files& files, const NamedFile& input, const NamedFile& output) {
  const std::string source(input.format == output.format ? input.path : "");
  const FileSet& set = output.format->files;
  std::vector<MeshFile> all;
  const auto add = [&](std::string_view extension, bool required) {
    MeshFile file{beside(output.path, extension), {}, {}, required};
    if (!source.empty()) {
      file.preferred = beside(source, extension);
      const std::optional<Path> found = find_beside(files, source, extension);
      if (file.preferred == source) {
        file.source = source;
      } else if (found) {
        file.source = found->view();
      }
    }
    if (required || !file.source.empty()) all.push_back(std::move(file));
  };
  if (set.required.empty()) all.push_back({std::string(output.path), source, source});
  for (const std::string_view extension : set.required) add(extension, true);
  for (const std::string_view extension : set.optional) {
    if (!same_letters(extension, extension_of(output.path))) add(extension, false);
  }
  for (CompanionName name;
       set.next_named != nullptr && !source.empty() && set.next_named(files, source, name);) {
    const std::string own(set.companion_path(source, name.view()).view());
    const std::string path(set.companion_path(output.path, name.view()).view());
    if (!path.empty()) all.push_back({path, own, own, false});
  }
  return all;
}

namespace {

bool is_its_source(const MeshFile& file) {
  const std::optional<os::FileIdentity> identity = identity_of_output(file.path);
  return identity && identity == identity_of_input(file.source);
}

// Whether a reader of the input would find this file afterwards. Replacing a hard link, or a symbolic link to
// the input, only parts the two.
bool supersedes_source(const MeshFile& file) {
  if (file.source.empty()) return false;
  const std::string destination = destination_of(file.path, file.followed);
  if (leads_through(os::link_chain(file.source), destination) ||
      leads_through(os::link_chain(file.preferred), destination))
    return true;
  return destination == os::resolve_path(file.path) && is_its_source(file) &&
         os::facts_of(file.path).value_or(os::FileFacts()).links <= 1;
}

// The link that the user named is followed into another folder, unless it leads to one file of a mesh of
// several. The others would stay as they are, and no longer fit.
Links links_to_follow(Files& files, const NamedFile& output, std::size_t file_count) {
  const std::string named(output.path);
  const std::string target = os::resolve_path(named);
  if (target == resolve_within_folder(named) || !files.exists(target)) return Links::all;
  const NamedFile there{target, output.format};
  return file_count > 1 || mesh_files(files, there, there).size() > 1 ? Links::within_folder : Links::all;
}

// The file of parts that `split` puts beside its output is a companion in all but its content.
Links links_to_follow(const Request& named, std::string_view side_output) {
  return side_output == std::string(named.output.path) + ".parts" ? Links::within_folder : Links::all;
}

Status check_in_place(Workspace& workspace, const std::vector<MeshFile>& all, const NamedFile& input,
                      const NamedFile& output) {
  const auto first = std::ranges::find_if(all, supersedes_source);
  const auto is_named_input = [&](const MeshFile& file) { return file.source == input.path; };
  const auto is_named_output = [&](const MeshFile& file) {
    return file.required && file.path == output.path;
  };
  if (first == all.end() ||
      (std::ranges::all_of(all, supersedes_source) && std::ranges::any_of(all, is_named_input) &&
       std::ranges::any_of(all, is_named_output))) {
    return workspace.status();
  }
  return workspace.fail(Code::bad_input, output.path, ": its file ", first->path, " would replace ",
                        first->source, " of the input; give the output another stem, or the path ",
                        input.path, " to replace the whole mesh");
}

Status expect_mesh(const NamedFile& input, const NamedFile& output, Workspace& workspace, Files& files,
                   DiskFiles& disk) {
  const std::string named(output.path);
  if (is_output_stream(named)) return disk.expect_output({named, OutputRole::mesh});
  if (input.format != output.format && is_its_source({named, std::string(input.path), {}})) {
    return workspace.fail(Code::bad_input, named, ": the input ", input.path, " is ", input.format->name,
                          ", and cannot be replaced by ", output.format->name,
                          "; a change of format needs another path");
  }
  std::vector<MeshFile> all = mesh_files(files, input, output);
  for (MeshFile& file : all) {
    if (file.path == named) file.followed = links_to_follow(files, output, all.size());
  }
  RF_TRY(check_in_place(workspace, all, input, output));
  // A whole mesh of hard links is the input under another name, and comes to no harm.
  const bool in_place =
      std::ranges::all_of(all, supersedes_source) || std::ranges::all_of(all, is_its_source);
  for (const MeshFile& file : all) {
    RF_TRY(disk.expect_output({file.path, file.path == named ? OutputRole::mesh : OutputRole::companion,
                               in_place ? file.source : "", file.followed, identity_of_input(file.source)}));
  }
  return workspace.status();
}

// Names the packing of a key or a list, whose reader could only complain of its first line. A pipe is left to
// that reader, and so is a file that cannot be opened.
Status check_side_input(Workspace& workspace, const std::string& path) {
  if (is_stream(path)) return workspace.status();
  const os::File file = os::File::open_to_read(path, workspace);
  std::array<char, kBinarySignatureBytes> head{};
  const std::size_t count = file.valid() ? file.read(head, workspace).value_or(0) : 0;
  // `verify` takes its second mesh as such an input.
  if (netcdf4::may_be_exodus(path, {head.data(), count})) return workspace.status();
  return check_binary_signature(workspace, path, {head.data(), count});
}

}  // namespace

std::string first_output(const Request& named) {
  if (!named.output.path.empty()) return std::string(named.output.path);
  const auto found = std::ranges::find_if_not(named.side_outputs, &std::string_view::empty);
  return found != named.side_outputs.end() ? std::string(*found) : "";
}

Status check_writable(const Request& named, DiskFiles& disk) {
  if (!named.output.path.empty()) RF_TRY(disk.check_writable(std::string(named.output.path)));
  for (const std::string_view path : named.side_outputs) {
    if (!path.empty()) RF_TRY(disk.check_writable(std::string(path), links_to_follow(named, path)));
  }
  return {};
}

CompanionSizes companion_sizes(Files& files, const NamedFile& input, const NamedFile& output) {
  CompanionSizes sizes;
  for (const MeshFile& file : mesh_files(files, input, output)) {
    const std::optional<os::FileFacts> facts = os::facts_of(file.source);
    if (file.source == input.path || !is_regular(facts)) continue;
    sizes.total += facts->bytes;
    sizes.largest = std::max(sizes.largest, facts->bytes);
  }
  return sizes;
}

Status expect_files(const Request& named, Workspace& workspace, Files& files, DiskFiles& disk) {
  for (const std::string_view path : named.side_outputs) {
    if (!path.empty())
      RF_TRY(disk.expect_output({.path = std::string(path), .followed = links_to_follow(named, path)}));
  }
  NamedFile input = named.input;
  NamedFile output = named.output;
  if (!output.path.empty()) {
    RF_TRY(settle_formats(workspace, files, input, output,
                          named.takes_tables ? Tables::taken : Tables::refused));
    RF_TRY(expect_mesh(input, output, workspace, files, disk));
  }
  // The input may have been read by now, and need not be opened on disk again.
  RF_TRY(disk.expect_input(std::string(named.input.path), true));
  for (const std::string_view path : named.side_inputs) {
    RF_TRY(disk.expect_input(std::string(path), false));
    RF_TRY(check_side_input(workspace, std::string(path)));
  }
  return workspace.status();
}

}  // namespace rf
