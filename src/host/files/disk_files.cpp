#include "host/files/disk_files.h"

#include <algorithm>
#include <functional>

#include "formats/foreign.h"

namespace rf {
namespace {

// Takes each directory off the list once it is synced, and stops at one that fails.
bool sync_directories(std::vector<std::string>& paths) {
  while (!paths.empty() && os::sync_directory(paths.back())) paths.pop_back();
  return paths.empty();
}

// Leaves room for a sibling's suffix within the usual limit of 255 bytes, and cuts no letter of UTF-8 in two.
std::string stem_of_sibling(const std::string& name) {
  constexpr std::size_t kLongestStem = 200;
  std::size_t length = std::min(name.size(), kLongestStem);
  while (length != 0 && length < name.size() && (name[length] & 0xC0) == 0x80) --length;
  return name.substr(0, length);
}

}  // namespace

void DiskFiles::remove_unfinished() const {
  for (const Replacement& replacement : replacements_) os::remove_file(replacement.sibling);
}

bool DiskFiles::exists(std::string_view path) { return os::facts_of(std::string(path)).has_value(); }

bool DiskFiles::next_name(std::string_view folder, NameFilter* wanted, FileName& name) {
  std::string next;
  os::for_each_name_in(std::string(folder.empty() ? "." : folder), [&](std::string_view own) {
    if (own <= name.view() || (!next.empty() && own >= next) || !wanted(own)) return;
    const std::string path = std::string(folder).append(own);
    const ExpectedOutput* output = guard_.find(os::resolve_path(path));
    const bool is_new_mesh =
        output != nullptr && output->role == OutputRole::mesh && output->counterpart.empty();
    if (!is_new_mesh && is_regular(os::facts_of(path))) next = own;
  });
  name = FileName().append(next);
  return !next.empty();
}

std::string_view DiskFiles::folder_of_symbol(std::string_view symbol) {
  symbol_folder_ = os::portable_path(os::environment_variable(std::string(symbol)));
  return symbol_folder_;
}

Status DiskFiles::open(std::string_view path, FileHandle& file) {
  std::string name(path);
  os::File input = os::is_standard_input(path) ? os::File::copy_of(os::StandardStream::input)
                                               : os::File::open_to_read(name, context_);
  const std::optional<os::FileFacts> facts = input.valid() ? input.facts() : std::nullopt;
  if (!facts) return context_.fail(Code::bad_input, path, ": cannot open: ", os::last_error());
  if (facts->kind == os::FileKind::directory)
    return context_.fail(Code::bad_input, path, ": is a directory, not a file");
  // A device may never end, and would fill the scratch.
  const bool is_device =
      facts->kind == os::FileKind::character_device || facts->kind == os::FileKind::block_device;
  if (is_device && !input.is_terminal())
    return context_.fail(Code::bad_input, path, ": is a device, not a file or pipe");
  RF_TRY(guard_.check_input(path, identity_of(facts), true));
  file = keep({std::move(input), std::move(name)});
  return context_.status();
}

// Asks for the input in large steps, since the system's own read-ahead comes in small requests.
void DiskFiles::read_ahead(OpenFile& input, std::size_t added_bytes) const {
  constexpr std::uint64_t kStep = 512 << 10;
  const std::uint64_t before = input.position / kStep;
  input.position += added_bytes;
  const std::uint64_t now = input.position / kStep;
  if (now == before) return;
  // Left to itself, the system would stay just ahead of this advice.
  if (before == 0) input.file.advise(os::Advice::no_read_ahead);
  input.file.advise(os::Advice::fetch, now * kStep, (now + 1) * kStep);
  input.file.advise(os::Advice::fetch, (now + 1) * kStep, (now + 2) * kStep);
  if (cache_is_tiny_) input.file.advise(os::Advice::drop, 0, now * kStep);
}

Status DiskFiles::read(FileHandle file, std::span<char> into, std::size_t& count) {
  count = 0;
  if (!context_.poll()) return context_.status();
  const std::optional<std::size_t> got = at(file).file.read(into, context_);
  if (!got) return context_.fail(Code::io_fault, at(file).path, ": cannot read: ", os::last_error());
  count = *got;
  read_ahead(at(file), count);
  return context_.status();
}

bool DiskFiles::seek(FileHandle file, std::uint64_t offset) {
  if (!at(file).file.seek(offset)) return false;
  at(file).position = offset;
  return true;
}

std::string DiskFiles::writable_destination(const std::string& path, Links followed) {
  std::string destination = destination_of(path, followed);
  if (!destination.empty() && os::can_write(destination)) return destination;
  (void)cannot_write(path);
  return {};
}

Status DiskFiles::check_writable(const std::string& path, Links followed) {
  RF_TRY(check_compression_suffix(context_, path));
  // A descriptor that is closed now may soon be one of the job's own files.
  if (os::names_open_file(path))
    return os::can_write_open_file(path) ? context_.status() : cannot_write(path);
  if (!is_stream(path)) writable_destination(path, followed);
  return context_.status();
}

Status DiskFiles::expect_output(ExpectedOutput output) {
  std::string destination =
      is_output_stream(output.path) ? "" : writable_destination(output.path, output.followed);
  RF_TRY(context_.status());
  return guard_.add(std::move(output), std::move(destination));
}

Status DiskFiles::expect_input(const std::string& path, bool of_mesh) {
  return guard_.check_input(path, identity_of_input(path), of_mesh);
}

Status DiskFiles::create(std::string_view path, FileHandle& file) {
  RF_TRY(context_.status());
  const std::string name(path);
  if (is_output_stream(name)) return open_stream(name, file);
  // A format's companion files must not appear beside a device or standard output.
  if (const std::string* stream = guard_.stream_beside(name)) {
    if (*stream == os::kNullDevice) return open_stream(*stream, file);
    return context_.fail(Code::bad_input, *stream, ": this format has several files; name a regular file");
  }
  return create_sibling(name, file);
}

bool DiskFiles::is_destination(const std::string& resolved) const {
  return std::ranges::any_of(
      replacements_, [&](const Replacement& one) { return os::same_path(one.destination, resolved); });
}

bool DiskFiles::has_created(const std::string& path) const {
  return std::ranges::any_of(os::link_chain(path),
                             [&](const std::string& step) { return is_destination(step); });
}

Status DiskFiles::create_unfinished(const std::string& path, Replacement& replacement, os::File& output) {
  const std::string name = os::name_of(replacement.destination);
  const std::string stem = stem_of_sibling(name);
  const std::string start = replacement.destination.substr(0, replacement.destination.size() - name.size()) +
                            stem + ".refront-" + std::to_string(os::process_id()) + '-';
  for (int attempt = 0;; ++attempt) {
    replacement.sibling = start + std::to_string(attempt) + ".part";
    output = os::File::create_like(replacement.sibling, replacement.destination);
    if (output.valid()) return {};
    if (!os::name_was_taken()) return cannot_write(path);
    // A file system that ignores letter case, as an SD card's does, shows here that two new names are one.
    const std::optional<os::FileIdentity> taken = identity_of(os::facts_of(replacement.sibling));
    const auto is_taken = [&](const Replacement& one) {
      return identity_of(os::facts_of(one.sibling)) == taken;
    };
    if (stem == name && taken && std::ranges::any_of(replacements_, is_taken))
      return guard_.named_twice(path);
  }
}

Status DiskFiles::open_stream(const std::string& path, FileHandle& file) {
  os::File output = os::File::open_to_write(path, context_);
  if (!output.valid()) return cannot_write(path);
  file = keep({std::move(output), path});
  return context_.status();
}

Status DiskFiles::create_sibling(const std::string& path, FileHandle& file) {
  const ExpectedOutput* expected = guard_.find_named(path);
  // Once outputs are announced, any other is a companion.
  const Links followed = expected != nullptr ? expected->followed
                         : guard_.empty()    ? Links::all
                                             : Links::within_folder;
  const std::string destination = writable_destination(path, followed);
  RF_TRY(context_.status());
  if (is_destination(destination)) {
    // The guard has made sure that it repeats the file that is written already.
    if (expected != nullptr && expected->source) return open_stream(std::string(os::kNullDevice), file);
    return guard_.named_twice(path);
  }
  expected = guard_.find(destination);
  if (expected == nullptr && !guard_.empty() && exists(destination)) {
    return context_.fail(
        Code::bad_input, path,
        ": this file exists, and may be an input; remove it, or give the output another path");
  }
  Replacement replacement{{},
                          destination,
                          expected != nullptr ? expected->role : OutputRole::side_file,
                          expected != nullptr && !expected->counterpart.empty()};
  os::File output;
  RF_TRY(create_unfinished(path, replacement, output));
  if (os::resolve_path(path) != destination)
    replaced_links_.append(replaced_links_.empty() ? "" : ", ").append(os::name_of(destination));
  replacements_.push_back(std::move(replacement));
  file = keep({std::move(output), path, true});
  // The buffers change what memory is spare, which the order may depend on. That is settled before the mesh
  // is written, but not before every other output.
  const bool is_mesh = replacements_.back().role == OutputRole::mesh;
  if (threads_ != nullptr && is_mesh && !behind_ && !cache_is_tiny_ && WriteBehind::suits(context_)) {
    behind_.emplace(context_, *threads_, at(file).file);
    written_behind_ = file;
  }
  return context_.status();
}

// The disk then works while the job does, and leaves little for the sync at the end.
void DiskFiles::start_writeback(OpenFile& output, std::size_t added_bytes) const {
  const std::uint64_t step = cache_is_tiny_ ? 1U << 20 : 4U << 20;
  const std::uint64_t before = output.position / step;
  output.position += added_bytes;
  const std::uint64_t now = output.position / step;
  if (!output.needs_sync || now == before) return;
  if (cache_is_tiny_ && before != 0) output.file.advise(os::Advice::drop, 0, before * step);
  output.file.start_writeback(before * step, now * step);
}

Status DiskFiles::write(FileHandle file, std::string_view bytes) {
  if (behind_ && file == written_behind_ && context_.poll())
    return check_written(file, behind_->write(bytes));
  while (!bytes.empty() && context_.poll()) {
    const std::size_t count = at(file).file.write(bytes, context_).value_or(0);
    if (count == 0) return cannot_write(at(file).path);
    bytes.remove_prefix(count);
    start_writeback(at(file), count);
  }
  return context_.status();
}

Status DiskFiles::check_written(FileHandle file, IoFault fault) {
  return fault != nullptr ? context_.fail(Code::io_fault, at(file).path, ": cannot write: ", fault)
                          : Status();
}

Status DiskFiles::close(FileHandle file) {
  if (behind_ && file == written_behind_) {
    if (context_.ok()) (void)check_written(file, behind_->flush());
    behind_.reset();
  }
  OpenFile closing = std::exchange(at(file), {});
  if (closing.needs_sync && context_.ok() && !(closing.file.sync() && closing.file.close()))
    return cannot_write(closing.path);
  return context_.status();
}

// Once some files of the input are replaced, only the finished siblings can make it a mesh again.
Status DiskFiles::fail_to_place(const std::string& path, bool input_is_mixed, const std::string& placed) {
  const char* cause = os::last_error();
  std::string kept;
  if (input_is_mixed) {
    for (const Replacement& replacement : std::exchange(replacements_, {})) {
      kept.append(kept.empty() ? "; to complete the mesh, rename " : ", ")
          .append(os::name_of(replacement.sibling) + " to " + os::name_of(replacement.destination));
    }
  }
  return context_.fail(Code::io_fault, path, ": cannot write: ", cause, placed, kept);
}

Status DiskFiles::commit() {
  for (std::size_t slot = 0; slot < open_.size(); ++slot) (void)close(static_cast<FileHandle>(slot));
  if (!context_.poll()) return context_.status();
  if (!replaced_links_.empty()) {
    context_.warn(
        "symbolic links that lead out of the output's folder are replaced by files, and what they led to "
        "is unchanged: ",
        std::exchange(replaced_links_, {}));
  }
  std::ranges::sort(replacements_, std::greater(), &Replacement::role);
  std::vector<std::string> unsynced;
  std::string placed;
  for (bool input_is_mixed = false; !replacements_.empty(); replacements_.pop_back()) {
    const Replacement& next = replacements_.back();
    // The keys must outlast a power cut before the old numbering is given up.
    if (next.in_place && !input_is_mixed && !sync_directories(unsynced))
      return fail_to_place(unsynced.back(), false, placed);
    if (!os::rename_file(next.sibling, next.destination))
      return fail_to_place(std::string(next.destination), input_is_mixed, placed);
    input_is_mixed = input_is_mixed || next.in_place;
    placed.append(placed.empty() ? "; new and already in place: " : ", ")
        .append(os::name_of(next.destination));
    std::string directory = os::directory_of(next.destination);
    if (std::ranges::count(unsynced, directory) == 0) unsynced.push_back(std::move(directory));
  }
  if (sync_directories(unsynced)) return context_.status();
  return context_.fail(Code::io_fault, unsynced.back(),
                       ": the output is in place, but may not survive a power cut: ", os::last_error());
}

FileHandle DiskFiles::keep(OpenFile file) {
  auto slot = std::ranges::find_if(open_, [](const OpenFile& other) { return !other.file.valid(); });
  if (slot == open_.end()) slot = open_.emplace(slot);
  *slot = std::move(file);
  return static_cast<FileHandle>(slot - open_.begin());
}

Status DiskFiles::cannot_write(std::string_view path) {
  return context_.fail(Code::io_fault, path, ": cannot write: ", os::last_error());
}

}  // namespace rf
