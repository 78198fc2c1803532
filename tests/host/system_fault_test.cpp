// Fails, interrupts or cuts short the system calls of one kind, in a job with several outputs on real files.
// The linker sends the calls here (--wrap), so the product needs no seam.

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/uio.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdarg>

#include "host/directory.h"
#include "host/files/job_files.h"
#include "host/files/staged_files.h"
#include "host/tiered_scratch.h"
#include "jobs/renumber/renumber.h"
#include "order/registry.h"
#include "support/mesh_files.h"

namespace {

enum class Call {
  none,
  open,
  create,
  read,
  write,
  sync,
  close,
  rename,
  scratch_create,
  scratch_read,
  scratch_write
};

struct Plan {
  Call call = Call::none;
  std::size_t spared = 0;
  int error = EIO;
  // Unless this is 0, no call fails, but none moves more bytes.
  std::size_t most_bytes = 0;
  bool struck = false;
} plan;

std::size_t allowed(Call call, std::size_t bytes) {
  if (call != plan.call || plan.most_bytes == 0 || bytes <= plan.most_bytes) return bytes;
  plan.struck = true;
  return plan.most_bytes;
}

bool strikes(Call call) {
  if (call != plan.call || plan.most_bytes != 0 || plan.struck || plan.spared-- != 0) return false;
  plan.struck = true;
  errno = plan.error;
  return true;
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" {
decltype(open64) __real_open64;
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
[[gnu::alias("__wrap_pread")]] ssize_t __wrap_pread64(int, void*, size_t, off_t);
[[gnu::alias("__wrap_preadv2")]] ssize_t __wrap_preadv64v2(int, const iovec*, int, off_t, int);
[[gnu::alias("__wrap_pwrite")]] ssize_t __wrap_pwrite64(int, const void*, size_t, off_t);
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

namespace rf::test {
namespace {

using testing::HasSubstr;

// The compressed one passes through scratch, and is written at the commit.
constexpr std::array kOutputs = {"out.msh", "nodes", "elements.gz"};

struct Outcome {
  Code code = Code::ok;
  std::string message;
  bool struck = false;
  std::map<std::string, std::string> outputs;
};

std::ptrdiff_t open_descriptors() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
}

// Where the scratch is. A small share of memory overflows, and a large one is taken back by the arena.
enum class Tiers { file, overflowing, reclaimed };

class Reclaimer final : public Observer {
 public:
  void progress(std::string_view stage, double /*fraction*/) override {
    if (arena != nullptr && stage == "numbering") arena->reclaim();
  }

  Arena* arena = nullptr;
};

class SystemFaults : public testing::TestWithParam<Call> {
 protected:
  void SetUp() override { directory_.write("in.msh", gmsh_text(shuffled(quadrilaterals(6, 6), 1))); }

  // Also checks that the job leaves no file or descriptor behind.
  Outcome run(Plan faults) {
    for (const char* name : kOutputs) directory_.write(name, "old");
    const std::set<std::string> names = directory_.names();
    const std::ptrdiff_t descriptors = open_descriptors();
    plan = faults;
    Outcome outcome = renumber_and_commit();
    EXPECT_EQ(directory_.names(), names);
    EXPECT_EQ(open_descriptors(), descriptors);
    for (const char* name : kOutputs) outcome.outputs[name] = directory_.read(name);
    return outcome;
  }

  Tiers tiers = Tiers::file;

 private:
  Outcome renumber_and_commit() {
    const std::array paths = {directory_ / "in.msh", directory_ / kOutputs[0], directory_ / kOutputs[1],
                              directory_ / kOutputs[2]};
    Request request;
    request.method = find_method("auda");
    request.input.path = paths[0];
    request.output.path = paths[1];
    request.node_key_path = paths[2];
    request.element_key_path = paths[3];
    request.side_outputs = {paths[2], paths[3]};
    TieredScratch scratch;
    Reclaimer reclaimer;
    Workspace workspace(memory_, scratch, nullptr, &reclaimer);
    DiskFiles disk(workspace);
    StagedFiles files(workspace, disk);
    RenumberReport report;
    const std::size_t held_back = tiers == Tiers::file ? 0 : tiers == Tiers::overflowing ? 20'000 : 500'000;
    scratch.start(workspace.arena().hold_back(held_back, &scratch), directory_.path(), PageCache::ample);
    if (tiers == Tiers::file) (void)scratch.open_file(workspace);
    if (tiers == Tiers::reclaimed) reclaimer.arena = &workspace.arena();
    (void)expect_files(request, workspace, files, disk);
    (void)renumber(workspace, files, request, report);
    const Status status = files.commit();
    // What follows only frees scratch, and cannot affect the outcome.
    return {status.code(), std::string(workspace.message()), std::exchange(plan, {}).struck, {}};
  }

  Directory directory_;
  std::vector<std::byte> memory_{std::size_t{1} << 20};
};

TEST_P(SystemFaults, EveryOutputIsOldOrWholeAndTheMessageSaysWhich) {
  const Outcome sound = run({});
  ASSERT_EQ(sound.code, Code::ok) << sound.message;
  for (std::size_t spared = 0; !HasFailure(); ++spared) {
    const Outcome outcome = run({GetParam(), spared});
    SCOPED_TRACE("call " + std::to_string(spared + 1) + ": " + outcome.message);
    if (!outcome.struck) {
      EXPECT_GE(spared, kOutputs.size());
      EXPECT_TRUE(outcome.code == Code::ok && outcome.outputs == sound.outputs);
      return;
    }
    EXPECT_EQ(outcome.code, Code::io_fault);
    EXPECT_THAT(outcome.message, HasSubstr(std::strerror(EIO)));
    std::size_t replaced = 0;
    for (const auto& [name, bytes] : outcome.outputs) {
      if (bytes == "old") continue;
      EXPECT_TRUE(bytes == sound.outputs.at(name)) << name;
      ++replaced;
    }
    // The directory's sync follows those of the outputs, and their renames.
    const bool all_in_place = GetParam() == Call::sync && spared == kOutputs.size();
    EXPECT_EQ(replaced, all_in_place ? kOutputs.size() : GetParam() == Call::rename ? spared : 0);
    EXPECT_TRUE(outcome.outputs.at("out.msh") == "old" || replaced == kOutputs.size());
    EXPECT_EQ(outcome.message.find("in place") != std::string::npos, replaced != 0);
  }
}

class FaultsOnLeavingMemory : public SystemFaults {};

TEST_P(FaultsOnLeavingMemory, LeaveEveryOutputAsItWas) {
  const Outcome sound = run({});
  for (const Tiers chosen : {Tiers::overflowing, Tiers::reclaimed}) {
    tiers = chosen;
    for (std::size_t spared = 0; !HasFailure(); ++spared) {
      const Outcome outcome = run({GetParam(), spared});
      SCOPED_TRACE("call " + std::to_string(spared + 1) + ": " + outcome.message);
      // A file without a name that cannot be created is made in another way.
      if (!outcome.struck || (GetParam() == Call::scratch_create && outcome.code == Code::ok)) {
        EXPECT_TRUE(outcome.struck || spared != 0);
        EXPECT_TRUE(outcome.code == Code::ok && outcome.outputs == sound.outputs);
        break;
      }
      EXPECT_EQ(outcome.code, Code::io_fault);
      EXPECT_THAT(outcome.message, HasSubstr(std::strerror(EIO)));
      for (const auto& [name, bytes] : outcome.outputs) EXPECT_EQ(bytes, "old") << name;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Scratch, FaultsOnLeavingMemory,
                         testing::Values(Call::scratch_create, Call::scratch_read, Call::scratch_write));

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

class ShortTransfers : public SystemFaults {};

TEST_P(ShortTransfers, ChangeNothing) {
  const Outcome sound = run({});
  for (const std::size_t most_bytes : {1U, 7U, 100U}) {
    const Outcome outcome = run({.call = GetParam(), .most_bytes = most_bytes});
    EXPECT_TRUE(outcome.struck) << most_bytes;
    EXPECT_TRUE(outcome.code == Code::ok && outcome.outputs == sound.outputs)
        << most_bytes << outcome.message;
  }
}

class WithoutOTmpfile : public SystemFaults {};

// NFS answers EOPNOTSUPP, and a kernel that does not know the flag answers EISDIR.
TEST_F(WithoutOTmpfile, ScratchWorksAndLeavesNoName) {
  const Outcome sound = run({});
  for (const int error : {EOPNOTSUPP, EISDIR, EINTR}) {
    const Outcome outcome = run({Call::scratch_create, 0, error});
    EXPECT_TRUE(outcome.struck) << error;
    EXPECT_TRUE(outcome.code == Code::ok && outcome.outputs == sound.outputs) << error << outcome.message;
  }
}

INSTANTIATE_TEST_SUITE_P(Host, ShortTransfers,
                         testing::Values(Call::read, Call::write, Call::scratch_read, Call::scratch_write));
INSTANTIATE_TEST_SUITE_P(Host, Interruptions,
                         testing::Values(Call::open, Call::create, Call::read, Call::write, Call::sync,
                                         Call::rename, Call::scratch_read, Call::scratch_write));
INSTANTIATE_TEST_SUITE_P(Host, SystemFaults,
                         testing::Values(Call::create, Call::read, Call::write, Call::sync, Call::close,
                                         Call::rename, Call::scratch_read, Call::scratch_write));

}  // namespace
}  // namespace rf::test
