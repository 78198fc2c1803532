#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "host/codecs/scratch_codec.h"
#include "host/files/disk_check.h"
#include "host/files/job_files.h"
#include "host/files/staged_files.h"
#include "host/helper_threads.h"
#include "host/options/request.h"
#include "host/page_warmer.h"
#include "host/run_folder/folder_survey.h"
#include "host/tiered_scratch.h"

namespace rf {

// The workspace, scratch, threads and files of one job, for the command and the library alike. Failures go to
// the workspace. After construction, call `expect_files`, do the work, and then call `commit`.
class Job final : private MeshCheck {
 public:
  // Checks that the outputs can be written, and prepares the scratch unless `storage` takes its place. The
  // job has one thread unless the request asks for more. It has one with `storage` too, which need not be
  // safe to share. `request` must outlive the job.
  Job(const Request& request, std::span<std::byte> arena, Observer& observer, Storage* storage = nullptr);

  Workspace& workspace() { return workspace_; }
  Files& files() { return files_; }
  [[nodiscard]] const DiskFiles& disk() const { return disk_; }

  // Refuses an output that would replace an input. It may read the input, to find its format.
  Status expect_files();
  // Checks the free disk against the size of the input. The request that it returns comes back, once its mesh
  // has been read, for a second look at the disk and at the options.
  RenumberRequest with_checks();
  // The request of `apply`, which comes back for the survey of the mesh's folder.
  ApplyRequest for_apply();
  // Names the files that are left behind, and puts the created ones in place, unless the job has failed.
  Status commit();
  // Has a value after the commit, if the files beside the mesh were surveyed.
  std::optional<FolderAccount>& folder_account() { return folder_account_; }

 private:
  Status open_scratch(const std::string& directory, std::span<std::byte> memory);
  Status move_scratch_to_file();
  [[nodiscard]] bool needs_whole_arena(const OpenMesh& mesh) const;
  JobSize size_before_reading();
  Status after_reading(const OpenMesh& mesh) override;

  const Request& request_;
  std::size_t helper_count_;
  PageCache page_cache_ = page_cache_in(os::spare_memory());
  TieredScratch scratch_;
  // What the scratch may take of the arena. 0 if it is always in a file, or with the caller.
  std::size_t scratch_memory_ = 0;
  ScratchCodec codec_{[this] { return scratch_.cache_is_scarce(); }};
  HelperThreads thread_pool_;
  PageWarmer page_warmer_{thread_pool_};
  Workspace workspace_;
  DiskFiles disk_;
  StagedFiles files_;
  std::optional<DiskCheck> disk_check_;
  FolderSurvey folder_survey_;
  std::optional<FolderAccount> folder_account_;
};

}  // namespace rf
