#include "host/os/linux/cgroup.h"

#include "host/directory.h"
#include "host/tiny_cache.h"

namespace rf::test {
namespace {

TEST(MemoryCap, FindsTheTightestCgroupOfEitherVersion) {
  const Directory root;
  root.write("new", "0::/jobs/one\n");
  root.write("jobs/one/memory.max", "max\n");
  root.write("jobs/memory.max", "50000000\n");
  EXPECT_EQ((os::Cgroups{root / "new", root.path()}.memory_limit()), 50000000U);
  root.write("jobs/one/memory.high", "40000000\n");
  EXPECT_EQ((os::Cgroups{root / "new", root.path()}.memory_limit()), 40000000U);
  root.write("old", "5:cpu:/\n4:memory:/box\n0::/\n");
  root.write("memory/box/memory.limit_in_bytes", "30000000\n");
  EXPECT_EQ((os::Cgroups{root / "old", root.path()}.memory_limit()), 30000000U);
  root.write("joint", "10:cpuset:/box\n4:cpu,memory:/crate\n");
  root.write("cpu,memory/crate/memory.limit_in_bytes", "20000000\n");
  EXPECT_EQ((os::Cgroups{root / "joint", root.path()}.memory_limit()), 20000000U);
}

TEST(Cgroups, RoundTheQuotaOfProcessorsUp) {
  const Directory root;
  const os::Cgroups cgroups{root / "groups", root.path()};
  root.write("groups", "0::/jobs/one\n");
  root.write("jobs/one/cpu.max", "max 100000\n");
  EXPECT_EQ(cgroups.processor_limit(), os::kUnlimited);
  root.write("jobs/cpu.max", "250000 100000\n");
  EXPECT_EQ(cgroups.processor_limit(), 3U);
  root.write("groups", "3:cpuset:/other\n2:cpuacct,cpu:/box\n");
  root.write("cpu/cpu.cfs_quota_us", "-1\n");
  root.write("cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cgroups.processor_limit(), os::kUnlimited);
  root.write("cpu/box/cpu.cfs_quota_us", "50000\n");
  root.write("cpu/box/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cgroups.processor_limit(), 1U);
}

TEST(TinyCache, ASmallContainerOnALargeHostHasOne) {
  const Directory root;
  const os::Cgroups cgroups{root / "groups", root.path(), root / "meminfo"};
  const auto cache = [&] { return page_cache_in(cgroups.spare_memory()); };
  root.write("groups", "0::/pod/box\n");
  root.write("pod/box/memory.max", "max\n");
  root.write("meminfo", "MemTotal:   40000 kB\nMemAvailable:   20000 kB\n");
  EXPECT_EQ(cache(), PageCache::tiny);
  root.write("meminfo", "MemTotal:   64000000 kB\nMemAvailable:   60000000 kB\n");
  EXPECT_EQ(cache(), PageCache::ample);
  root.write("pod/box/memory.max", "25000000\n");
  EXPECT_EQ(cache(), PageCache::tiny);

  // A group that is full of page cache has room, and one that other processes fill has not.
  root.write("pod/box/memory.max", "max\n");
  root.write("pod/memory.max", "500000000\n");
  root.write("pod/memory.stat", "inactive_anon 7\nanon 1000000\nfile 490000000\nshmem 0\n");
  EXPECT_EQ(cgroups.spare_memory(), 499000000U);
  root.write("pod/memory.stat", "anon 400000000\nfile 90000000\nshmem 80000000\n");
  EXPECT_EQ(cache(), PageCache::tiny);

  root.write("groups", "4:memory:/old\n");
  root.write("memory/old/memory.limit_in_bytes", "100000000\n");
  root.write("memory/old/memory.stat", "rss 5\nshmem 0\ntotal_rss 70000000\ntotal_shmem 10000000\n");
  EXPECT_EQ(cgroups.spare_memory(), 20000000U);
}

TEST(FreeSpace, IsUnknownForAFileSystemWithoutSizes) { EXPECT_FALSE(os::free_space_in("/proc")); }

}  // namespace
}  // namespace rf::test
