// Fails, interrupts or cuts short the system calls of one kind, in a job with several outputs on real files.
// The linker sends the calls to os/*/diverted_fault_test.cpp (--wrap), so the product needs no seam.

#include "host/system_faults.h"

namespace rf::test {
namespace {

using testing::HasSubstr;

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
    EXPECT_THAT(outcome.message, HasSubstr(words_of_disk_fault()));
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
      EXPECT_THAT(outcome.message, HasSubstr(words_of_disk_fault()));
      for (const auto& [name, bytes] : outcome.outputs) EXPECT_EQ(bytes, "old") << name;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Scratch, FaultsOnLeavingMemory,
                         testing::Values(Call::scratch_create, Call::scratch_read, Call::scratch_write));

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

INSTANTIATE_TEST_SUITE_P(Host, ShortTransfers,
                         testing::Values(Call::read, Call::write, Call::scratch_read, Call::scratch_write));
INSTANTIATE_TEST_SUITE_P(Host, SystemFaults,
                         testing::Values(Call::create, Call::read, Call::write, Call::sync, Call::close,
                                         Call::rename, Call::scratch_read, Call::scratch_write));

}  // namespace
}  // namespace rf::test
