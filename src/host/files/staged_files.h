#pragma once

#include <list>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "host/files/disk_files.h"
#include "host/files/staged_inputs.h"
#include "host/netcdf4/translated_file.h"

namespace rf {

// The user's files, with those that cannot be used where they lie passing through scratch.
//
// An input that is a pipe, compressed or UTF-16 is decoded once, when first opened. An output that is a
// pipe, or named .gz or .zst, is written at the commit. So no codec holds memory while the job needs it,
// and a job that fails sends nothing down a pipe.
//
// Likewise the job reads an Exodus file in netCDF-4 as CDF-5, and the commit translates its output back.
class StagedFiles final : public Files {
 public:
  struct MeshPaths {
    std::string input;
    std::string output;
    // Where the files of a translation go.
    std::string scratch_directory = os::temporary_directory();
  };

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

  // Names the output that is to be netCDF-4 if the input is. Call it before any file is opened.
  void expect_mesh(MeshPaths paths) { mesh_ = std::move(paths); }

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
    // Holds the content instead, if the input was translated.
    std::optional<netcdf4::RandomAccessFile> file;
  };
  // Has a handle on the disk, a reader, an image with a position, or an output with or without a writer.
  struct OpenFile {
    FileHandle direct = FileHandle::none;
    std::optional<ByteReader> reader;
    const netcdf4::RandomAccessFile* image = nullptr;
    std::uint64_t position = 0;
    std::optional<ByteWriter> writer;
    StagedOutput* output = nullptr;
  };

  std::string head_of(std::string_view path);
  Bytes load(std::string_view path);
  void stage(std::string_view path);
  std::optional<netcdf4::RandomAccessFile> copy_if_netcdf4(std::string_view path, const Bytes& content);
  bool translate(std::string_view path, netcdf4::RandomAccessFile original);
  void translate_back(StagedOutput& output);
  void deliver(const StagedOutput& output);
  OpenFile& add(FileHandle& file);

  Workspace& workspace_;
  DiskFiles& disk_;
  StagedInputs inputs_;
  MeshPaths mesh_;
  std::map<std::string, netcdf4::TranslatedFile, std::less<>> translated_;
  std::list<StagedOutput> outputs_;
  std::map<FileHandle, OpenFile> open_;
  int next_handle_ = 0;
};

}  // namespace rf
