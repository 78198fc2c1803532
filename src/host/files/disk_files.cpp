#include "host/files/disk_files.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <functional>

namespace rf {
namespace {

Descriptor copy_of(int standard) { return Descriptor(::fcntl(standard, F_DUPFD_CLOEXEC, 0)); }

std::string sibling_of(const std::string& destination, int attempt) {
  // Leaves room for the suffix within the usual limit of 255 bytes.
  constexpr std::size_t kLongestStem = 200;
  return directory_of(destination) + '/' + name_of(destination).substr(0, kLongestStem) + ".refront-" +
         std::to_string(::getpid()) + '-' + std::to_string(attempt) + ".part";
}

// Some file systems cannot sync, and a directory may be writable but not readable.
bool sync_file(const Descriptor& file) {
  return retried([&] { return ::fsync(file.number()); }) == 0 || errno == EINVAL;
}

bool sync_directory(const std::string& path) {
  const Descriptor directory(
      retried([&] { return ::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); }));
  return directory.valid() ? sync_file(directory) : errno == EACCES;
}

// Takes each off the list as it is synced, and stops at one that fails.
bool sync_directories(std::vector<std::string>& paths) {
  while (!paths.empty() && sync_directory(paths.back())) paths.pop_back();
  return paths.empty();
}

// As far as the system allows: only root may give a file away, and some file systems have no modes.
void copy_access(const struct stat& from, const Descriptor& to) {
  [[maybe_unused]] const bool owned = ::fchown(to.number(), from.st_uid, from.st_gid) == 0 ||
                                      ::fchown(to.number(), static_cast<uid_t>(-1), from.st_gid) == 0;
  ::fchmod(to.number(), from.st_mode & 0777);
}

}  // namespace

void DiskFiles::remove_unfinished() const {
  for (const Replacement& replacement : replacements_) ::unlink(replacement.sibling.c_str());
}

bool DiskFiles::exists(std::string_view path) { return ::access(std::string(path).c_str(), F_OK) == 0; }

bool DiskFiles::next_name(std::string_view folder, NameFilter* wanted, FileName& name) {
  DIR* directory = ::opendir(folder.empty() ? "." : std::string(folder).c_str());
  if (directory == nullptr) return false;
  std::string next;
  while (const dirent* entry = ::readdir(directory)) {
    const std::string_view own = entry->d_name;
    if (own <= name.view() || (!next.empty() && own >= next) || !wanted(own)) continue;
    const std::string path = std::string(folder).append(own);
    const ExpectedOutput* output = guard_.find(resolve_path(path));
    const bool is_new_mesh =
        output != nullptr && output->role == OutputRole::mesh && output->counterpart.empty();
    if (struct stat facts{}; !is_new_mesh && ::stat(path.c_str(), &facts) == 0 && S_ISREG(facts.st_mode))
      next = own;
  }
  ::closedir(directory);
  name = FileName().append(next);
  return !next.empty();
}

// Opening a pipe waits for its other end, so a request to stop must be able to end the wait.
Descriptor DiskFiles::open_descriptor(const std::string& path, int flags, mode_t mode) {
  return Descriptor(retried([&] { return ::open(path.c_str(), flags | O_NOCTTY | O_CLOEXEC, mode); },
                            [&] { return context_.poll(); }));
}

std::string_view DiskFiles::folder_of_symbol(std::string_view symbol) {
  const char* folder = std::getenv(std::string(symbol).c_str());
  return folder != nullptr ? folder : "";
}

Status DiskFiles::open(std::string_view path, FileHandle& file) {
  std::string name(path);
  Descriptor descriptor = is_standard_input(path) ? copy_of(STDIN_FILENO) : open_descriptor(name, O_RDONLY);
  struct stat facts {};
  if (!descriptor.valid() || ::fstat(descriptor.number(), &facts) != 0) {
    return context_.fail(Code::bad_input, path, ": cannot open: ", last_error());
  }
  if (S_ISDIR(facts.st_mode)) return context_.fail(Code::bad_input, path, ": is a directory, not a file");
  // A device may never end, and would fill the scratch.
  if ((S_ISCHR(facts.st_mode) || S_ISBLK(facts.st_mode)) && ::isatty(descriptor.number()) == 0)
    return context_.fail(Code::bad_input, path, ": is a device, not a file or pipe");
  RF_TRY(guard_.check_input(path, identity_of(descriptor), true));
  file = keep({std::move(descriptor), std::move(name)});
  return context_.status();
}

