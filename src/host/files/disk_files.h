#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "base/context.h"
#include "formats/files.h"
#include "host/files/output_guard.h"
#include "host/files/write_behind.h"
#include "host/tiny_cache.h"

namespace rf {

// The user's files, where they lie.
//
// An output is written to a sibling, NAME.refront-PID-N.part, that `commit` renames and the destructor
// otherwise removes. So a destination is the old file or the whole new one.
// Devices, pipes and open descriptors cannot be replaced, and are written directly. A pipe gives its bytes
// only once, so a job reaches these files through StagedFiles.
class DiskFiles final : public Files {
 public:
  // With `threads`, one output at a time is written behind the job.
  explicit DiskFiles(Context& context, PageCache cache = PageCache::ample, ThreadPool* threads = nullptr)
      : context_(context), threads_(threads), cache_is_tiny_(cache == PageCache::tiny), guard_(context) {}
  DiskFiles(const DiskFiles&) = delete;
  DiskFiles& operator=(const DiskFiles&) = delete;
  ~DiskFiles() { remove_unfinished(); }

  bool exists(std::string_view path) override;
  // Leaves out the mesh that the job is to write, which an earlier run may have left.
  bool next_name(std::string_view folder, NameFilter* wanted, FileName& name) override;
  Status open(std::string_view path, FileHandle& file) override;
  Status read(FileHandle file, std::span<char> into, std::size_t& count) override;
  bool seek(FileHandle file, std::uint64_t offset) override;
  Status create(std::string_view path, FileHandle& file) override;
  Status write(FileHandle file, std::string_view bytes) override;
  Status close(FileHandle file) override;
  // Symbols are variables of the environment.
  std::string_view folder_of_symbol(std::string_view symbol) override;

  // So that a path that cannot be written is refused before the work and not after.
  Status check_writable(const std::string& path, Links followed = Links::all);
  // Announces an output, before the job reads anything that it could harm. Once one is announced, no file
  // is replaced that was not.
  Status expect_output(ExpectedOutput output);
  // Refuses now what `open` would refuse later. See OutputGuard::check_input.
  Status expect_input(const std::string& path, bool of_mesh);
  // Whether the commit is to put a file at `path`, or where a link leads from there.
  [[nodiscard]] bool has_created(const std::string& path) const;
  // Puts every created file in place, in the order of their roles, unless the job has failed.
  Status commit();
  // Safe in a signal handler.
  void remove_unfinished() const;

 private:
  struct OpenFile {
    os::File file;
    std::string path;
    bool needs_sync = false;
    // The bytes read or written so far.
    std::uint64_t position = 0;
  };
  struct Replacement {
    std::string sibling;
    std::string destination;
    OutputRole role = OutputRole::side_file;
    // The old file is the input.
    bool in_place = false;
  };

  // Empty after a failure.
  std::string writable_destination(const std::string& path, Links followed);
  [[nodiscard]] bool is_destination(const std::string& resolved) const;
  Status create_sibling(const std::string& path, FileHandle& file);
  Status create_unfinished(const std::string& path, Replacement& replacement, os::File& output);
  Status open_stream(const std::string& path, FileHandle& file);
  Status fail_to_place(const std::string& path, bool input_is_mixed, const std::string& placed);
  FileHandle keep(OpenFile file);
  void read_ahead(OpenFile& input, std::size_t added_bytes) const;
  void start_writeback(OpenFile& output, std::size_t added_bytes) const;
  OpenFile& at(FileHandle file) { return open_[static_cast<std::size_t>(file)]; }
  Status cannot_write(std::string_view path);
  Status check_written(FileHandle file, IoFault fault);

  Context& context_;
  ThreadPool* threads_;
  bool cache_is_tiny_;
  OutputGuard guard_;
  // Its entries never move.
  std::deque<OpenFile> open_;
  std::optional<WriteBehind> behind_;
  FileHandle written_behind_ = FileHandle::none;
  std::vector<Replacement> replacements_;
  // Their names, for the warning.
  std::string replaced_links_;
  // The last answer of `folder_of_symbol`.
  std::string symbol_folder_;
};

}  // namespace rf
