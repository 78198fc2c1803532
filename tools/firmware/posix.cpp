// The record job on any POSIX system.

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <charconv>
#include <cstdio>
#include <string_view>

#include "device.h"
#include "job.h"

static_assert(sizeof(off_t) == 8, "files over 4 GiB need -D_FILE_OFFSET_BITS=64");

namespace rf::device {

FileHandle open(const char* path, Mode mode) {
  return FileHandle{::open(path, mode == Mode::read ? O_RDONLY : O_RDWR | O_CREAT | O_TRUNC, 0666)};
}

std::optional<std::size_t> read(FileHandle file, std::span<std::byte> into) {
  const ssize_t count = ::read(static_cast<int>(file), into.data(), into.size());
  if (count < 0) return std::nullopt;
  return static_cast<std::size_t>(count);
}

bool write(FileHandle file, std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(static_cast<int>(file), bytes.data(), bytes.size());
    if (count <= 0) return false;
    bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  return true;
}

bool seek(FileHandle file, std::uint64_t offset) {
  return ::lseek(static_cast<int>(file), static_cast<off_t>(offset), SEEK_SET) >= 0;
}

bool close(FileHandle file) { return ::close(static_cast<int>(file)) == 0; }
bool rename(const char* from, const char* to) { return std::rename(from, to) == 0; }
void remove(const char* path) { ::unlink(path); }
void print(const char* text) {
  (void)write(FileHandle{STDERR_FILENO}, std::as_bytes(std::span(std::string_view(text))));
}

}  // namespace rf::device

namespace {

template <class Number>
bool parse(std::string_view text, Number& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size();
}

}  // namespace

int main(int argc, char** argv) {
  const bool sweeps = argc > 1 && std::string_view(argv[argc - 1]) == "--sweep";
  argc -= sweeps ? 1 : 0;
  std::size_t arena_bytes = 0;
  std::uint64_t scratch_start = 0;
  if (argc < 6 || argc > 7 || !parse(argv[1], arena_bytes) || (argc == 7 && !parse(argv[6], scratch_start))) {
    rf::device::print(
        "Usage: refront-records ARENA_BYTES INPUT OUTPUT NODE_KEY SCRATCH [SCRATCH_START] [--sweep]\n");
    return static_cast<int>(rf::Code::bad_input);
  }
  void* arena = mmap(nullptr, arena_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (arena == MAP_FAILED) {
    rf::device::print("refront: the system refuses an arena of that size\n");
    return static_cast<int>(rf::Code::over_budget);
  }
  const rf::RecordJob job{argv[2], argv[3], argv[4], argv[5], scratch_start, sweeps};
  return static_cast<int>(rf::run(job, {static_cast<std::byte*>(arena), arena_bytes}));
}
