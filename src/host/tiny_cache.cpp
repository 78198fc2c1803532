#include "host/tiny_cache.h"

#include <fcntl.h>

#include <cstdlib>
#include <string>
#include <string_view>

namespace rf {

PageCache present_page_cache() {
  constexpr std::string_view kLabel = "MemAvailable:";
  constexpr std::uint64_t kTinyKibibytes = 32 << 10;
  const std::string facts = head_of("/proc/meminfo");
  const std::size_t found = facts.find(kLabel);
  if (found == std::string::npos) return PageCache::ample;
  const std::uint64_t spare = std::strtoull(facts.c_str() + found + kLabel.size(), nullptr, 10);
  return spare <= kTinyKibibytes ? PageCache::tiny : PageCache::ample;
}

void drop_from_cache(const Descriptor& file, std::uint64_t begin, std::uint64_t end) {
  (void)::posix_fadvise(file.number(), static_cast<off_t>(begin), static_cast<off_t>(end - begin),
                        POSIX_FADV_DONTNEED);
}

}  // namespace rf