// The system's own read-ahead comes in small requests. A pipe refuses the advice, which does no harm.
void DiskFiles::read_ahead(OpenFile& file, std::size_t added_bytes) const {
  constexpr off_t kStep = off_t{512} << 10;
  const off_t before = file.position / kStep;
  file.position += static_cast<off_t>(added_bytes);
  const off_t now = file.position / kStep;
  if (now == before) return;
  // Left to itself, the system would stay just ahead of this advice.
  if (before == 0) (void)::posix_fadvise(file.descriptor.number(), 0, 0, POSIX_FADV_RANDOM);
  (void)::posix_fadvise(file.descriptor.number(), now * kStep, kStep, POSIX_FADV_WILLNEED);
  (void)::posix_fadvise(file.descriptor.number(), (now + 1) * kStep, kStep, POSIX_FADV_WILLNEED);
  if (cache_is_tiny_) drop_from_cache(file.descriptor, 0, static_cast<std::uint64_t>(now * kStep));
}

Status DiskFiles::read(FileHandle file, std::span<char> into, std::size_t& count) {
  count = 0;
  while (context_.poll()) {
    const ssize_t got = ::read(at(file).descriptor.number(), into.data(), into.size());
    if (got >= 0) {
      count = static_cast<std::size_t>(got);
      read_ahead(at(file), count);
      break;
    }
    if (errno != EINTR) return context_.fail(Code::io_fault, at(file).path, ": cannot read: ", last_error());
  }
  return context_.status();
}

std::string DiskFiles::writable_destination(const std::string& path) {
  std::string destination = resolve_path(path);
  bool writable = !destination.empty() && ::access(directory_of(destination).c_str(), W_OK | X_OK) == 0;
  if (struct stat facts{}; writable && ::stat(destination.c_str(), &facts) != 0) {
    writable = errno == ENOENT;
  } else if (writable) {
    errno = EISDIR;
    writable = !S_ISDIR(facts.st_mode) && ::access(destination.c_str(), W_OK) == 0;
  }
  if (writable) return destination;
  (void)cannot_write(path);
  return {};
}

Status DiskFiles::check_writable(const std::string& path) {
  if (!is_stream(path)) writable_destination(path);
  return context_.status();
}

Status DiskFiles::expect_output(ExpectedOutput output) {
  std::string destination = is_stream(output.path) ? "" : writable_destination(output.path);
  RF_TRY(context_.status());
  return guard_.add(std::move(output), std::move(destination));
}

Status DiskFiles::expect_input(const std::string& path, bool of_mesh) {
  return guard_.check_input(path, identity_of_input(path), of_mesh);
}

Status DiskFiles::create(std::string_view path, FileHandle& file) {
  RF_TRY(context_.status());
  const std::string name(path);
  if (is_stream(name)) return open_stream(name, file);
  // A format's companion files must not appear beside a device or standard output.
  if (const std::string* stream = guard_.stream_beside(name)) {
    if (*stream == kNullDevice) return open_stream(*stream, file);
    return context_.fail(Code::bad_input, *stream, ": this format has several files; name a regular file");
  }
  return create_sibling(name, file);
}

Status DiskFiles::open_stream(const std::string& path, FileHandle& file) {
  Descriptor descriptor = is_standard_output(path) ? copy_of(STDOUT_FILENO) : open_descriptor(path, O_WRONLY);
  if (!descriptor.valid()) return cannot_write(path);
  file = keep({std::move(descriptor), path});
  return context_.status();
}

Status DiskFiles::create_sibling(const std::string& path, FileHandle& file) {
  const std::string destination = writable_destination(path);
  RF_TRY(context_.status());
  if (std::ranges::count(replacements_, destination, &Replacement::destination) != 0)
    return guard_.named_twice(path);
  struct stat old {};
  const bool replaces = ::stat(destination.c_str(), &old) == 0;
  const ExpectedOutput* expected = guard_.find(destination);
  if (replaces && expected == nullptr && !guard_.empty()) {
    return context_.fail(
        Code::bad_input, path,
        ": this file exists, and may be an input; remove it, or give the output another path");
  }
  for (int attempt = 0;; ++attempt) {
    std::string sibling = sibling_of(destination, attempt);
    Descriptor descriptor = open_descriptor(sibling, O_WRONLY | O_CREAT | O_EXCL, replaces ? 0600 : 0666);
    if (!descriptor.valid() && errno == EEXIST) continue;
    if (!descriptor.valid()) return cannot_write(path);
    if (replaces) copy_access(old, descriptor);
    replacements_.push_back({std::move(sibling), destination,
                             expected != nullptr ? expected->role : OutputRole::side_file,
                             expected != nullptr && !expected->counterpart.empty()});
    file = keep({std::move(descriptor), path, true});
    return context_.status();
  }
}

