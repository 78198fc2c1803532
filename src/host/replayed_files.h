#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>

#include "formats/files.h"
#include "host/scratch_file.h"

namespace rf {

// What pipes have given, kept in scratch that outlives any one job.
struct Recordings {
  struct Extent {
    std::uint64_t start = 0;
    std::uint64_t end = 0;
  };
  explicit Recordings(std::string scratch_directory) : directory(std::move(scratch_directory)) {}

  std::string directory;
  ScratchFile scratch;
  std::uint64_t size = 0;
  std::map<std::string, Extent> extents;
};

// A job's files, with each input pipe recorded when first opened, so that later jobs can read it too.
class ReplayedFiles final : public Files {
 public:
  ReplayedFiles(Context& context, Files& files, Recordings& recordings)
      : context_(context), files_(files), recordings_(recordings) {}

  bool exists(std::string_view path) override { return files_.exists(path); }
  Status open(std::string_view path, FileHandle& file) override;
  Status read(FileHandle file, std::span<char> into, std::size_t& count) override;
  Status create(std::string_view path, FileHandle& file) override { return files_.create(path, file); }
  Status write(FileHandle file, std::string_view bytes) override { return files_.write(file, bytes); }
  Status close(FileHandle file) override { return unread_.erase(file) != 0 ? Status() : files_.close(file); }

 private:
  Status record(const std::string& path);
  Status check(IoFault fault);

  Context& context_;
  Files& files_;
  Recordings& recordings_;
  std::map<FileHandle, Recordings::Extent> unread_;
  // Counts down, clear of the handles of `files_`.
  int last_handle_ = static_cast<int>(FileHandle::none);
};

}  // namespace rf
