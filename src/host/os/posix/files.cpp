// Paths, files and directories in POSIX.

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "host/os/posix/posix.h"

namespace rf::os {
namespace {

static_assert(sizeof(off_t) == 8, "compile with _FILE_OFFSET_BITS=64");

FileKind kind_of(mode_t mode) {
  if (S_ISREG(mode)) return FileKind::regular;
  if (S_ISDIR(mode)) return FileKind::directory;
  if (S_ISFIFO(mode)) return FileKind::pipe;
  if (S_ISCHR(mode)) return FileKind::character_device;
  return S_ISBLK(mode) ? FileKind::block_device : FileKind::socket;
}

template <class Stat>
std::optional<FileFacts> facts_from(Stat call) {
  struct stat facts {};
  if (retried([&] { return call(facts); }) != 0) return std::nullopt;
  return FileFacts{kind_of(facts.st_mode),
                   {static_cast<std::uint64_t>(facts.st_dev), facts.st_ino},
                   static_cast<std::uint64_t>(facts.st_size),
                   facts.st_nlink};
}

int open_handle(const std::string& path, int flags, Context* job = nullptr, mode_t mode = 0) {
  return retried([&] { return ::open(path.c_str(), flags | O_NOCTTY | O_CLOEXEC, mode); }, job);
}

// As far as the system allows: only root may give a file away, and some file systems have no modes.
void copy_access(const struct stat& from, int to) {
  [[maybe_unused]] const bool owned =
      ::fchown(to, from.st_uid, from.st_gid) == 0 || ::fchown(to, static_cast<uid_t>(-1), from.st_gid) == 0;
  ::fchmod(to, from.st_mode & 0777);
}

std::optional<std::size_t> count_of(ssize_t result) {
  return result >= 0 ? std::optional(static_cast<std::size_t>(result)) : std::nullopt;
}

// Repeats `pread` or `pwrite` until all the bytes have moved.
template <class Transfer, class Byte>
IoFault transfer_all(Transfer transfer, int handle, std::uint64_t offset, std::span<Byte> bytes,
                     IoFault if_none_move) {
  while (!bytes.empty()) {
    const ssize_t count =
        retried([&] { return transfer(handle, bytes.data(), bytes.size(), static_cast<off_t>(offset)); });
    if (count <= 0) return count < 0 ? last_error() : if_none_move;
    offset += static_cast<std::size_t>(count);
    bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  return nullptr;
}

// An entry of /dev/fd, /proc/PID/fd or /proc/PID/task/TID/fd.
struct Descriptor {
  int number = 0;
  bool is_own = true;
};

std::optional<Descriptor> descriptor_behind(const std::string& path) {
  if (path == "-" || path == "/dev/stdout") return Descriptor{STDOUT_FILENO};
  for (const std::string& step : link_chain(path)) {
    const std::string directory = directory_of(step);
    const bool of_process = directory.starts_with("/proc/") && directory.ends_with("/fd");
    if (!of_process && directory != "/dev/fd") continue;
    const std::string name = name_of(step);
    int number = 0;
    const auto [end, fault] = std::from_chars(name.data(), name.data() + name.size(), number);
    if (fault != std::errc() || end != name.data() + name.size()) return std::nullopt;
    return Descriptor{number, !of_process || directory.starts_with(resolve_path("/proc/self") + '/')};
  }
  return std::nullopt;
}

bool is_open_to_write(int handle) {
  const int flags = ::fcntl(handle, F_GETFL);
  errno = EBADF;
  return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

// A copy shares its position with the original, so that what either writes later comes after.
File copy_to_append(int handle) {
  if (struct stat facts{}; ::fstat(handle, &facts) == 0 && S_ISREG(facts.st_mode))
    ::lseek(handle, 0, SEEK_END);
  return File(::fcntl(handle, F_DUPFD_CLOEXEC, 0));
}

}  // namespace

const char* last_error() { return std::strerror(errno); }
bool name_was_taken() { return errno == EEXIST; }

std::string portable_path(std::string_view path) { return std::string(path); }
bool same_path(std::string_view one, std::string_view other) { return one == other; }

constexpr std::string_view kNullDevice = "/dev/null";

bool is_standard_input(std::string_view path) { return path == "-" || path == "/dev/stdin"; }

bool is_standard_output(std::string_view path) {
  const std::optional<Descriptor> descriptor = descriptor_behind(std::string(path));
  return descriptor && descriptor->is_own && descriptor->number == STDOUT_FILENO;
}

bool names_open_file(const std::string& path) { return descriptor_behind(path).has_value(); }
bool is_among_devices(std::string_view path) {
  return path.starts_with("/dev/") || path.starts_with("/proc/");
}

std::string directory_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "." : path.substr(0, slash == 0 ? 1 : slash);
}

std::string name_of(const std::string& path) { return path.substr(path.rfind('/') + 1); }

std::vector<std::string> link_chain(std::string path) {
  constexpr std::size_t kMostLinks = 40;
  std::vector<std::string> chain;
  std::array<char, PATH_MAX> text{};
  while (chain.size() < kMostLinks && ::realpath(directory_of(path).c_str(), text.data()) != nullptr) {
    std::string directory = text.data();
    if (!directory.ends_with('/')) directory += '/';
    chain.push_back(directory + name_of(path));
    const ssize_t length = ::readlink(chain.back().c_str(), text.data(), text.size());
    if (length <= 0) return chain;
    path = text[0] == '/' ? std::string() : directory;
    path.append(text.data(), static_cast<std::size_t>(length));
  }
  if (chain.size() == kMostLinks) errno = ELOOP;
  chain.emplace_back();
  return chain;
}

std::string resolve_path(std::string path) { return link_chain(std::move(path)).back(); }

// Unlike /var/tmp, /tmp is often held in RAM.
std::string temporary_directory() {
  const std::string chosen = environment_variable("TMPDIR");
  return chosen.empty() ? "/var/tmp" : chosen;
}

File File::copy_of(StandardStream stream) { return File(::fcntl(raw(stream), F_DUPFD_CLOEXEC, 0)); }
File File::open_to_read(const std::string& path, Context& job) {
  return File(open_handle(path, O_RDONLY, &job));
}
File File::open_to_write(const std::string& path, Context& job) {
  const std::optional<Descriptor> descriptor = descriptor_behind(path);
  if (descriptor && descriptor->is_own) return copy_to_append(descriptor->number);
  return File(open_handle(path, descriptor ? O_WRONLY | O_APPEND : O_WRONLY, &job));
}

File File::create_like(const std::string& path, const std::string& model) {
  struct stat old {};
  const bool has_model = ::stat(model.c_str(), &old) == 0 && S_ISREG(old.st_mode);
  const int handle = open_handle(path, O_WRONLY | O_CREAT | O_EXCL, nullptr, has_model ? 0600 : 0666);
  if (handle >= 0 && has_model) copy_access(old, handle);
  return File(handle);
}

File create_and_unlink(const std::string& directory) {
  std::string path;
  File file(retried([&] {
    path = directory + "/refront-scratch-XXXXXX";
    return ::mkostemp(path.data(), O_CLOEXEC);
  }));
  if (file.valid()) remove_file(path);
  return file;
}

std::optional<FileFacts> File::facts() const {
  return facts_from([&](struct stat& facts) { return ::fstat(handle_, &facts); });
}

bool File::is_terminal() const { return ::isatty(handle_) != 0; }

std::optional<std::size_t> File::read(std::span<char> into, Context& job) const {
  return count_of(retried([&] { return ::read(handle_, into.data(), into.size()); }, &job));
}

std::optional<std::size_t> File::write(std::string_view bytes, Context& job) const {
  return count_of(retried([&] { return ::write(handle_, bytes.data(), bytes.size()); }, &job));
}

bool File::seek(std::uint64_t offset) const {
  return ::lseek(handle_, static_cast<off_t>(offset), SEEK_SET) >= 0;
}

IoFault File::read_at(std::uint64_t offset, std::span<std::byte> into) const {
  return transfer_all(::pread, handle_, offset, into, "the file ends early");
}

IoFault File::write_at(std::uint64_t offset, std::span<const std::byte> bytes) const {
  return transfer_all(::pwrite, handle_, offset, bytes, "nothing was written");
}

// Some file systems cannot sync.
bool File::sync() const {
  return retried([&] { return ::fsync(handle_); }) == 0 || errno == EINVAL;
}

bool File::close() { return !valid() || ::close(std::exchange(handle_, -1)) == 0; }

std::optional<FileFacts> facts_of(const std::string& path) {
  return facts_from([&](struct stat& facts) { return ::stat(path.c_str(), &facts); });
}

void for_each_name_in(const std::string& directory, const std::function<void(std::string_view)>& visit) {
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(::opendir(directory.c_str()), ::closedir);
  if (listing == nullptr) return;
  while (const dirent* entry = ::readdir(listing.get())) visit(entry->d_name);
}

bool can_write(const std::string& destination) {
  if (::access(directory_of(destination).c_str(), W_OK | X_OK) != 0) return false;
  if (struct stat own{}; ::lstat(destination.c_str(), &own) == 0 && S_ISLNK(own.st_mode)) return true;
  const std::optional<FileFacts> old = facts_of(destination);
  if (!old) return errno == ENOENT;
  errno = EISDIR;
  return old->kind != FileKind::directory && ::access(destination.c_str(), W_OK) == 0;
}

bool can_write_open_file(const std::string& path) {
  const std::optional<Descriptor> descriptor = descriptor_behind(path);
  return descriptor && descriptor->is_own ? is_open_to_write(descriptor->number)
                                          : ::access(path.c_str(), W_OK) == 0;
}

bool rename_file(const std::string& from, const std::string& to) {
  return retried([&] { return std::rename(from.c_str(), to.c_str()); }) == 0;
}

void remove_file(const std::string& path) { ::unlink(path.c_str()); }

// A directory may be writable but not readable.
bool sync_directory(const std::string& path) {
  const File directory(open_handle(path, O_RDONLY | O_DIRECTORY));
  return directory.valid() ? directory.sync() : errno == EACCES;
}

}  // namespace rf::os