// The disk then works while the job does, and leaves little for the sync at the end. Any fault shows there.
void DiskFiles::start_writeback(OpenFile& file, std::size_t added_bytes) const {
  const off_t step = off_t{cache_is_tiny_ ? 1 : 4} << 20;
  const off_t before = file.position / step;
  file.position += static_cast<off_t>(added_bytes);
  const off_t now = file.position / step;
  if (!file.needs_sync || now == before) return;
  if (cache_is_tiny_ && before != 0)
    drop_from_cache(file.descriptor, 0, static_cast<std::uint64_t>(before * step));
  ::sync_file_range(file.descriptor.number(), before * step, (now - before) * step, SYNC_FILE_RANGE_WRITE);
}

Status DiskFiles::write(FileHandle file, std::string_view bytes) {
  while (!bytes.empty() && context_.poll()) {
    const ssize_t count = ::write(at(file).descriptor.number(), bytes.data(), bytes.size());
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return cannot_write(at(file).path);
    bytes.remove_prefix(static_cast<std::size_t>(count));
    start_writeback(at(file), static_cast<std::size_t>(count));
  }
  return context_.status();
}

Status DiskFiles::close(FileHandle file) {
  OpenFile closing = std::exchange(at(file), {});
  if (closing.needs_sync && context_.ok() && !(sync_file(closing.descriptor) && closing.descriptor.close())) {
    return cannot_write(closing.path);
  }
  return context_.status();
}

// Once some files of the input are replaced, only the finished siblings can make it a mesh again.
Status DiskFiles::fail_to_place(const std::string& path, bool input_is_mixed, const std::string& placed) {
  const char* cause = last_error();
  std::string kept;
  if (input_is_mixed) {
    for (const Replacement& replacement : std::exchange(replacements_, {})) {
      kept.append(kept.empty() ? "; to complete the mesh, rename " : ", ")
          .append(name_of(replacement.sibling) + " to " + name_of(replacement.destination));
    }
  }
  return context_.fail(Code::io_fault, path, ": cannot write: ", cause, placed, kept);
}

Status DiskFiles::commit() {
  for (std::size_t slot = 0; slot < open_.size(); ++slot) (void)close(static_cast<FileHandle>(slot));
  if (!context_.poll()) return context_.status();
  std::ranges::sort(replacements_, std::greater(), &Replacement::role);
  std::vector<std::string> unsynced;
  std::string placed;
  for (bool input_is_mixed = false; !replacements_.empty(); replacements_.pop_back()) {
    const Replacement& next = replacements_.back();
    // The keys must outlast a power cut before the old numbering is given up.
    if (next.in_place && !input_is_mixed && !sync_directories(unsynced))
      return fail_to_place(unsynced.back(), false, placed);
    if (retried([&] { return std::rename(next.sibling.c_str(), next.destination.c_str()); }) != 0)
      return fail_to_place(std::string(next.destination), input_is_mixed, placed);
    input_is_mixed = input_is_mixed || next.in_place;
    placed.append(placed.empty() ? "; new and already in place: " : ", ").append(name_of(next.destination));
    std::string directory = directory_of(next.destination);
    if (std::ranges::count(unsynced, directory) == 0) unsynced.push_back(std::move(directory));
  }
  if (sync_directories(unsynced)) return context_.status();
  return context_.fail(Code::io_fault, unsynced.back(),
                       ": the output is in place, but may not survive a power cut: ", last_error());
}

FileHandle DiskFiles::keep(OpenFile file) {
  auto slot = std::ranges::find_if(open_, [](const OpenFile& other) { return !other.descriptor.valid(); });
  if (slot == open_.end()) slot = open_.emplace(slot);
  *slot = std::move(file);
  return static_cast<FileHandle>(slot - open_.begin());
}

Status DiskFiles::cannot_write(std::string_view path) {
  return context_.fail(Code::io_fault, path, ": cannot write: ", last_error());
}

}  // namespace rf
