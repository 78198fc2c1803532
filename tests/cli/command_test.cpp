#include "cli/shell.h"
#include "host/os/os.h"

namespace rf::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

#if defined(__SANITIZE_ADDRESS__) || defined(REFRONT_SHARED_RUNTIME)
constexpr bool kIsStatic = false;
#else
constexpr bool kIsStatic = true;
#endif
const bool kFitsSmallCaps = kIsStatic && os::can_evict_code();

TEST_F(Command, EveryCommandHasHelpWithAnExample) {
  for (const std::string name :
       {"renumber", "stats", "verify", "convert", "generate", "split", "compare", "methods"}) {
    EXPECT_THAT(succeed("--help"), HasSubstr("  " + name));
    EXPECT_THAT(succeed(name + " --help"), AllOf(HasSubstr("  refront " + name), HasSubstr("--memory")));
  }
  EXPECT_THAT(succeed("--version"), StartsWith("refront "));
  EXPECT_THAT(succeed("methods"), HasSubstr("auda"));
}

TEST_F(Command, MinimizeFillGivesTheFiguresOfItsOutputEverywhere) {
  succeed("generate tet --cells 9 --shuffle -o grid.msh");
  const std::string json =
      succeed("renumber grid.msh -o out.msh --minimize fill --dof 3 --report page.html --json");
  succeed("verify grid.msh out.msh");
  for (const std::string key : {"fill", "fill_operations"}) {
    EXPECT_EQ(number_in(json, key, "before"),
              number_in(succeed("stats grid.msh --fill --dof 3 --json"), key));
    EXPECT_EQ(number_in(json, key, "after"), number_in(succeed("stats out.msh --fill --dof 3 --json"), key));
    EXPECT_LT(number_in(json, key, "after"), number_in(json, key, "before") / 3);
  }
  EXPECT_THAT(directory.read("page.html"), HasSubstr("Sparse factor's entries"));
  EXPECT_THAT(succeed("renumber grid.msh --minimize fill"), HasSubstr("sparse factor's operations"));
}

TEST_F(Command, SplitWritesThePartsBesideTheOutput) {
  succeed("split strip.metis --parts 3 -o out.metis");
  succeed("verify strip.metis out.metis");
  EXPECT_EQ(directory.read("out.metis.parts"), "1\n2\n3\n");
  EXPECT_THAT(fail(2, "split strip.metis --parts 4 -o out.metis"), HasSubstr("too few elements"));
  EXPECT_THAT(fail(2, "split strip.metis --parts 2 -o -"), HasSubstr("--part-file"));
  EXPECT_THAT(fail(2, "split strip.metis --parts 2 -o out.metis --part-file strip.metis"),
              HasSubstr("replace"));
}

TEST_F(Command, CompareReadsAPipeForEveryMethodAndAgreesWithRenumber) {
  succeed("generate tri --cells 12x9 --shuffle -o grid.metis");
  const std::string table =
      succeed("compare - --format metis --methods auda,random --json", "cat grid.metis |");
  for (const std::string name : {"auda", "random"}) {
    EXPECT_EQ(number_in(table, "profile", '"' + name + '"'),
              number_in(succeed("renumber grid.metis --json --method " + name), "profile", "after"));
  }
  EXPECT_THAT(fail(2, "compare grid.metis --methods auda,best"), HasSubstr("best"));
  EXPECT_EQ(number_in(succeed("stats strip.metis --fill --json"), "fill"), 24);
}

TEST_F(Command, CompareKeepsRectangularMethodsOutOfTheTable) {
  directory.write("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 3\n2 2\n3 1\n");
  const std::string table = succeed("compare a.mtx --methods rcm,k-total,k-star");
  EXPECT_THAT(table, HasSubstr("\n  rcm "));
  for (const std::string name : {"k-total", "k-star"}) {
    EXPECT_THAT(table,
                AllOf(HasSubstr('\n' + name + " orders rows"), testing::Not(HasSubstr("\n  " + name))));
    EXPECT_EQ(number_in(succeed("compare a.mtx --json --methods " + name), "rectangular_bandwidth"),
              number_in(succeed("renumber a.mtx --json --method " + name), "rectangular_bandwidth", "after"));
  }
}

