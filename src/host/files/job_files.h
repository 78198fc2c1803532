#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/format.h"
#include "host/files/disk_files.h"

namespace rf {

// The files that the user has named for a job. An empty path means no such file.
struct JobFiles {
  NamedFile input;
  NamedFile output;
  std::vector<std::string_view> side_inputs;
  std::vector<std::string_view> side_outputs;
  // The input may be a plain table.
  bool takes_tables = false;

  // The scratch goes beside it. May be empty.
  [[nodiscard]] std::string first_output() const;
};

// Refuses an output that cannot be written. It reads nothing, and needs no scratch.
Status check_writable(const JobFiles& named, DiskFiles& disk);

// Tells `disk` of every file that the job will write, the mesh's companions included, so that it can refuse
// one that the job reads. Only a whole mesh may be replaced, and only in its own format. The input's format
// is detected through `files`.
Status expect_files(const JobFiles& named, Workspace& workspace, Files& files, DiskFiles& disk);

}  // namespace rf
