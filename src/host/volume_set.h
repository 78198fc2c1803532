#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "host/os/os.h"

namespace rf {

// One run of bytes in as many nameless files as it needs, so that it may outgrow what a file system allows
// one file. Each such volume is created when it is first written. The calls are those of os::File, and
// several threads may make them at once.
class VolumeSet {
 public:
  // Creates the first volume. False if that fails.
  [[nodiscard]] bool create(const std::string& directory, std::uint64_t volume_bytes = usual_volume_bytes());

  [[nodiscard]] bool is_held_in_ram() const { return volumes_[0].is_held_in_ram(); }
  [[nodiscard]] IoFault write_at(std::uint64_t offset, std::span<const std::byte> bytes);
  [[nodiscard]] IoFault read_at(std::uint64_t offset, std::span<std::byte> into) const;
  // Stops at the end of a volume.
  [[nodiscard]] std::optional<std::size_t> read_cached(std::uint64_t offset, std::span<std::byte> into) const;
  // For a range that is not empty.
  void advise(os::Advice advice, std::uint64_t begin, std::uint64_t end) const;
  // For every volume, and those to come.
  void set_read_ahead(bool is_on);

 private:
  // The last has no end, so that the open files stay well within a process's limit.
  static constexpr std::size_t kMostVolumes = 128;

  // The start of a range, as far as it lies in one volume.
  struct Piece {
    std::size_t volume;
    std::uint64_t offset;
    std::uint64_t bytes;
  };

  static std::uint64_t usual_volume_bytes();
  [[nodiscard]] Piece first_piece(std::uint64_t offset, std::uint64_t bytes) const;
  bool create_up_to(std::size_t volume);
  void advise_on_read_ahead(const os::File& volume) const;

  std::string directory_;
  std::uint64_t volume_bytes_ = os::kUnlimited;
  // Guards the creation of volumes, and `reads_ahead_`.
  std::mutex mutex_;
  bool reads_ahead_ = true;
  std::array<os::File, kMostVolumes> volumes_;
  std::atomic<std::size_t> volume_count_ = 0;
};

}  // namespace rf