TEST_F(Command, BadUsageNamesTheFault) {
  for (const auto& [arguments, fault] : std::initializer_list<std::pair<const char*, const char*>>{
           {"", "no command"},
           {"renumbr strip.metis", "renumbr"},
           {"renumber", "input"},
           {"renumber absent.msh -o out.metis", "absent.msh"},
           {"renumber strip.metis --colour", "--colour"},
           {"renumber strip.metis -o ''", "empty"},
           {"renumber strip.metis --method best", "auda"},
           {"renumber strip.metis --masking all", "block"},
           {"renumber strip.metis --iterations 0", "--iterations"},
           {"renumber strip.metis --method auto --start 1", "auda"},
           {"renumber strip.metis --minimize work", "bandwidth"},
           {"renumber strip.metis --minimize profile --nodes keep", "cannot change"},
           {"stats strip.metis --dof 0", "--dof"},
           {"renumber strip.metis --memory 8X", "8X"},
           {"renumber strip.metis --memory nan", "nan"},
           {"renumber strip.metis --format stl", "gmsh"},
           {"renumber strip.metis -o out.metis --node-key ./out.metis", "two outputs"},
           {"renumber strip.metis --node-key strip.metis", "input"},
           {"stats .", "directory"},
           {"generate tri -o out.metis", "--cells"},
           {"generate tri --cells 2x2x2 -o out.metis", "NxM"}}) {
    EXPECT_THAT(fail(2, arguments), HasSubstr(fault));
  }
}

TEST_F(Command, BadInputNamesFileAndLine) {
  directory.write("bad.metis", "2\n1 2 3\n2 x 4\n");
  EXPECT_THAT(fail(2, "renumber bad.metis -o out.metis --node-key key"), HasSubstr("bad.metis:3"));
}

TEST_F(Command, TheLimitOnAMatrixSpeaksOfItsEntries) {
  directory.write("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n99999 99999 3000000000\n1 2\n");
  EXPECT_THAT(fail(2, "stats a.mtx"), HasSubstr("a.mtx:2: more entries off the diagonal than the limit"));
}

TEST_F(Command, UnusablePathsAreIoFaults) {
  EXPECT_THAT(fail(4, "renumber strip.metis -o absent/out.metis"), HasSubstr("absent/out.metis"));
  EXPECT_THAT(fail(4, "renumber strip.metis -o out.metis --scratch absent"), HasSubstr("absent"));
  EXPECT_THAT(fail(4, "renumber strip.metis -o out.metis --element-key /dev/full"), HasSubstr("/dev/full"));
  EXPECT_THAT(fail(4, "stats strip.metis >/dev/full"), HasSubstr("report"));
}

TEST_F(Command, ScratchNeedsADirectoryOnlyOnceItOutgrowsMemory) {
  // No file can be created there.
  const std::string job = "renumber grid.metis --method auda --scratch /proc --json --memory ";
  succeed("generate quad --cells 250 --shuffle -o grid.metis");
  succeed(job + "64M >report");
  EXPECT_THAT(directory.read("report"), HasSubstr("\"scratch_written_bytes\": 0,"));
  EXPECT_THAT(fail(4, job + "8M"), HasSubstr("/proc"));
}

TEST_F(Command, AFileSizeLimitIsAnIoFault) {
  EXPECT_THAT(fail(4, "generate quad --cells 200 -o out.metis", "ulimit -f 16;"), HasSubstr("too large"));
}

