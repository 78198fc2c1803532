/* A Cortex-M from reset on, with its files by semihosting. */

#include <stdlib.h>
#include <string.h>

#include "board.h"

/* Placed by cortex_m.ld. */
extern char stack_limit[], stack_top[], data_image[], data_start[], data_end[], bss_end[];
extern char arena_start[], arena_end[];

enum Operation {
  kOpen = 0x01,
  kClose = 0x02,
  kPrint = 0x04,
  kWrite = 0x05,
  kRead = 0x06,
  kSeek = 0x0A,
  kRemove = 0x0E,
  kRename = 0x0F,
  kCommandLine = 0x15,
  kExitWithStatus = 0x20,
};
/* The codes of fopen's "rb" and "w+b". */
enum { kReadMode = 1, kCreateMode = 7 };
enum { kApplicationExit = 0x20026 };
enum Status { kBadUsage = 2, kOutOfMemory = 3, kFault = 4 };
/* A frame need not touch all of its bytes, so a stack that comes this near its limit counts as overflowed. */
enum { kPaint = 0x5A, kStackMargin = 512, kMostArguments = 8 };

static int trap(enum Operation operation, const void* argument) {
  register int result __asm__("r0") = (int)operation;
  register const void* block __asm__("r1") = argument;
  __asm__ volatile("bkpt 0xAB" : "+r"(result) : "r"(block) : "memory");
  return result;
}

static int call(enum Operation operation, uintptr_t first, uintptr_t second, uintptr_t third,
                uintptr_t fourth) {
  uintptr_t block[] = {first, second, third, fourth};
  return trap(operation, block);
}

int board_open(const char* path, bool create) {
  return call(kOpen, (uintptr_t)path, create ? kCreateMode : kReadMode, strlen(path), 0);
}

/* Reading and writing return the bytes that were not moved. */
int32_t board_read(int file, void* into, size_t size) {
  const size_t left = (size_t)call(kRead, (uintptr_t)file, (uintptr_t)into, size, 0);
  return left <= size ? (int32_t)(size - left) : -1;
}

bool board_write(int file, const void* bytes, size_t size) {
  return call(kWrite, (uintptr_t)file, (uintptr_t)bytes, size, 0) == 0;
}

bool board_seek(int file, uint64_t offset) {
  return offset <= INT32_MAX && call(kSeek, (uintptr_t)file, (uintptr_t)offset, 0, 0) == 0;
}

bool board_close(int file) { return call(kClose, (uintptr_t)file, 0, 0, 0) == 0; }

bool board_rename(const char* from, const char* to) {
  return call(kRename, (uintptr_t)from, strlen(from), (uintptr_t)to, strlen(to)) == 0;
}

void board_remove(const char* path) { call(kRemove, (uintptr_t)path, strlen(path), 0, 0); }

void board_print(const char* text) { trap(kPrint, text); }

void board_print_number(uint64_t number) {
  char digits[21] = "";
  char* first = digits + sizeof digits - 1;
  do {
    *--first = (char)('0' + number % 10);
  } while ((number /= 10) != 0);
  board_print(first);
}

__attribute__((noreturn)) static void stop(int status, const char* message) {
  board_print(message);
  for (;;) call(kExitWithStatus, kApplicationExit, (uintptr_t)status, 0, 0);
}

static void fault(void) { stop(kFault, "the processor faulted\n"); }

/* The C++ library calls this where it would throw. The C library's own needs signals and a heap. */
__attribute__((used)) void abort(void) { stop(kFault, "an internal check failed\n"); }

static void paint_stack(void) {
  char* in_use = NULL;
  __asm__ volatile("mov %0, sp" : "=r"(in_use));
  /* Volatile, or this would become a call to memset, which would paint over its own frame. */
  for (volatile char* at = stack_limit; at != in_use; ++at) *at = kPaint;
}

static void report_stack(void) {
  const volatile char* deepest = stack_limit;
  while (*deepest == kPaint) ++deepest;
  board_print("stack bytes: ");
  board_print_number((uintptr_t)stack_top - (uintptr_t)deepest);
  board_print(" of ");
  board_print_number((uintptr_t)stack_top - (uintptr_t)stack_limit);
  board_print("\n");
  if ((uintptr_t)deepest - (uintptr_t)stack_limit < kStackMargin)
    stop(kOutOfMemory, "the stack is too small\n");
}

static int run_command_line(void) {
  static char line[512];
  static char* arguments[kMostArguments];
  if (call(kCommandLine, (uintptr_t)line, sizeof line, 0, 0) != 0)
    stop(kBadUsage, "the command line is too long\n");
  int count = 0;
  for (char* word = line; word != NULL;) {
    if (count == kMostArguments) stop(kBadUsage, "there are too many arguments\n");
    arguments[count++] = word;
    word = strchr(word, ' ');
    if (word != NULL) *word++ = '\0';
  }
  return board_main(count, arguments, arena_start, (uintptr_t)arena_end - (uintptr_t)arena_start);
}

void reset(void) {
  memcpy(data_start, data_image, (uintptr_t)data_end - (uintptr_t)data_start);
  memset(data_end, 0, (uintptr_t)bss_end - (uintptr_t)data_end);
  paint_stack();
  const int status = run_command_line();
  report_stack();
  stop(status, "");
}

/* After the stack come reset, NMI and hard fault. Other faults escalate to the last, and no interrupt is
 * enabled. */
__attribute__((used, section(".vectors"))) static const struct {
  void* stack;
  void (*handlers[3])(void);
} kVectors = {stack_top, {reset, fault, fault}};
