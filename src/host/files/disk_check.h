#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "host/files/disk_need.h"
#include "jobs/renumber/renumber.h"

namespace rf {

// The room on the file system of a directory.
struct FreeSpace {
  std::string directory;
  // The same for all directories of one file system.
  std::uint64_t device = 0;
  std::uint64_t bytes = 0;
  // The most that this process might still write: with the blocks reserved for root if it is root's, and
  // without bound where the file system may compress.
  std::uint64_t most_bytes = 0;
};

// Unset if the system cannot tell.
std::optional<FreeSpace> free_space_in(const std::string& directory);

// Sets a job's need of disk against the room that there was when it began. It fails the job if the output
// surely cannot fit, and warns, once for each disk, if the job may not.
class DiskCheck final : public SizeCheck {
 public:
  // A place that is unset is not checked.
  DiskCheck(Context& context, std::optional<FreeSpace> scratch, std::optional<FreeSpace> output)
      : context_(context), scratch_{std::move(scratch)}, output_{std::move(output)} {}

  Status before_reading(const JobSize& size);
  Status after_reading(std::uint64_t record_words) override;

 private:
  struct Disk {
    std::optional<FreeSpace> space;
    bool warned = false;
  };

  Status check();
  void warn_if_short(Disk& disk, std::uint64_t need, std::string_view purpose, std::string_view remedy);

  Context& context_;
  Disk scratch_;
  Disk output_;
  JobSize size_;
};

}  // namespace rf
