#pragma once

#include <cstdint>
#include <optional>

#include "base/context.h"
#include "host/files/disk_need.h"
#include "host/os/os.h"

namespace rf {

// Sets a job's need of disk against the room that there was when it began. It fails the job if the output
// surely cannot fit, and warns, once for each disk, if the job may not.
class DiskCheck {
 public:
  // A place that is unset is not checked.
  DiskCheck(Context& context, std::optional<os::FreeSpace> scratch, std::optional<os::FreeSpace> output)
      : context_(context), scratch_{std::move(scratch)}, output_{std::move(output)} {}

  Status before_reading(const JobSize& size);
  Status after_reading(std::uint64_t record_words, std::uint64_t node_count = 0,
                       std::uint64_t graph_arcs = 0);

 private:
  struct Disk {
    std::optional<os::FreeSpace> space;
    bool warned = false;
  };

  Status check();
  Status check_largest_file(const DiskNeed& need);
  void warn_if_short(Disk& disk, std::uint64_t need, std::string_view purpose, std::string_view remedy);

  Context& context_;
  Disk scratch_;
  Disk output_;
  bool warned_of_largest_file_ = false;
  JobSize size_;
};

}  // namespace rf