// The unit of the limit is 512 bytes.
TEST_F(Command, ScratchMayOutgrowTheLargestFile) {
  succeed("generate tri --cells 250 --shuffle -o big.rfe");
  const std::string job = "renumber big.rfe --method auda --memory 8M --json --node-key ";
  succeed(job + "free");
  EXPECT_GT(number_in(succeed(job + "limited", "ulimit -f 2048;"), "scratch_peak_bytes"), 2 << 20);
  EXPECT_TRUE(directory.read("limited") == directory.read("free"));
  EXPECT_THAT(fail(4, "renumber big.rfe -o out.rfe", "ulimit -f 2048;"), HasSubstr("cannot exceed 1024 KiB"));
}

TEST_F(Command, TooSmallACapNamesOneThatWorks) {
  std::string wide = "1\n1";
  for (int node = 2; node <= 20000; ++node) wide.append(" ").append(std::to_string(node));
  directory.write("wide.metis", wide);
  for (const auto& [input, cap] :
       {std::pair("strip.metis", "1M"), {"wide.metis", os::can_evict_code() ? "3M" : "7M"}}) {
    const std::string job = std::string("renumber ") + input + " -o out.metis ";
    const std::string errors = fail(3, job + "--memory " + cap);
    const std::size_t advice = errors.rfind("--memory ");
    ASSERT_NE(advice, std::string::npos) << errors;
    succeed(job + errors.substr(advice, errors.find('\n', advice) - advice));
  }
}

TEST_F(Command, ReportsFiguresWorkedOutByHand) {
  const std::string json = succeed("renumber strip.metis --json");
  EXPECT_EQ(number_in(json, "nodes"), 8);
  EXPECT_EQ(number_in(json, "front_max", "before"), 6);
  EXPECT_EQ(number_in(json, "front_max", "after"), 4);
  EXPECT_EQ(number_in(succeed("stats strip.metis --json"), "profile"), 24);
  EXPECT_THAT(succeed("renumber strip.metis"), testing::ContainsRegex("largest front +6 +4 "));
  EXPECT_THAT(succeed("renumber strip.metis --quiet"), IsEmpty());
  EXPECT_THAT(directory.names(), ElementsAre("strip.metis"));
}

TEST_F(Command, ReportsTheSearchAndItsWeights) {
  EXPECT_THAT(succeed("renumber strip.metis -o out.metis --minimize front --effort fast --json"),
              AllOf(HasSubstr(R"("minimize": "front")"), HasSubstr(R"("effort": "fast")"),
                    HasSubstr(R"("kept_input_order": false)")));
  EXPECT_THAT(succeed("renumber out.metis --json"), HasSubstr(R"("kept_input_order": true)"));
  EXPECT_THAT(succeed("renumber strip.metis --start 2"), HasSubstr("Method: auda"));
  directory.write("weights", "3 0\n");
  EXPECT_EQ(number_in(succeed("stats strip.metis --dof 6 --weights weights --json"), "front_max"), 30);
}

TEST_F(Command, JsonEscapesTextAndReportsFailures) {
  const Outcome outcome = refront("stats 'a\"\\\t\xC3\xA9\xFF' --json");
  EXPECT_THAT(outcome.out, HasSubstr("\"error\": \"a\\\"\\\\\\u0009\xC3\xA9\\ufffd: "));
  EXPECT_EQ(number_in(outcome.out, "status"), 2);
}

TEST_F(Command, RenumbersInPlaceAndVerifies) {
  succeed("generate tri --cells 12x5 --shuffle 7 -o a.msh");
  directory.write("b.msh", directory.read("a.msh"));
  succeed("renumber b.msh -o b.msh --node-key nodes --element-key elements");
  EXPECT_NE(directory.read("a.msh"), directory.read("b.msh"));
  succeed("verify a.msh b.msh --node-key nodes --element-key elements");
  succeed("convert b.msh -o b.ele");
  succeed("verify a.msh b.ele");
  EXPECT_THAT(directory.names(),
              ElementsAre("a.msh", "b.ele", "b.msh", "b.node", "elements", "nodes", "strip.metis"));
  succeed("generate tri --cells 5x12 -o c.msh");
  fail(1, "verify a.msh c.msh");
}

