#include "base/assert.h"

#include <gtest/gtest.h>

#include <array>

#include "base/buffer.h"

namespace rf::test {
namespace {

// The sanitizer's own macro decides, so that a sanitizer build that has lost its assertions fails here.
#if defined(__SANITIZE_ADDRESS__) || defined(REFRONT_ASSERTIONS)
TEST(AssertionDeathTest, AnIndexPastABufferAbortsAndNamesTheContract) {
  std::array<std::byte, 256> memory{};
  Context context(memory, nullptr);
  Buffer<Word> words(context, 3, "a test");
  words[2] = 0;
  EXPECT_DEATH((void)words[3], "buffer.h:[0-9]+: assertion failed: at < size_");
}
#else
TEST(Assertion, IsNotEvaluatedInAnOrdinaryBuild) {
  int evaluations = 0;
  RF_ASSERT(++evaluations < 0);
  EXPECT_EQ(evaluations, 0);
}
#endif

}  // namespace
}  // namespace rf::test
