// Small inputs that once made a reader crash, run on, or write what it could not read back.

#include "support/texts.h"

namespace rf::test {
namespace {

TEST(FuzzFindings, SpointRangesShareOneLimit) {
  // The second range alone is just within it.
  EXPECT_THAT(refusal_of({{"a.bdf", "GRID,1\nSPOINT,2,THRU,3\nSPOINT,4,THRU,10000003\n"}}, "a.bdf"),
              testing::AllOf(testing::StartsWith("a.bdf:3: "), testing::HasSubstr("in all ranges")));
}

TEST(FuzzFindings, BoeingFieldWithInnerBlankStaysApart) {
  const std::string matrix = "Title\n3 1 1 1 0\nRUA 2 2 2 0\n(3I2) (3I2) (2F3.0)\n 1 2 3\n 1 1\n1 . 2.\n";
  EXPECT_THAT(with_reversed({{"a.rua", matrix}}, "a.rua", "b.rua").at("b.rua"),
              testing::EndsWith("  2. 1 .\n"));
}

}  // namespace
}  // namespace rf::test
