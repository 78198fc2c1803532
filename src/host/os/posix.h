#pragma once

#include <cerrno>
#include <string>

#include "host/os/os.h"

// What plain POSIX lends to the file of a particular system.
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
// The tighter of the limits on the address space and on the data.
std::uint64_t resource_limit();

// The start of a small file, such as those in /proc. Empty if it cannot be read.
std::string head_of(const std::string& path);

}  // namespace rf::os
