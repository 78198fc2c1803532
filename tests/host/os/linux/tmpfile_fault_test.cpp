#include <cerrno>

#include "host/system_faults.h"

namespace rf::test {
namespace {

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

}  // namespace
}  // namespace rf::test
