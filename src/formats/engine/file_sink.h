#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "formats/engine/output.h"
#include "formats/engine/paths.h"
#include "formats/files.h"
#include "stream/sorter.h"

namespace rf {

// Writes an Output to the user's files, sorting records into place.
class FileSink final : public OutputSink {
 public:
  // `path` must outlive the sink. A rewrite must give its format's `companion_path`.
  // A companion to which that gives an empty path is not written.
  FileSink(Workspace& workspace, Files& files, std::string_view path,
           CompanionPath* companion_path = with_extension);
  ~FileSink();
  FileSink(const FileSink&) = delete;
  FileSink& operator=(const FileSink&) = delete;

  void plain(std::string_view bytes) override;
  void piece(std::uint64_t key, std::string_view bytes, bool ends_record) override;
  void end_records() override;
  void begin_file(std::string_view extension) override;
  void omit_file(std::string_view extension) override;
  // Call after the Output's `flush`.
  Status finish();

 private:
  void write_buffered();
  void close();

  Workspace& workspace_;
  Files& files_;
  std::string_view path_;
  CompanionPath* companion_path_;
  FileHandle file_ = FileHandle::none;
  Buffer<Word> buffer_;  // Gathers bytes for the file; between records it stages one piece.
  std::size_t buffered_ = 0;
  std::optional<Sorter> sorter_;
  bool sorting_ = false;
  bool discarding_ = false;  // The current companion has no path beside this output.
};

// Creates the file at `path` from what `fill(Output&)` writes.
template <class Fill>
Status write_file(Workspace& workspace, Files& files, std::string_view path, Fill fill) {
  FileSink sink(workspace, files, path);
  Output output(workspace, sink);
  RF_TRY(workspace.status());
  fill(output);
  output.flush();
  return sink.finish();
}

}  // namespace rf
