#pragma once

#include <map>
#include <string>
#include <utility>

#include "formats/files.h"
#include "host/files/path_index.h"
#include "host/scratch_file.h"

namespace rf {

// What pipes have given, kept in scratch that outlives any one job.
struct Recordings {
  static constexpr Word kPageBytes = 4096;

  explicit Recordings(std::string scratch_directory) : directory(std::move(scratch_directory)) {}

  std::string directory;
  ScratchFile scratch;
  // Takes the faults of the scratch, for the job at hand to report.
  Context context{{}, nullptr};
  PageFile pages{context, scratch, kPageBytes, 1, nullptr, nullptr};
  PathIndex index{context, pages};
  Chain chain;
};

// A job's files, with each input pipe recorded when first opened, so that later jobs can read it too.
class ReplayedFiles final : public Files {
 public:
  ReplayedFiles(Context& context, Files& files, Recordings& recordings)
      : context_(context), files_(files), recordings_(recordings) {}

  bool exists(std::string_view path) override { return files_.exists(path); }
  bool next_name(std::string_view folder, NameFilter* wanted, FileName& name) override {
    return files_.next_name(folder, wanted, name);
  }
  std::string_view folder_of_symbol(std::string_view symbol) override {
    return files_.folder_of_symbol(symbol);
  }
  Status open(std::string_view path, FileHandle& file) override;
  Status read(FileHandle file, std::span<char> into, std::size_t& count) override;
  Status create(std::string_view path, FileHandle& file) override { return files_.create(path, file); }
  Status write(FileHandle file, std::string_view bytes) override { return files_.write(file, bytes); }
  Status close(FileHandle file) override { return unread_.erase(file) != 0 ? Status() : files_.close(file); }

 private:
  StoredFile record(std::string_view path);
  Status check();

  Context& context_;
  Files& files_;
  Recordings& recordings_;
  std::map<FileHandle, StoredFile> unread_;
  // Counts down, clear of the handles of `files_`.
  int last_handle_ = static_cast<int>(FileHandle::none);
};

}  // namespace rf
