#include "host/posix_files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>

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
bool sync_file(const Descriptor& file) { return ::fsync(file.number()) == 0 || errno == EINVAL; }

bool sync_directory(const std::string& path) {
  const Descriptor directory(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  return directory.valid() ? sync_file(directory) : errno == EACCES;
}

// As far as the system allows: only root may give a file away, and some file systems have no modes.
void copy_access(const struct stat& from, const Descriptor& to) {
  [[maybe_unused]] const bool owned = ::fchown(to.number(), from.st_uid, from.st_gid) == 0 ||
                                      ::fchown(to.number(), static_cast<uid_t>(-1), from.st_gid) == 0;
  ::fchmod(to.number(), from.st_mode & 0777);
}

}  // namespace

PosixFiles::~PosixFiles() {
  for (const Replacement& replacement : replacements_) ::unlink(replacement.sibling.c_str());
}

bool PosixFiles::exists(std::string_view path) { return ::access(std::string(path).c_str(), F_OK) == 0; }

Status PosixFiles::open(std::string_view path, FileHandle& file) {
  std::string name(path);
  Descriptor descriptor = is_standard_input(path)
                              ? copy_of(STDIN_FILENO)
                              : Descriptor(::open(name.c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC));
  struct stat facts {};
  if (!descriptor.valid() || ::fstat(descriptor.number(), &facts) != 0) {
    return context_.fail(Code::bad_input, path, ": cannot open: ", last_error());
  }
  if (S_ISDIR(facts.st_mode)) return context_.fail(Code::bad_input, path, ": is a directory, not a file");
  // A device may never end, and would fill the scratch.
  if ((S_ISCHR(facts.st_mode) || S_ISBLK(facts.st_mode)) && ::isatty(descriptor.number()) == 0)
    return context_.fail(Code::bad_input, path, ": is a device, not a file or pipe");
  file = keep({std::move(descriptor), std::move(name)});
  return context_.status();
}

Status PosixFiles::read(FileHandle file, std::span<char> into, std::size_t& count) {
  count = 0;
  while (context_.poll()) {
    const ssize_t got = ::read(at(file).descriptor.number(), into.data(), into.size());
    if (got >= 0) {
      count = static_cast<std::size_t>(got);
      break;
    }
    if (errno != EINTR) return context_.fail(Code::io_fault, at(file).path, ": cannot read: ", last_error());
  }
  return context_.status();
}

std::string PosixFiles::writable_destination(const std::string& path) {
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

Status PosixFiles::expect_output(const std::string& path) {
  if (is_stream(path)) {
    if (is_standard_output(path) && std::ranges::any_of(expected_streams_, is_standard_output))
      return named_twice(path);
    expected_streams_.push_back(path);
    return context_.status();
  }
  std::string destination = writable_destination(path);
  if (std::ranges::count(expected_destinations_, destination) != 0) return named_twice(path);
  expected_destinations_.push_back(std::move(destination));
  return context_.status();
}

Status PosixFiles::create(std::string_view path, FileHandle& file) {
  RF_TRY(context_.status());
  const std::string name(path);
  if (is_stream(name)) return open_stream(name, file);
  // A format's companion files must not appear beside a device or standard output.
  for (const std::string& stream : expected_streams_) {
    if (!name.starts_with(stream + '.') || !(stream == "-" || stream.starts_with("/dev/"))) continue;
    if (stream == kNullDevice) return open_stream(stream, file);
    return context_.fail(Code::bad_input, stream, ": this format has several files; name a regular file");
  }
  return create_sibling(name, file);
}

Status PosixFiles::open_stream(const std::string& path, FileHandle& file) {
  Descriptor descriptor = is_standard_output(path)
                              ? copy_of(STDOUT_FILENO)
                              : Descriptor(::open(path.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC));
  if (!descriptor.valid()) return cannot_write(path);
  file = keep({std::move(descriptor), path});
  return context_.status();
}

Status PosixFiles::create_sibling(const std::string& path, FileHandle& file) {
  const std::string destination = writable_destination(path);
  RF_TRY(context_.status());
  if (std::ranges::count(replacements_, destination, &Replacement::destination) != 0)
    return named_twice(path);
  struct stat old {};
  const bool replaces = ::stat(destination.c_str(), &old) == 0;
  for (int attempt = 0;; ++attempt) {
    std::string sibling = sibling_of(destination, attempt);
    Descriptor descriptor(
        ::open(sibling.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666));
    if (!descriptor.valid() && errno == EEXIST) continue;
    if (!descriptor.valid()) return cannot_write(path);
    if (replaces) copy_access(old, descriptor);
    replacements_.push_back({std::move(sibling), destination});
    file = keep({std::move(descriptor), path, true});
    return context_.status();
  }
}

// The disk then works while the job does, and leaves little for the sync at the end. Any fault shows there.
void PosixFiles::start_writeback(OpenFile& file, std::size_t added_bytes) {
  constexpr off_t kStep = off_t{4} << 20;
  const off_t before = file.written / kStep;
  file.written += static_cast<off_t>(added_bytes);
  if (const off_t now = file.written / kStep; file.needs_sync && now != before)
    ::sync_file_range(file.descriptor.number(), before * kStep, (now - before) * kStep,
                      SYNC_FILE_RANGE_WRITE);
}

Status PosixFiles::write(FileHandle file, std::string_view bytes) {
  while (!bytes.empty() && context_.poll()) {
    const ssize_t count = ::write(at(file).descriptor.number(), bytes.data(), bytes.size());
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return cannot_write(at(file).path);
    bytes.remove_prefix(static_cast<std::size_t>(count));
    start_writeback(at(file), static_cast<std::size_t>(count));
  }
  return context_.status();
}

Status PosixFiles::close(FileHandle file) {
  OpenFile closing = std::exchange(at(file), {});
  if (closing.needs_sync && context_.ok() && !(sync_file(closing.descriptor) && closing.descriptor.close())) {
    return cannot_write(closing.path);
  }
  return context_.status();
}

Status PosixFiles::commit() {
  for (std::size_t slot = 0; slot < open_.size(); ++slot) (void)close(static_cast<FileHandle>(slot));
  if (!context_.poll()) return context_.status();
  std::vector<std::string> directories;
  std::string placed;
  for (; !replacements_.empty(); replacements_.pop_back()) {
    const auto& [sibling, destination] = replacements_.back();
    if (std::rename(sibling.c_str(), destination.c_str()) != 0) {
      return context_.fail(Code::io_fault, destination, ": cannot write: ", last_error(), placed);
    }
    placed.append(placed.empty() ? "; new and already in place: " : ", ").append(name_of(destination));
    std::string directory = directory_of(destination);
    if (std::ranges::count(directories, directory) == 0) directories.push_back(std::move(directory));
  }
  for (const std::string& directory : directories) {
    if (sync_directory(directory)) continue;
    return context_.fail(Code::io_fault, directory,
                         ": the output is in place, but may not survive a power cut: ", last_error());
  }
  return context_.status();
}

FileHandle PosixFiles::keep(OpenFile file) {
  auto slot = std::ranges::find_if(open_, [](const OpenFile& other) { return !other.descriptor.valid(); });
  if (slot == open_.end()) slot = open_.emplace(slot);
  *slot = std::move(file);
  return static_cast<FileHandle>(slot - open_.begin());
}

Status PosixFiles::cannot_write(std::string_view path) {
  return context_.fail(Code::io_fault, path, ": cannot write: ", last_error());
}

Status PosixFiles::named_twice(std::string_view path) {
  return context_.fail(Code::bad_input, path, ": two outputs have this path; give each its own");
}

}  // namespace rf
