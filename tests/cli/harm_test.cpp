// No run harms a file that it reads.

#include "cli/shell.h"
#include "host/harm_cases.h"

namespace rf::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Harm : public Command {
 protected:
  void SetUp() override { write_read_files(directory); }
  // The refusal must come before the long work.
  void refused(const std::string& arguments, const std::string& cause = "the input") {
    const auto before = contents_of(directory);
    const Outcome outcome = refront(arguments + " --verbose");
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.errors,
                AllOf(HasSubstr(cause), Not(HasSubstr("s: ordering")), Not(HasSubstr("s: writing"))))
        << arguments;
    EXPECT_EQ(contents_of(directory), before) << arguments;
  }
};

TEST_F(Harm, NoOutputMayBeAFileThatIsRead) {
  try_every_guise(directory, [&](const ReadFile& read, const std::string& name) {
    std::string source = std::string(read.mesh) + ' ';
    if (!read.option.empty()) source += "--" + read.option + ' ' + read.path + ' ';
    std::vector<std::string> jobs{"renumber " + source};
    for (const char* option : {"--node-key ", "--element-key ", "--levels ", "--prefront ", "--report "})
      refused(jobs[0] + option + name);
    refused(jobs[0] + "-o " + read.mesh + " --node-key " + name, "");
    if (read.option.empty()) {
      jobs.insert(jobs.end(), {"split --parts 2 " + source, "convert " + source});
      for (const char* option : {"--node-key ", "--element-key ", "--part-file "})
        refused(jobs[1] + "-o out.rfe " + option + name);
    }
    for (const std::string& job : jobs) {
      refused(job + "--output-format vtk -o " + name);
      if (may_be_in_place(read, name)) continue;
      refused(job + "-o " + name);
      if (name == "link.node") refused(job + "-o link.ele");
    }
  });
}

TEST_F(Harm, FilesThatNoOptionNamesAreGuardedToo) {
  fs::create_symlink("a.metis", directory / "out.metis.parts");
  refused("split a.metis --parts 2 -o out.metis");
  directory.write("b.area", "1\n");
  refused("renumber a.ele -o b.ele --last b.area");
  refused("renumber a.metis -o - >>a.metis");
  refused("renumber - --format metis --node-key a.metis <a.metis");
  refused("renumber a.metis -o a.metis --last a.metis");
}

TEST_F(Harm, NoTwoOutputsAreOneFile) {
  directory.write("old", "old");
  fs::create_hard_link(directory / "old", directory / "hard");
  for (const char* outputs :
       {"--node-key old --report hard", "-o b.ele --node-key b.node", "-o b.ele --prefront b.area",
        "-o old --output-format vtk --node-key - >>old"}) {
    refused(std::string("renumber a.ele ") + outputs, "two outputs");
  }
}

TEST_F(Harm, ALinkThatLeadsNowhereIsTheFileThatItWouldMake) {
  fs::create_symlink("absent", directory / "dangling");
  refused("renumber a.ele --node-key absent --levels dangling", "two outputs");
}

TEST_F(Harm, AMeshIsReplacedWholeOrNotAtAll) {
  refused("renumber a.ele -o a.new", "whole mesh");
  refused("renumber a.mesh -o a.new", "whole mesh");
  fs::create_symlink("a.ele", directory / "b.ele");
  refused("renumber a.ele -o b.ele", "whole mesh");
  fs::create_hard_link(directory / "a.node", directory / "b.node");
  refused("renumber a.ele -o b.ele", "whole mesh");
}

TEST_F(Harm, AMeshMayBeReplacedInPlace) {
  fs::create_symlink("a.metis", directory / "link.metis");
  for (const auto& [input, output] : {std::pair<std::string, std::string>("a.ele", "./a.ele"),
                                      {"a.ele", "a.node"},
                                      {"a.mesh", "a.mesh"},
                                      {"a.inp", "a.inp"},
                                      {"a.metis", "link.metis"}}) {
    const std::string old = "old" + fs::path(input).extension().string();
    succeed("convert " + input + " -o " + old);
    succeed("renumber " + input + " -o " + output + " --method none --reverse --node-key key");
    EXPECT_NE(directory.read(old), directory.read(input));
    succeed("verify " + old + ' ' + input + " --node-key key");
  }
  succeed("renumber a.ele.gz -o a.ele.gz --method none --reverse --node-key key",
          "for kind in ele node area; do cp a.$kind old.$kind; done; gzip a.ele;");
  succeed("verify old.ele a.ele.gz --node-key key");
}

// Two runs of SCHISM, of which `run` borrows files from `base`.
class LinkedRuns : public Command {
 protected:
  void SetUp() override {
    for (const char* name : {"base/hgrid.gr3", "base/rough.gr3", "run/hgrid.gr3"})
      directory.write(name, kOld);
  }
  void link(const std::string& target, const std::string& name) {
    fs::remove(directory / name);
    fs::create_symlink(target, directory / name);
  }
  // Renumbers in place, and expects these files to be new and `base` to be as it was.
  std::string renumber_run(const std::vector<std::string>& names) {
    const Outcome outcome = refront("renumber run/hgrid.gr3 -o run/hgrid.gr3 --method none --reverse");
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    for (const std::string& name : names) EXPECT_EQ(directory.read("run/" + name), kNew) << name;
    EXPECT_EQ(directory.read("base/hgrid.gr3"), kOld);
    EXPECT_EQ(directory.read("base/rough.gr3"), kOld);
    return outcome.errors;
  }

