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

TEST(FuzzFindings, BoeingFormatTooLongToWriteBackIsRefused) {
  for (const std::string format : {"(1000000000000000000P,2E3.0)", "(2E3.0000000000000000)"}) {
    const std::string matrix =
        "Title\n3 1 1 1 0\nRUA 2 2 2 0\n(3I2) (3I2) " + format + "\n 1 2 3\n 1 1\n1. 2.\n";
    EXPECT_THAT(refusal_of({{"a.rua", matrix}}, "a.rua"),
                testing::StartsWith("a.rua:4: the format of the values"));
  }
}

TEST(FuzzFindings, SeqgpAloneIsNoDeck) {
  EXPECT_THAT(refusal_of({{"a.bdf", "SEQGP\n"}}, "a.bdf"), testing::HasSubstr("no GRID or element card"));
}

}  // namespace
}  // namespace rf::test