TEST_F(Command, AMeshOnStandardOutputIsNotMixedWithTheReport) {
  succeed("renumber strip.metis -o out.metis");
  EXPECT_EQ(succeed("renumber strip.metis -o /dev/stdout | cat"), directory.read("out.metis"));
  for (const std::string option : {"--prefront", "--levels", "--report", "--node-key", "--element-key"}) {
    succeed("renumber strip.metis --method auda " + option + " side");
    EXPECT_EQ(succeed("renumber strip.metis --method auda " + option + " -"), directory.read("side"))
        << option;
  }
}

// Large enough that the sorters spill their halves, and that the exchanges need several stretches.
TEST_F(Command, ThreadsChangeNoByte) {
  succeed("generate quad --cells 330 --shuffle -o a.msh");
  succeed("renumber a.msh -o alone.msh --memory 20M --threads 1");
  succeed("renumber a.msh -o helped.msh --memory 20M --threads 3");
  EXPECT_TRUE(directory.read("alone.msh") == directory.read("helped.msh"));
  EXPECT_THAT(fail(2, "stats strip.metis --threads 0"), HasSubstr("--threads"));
}

TEST_F(Command, PipesCarryWhatFilesDo) {
  succeed("generate tri --cells 60 --shuffle -o a.msh");
  succeed("renumber a.msh -o b.msh --effort fast --node-key key");
  const Outcome piped = refront("renumber - -o - --effort fast --json", "gzip -c a.msh |");
  EXPECT_TRUE(piped.out == directory.read("b.msh"));
  EXPECT_THAT(piped.errors, HasSubstr("front_max"));
  EXPECT_TRUE(succeed("renumber - --node-key - --effort fast <a.msh") == directory.read("key"));
  EXPECT_THAT(succeed("verify /dev/stdin fifo", "mkfifo fifo; cat b.msh >fifo & cat a.msh |"),
              HasSubstr("same"));
  EXPECT_THAT(succeed("verify a.msh b.msh --node-key - <key"), HasSubstr("same"));
}

TEST_F(Command, LongCommentsDoNotHideTheFormatOfAPipe) {
  std::string deck;
  for (int line = 0; line < 20000; ++line) deck += "** remark\n";
  directory.write("deck", deck + "*NODE\n1, 0\n2, 1\n*ELEMENT, TYPE=T2D2\n1, 1, 2\n");
  for (const std::string source : {"cat deck |", "gzip <deck |"})
    EXPECT_THAT(succeed("stats -", source), HasSubstr("(inp): 1 element, 2 nodes"));
}

TEST_F(Command, PipesRefuseWhatTheyCannotCarry) {
  EXPECT_THAT(fail(2, "verify - /dev/stdin <strip.metis"), HasSubstr("only one"));
  EXPECT_THAT(fail(2, "renumber strip.metis -o - --node-key -"), HasSubstr("two outputs"));
  EXPECT_THAT(fail(2, "generate tri --cells 2 -o - --output-format triangle"), HasSubstr("several files"));
  EXPECT_THAT(fail(2, "stats - --format triangle <strip.metis"), HasSubstr("several files"));
  EXPECT_THAT(fail(2, "stats -", "true |"), HasSubstr("empty"));
  EXPECT_THAT(fail(2, "stats /dev/null"), HasSubstr("device"));
  // The key is complete before a matrix turns out to have no elements to write.
  succeed("convert strip.metis -o strip.mtx");
  const Outcome late = refront("renumber strip.mtx --node-key - -o flat.msh");
  EXPECT_THAT(late.errors, HasSubstr("no elements"));
  EXPECT_THAT(late.out, IsEmpty());
}

