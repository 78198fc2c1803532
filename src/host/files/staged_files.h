#pragma once

#include <list>
#include <map>
#include <optional>
#include <string>

#include "host/files/disk_files.h"
#include "host/files/staged_inputs.h"

namespace rf {

// The user's files, with those that cannot be used where they lie passing through scratch.
//
// An input that is a pipe, compressed or UTF-16 is decoded once, when first opened. An output that is a
// pipe, or named .gz or .zst, is written at the commit. So no codec holds memory while the job needs it,
// and a job that fails sends nothing down a pipe.
class StagedFiles final : public Files {
 public:
  StagedFiles(Workspace& workspace, DiskFiles& disk)
      : workspace_(workspace), disk_(disk), inputs_(workspace) {}

  bool exists(std::string_view path) override { return disk_.exists(path); }
  bool next_name(std::string_view folder, NameFilter* wanted, FileName& name) override {
    return disk_.next_name(folder, wanted, name);
  }
  std::string_view folder_of_symbol(std::string_view symbol) override {
    return disk_.folder_of_symbol(symbol);
  }
  Status open(std::string_view path, FileHandle& file) override;
  Status read(FileHandle file, std::span<char> into, std::size_t& count) override;
  bool seek(FileHandle file, std::uint64_t offset) override;
  Status create(std::string_view path, FileHandle& file) override;
  Status write(FileHandle file, std::string_view bytes) override;
  Status close(FileHandle file) override;

  // Whether a file passes through scratch.
  bool stages_input(std::string_view path);
  static bool stages_output(std::string_view path);

  // Whether the commit is to write a file at `path`, or where a link leads from there.
  [[nodiscard]] bool has_created(const std::string& path) const;
  // Writes the staged outputs and puts every file in place, unless the job has failed.
  Status commit();

 private:
  struct StagedOutput {
    std::string path;
    Bytes content;
  };
  // Has a handle on the disk, a reader, or a writer with its output.
  struct OpenFile {
    FileHandle direct = FileHandle::none;
    std::optional<ByteReader> reader;
    std::optional<ByteWriter> writer;
    StagedOutput* output = nullptr;
  };

  Bytes load(std::string_view path);
  void deliver(const StagedOutput& output);
  OpenFile& add(FileHandle& file);

  Workspace& workspace_;
  DiskFiles& disk_;
  StagedInputs inputs_;
  std::list<StagedOutput> outputs_;
  std::map<FileHandle, OpenFile> open_;
  int next_handle_ = 0;
};

}  // namespace rf
