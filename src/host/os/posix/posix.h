#pragma once

#include <cerrno>
#include <string>

#include "host/os/os.h"

// What POSIX lends to linux/ and plain/.
namespace rf::os {

// Makes a system call again for as long as a signal interrupts it, unless `job` is given and is cancelled.
template <class Call>
auto retried(Call call, Context* job = nullptr) {
  for (;;) {
    const auto result = call();
    if (result >= 0 || errno != EINTR || (job != nullptr && !job->poll())) return result;
  }
}

// Creates a file under a random name, and removes the name at once.
File create_and_unlink(const std::string& directory);
// The least of the machine's memory and the limits on the address space and on the data.
std::uint64_t resource_limit();
std::span<std::byte> whole_pages_of(std::span<std::byte> memory);
// For private pages that are neither resident nor backed until they are touched. `flags` adds to those of
// `mmap`.
std::span<std::byte> map_memory(std::size_t bytes, int flags);

}  // namespace rf::os
