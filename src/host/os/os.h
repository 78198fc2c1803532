#pragma once

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace rf {

// Owns a file descriptor; negative means none.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() { (void)close(); }

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool valid() const { return number_ >= 0; }
  // False, with errno set, if the system reports a delayed write fault.
  [[nodiscard]] bool close();

 private:
  int number_ = -1;
};

// The text of errno.
const char* last_error();

// Makes a system call again for as long as a signal interrupts it and `go_on()` is true.
template <class Call, class GoOn>
auto retried(Call call, GoOn go_on) {
  for (;;) {
    const auto result = call();
    if (result >= 0 || errno != EINTR || !go_on()) return result;
  }
}
template <class Call>
auto retried(Call call) {
  return retried(call, [] { return true; });
}

// What a thread raises by its own fault. It cannot go on, and if it blocks the signal no handler runs.
inline constexpr std::array kCrashSignals{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP};

// The start of a small file such as those in /proc; empty if it cannot be read.
std::string head_of(const std::string& path);

// "." for a bare name.
std::string directory_of(const std::string& path);
std::string name_of(const std::string& path);

// The absolute path that writing to `path` would reach, through any symbolic links; the file need not
// exist. Empty, with errno set, if its directory does not.
std::string resolve_path(std::string path);

constexpr const char* kNullDevice = "/dev/null";

// "-" is both.
bool is_standard_input(std::string_view path);
bool is_standard_output(std::string_view path);
// Whether `path` is one of those, or a device, pipe or socket: something not to be read twice or replaced.
bool is_stream(const std::string& path);

// The same for every name and link of a file.
struct FileIdentity {
  std::uint64_t device = 0;
  std::uint64_t inode = 0;

  bool operator==(const FileIdentity&) const = default;
};

// Only regular files and pipes have one. A terminal, a socket or /dev/null can serve several purposes at
// once.
std::optional<FileIdentity> identity_of(const Descriptor& file);
// These see through standard input and output, to what they are redirected to.
std::optional<FileIdentity> identity_of_input(const std::string& path);
std::optional<FileIdentity> identity_of_output(const std::string& path);
bool has_other_links(const std::string& path);

}  // namespace rf
