// Memory on Windows, where the cap bounds the working set.

#include "host/os/windows/win32.h"

// It needs windows.h before it.
#include <psapi.h>

#include <algorithm>
#include <array>

namespace rf::os {
namespace {

MEMORYSTATUSEX machine_memory() {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof(status);
  ::GlobalMemoryStatusEx(&status);
  return status;
}

// A job object is to Windows what a cgroup is to Linux.
std::uint64_t job_limit() {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION job{};
  ::QueryInformationJobObject(nullptr, JobObjectExtendedLimitInformation, &job, sizeof(job), nullptr);
  const DWORD flags = job.BasicLimitInformation.LimitFlags;
  return std::min((flags & JOB_OBJECT_LIMIT_PROCESS_MEMORY) != 0 ? job.ProcessMemoryLimit : kUnlimited,
                  (flags & JOB_OBJECT_LIMIT_JOB_MEMORY) != 0 ? job.JobMemoryLimit : kUnlimited);
}

}  // namespace

std::span<std::byte> reserve_memory(std::size_t bytes) {
  void* start = ::VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  return {static_cast<std::byte*>(start), start != nullptr ? bytes : 0};
}

void release_memory(std::span<std::byte> memory) {
  if (!memory.empty()) ::VirtualFree(memory.data(), 0, MEM_RELEASE);
}

// Unlocking pages that are not locked takes them out of the working set. They return when they are touched.
void suspend_memory(std::span<std::byte> memory) { ::VirtualUnlock(memory.data(), memory.size()); }
void resume_memory(std::span<std::byte> /*memory*/) {}

void prefer_huge_pages(std::span<std::byte> /*memory*/) {}
void prepare_pages(std::span<std::byte> /*memory*/) {}
void keep_heap_small() {}
void trim_heap() {}

std::uint64_t memory_limit() { return std::min(machine_memory().ullTotalPhys, job_limit()); }
std::uint64_t spare_memory() { return machine_memory().ullAvailPhys; }

std::uint64_t peak_resident_bytes() {
  PROCESS_MEMORY_COUNTERS counters{};
  ::GetProcessMemoryInfo(::GetCurrentProcess(), &counters, sizeof(counters));
  return counters.PeakWorkingSetSize;
}

void evict_code_pages() {
  HANDLE process = ::GetCurrentProcess();
  std::array<HMODULE, 64> modules{};
  DWORD bytes = 0;
  ::EnumProcessModules(process, modules.data(), sizeof(modules), &bytes);
  for (HMODULE module : modules) {
    if (MODULEINFO image{};
        module != nullptr && ::GetModuleInformation(process, module, &image, sizeof(image)) != 0)
      suspend_memory({static_cast<std::byte*>(image.lpBaseOfDll), image.SizeOfImage});
  }
}

bool can_evict_code() { return true; }

std::size_t page_bytes() {
  SYSTEM_INFO system{};
  ::GetSystemInfo(&system);
  return system.dwPageSize;
}

}  // namespace rf::os
