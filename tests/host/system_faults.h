#pragma once

#include <gmock/gmock.h>

#include <array>

#include "host/directory.h"
#include "host/files/job_files.h"
#include "host/files/staged_files.h"
#include "host/tiered_scratch.h"
#include "jobs/renumber/renumber.h"
#include "order/registry.h"
#include "support/mesh_files.h"

// A job on real files, whose system calls go wrong by a plan.
namespace rf::test {

// Each system defines these, beside its diverted calls. The first is its error for a disk that fails.
int disk_fault();
void set_last_error(int error);
std::ptrdiff_t open_descriptors();

inline std::string words_of_disk_fault() {
  set_last_error(disk_fault());
  return os::last_error();
}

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
  int error = disk_fault();
  // Unless this is 0, no call fails, but none moves more bytes.
  std::size_t most_bytes = 0;
  bool struck = false;
};

inline Plan plan;

inline std::size_t allowed(Call call, std::size_t bytes) {
  if (call != plan.call || plan.most_bytes == 0 || bytes <= plan.most_bytes) return bytes;
  plan.struck = true;
  return plan.most_bytes;
}

inline bool strikes(Call call) {
  if (call != plan.call || plan.most_bytes != 0 || plan.struck || plan.spared-- != 0) return false;
  plan.struck = true;
  set_last_error(plan.error);
  return true;
}

// The compressed one passes through scratch, and is written at the commit.
constexpr std::array kOutputs = {"out.msh", "nodes", "elements.gz"};

struct Outcome {
  Code code = Code::ok;
  std::string message;
  bool struck = false;
  std::map<std::string, std::string> outputs;
};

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

}  // namespace rf::test
