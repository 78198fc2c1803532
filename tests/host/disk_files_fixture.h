#pragma once

#include <gmock/gmock.h>

#include "host/directory.h"
#include "host/files/disk_files.h"

namespace rf::test {

class DiskFilesTest : public testing::Test {
 protected:
  Status save(const std::string& path, std::string_view bytes) {
    FileHandle file = FileHandle::none;
    RF_TRY(files->create(path, file));
    (void)files->write(file, bytes);
    return files->close(file);
  }

  Directory directory;
  Context context{{}, nullptr};
  std::optional<DiskFiles> files{std::in_place, context};
};

}  // namespace rf::test
