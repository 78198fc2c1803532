#include "host/os/linux/cgroup.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "formats/text/text_parts.h"
#include "host/os/posix/posix.h"

namespace rf::os {
namespace {

// Where `controller` may limit the process. Each line of the membership is ID:CONTROLLERS:GROUP, with no
// controllers for version 2. Version 1 is mounted under their joint name, or has a link for each, or both.
std::vector<std::string> directories_of(const Cgroups& cgroups, const std::string& controller) {
  std::vector<std::string> directories;
  const std::string membership = head_of(cgroups.membership);
  for (std::string_view lines = membership; !lines.empty();) {
    const std::string_view line = take_until(lines, '\n');
    const std::size_t listed_start = line.find(':') + 1;
    const std::size_t listed_end = line.find(':', listed_start);
    if (listed_end == std::string_view::npos) continue;
    const std::string listed(line.substr(listed_start, listed_end - listed_start));
    if (!listed.empty() && (',' + listed + ',').find(',' + controller + ',') == std::string::npos) continue;
    for (std::string group(line.substr(listed_end + 1));; group.resize(group.rfind('/'))) {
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
  return limit > 0 ? static_cast<std::uint64_t>(limit) : kUnlimited;
}

std::uint64_t processors_in(const std::string& quota_text, const std::string& period_text) {
  const std::uint64_t quota = limit_in(quota_text);
  const std::uint64_t period = limit_in(period_text);
  if (quota == kUnlimited || period == kUnlimited) return kUnlimited;
  return (quota + period - 1) / period;
}

std::uint64_t memory_limit_of(const std::string& directory) {
  std::uint64_t tightest = kUnlimited;
  for (const char* file : {"/memory.max", "/memory.high", "/memory.limit_in_bytes"})
    tightest = std::min(tightest, limit_in(head_of(directory + file)));
  return tightest;
}

// What a group and those below it hold, apart from the page cache. Version 1 has the labels with "total".
std::uint64_t memory_held_by(const std::string& directory) {
  const std::string figures = head_of(directory + "/memory.stat");
  const auto figure = [&](const char* label) { return labelled_number(figures, label).value_or(0); };
  return std::max(figure("anon ") + figure("shmem "), figure("total_rss ") + figure("total_shmem "));
}

}  // namespace

std::string head_of(const std::string& path) {
  const int handle = retried([&] { return ::open(path.c_str(), O_RDONLY | O_CLOEXEC); });
  const File owner(handle);
  std::array<char, 4096> text{};
  const ssize_t count = owner.valid() ? retried([&] { return ::read(handle, text.data(), text.size()); }) : 0;
  return {text.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

std::optional<std::uint64_t> labelled_number(const std::string& text, const std::string& label) {
  const std::size_t found = ('\n' + text).find('\n' + label);
  if (found == std::string::npos) return std::nullopt;
  return std::strtoull(text.c_str() + found + label.size(), nullptr, 10);
}

std::uint64_t Cgroups::memory_limit() const {
  std::uint64_t tightest = kUnlimited;
  for (const std::string& directory : directories_of(*this, "memory"))
    tightest = std::min(tightest, memory_limit_of(directory));
  return tightest;
}

std::uint64_t Cgroups::spare_memory() const {
  const std::optional<std::uint64_t> kibibytes = labelled_number(head_of(machine), "MemAvailable:");
  std::uint64_t least = kibibytes ? *kibibytes << 10 : kUnlimited;
  for (const std::string& directory : directories_of(*this, "memory")) {
    const std::uint64_t limit = memory_limit_of(directory);
    if (limit != kUnlimited) least = std::min(least, limit - std::min(limit, memory_held_by(directory)));
  }
  return least;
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

}  // namespace rf::os
