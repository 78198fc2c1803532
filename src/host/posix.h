#pragma once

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

}  // namespace rf
