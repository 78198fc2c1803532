#pragma once

#include <string>

#include "base/context.h"
#include "host/posix.h"
#include "stream/storage.h"

namespace rf {

// Scratch in one file that has no name, so that nothing remains however the process ends.
class ScratchFile final : public Storage {
 public:
  // Call before the first write. Warns if the directory is held in RAM.
  Status open(Context& context, const std::string& directory);

  IoFault write(std::uint64_t offset, std::span<const std::byte> bytes) override;
  IoFault read(std::uint64_t offset, std::span<std::byte> into) override;

 private:
  [[nodiscard]] IoFault fault(const char* cause) const;

  Descriptor file_;
  std::string directory_;
};

// Beside `output`, since /tmp is often RAM. With no output, or a device for one: TMPDIR, else /var/tmp.
std::string default_scratch_directory(const std::string& output);

}  // namespace rf
