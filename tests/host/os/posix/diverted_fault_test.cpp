// The calls of POSIX as the plan of system_faults.h has them, and the faults that only POSIX knows.

#include <fcntl.h>
#include <sys/uio.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>

#include "host/system_faults.h"

using rf::test::allowed;
using rf::test::Call;
using rf::test::strikes;

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" {
decltype(open64) __real_open64;
decltype(mkostemp64) __real_mkostemp64;
decltype(read) __real_read;
decltype(write) __real_write;
decltype(fsync) __real_fsync;
decltype(close) __real_close;
decltype(rename) __real_rename;
decltype(pread64) __real_pread64;
decltype(pwrite64) __real_pwrite64;

int __wrap_open(const char* path, int flags, ...) {
  if ((flags & O_CREAT) == 0 && (flags & O_TMPFILE) != O_TMPFILE)
    return strikes(Call::open) ? -1 : __real_open64(path, flags);
  std::va_list rest;
  va_start(rest, flags);
  const mode_t mode = va_arg(rest, mode_t);
  va_end(rest);
  return strikes((flags & O_CREAT) != 0 ? Call::create : Call::scratch_create)
             ? -1
             : __real_open64(path, flags, mode);
}
int __wrap_mkostemp(char* pattern, int flags) {
  return strikes(Call::scratch_create) ? -1 : __real_mkostemp64(pattern, flags);
}
ssize_t __wrap_read(int file, void* into, size_t count) {
  return strikes(Call::read) ? -1 : __real_read(file, into, allowed(Call::read, count));
}
// Writes are always cut somewhat short, so that a fault also strikes in the middle of a buffer.
ssize_t __wrap_write(int file, const void* bytes, size_t count) {
  return strikes(Call::write) ? -1
                              : __real_write(file, bytes, allowed(Call::write, std::min<size_t>(count, 200)));
}
int __wrap_fsync(int file) { return strikes(Call::sync) ? -1 : __real_fsync(file); }
// Only the closing of an output can lose data.
int __wrap_close(int file) {
  const bool output = (fcntl(file, F_GETFL) & O_ACCMODE) == O_WRONLY;
  const int result = __real_close(file);
  return output && strikes(Call::close) ? -1 : result;
}
int __wrap_rename(const char* from, const char* to) {
  return strikes(Call::rename) ? -1 : __real_rename(from, to);
}
ssize_t __wrap_pread(int file, void* into, size_t count, off_t offset) {
  return strikes(Call::scratch_read) ? -1
                                     : __real_pread64(file, into, allowed(Call::scratch_read, count), offset);
}
// The cache never has the bytes, so that each read goes on to `pread`.
ssize_t __wrap_preadv2(int /*file*/, const iovec* /*parts*/, int /*count*/, off_t /*offset*/, int /*flags*/) {
  errno = EAGAIN;
  return -1;
}
ssize_t __wrap_pwrite(int file, const void* bytes, size_t count, off_t offset) {
  return strikes(Call::scratch_write)
             ? -1
             : __real_pwrite64(file, bytes, allowed(Call::scratch_write, count), offset);
}

// The names that _FILE_OFFSET_BITS=64 gives the same calls.
[[gnu::alias("__wrap_open")]] int __wrap_open64(const char*, int, ...);
[[gnu::alias("__wrap_mkostemp")]] int __wrap_mkostemp64(char*, int);
[[gnu::alias("__wrap_pread")]] ssize_t __wrap_pread64(int, void*, size_t, off_t);
[[gnu::alias("__wrap_preadv2")]] ssize_t __wrap_preadv64v2(int, const iovec*, int, off_t, int);
[[gnu::alias("__wrap_pwrite")]] ssize_t __wrap_pwrite64(int, const void*, size_t, off_t);
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

namespace rf::test {

int disk_fault() { return EIO; }
void set_last_error(int error) { errno = error; }
std::ptrdiff_t open_descriptors() {
  return std::distance(std::filesystem::directory_iterator("/dev/fd"), {});
}

namespace {

class Interruptions : public SystemFaults {};

TEST_P(Interruptions, ByASignalChangeNothing) {
  const Outcome sound = run({});
  for (std::size_t spared = 0; !HasFailure(); ++spared) {
    const Outcome outcome = run({GetParam(), spared, EINTR});
    EXPECT_TRUE(outcome.code == Code::ok && outcome.outputs == sound.outputs) << spared << outcome.message;
    if (outcome.struck) continue;
    EXPECT_GE(spared, kOutputs.size());
    return;
  }
}

INSTANTIATE_TEST_SUITE_P(Host, Interruptions,
                         testing::Values(Call::open, Call::create, Call::read, Call::write, Call::sync,
                                         Call::rename, Call::scratch_read, Call::scratch_write));

}  // namespace
}  // namespace rf::test
