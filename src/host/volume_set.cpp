#include "host/volume_set.h"

#include <algorithm>

namespace rf {

// No system tells the limit of every file system, so a volume always suits FAT. It ends between two pages.
std::uint64_t VolumeSet::usual_volume_bytes() {
  constexpr std::uint64_t kMiB = std::uint64_t{1} << 20;
  return std::clamp(os::file_size_limit(), kMiB, os::kLargestFatFile) / kMiB * kMiB;
}

bool VolumeSet::create(const std::string& directory, std::uint64_t volume_bytes) {
  directory_ = directory;
  volume_bytes_ = volume_bytes;
  return create_up_to(0);
}

VolumeSet::Piece VolumeSet::first_piece(std::uint64_t offset, std::uint64_t bytes) const {
  const auto volume =
      static_cast<std::size_t>(std::min<std::uint64_t>(offset / volume_bytes_, kMostVolumes - 1));
  offset -= volume * volume_bytes_;
  return {volume, offset, volume == kMostVolumes - 1 ? bytes : std::min(bytes, volume_bytes_ - offset)};
}

bool VolumeSet::create_up_to(std::size_t volume) {
  if (volume < volume_count_) return true;
  const std::scoped_lock lock(mutex_);
  for (; volume_count_ <= volume; ++volume_count_) {
    os::File& created = volumes_[volume_count_] = os::File::create_nameless(directory_);
    if (!created.valid()) return false;
    advise_on_read_ahead(created);
  }
  return true;
}

void VolumeSet::advise_on_read_ahead(const os::File& volume) const {
  volume.advise(reads_ahead_ ? os::Advice::read_ahead : os::Advice::no_read_ahead);
}

void VolumeSet::set_read_ahead(bool is_on) {
  const std::scoped_lock lock(mutex_);
  reads_ahead_ = is_on;
  for (const os::File& volume : std::span(volumes_).first(volume_count_)) advise_on_read_ahead(volume);
}

IoFault VolumeSet::write_at(std::uint64_t offset, std::span<const std::byte> bytes) {
  for (std::size_t count = 0; !bytes.empty(); offset += count, bytes = bytes.subspan(count)) {
    const Piece piece = first_piece(offset, bytes.size());
    count = static_cast<std::size_t>(piece.bytes);
    if (!create_up_to(piece.volume)) return os::last_error();
    if (const IoFault fault = volumes_[piece.volume].write_at(piece.offset, bytes.first(count))) return fault;
  }
  return nullptr;
}

IoFault VolumeSet::read_at(std::uint64_t offset, std::span<std::byte> into) const {
  for (std::size_t count = 0; !into.empty(); offset += count, into = into.subspan(count)) {
    const Piece piece = first_piece(offset, into.size());
    count = static_cast<std::size_t>(piece.bytes);
    if (piece.volume >= volume_count_) return "the file ends early";
    if (const IoFault fault = volumes_[piece.volume].read_at(piece.offset, into.first(count))) return fault;
  }
  return nullptr;
}

std::optional<std::size_t> VolumeSet::read_cached(std::uint64_t offset, std::span<std::byte> into) const {
  const Piece piece = first_piece(offset, into.size());
  if (piece.volume >= volume_count_) return 0;
  return volumes_[piece.volume].read_cached(piece.offset, into.first(static_cast<std::size_t>(piece.bytes)));
}

void VolumeSet::advise(os::Advice advice, std::uint64_t begin, std::uint64_t end) const {
  while (begin < end) {
    const Piece piece = first_piece(begin, end - begin);
    if (piece.volume >= volume_count_) return;
    volumes_[piece.volume].advise(advice, piece.offset, piece.offset + piece.bytes);
    begin += piece.bytes;
  }
}

}  // namespace rf