  static constexpr const char* kOld = "t\n1 3\n1 0 0 5\n2 1 0 6\n3 0 1 7\n1 3 1 2 3\n";
  static constexpr const char* kNew = "t\n1 3\n1 0 1 7\n2 1 0 6\n3 0 0 5\n1 3 3 2 1\n";
};

TEST_F(LinkedRuns, ACompanionIsNotWrittenThroughALinkToAnotherFolder) {
  link("../base/rough.gr3", "run/rough.gr3");
  link("rough.gr3", "run/drag.gr3");
  fs::create_directory_symlink("../base", directory / "run/shared");
  link("shared/rough.gr3", "run/albedo.gr3");
  fs::create_hard_link(directory / "base/rough.gr3", directory / "run/manning.gr3");
  EXPECT_THAT(renumber_run({"hgrid.gr3", "rough.gr3", "drag.gr3", "albedo.gr3", "manning.gr3"}),
              HasSubstr("unchanged: albedo.gr3, rough.gr3"));
  EXPECT_TRUE(fs::is_symlink(directory / "run/drag.gr3"));
}

TEST_F(LinkedRuns, ABorrowedGridIsNotPartedFromItsCompanions) {
  link("../base/hgrid.gr3", "run/hgrid.gr3");
  EXPECT_THAT(renumber_run({"hgrid.gr3"}), HasSubstr("unchanged: hgrid.gr3"));
}

TEST_F(LinkedRuns, OneFileUnderSeveralNamesIsRenumberedOnce) {
  directory.write("run/hgrid_hill.gr3", kOld);
  directory.write("run/hill.gr3", kOld);
  link("hill.gr3", "run/hgrid.gr3");
  link("hgrid_hill.gr3", "run/xlsc.gr3");
  EXPECT_THAT(renumber_run({"hgrid.gr3", "hill.gr3", "hgrid_hill.gr3", "xlsc.gr3"}), Not(HasSubstr("links")));
  EXPECT_TRUE(fs::is_symlink(directory / "run/hgrid.gr3") && fs::is_symlink(directory / "run/xlsc.gr3"));
}

TEST_F(Harm, OnlyANamedOutputGoesThroughALinkToAnotherFolder) {
  for (const char* name : {"b.node", "b.metis", "b.metis.parts"}) {
    directory.write(std::string("far/") + name, "old");
    fs::create_symlink(std::string("far/") + name, directory / name);
  }
  fs::create_symlink("far/b.area", directory / "b.area");
  succeed("renumber a.ele -o b.ele");
  succeed("split a.metis --parts 2 -o b.metis");
  EXPECT_EQ(directory.read("far/b.node") + directory.read("far/b.metis.parts"), "oldold");
  EXPECT_FALSE(fs::exists(directory / "far/b.area"));
  EXPECT_NE(directory.read("far/b.metis"), "old");
}

// Only this suite may name the system's devices. To Wine they are plain files, which it would replace.
class UnixDevices : public Harm {};

TEST_F(UnixDevices, TheNullDeviceTakesEveryOutput) {
  succeed("renumber a.ele -o /dev/null --node-key /dev/null --element-key /dev/null");
}

TEST_F(UnixDevices, AnOpenDescriptorIsAppendedTo) {
  succeed("renumber a.metis --node-key key");
  fs::create_symlink("/dev/fd/3", directory / "link");
  for (const char* output :
       {"/dev/stderr 2>>log", "/dev/fd/3 3>>log", "/proc/self/fd/3 3<>log", "link 3>>log"}) {
    directory.write("log", "earlier\n");
    succeed(std::string("renumber a.metis -q --node-key ") + output);
    EXPECT_EQ(directory.read("log"), "earlier\n" + directory.read("key")) << output;
  }
  // The job's own scratch would be the next to get a closed descriptor.
  for (const char* output : {"/dev/fd/3 3>&-", "/dev/fd/3 3<last"})
    EXPECT_THAT(fail(4, std::string("renumber a.metis --node-key ") + output),
                HasSubstr("Bad file descriptor"));
  refused("renumber a.metis --node-key /dev/fd/3 3>>a.metis");
  refused("renumber a.metis --node-key /dev/stdout >>a.metis");
}

TEST_F(Harm, AnOutputWithTheInputsExtensionHasItsFormat) {
  succeed("generate tri --cells 3 --shuffle -o deck.inp --output-format nastran");
  succeed("convert deck.inp -o copy.inp");
  EXPECT_EQ(directory.read("copy.inp"), directory.read("deck.inp"));
  succeed("renumber deck.inp -o deck.inp");
  EXPECT_THAT(directory.read("deck.inp"), testing::HasSubstr("SEQGP"));
}

TEST_F(Harm, NoFileIsMistakenForOneOfAnotherCompression) {
  for (const std::string option : {"-o", "--node-key", "--element-key", "--report"})
    EXPECT_THAT(fail(2, "renumber strip.metis " + option + " new.xz"), HasSubstr("the name promises xz"));
  directory.write("packed", "BZh91AY&SY");
  EXPECT_THAT(fail(2, "stats strip.metis --weights packed"), HasSubstr("packed with bzip2"));
}

TEST_F(Harm, AChangeOfFormatIsNeverInPlace) {
  for (const char* job : {"renumber", "convert", "split --parts 2"})
    refused(job + std::string(" a.bdf -o a.bdf --output-format inp"), "change of format");
  fs::create_symlink("a.bdf", directory / "link.msh");
  refused("renumber a.bdf -o link.msh", "change of format");
}

}  // namespace
}  // namespace rf::test
