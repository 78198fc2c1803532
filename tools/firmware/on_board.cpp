// The record job on a bare board.

#include <string_view>

#include "board.h"
#include "device.h"
#include "job.h"

namespace rf::device {

FileHandle open(const char* path, Mode mode) { return FileHandle{board_open(path, mode == Mode::create)}; }

std::optional<std::size_t> read(FileHandle file, std::span<std::byte> into) {
  const std::int32_t count = board_read(static_cast<int>(file), into.data(), into.size());
  if (count < 0) return std::nullopt;
  return static_cast<std::size_t>(count);
}

bool write(FileHandle file, std::span<const std::byte> bytes) {
  return board_write(static_cast<int>(file), bytes.data(), bytes.size());
}

bool seek(FileHandle file, std::uint64_t offset) { return board_seek(static_cast<int>(file), offset); }
bool close(FileHandle file) { return board_close(static_cast<int>(file)); }
bool rename(const char* from, const char* to) { return board_rename(from, to); }
void remove(const char* path) { board_remove(path); }
void print(const char* text) { board_print(text); }

}  // namespace rf::device

int board_main(int count, char** arguments, void* memory, size_t bytes) {
  const bool sweeps = std::string_view(arguments[count - 1]) == "--sweep";
  if (count != (sweeps ? 6 : 5)) {
    board_print("Usage: refront-records INPUT OUTPUT NODE_KEY SCRATCH [--sweep]\n");
    return static_cast<int>(rf::Code::bad_input);
  }
  const rf::RecordJob job{arguments[1], arguments[2], arguments[3], arguments[4], 0, sweeps};
  return static_cast<int>(rf::run(job, {static_cast<std::byte*>(memory), bytes}));
}
