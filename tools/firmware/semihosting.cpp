#include "semihosting.h"

#include <array>
#include <cstring>
#include <limits>

#include "device.h"

namespace rf {
namespace {

enum class Operation : std::uint8_t {
  open = 0x01,
  close = 0x02,
  print = 0x04,
  write = 0x05,
  read = 0x06,
  seek = 0x0A,
  remove = 0x0E,
  rename = 0x0F,
  command_line = 0x15,
  exit_with_status = 0x20,
};

// The codes of fopen's "rb" and "w+b".
constexpr int kReadMode = 1;
constexpr int kCreateMode = 7;
constexpr int kApplicationExit = 0x20026;

int trap(Operation operation, const void* argument) {
  register int result asm("r0") = static_cast<int>(operation);
  register const void* block asm("r1") = argument;
  asm volatile("bkpt 0xAB" : "+r"(result) : "r"(block) : "memory");
  return result;
}

std::uintptr_t word_of(auto value) { return static_cast<std::uintptr_t>(value); }
std::uintptr_t word_of(auto* pointer) { return reinterpret_cast<std::uintptr_t>(pointer); }

int call(Operation operation, auto... arguments) {
  std::array block{word_of(arguments)...};
  return trap(operation, block.data());
}

}  // namespace

namespace semihosting {

bool command_line(std::span<char> text) {
  return call(Operation::command_line, text.data(), text.size()) == 0;
}

void exit(Code code) {
  for (;;) call(Operation::exit_with_status, kApplicationExit, code);
}

}  // namespace semihosting

namespace device {

FileHandle open(const char* path, Mode mode) {
  return FileHandle{
      call(Operation::open, path, mode == Mode::read ? kReadMode : kCreateMode, std::strlen(path))};
}

// Reading and writing return the bytes that were not moved.
std::optional<std::size_t> read(FileHandle file, std::span<std::byte> into) {
  const auto left = static_cast<std::size_t>(call(Operation::read, file, into.data(), into.size()));
  if (left > into.size()) return std::nullopt;
  return into.size() - left;
}

bool write(FileHandle file, std::span<const std::byte> bytes) {
  return call(Operation::write, file, bytes.data(), bytes.size()) == 0;
}

bool seek(FileHandle file, std::uint64_t offset) {
  return offset <= std::numeric_limits<std::int32_t>::max() && call(Operation::seek, file, offset) == 0;
}

bool close(FileHandle file) { return call(Operation::close, file) == 0; }

bool rename(const char* from, const char* to) {
  return call(Operation::rename, from, std::strlen(from), to, std::strlen(to)) == 0;
}

void remove(const char* path) { call(Operation::remove, path, std::strlen(path)); }
void print(const char* text) { trap(Operation::print, text); }

}  // namespace device
}  // namespace rf
