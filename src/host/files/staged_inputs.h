#pragma once

#include <optional>
#include <string_view>

#include "host/codecs/byte_stream.h"
#include "host/files/path_index.h"

namespace rf {

// The decoded inputs of a job, kept in scratch until it ends. However many they are, they hold no memory, and
// small ones share their pages.
class StagedInputs {
 public:
  explicit StagedInputs(Workspace& workspace) : workspace_(workspace), index_(workspace, workspace.pages()) {}

  std::optional<StoredFile> find(std::string_view path) { return index_.find(path); }
  StoredFile add(std::string_view path, Bytes content);
  void open(const StoredFile& file, std::optional<ByteReader>& reader);

 private:
  ScratchAddress copy_to_shared_pages(const Spool& words);

  Workspace& workspace_;
  PathIndex index_;
  Spool shared_;
};

}  // namespace rf
