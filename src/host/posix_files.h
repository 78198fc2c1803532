#pragma once

#include <string>
#include <vector>

#include "base/context.h"
#include "formats/files.h"
#include "host/posix.h"

namespace rf {

// The user's files on a POSIX system.
//
// An output is written to a sibling, NAME.refront-PID-N.part, that `commit` renames and the destructor
// otherwise removes. So a destination is the old file or the whole new one, and may be an input too.
// Devices and pipes cannot be replaced, and are written directly. A pipe gives its bytes only once, so a
// job reaches these files through StagedFiles.
class PosixFiles final : public Files {
 public:
  explicit PosixFiles(Context& context) : context_(context) {}
  PosixFiles(const PosixFiles&) = delete;
  PosixFiles& operator=(const PosixFiles&) = delete;
  ~PosixFiles();

  bool exists(std::string_view path) override;
  Status open(std::string_view path, FileHandle& file) override;
  Status read(FileHandle file, std::span<char> into, std::size_t& count) override;
  Status create(std::string_view path, FileHandle& file) override;
  Status write(FileHandle file, std::string_view bytes) override;
  Status close(FileHandle file) override;

  // Announces an output, so that a path that cannot be written is refused before the work and not after.
  Status expect_output(const std::string& path);
  // Puts every created file in place, unless the job has failed.
  Status commit();

 private:
  struct OpenFile {
    Descriptor descriptor;
    std::string path;
    bool needs_sync = false;
    off_t written = 0;
  };
  struct Replacement {
    std::string sibling;
    std::string destination;
  };

  // Empty after a failure.
  std::string writable_destination(const std::string& path);
  Status create_sibling(const std::string& path, FileHandle& file);
  Status open_stream(const std::string& path, FileHandle& file);
  FileHandle keep(OpenFile file);
  static void start_writeback(OpenFile& file, std::size_t added_bytes);
  OpenFile& at(FileHandle file) { return open_[static_cast<std::size_t>(file)]; }
  Status cannot_write(std::string_view path);
  Status named_twice(std::string_view path);

  Context& context_;
  std::vector<OpenFile> open_;
  std::vector<Replacement> replacements_;
  std::vector<std::string> expected_destinations_;
  std::vector<std::string> expected_streams_;
};

}  // namespace rf
