#pragma once

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include "host/directory.h"

namespace rf::test {

// Asks the kernel which pages of a file it caches. It finds the file among those that this process has open
// in `directory`, so the file needs no name.
class CachedPages {
 public:
  explicit CachedPages(const Directory& directory) {
    const std::string inside = std::filesystem::canonical(directory.path()).string() + '/';
    for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd")) {
      if (descriptor_ < 0 && std::filesystem::read_symlink(entry).string().starts_with(inside))
        descriptor_ = ::open(entry.path().c_str(), O_RDONLY);
    }
    EXPECT_GE(descriptor_, 0);
  }
  CachedPages(const CachedPages&) = delete;
  CachedPages& operator=(const CachedPages&) = delete;
  ~CachedPages() { ::close(descriptor_); }

  // Only a page that is on the disk can be dropped.
  void write_back() const { EXPECT_EQ(::fdatasync(descriptor_), 0); }
  void drop_all() const {
    write_back();
    EXPECT_EQ(::posix_fadvise(descriptor_, 0, 0, POSIX_FADV_DONTNEED), 0);
  }
  // The share of the range that is cached, from 0 to 1.
  [[nodiscard]] double share(std::size_t begin, std::size_t end) const {
    const std::size_t bytes = end - begin;
    void* mapping = ::mmap(nullptr, bytes, PROT_READ, MAP_SHARED, descriptor_, static_cast<off_t>(begin));
    std::vector<unsigned char> pages(bytes / static_cast<std::size_t>(::getpagesize()));
    EXPECT_EQ(::mincore(mapping, bytes, pages.data()), 0);
    ::munmap(mapping, bytes);
    const auto cached = std::ranges::count_if(pages, [](unsigned char page) { return (page & 1) != 0; });
    return static_cast<double>(cached) / static_cast<double>(pages.size());
  }

 private:
  int descriptor_ = -1;
};

}  // namespace rf::test
