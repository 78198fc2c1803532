#include "host/os/cgroup.h"

#include <algorithm>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "formats/text/text_parts.h"
#include "host/os/os.h"

namespace rf {
namespace {

// Where `controller` may limit the process. Each line of the membership is ID:CONTROLLERS:GROUP, with no
// controllers for version 2. Version 1 is mounted under their joint name, or has a link for each, or both.
std::vector<std::string> directories_of(const Cgroups& cgroups, const std::string& controller) {
  std::vector<std::string> directories;
  const std::string membership = head_of(cgroups.membership);
  for (std::string_view lines = membership; !lines.empty();) {
    std::string_view line = take_until(lines, '\n');
    take_until(line, ':');
    const std::string listed(take_until(line, ':'));
    if (!listed.empty() && (',' + listed + ',').find(',' + controller + ',') == std::string::npos) continue;
    for (std::string group(line);; group.resize(group.rfind('/'))) {
      directories.push_back(cgroups.root + '/' + listed + group);
      if (!listed.empty() && listed != controller)
        directories.push_back(cgroups.root + '/' + controller + group);
      if (!group.starts_with('/')) break;
    }
  }
  return directories;
}

// No limit is written as "max" or -1, and a file may be absent.
std::uint64_t limit_in(const std::string& text) {
  const long long limit = std::strtoll(text.c_str(), nullptr, 10);
  return limit > 0 ? static_cast<std::uint64_t>(limit) : Cgroups::kUnlimited;
}

std::uint64_t processors_in(const std::string& quota_text, const std::string& period_text) {
  const std::uint64_t quota = limit_in(quota_text);
  const std::uint64_t period = limit_in(period_text);
  if (quota == Cgroups::kUnlimited || period == Cgroups::kUnlimited) return Cgroups::kUnlimited;
  return (quota + period - 1) / period;
}

}  // namespace

std::uint64_t Cgroups::memory_limit() const {
  std::uint64_t tightest = kUnlimited;
  for (const std::string& directory : directories_of(*this, "memory")) {
    for (const char* file : {"/memory.max", "/memory.high", "/memory.limit_in_bytes"})
      tightest = std::min(tightest, limit_in(head_of(directory + file)));
  }
  return tightest;
}

std::uint64_t Cgroups::processor_limit() const {
  std::uint64_t tightest = kUnlimited;
  for (const std::string& directory : directories_of(*this, "cpu")) {
    const std::string both = head_of(directory + "/cpu.max");
    tightest = std::min(
        {tightest, processors_in(both, both.substr(both.find(' ') + 1)),
         processors_in(head_of(directory + "/cpu.cfs_quota_us"), head_of(directory + "/cpu.cfs_period_us"))});
  }
  return tightest;
}

}  // namespace rf