TEST_F(Command, CompressesCompanionsAndKeysAlike) {
  succeed("generate tri --cells 60 --shuffle -o a.ele");
  const std::string cap = os::can_evict_code() ? " --memory 8M" : " --memory 12M";
  succeed("renumber a.ele -o b.ele --effort fast" + cap);
  succeed("convert a.ele -o c.ele.zst");
  succeed("renumber c.ele.zst -o d.ele.gz --node-key key.zst --effort fast" + cap);
  succeed("verify c.ele.zst d.ele.gz --node-key key.zst" + cap,
          "gzip -dc d.ele.gz | cmp - b.ele && gzip -dc d.node.gz | cmp - b.node &&");
}

TEST_F(Command, StaysUnderTheCap) {
  if (!kIsStatic) GTEST_SKIP() << "only the static command fits these caps";
  for (const int mebibytes : {kFitsSmallCaps ? 4 : 16, 8}) {
    for (const std::string job : {"generate tri --elements 3e5 --shuffle -o a.msh", "renumber a.msh -o b.msh",
                                  "stats b.msh", "verify a.msh b.msh", "convert b.msh -o b.ele"}) {
      SCOPED_TRACE(job);
      const std::string json =
          succeed(job + " --json --memory " + std::to_string(mebibytes) + "M", "/usr/bin/time -f %M -o peak");
      const double peak = 1024 * std::stod(directory.read("peak"));
      EXPECT_LE(peak, mebibytes << 20);
      // The kernel's counters are batched, so two readings differ a little.
      EXPECT_NEAR(number_in(json, "peak_memory_bytes"), peak, 1 << 20);
    }
  }
}

// The page cache may hold a program that was just copied, as by an installation, in much larger pieces.
TEST_F(Command, ANewCopyOfTheProgramStaysUnderTheCap) {
  if (!kFitsSmallCaps) GTEST_SKIP() << "only the static command fits these caps";
  succeed("generate tri --elements 1e5 --shuffle -o a.vtu");
  succeed("renumber a.vtu -o b.vtu --memory 4M",
          R"(copied() { cp "$1" copy && shift && /usr/bin/time -f %M -o peak ./copy "$@"; }; copied)");
  EXPECT_LE(std::stod(directory.read("peak")), 4096);
}

TEST_F(Command, TheCapHoldsForAnyNumberOfStagedIncludes) {
  constexpr int kIncludes = 9000;
  std::string deck = "*NODE\n";
  for (int node = 1; node <= kIncludes; ++node) {
    std::string wide = "\xFF\xFE";
    for (const char letter : std::to_string(node) + ", " + std::to_string(node) + "., 0.\n")
      (wide += letter) += '\0';
    const std::string name = "parts/" + std::string(100, 'n') + std::to_string(node);
    directory.write(name, wide);
    deck += "*INCLUDE, INPUT=" + name + '\n';
  }
  directory.write("a.inp", deck + "*ELEMENT, TYPE=T2D2\n1, 1, 9000\n");
  const std::string json =
      succeed("renumber a.inp -o b.inp --json --memory " + std::string(kFitsSmallCaps ? "4M" : "32M"),
              "/usr/bin/time -f %M -o peak");
  EXPECT_TRUE(!kFitsSmallCaps || std::stod(directory.read("peak")) <= 4096) << directory.read("peak");
  // The smallest page has 4,096 bytes.
  EXPECT_LT(number_in(json, "scratch_peak_bytes"), kIncludes * 1024);
  EXPECT_THAT(succeed("verify a.inp b.inp"), HasSubstr("The same mesh: 1 element, 9,000 nodes"));
}

