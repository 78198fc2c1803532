// Small inputs that once made a reader crash, run on, or write what it could not read back.

#include "support/texts.h"

namespace rf::test {
namespace {

TEST(FuzzFindings, SpointRangesShareOneLimit) {
  // The second range alone is just within it.
  EXPECT_THAT(refusal_of({{"a.bdf", "GRID,1\nSPOINT,2,THRU,3\nSPOINT,4,THRU,10000003\n"}}, "a.bdf"),
              testing::AllOf(testing::StartsWith("a.bdf:3: "), testing::HasSubstr("in all ranges")));
}

}  // namespace
}  // namespace rf::test
