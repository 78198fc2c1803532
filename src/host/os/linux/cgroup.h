#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "host/os/os.h"

namespace rf::os {

// The limits that cgroups of either version set on a process: the tightest on its groups and their ancestors.
struct Cgroups {
  // The file that lists the groups, and where their hierarchies are mounted.
  std::string membership = "/proc/self/cgroup";
  std::string root = "/sys/fs/cgroup";
  // The file that tells of the machine's memory, which bounds every group.
  std::string machine = "/proc/meminfo";

  // The bytes above which the process is killed or throttled.
  [[nodiscard]] std::uint64_t memory_limit() const;
  // The least room that the machine or any group has left. The page cache counts as room.
  [[nodiscard]] std::uint64_t spare_memory() const;
  // The quota of processor time, rounded up to whole processors.
  [[nodiscard]] std::uint64_t processor_limit() const;
};

// The start of a small file, such as those in /proc. Empty if it cannot be read.
std::string head_of(const std::string& path);
// The number on the line of `text` that starts with `label`, as the kernel lists its figures.
std::optional<std::uint64_t> labelled_number(const std::string& text, const std::string& label);

}  // namespace rf::os
