#include "host/os/os.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>

namespace rf {
namespace {

// By `descriptor` unless it is negative.
std::optional<FileIdentity> identity(int descriptor, const char* path) {
  struct stat facts {};
  if (retried([&] { return descriptor >= 0 ? ::fstat(descriptor, &facts) : ::stat(path, &facts); }) != 0 ||
      !(S_ISREG(facts.st_mode) || S_ISFIFO(facts.st_mode))) {
    return std::nullopt;
  }
  return FileIdentity{facts.st_dev, facts.st_ino};
}

}  // namespace

bool Descriptor::close() { return !valid() || ::close(std::exchange(number_, -1)) == 0; }

const char* last_error() { return std::strerror(errno); }

std::string head_of(const std::string& path) {
  const Descriptor file(retried([&] { return ::open(path.c_str(), O_RDONLY | O_CLOEXEC); }));
  std::array<char, 4096> text{};
  const ssize_t count =
      file.valid() ? retried([&] { return ::read(file.number(), text.data(), text.size()); }) : 0;
  return {text.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

std::string directory_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "." : path.substr(0, slash == 0 ? 1 : slash);
}

std::string name_of(const std::string& path) { return path.substr(path.rfind('/') + 1); }

std::string resolve_path(std::string path) {
  constexpr int kMostLinks = 40;
  std::array<char, PATH_MAX> text{};
  for (int links = 0; links < kMostLinks; ++links) {
    if (::realpath(directory_of(path).c_str(), text.data()) == nullptr) return {};
    std::string directory = text.data();
    if (!directory.ends_with('/')) directory += '/';
    path = directory + name_of(path);
    const ssize_t length = ::readlink(path.c_str(), text.data(), text.size());
    if (length <= 0) return path;
    path = text[0] == '/' ? std::string() : directory;
    path.append(text.data(), static_cast<std::size_t>(length));
  }
  errno = ELOOP;
  return {};
}

bool is_standard_input(std::string_view path) { return path == "-" || path == "/dev/stdin"; }
bool is_standard_output(std::string_view path) { return path == "-" || path == "/dev/stdout"; }

bool is_stream(const std::string& path) {
  if (is_standard_input(path) || is_standard_output(path)) return true;
  struct stat facts {};
  return ::stat(path.c_str(), &facts) == 0 && !S_ISREG(facts.st_mode) && !S_ISDIR(facts.st_mode);
}

std::optional<FileIdentity> identity_of(const Descriptor& file) { return identity(file.number(), ""); }

std::optional<FileIdentity> identity_of_input(const std::string& path) {
  return identity(is_standard_input(path) ? STDIN_FILENO : -1, path.c_str());
}

std::optional<FileIdentity> identity_of_output(const std::string& path) {
  return identity(is_standard_output(path) ? STDOUT_FILENO : -1, path.c_str());
}

bool has_other_links(const std::string& path) {
  struct stat facts {};
  return ::stat(path.c_str(), &facts) == 0 && facts.st_nlink > 1;
}

}  // namespace rf
