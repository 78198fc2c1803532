#include "host/files/disk_check.h"

#include <gmock/gmock.h>

#include "formats/registry.h"
#include "host/directory.h"
#include "host/job.h"
#include "jobs/renumber/renumber.h"
#include "support/mesh_files.h"
#include "support/rig.h"

namespace rf {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

constexpr std::uint64_t kMiB = 1 << 20;
constexpr std::uint64_t kAmple = std::uint64_t{1} << 60;
constexpr JobSize kRewrite{.input_bytes = 800 * kMiB, .has_output = true, .output_mirrors_input = true};

struct Warnings final : Observer {
  void warn(std::string_view text) override { all.emplace_back(text); }
  std::vector<std::string> all;
};

os::FreeSpace disk(const char* directory, std::uint64_t device, std::uint64_t bytes) {
  return {directory, device, bytes, bytes};
}

struct Trial {
  Trial(std::optional<os::FreeSpace> scratch, std::optional<os::FreeSpace> output,
        const JobSize& size = kRewrite)
      : check(context, std::move(scratch), std::move(output)) {
    (void)check.before_reading(size);
  }

  Warnings warnings;
  Context context{{}, &warnings};
  DiskCheck check;
};

TEST(DiskCheck, AddsUpTheNeedsOnlyOnOneFileSystem) {
  const DiskNeed need = estimate_disk_need(kRewrite);
  const std::uint64_t both = need.likely_scratch + need.likely_output;
  EXPECT_THAT(Trial(disk("/a", 1, both), disk("/b", 1, both)).warnings.all, IsEmpty());
  EXPECT_THAT(Trial(disk("/a", 1, both - 1), disk("/b", 2, both - 1)).warnings.all, IsEmpty());
  const Trial shared(disk("/a", 1, both - 1), disk("/b", 1, both - 1));
  EXPECT_TRUE(shared.context.ok());
  EXPECT_THAT(shared.warnings.all,
              ElementsAre(AllOf(StartsWith("/a has "), HasSubstr("scratch and the output"),
                                EndsWith("with --scratch"))));
}

TEST(DiskCheck, NamesTheDiskThatIsShort) {
  EXPECT_THAT(Trial(disk("/a", 1, 0), disk("/b", 2, kAmple)).warnings.all,
              ElementsAre(AllOf(StartsWith("/a has 0 KiB free, but scratch"), EndsWith("with --scratch"))));
  EXPECT_THAT(Trial(disk("/a", 1, kAmple), disk("/b", 2, 800 * kMiB - 1)).warnings.all,
              ElementsAre("/b has 799 MiB free, but the output may need 800 MiB; make room, or name another "
                          "disk with -o"));
  EXPECT_THAT(Trial(std::nullopt, std::nullopt).warnings.all, IsEmpty());
}

TEST(DiskCheck, RefusesOnlyWhatSurelyCannotFit) {
  const os::FreeSpace small = disk("/b", 2, 100 * kMiB);
  const Trial refused(std::nullopt, small);
  EXPECT_EQ(refused.context.status().code(), Code::io_fault);
  EXPECT_THAT(std::string(refused.context.message()),
              StartsWith("/b has 100 MiB free, but the output needs about 800 MiB"));

  const auto only_warns = [](const os::FreeSpace& space, const JobSize& size) {
    const Trial trial(std::nullopt, space, size);
    return trial.context.ok() && trial.warnings.all.size() == 1;
  };
  EXPECT_TRUE(only_warns({"/compressing", 2, small.bytes, kAmple}, kRewrite));
  for (bool JobSize::*doubt :
       {&JobSize::input_is_staged, &JobSize::output_is_staged, &JobSize::output_mirrors_input}) {
    JobSize size = kRewrite;
    size.*doubt = !(size.*doubt);
    EXPECT_TRUE(only_warns(small, size));
  }
}

TEST(DiskCheck, RefusesAnOutputThatNoFileThereCanHold) {
  os::FreeSpace card = disk("/card", 1, kAmple);
  card.largest_file = kRewrite.input_bytes;
  EXPECT_TRUE(Trial(card, card).context.ok());
  --card.largest_file;
  EXPECT_TRUE(Trial(card, disk("/b", 2, kAmple)).context.ok());
  EXPECT_THAT(std::string(Trial(card, card).context.message()),
              StartsWith("a file in /card cannot exceed 799 MiB, but the output needs about 800 MiB"));

  // The size of a conversion is only a guess.
  card.largest_file = 100 * kMiB;
  const Trial conversion(card, card, {.input_bytes = 800 * kMiB, .has_output = true});
  EXPECT_TRUE(conversion.context.ok());
  EXPECT_THAT(conversion.warnings.all, ElementsAre(HasSubstr("cannot exceed 100 MiB")));
}

TEST(DiskCheck, WarnsOnceWhenTheMeshProvesLarge) {
  Trial trial(disk("/a", 1, std::uint64_t{20} << 30), std::nullopt, {});
  EXPECT_TRUE(trial.check.after_reading(1'000'000).ok());
  EXPECT_THAT(trial.warnings.all, IsEmpty());
  // A billion bricks have more words than 32 bits can count.
  for (int time = 0; time < 2; ++time) EXPECT_TRUE(trial.check.after_reading(10'000'000'000).ok());
  EXPECT_THAT(trial.warnings.all, ElementsAre(StartsWith("/a has 20 GiB free")));
}

// Shuffled bricks of 27 nodes, whose graph has no twins to merge.
test::PlainMesh quadratic_bricks(Word side) {
  const Word line = 2 * side + 1;
  test::PlainMesh mesh{{}, line * line * line};
  for (Word brick = 0; brick < side * side * side; ++brick) {
    const Word corner = 2 * (brick % side + line * (brick / side % side + line * (brick / side / side)));
    std::vector<Word>& nodes = mesh.elements.emplace_back();
    for (Word at = 0; at < 27; ++at) nodes.push_back(corner + at % 3 + line * (at / 3 % 3 + line * (at / 9)));
  }
  return test::shuffled(mesh, 1);
}

// Runs a job on real files, and sets its last estimate of scratch against its peak.
void expect_fair_estimate(const test::Directory& directory, const std::string& name, Request request) {
  struct Estimates final : Observer {
    void detail(std::string_view text) override {
      constexpr std::string_view kOpening = "scratch may need ";
      if (text.starts_with(kOpening)) last = std::stoull(std::string(text.substr(kOpening.size())));
    }
    std::uint64_t last = 0;
  } estimates;
  const std::string path = directory / name;
  request.input.path = request.output.path = path;
  request.options.effort = Effort::fast;
  std::vector<std::byte> memory(kMiB);
  Job job(request, memory, estimates);
  RenumberReport report;
  ASSERT_TRUE(job.expect_files().ok() &&
              renumber(job.workspace(), job.files(), job.with_checks(), report).ok())
      << job.workspace().message();
  const std::uint64_t peak = job.workspace().pages().traffic().peak_bytes;
  EXPECT_THAT(estimates.last, AllOf(testing::Ge(peak), testing::Le(4 * peak)));
}

TEST(DiskNeed, AllowsForElementsOfHighOrderAndTheirGraph) {
  const test::Directory directory;
  directory.write("in.metis", test::metis_text(quadratic_bricks(12)));
  Request request;
  expect_fair_estimate(directory, "in.metis", request);
  request.objective = Objective::fill;
  expect_fair_estimate(directory, "in.metis", request);
}

TEST(DiskNeed, CountsTheCompanionsOfARunInPlace) {
  const test::Directory directory;
  directory.write("a.node", "3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n");
  directory.write("a.ele", "1 3 0\n1 1 2 3\n");
  directory.write("a.area", "1\n1 0.5\n");
  directory.write("b.area", "1\n1 0.25\n");
  Context context({}, nullptr);
  DiskFiles files(context);
  const std::string path = directory / "a.ele";
  const NamedFile mesh{path, find_format("triangle")};
  JobSize size = kRewrite;
  size.companions = companion_sizes(files, mesh, mesh);
  EXPECT_EQ(size.companions.largest, directory.read("a.node").size());
  EXPECT_EQ(estimate_disk_need(size).likely_output - estimate_disk_need(kRewrite).likely_output,
            directory.read("a.node").size() + directory.read("a.area").size());
  EXPECT_GT(estimate_disk_need(size).likely_scratch, estimate_disk_need(kRewrite).likely_scratch);
}

TEST(MeshCheck, SeesTheMeshAndCanStopTheJob) {
  struct Refusal final : MeshCheck {
    Status after_reading(const OpenMesh& mesh) override {
      words = mesh.scanned.mesh.elements.words();
      return rig.workspace.fail(Code::io_fault, "no room");
    }
    test::Rig rig;
    std::uint64_t words = 0;
  } refusal;
  refusal.rig.files.content["in.metis"] = "2\n1 2 3\n2 3 4 5\n";
  RenumberRequest request;
  request.input.path = "in.metis";
  request.output.path = "out.metis";
  request.check = &refusal;
  RenumberReport report;
  EXPECT_EQ(renumber(refusal.rig.workspace, refusal.rig.files, request, report).code(), Code::io_fault);
  EXPECT_EQ(refusal.words, 11U);
  EXPECT_FALSE(refusal.rig.files.content.contains("out.metis"));
}

TEST(DiskCheck, KnowsOneFileSystemByTwoOfItsDirectories) {
  const test::Directory first;
  const test::Directory second;
  const os::FreeSpace space = os::free_space_in(first.path()).value_or(os::FreeSpace());
  EXPECT_EQ(space.directory, first.path());
  EXPECT_EQ(space.device, os::free_space_in(second.path()).value_or(os::FreeSpace()).device);
  EXPECT_FALSE(os::free_space_in(first / "missing"));
}

}  // namespace
}  // namespace rf