TEST_F(Command, TheCapHoldsForNetcdf4) {
  const std::string strip = "'" REFRONT_FIXTURES "/netcdf4/strip.e'";
  if (refront("stats " + strip).errors.find("nccopy") != std::string::npos)
    GTEST_SKIP() << "built without HDF5";
  succeed("renumber " + strip + " -o b.e --memory " + (kFitsSmallCaps ? "8M" : "32M"),
          "/usr/bin/time -f %M -o peak");
  EXPECT_TRUE(!kFitsSmallCaps || std::stod(directory.read("peak")) <= 8192) << directory.read("peak");
  EXPECT_TRUE(directory.read("b.e").starts_with("\x89HDF"));
  EXPECT_THAT(succeed("verify " + strip + " b.e"), HasSubstr("The same mesh: 20 elements, 42 nodes"));
  EXPECT_THAT(fail(2, "stats '" REFRONT_FIXTURES "/netcdf4/weather.nc'"),
              HasSubstr("which refront does not read"));
}

TEST_F(Command, CompareReplaysEveryIncludedPipe) {
  std::string deck = "*NODE\n";
  for (int node = 1; node <= 100; ++node) deck += "*INCLUDE, INPUT=pipe" + std::to_string(node) + '\n';
  directory.write("a.inp", deck + "*ELEMENT, TYPE=T2D2\n1, 1, 100\n");
  const std::string json =
      succeed("compare a.inp --methods auda,rcm --json",
              "mkfifo $(seq -f pipe%g 100); for n in $(seq 100); do echo $n,$n.,0. >pipe$n; done &");
  EXPECT_EQ(number_in(json, "nodes", "\"rcm\""), 100);
}

// The environment lies on the stack, where the cap's allowance does not expect so much.
TEST_F(Command, WarnsOfAPeakAboveTheCap) {
  if (!kFitsSmallCaps) GTEST_SKIP() << "only the static command fits these caps";
  const std::string job = "renumber a.msh --effort fast --json --memory 3M";
  succeed("generate tri --cells 20 --shuffle -o a.msh");
  const Outcome outcome =
      refront(job, "ulimit -s 32768; for n in $(seq 30); do export V$n=$(printf %0100000d 0); done;");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.errors, HasSubstr("over its cap of 3,145,728"));
  EXPECT_THAT(outcome.out, HasSubstr("over its cap"));
  EXPECT_THAT(refront("stats a.msh --memory 8M").errors, testing::Not(HasSubstr("over its cap")));
}

TEST_F(Command, VerifyClaimsOnlyWhatItHasShown) {
  const auto rings = [](int count, int length) {
    std::string text = std::to_string(count * length) + '\n';
    for (int cell = 0; cell < count * length; ++cell) {
      const int next = cell / length * length + (cell + 1) % length;
      for (const int node : {2 * cell + 1, 2 * next + 1, 2 * next + 2, 2 * cell + 2})
        text += std::to_string(node) + ' ';
      text += '\n';
    }
    return text;
  };
  directory.write("one.metis", rings(1, 200));
  directory.write("two.metis", rings(2, 100));
  EXPECT_THAT(
      succeed("verify one.metis two.metis"),
      AllOf(StartsWith("No difference found"), HasSubstr("--node-key"), testing::Not(HasSubstr("same"))));
  EXPECT_THAT(succeed("verify one.metis two.metis --json"), HasSubstr(R"("proven": false)"));
  succeed("renumber one.metis -o new.metis --node-key key");
  EXPECT_THAT(succeed("verify one.metis new.metis --node-key key"), StartsWith("The same mesh"));
  EXPECT_THAT(succeed("verify one.metis new.metis --node-key key --json"), HasSubstr(R"("proven": true)"));
  fail(1, "verify one.metis two.metis --node-key key");
}

TEST_F(Command, TheDefaultCapHeedsAnAddressSpaceLimit) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "ASan needs a vast address space";
#endif
  EXPECT_EQ(number_in(succeed("stats strip.metis --json", "ulimit -v 32768;"), "memory_cap_bytes"), 16 << 20);
}

}  // namespace
}  // namespace rf::test
