#pragma once

#include <cstdint>
#include <limits>
#include <string>

namespace rf {

// The limits that cgroups of either version set on a process: the tightest on its groups and their ancestors.
struct Cgroups {
  static constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

  // The file that lists the groups, and where their hierarchies are mounted.
  std::string membership = "/proc/self/cgroup";
  std::string root = "/sys/fs/cgroup";

  // The bytes above which the process is killed or throttled.
  [[nodiscard]] std::uint64_t memory_limit() const;
  // The quota of processor time, rounded up to whole processors.
  [[nodiscard]] std::uint64_t processor_limit() const;
};

}  // namespace rf
