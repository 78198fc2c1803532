// The record job as firmware for a Cortex-M, from reset on.

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <string_view>

#include "base/fixed_text.h"
#include "device.h"
#include "job.h"
#include "semihosting.h"

// Placed by cortex_m.ld.
extern "C" {
extern std::byte stack_limit[], stack_top[], data_image[], data_start[], data_end[], bss_end[];
extern std::byte arena_start[], arena_end[];
[[noreturn]] void reset();
}

namespace rf {
namespace {

constexpr std::byte kPaint{0xA5};
// A frame need not touch all of its bytes, so a stack that comes this near its limit counts as overflowed.
constexpr std::ptrdiff_t kStackMargin = 512;

[[noreturn]] void stop(Code code, const char* message) {
  device::print(message);
  semihosting::exit(code);
}

[[noreturn]] void fault() { stop(Code::io_fault, "refront: the processor faulted\n"); }

void paint_stack() {
  std::byte* in_use = nullptr;
  asm volatile("mov %0, sp" : "=r"(in_use));
  // Volatile, or this would become a call to memset, which would paint over its own frame.
  for (volatile std::byte* at = stack_limit; at != in_use; ++at) *at = kPaint;
}

void report_stack() {
  const std::byte* deepest =
      std::find_if(+stack_limit, +stack_top, [](std::byte at) { return at != kPaint; });
  device::print(
      Message().append("stack bytes: ", stack_top - deepest, " of ", stack_top - stack_limit, "\n").c_str());
  if (deepest - stack_limit < kStackMargin) stop(Code::over_budget, "refront: the stack is too small\n");
}

Code run_command_line() {
  static std::array<char, 512> line;
  if (!semihosting::command_line(line)) stop(Code::bad_input, "refront: the command line is too long\n");
  constexpr std::string_view kSweep = " --sweep";
  const bool sweeps = std::string_view(line.data()).ends_with(kSweep);
  char* const end = line.data() + std::strlen(line.data()) - (sweeps ? kSweep.size() : 0);
  *end = '\0';
  if (std::count(line.data(), end, ' ') != 4) {
    stop(Code::bad_input, "Usage: refront-records INPUT OUTPUT NODE_KEY SCRATCH [--sweep]\n");
  }
  char* word = line.data();
  const auto next_word = [&] {
    word = std::find(word, end, ' ');
    *word = '\0';
    return ++word;
  };
  // Braces evaluate from left to right. The first call passes over the program's name.
  return run({next_word(), next_word(), next_word(), next_word(), 0, sweeps}, {+arena_start, +arena_end});
}

struct Vectors {
  void* stack;
  // Reset, NMI and hard fault. Other faults escalate to the last, and no interrupt is enabled.
  std::array<void (*)(), 3> handlers;
};

[[gnu::used, gnu::section(".vectors")]] constexpr Vectors kVectors{stack_top, {reset, fault, fault}};

}  // namespace
}  // namespace rf

// The C++ library calls this where it would throw. The C library's own needs signals and a heap.
extern "C" void abort() { rf::stop(rf::Code::io_fault, "refront: an internal check failed\n"); }

void reset() {
  std::copy_n(data_image, data_end - data_start, data_start);
  std::fill(+data_end, +bss_end, std::byte{});
  rf::paint_stack();
  const rf::Code code = rf::run_command_line();
  rf::report_stack();
  rf::semihosting::exit(code);
}
