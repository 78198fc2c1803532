#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "base/context.h"
#include "formats/files.h"
#include "stream/storage.h"

// The core's two interfaces to the outside, on the calls of device.h.
namespace rf {

// Scratch in a file, from the byte `start` on. The file is left for the next job.
class CardStorage final : public Storage {
 public:
  CardStorage(const char* path, std::uint64_t start, Word sector_bytes);
  ~CardStorage();
  CardStorage(const CardStorage&) = delete;
  CardStorage& operator=(const CardStorage&) = delete;

  IoFault write(std::uint64_t offset, std::span<const std::byte> bytes) override;
  IoFault read(std::uint64_t offset, std::span<std::byte> into) override;
  [[nodiscard]] Word sector_bytes() const override { return sector_bytes_; }

 private:
  IoFault seek(std::uint64_t offset);

  FileHandle file_;
  std::uint64_t start_;
  Word sector_bytes_;
};

// A created file has ".part" after its name until `commit`, and is removed if that never comes.
class CardFiles final : public Files {
 public:
  explicit CardFiles(Context& context) : context_(context) {}
  ~CardFiles();
  CardFiles(const CardFiles&) = delete;
  CardFiles& operator=(const CardFiles&) = delete;

  bool exists(std::string_view path) override;
  Status open(std::string_view path, FileHandle& file) override;
  Status read(FileHandle file, std::span<char> into, std::size_t& count) override;
  Status create(std::string_view path, FileHandle& file) override;
  Status write(FileHandle file, std::string_view bytes) override;
  Status close(FileHandle file) override;
  Status commit();

 private:
  Context& context_;
  std::array<Path, 2> created_;
  std::size_t created_count_ = 0;
};

}  // namespace rf
