#include "host/files/path_index.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/hash.h"

namespace rf {
namespace {

// The smallest table, and what is cleared in one write.
constexpr std::size_t kBatchSlots = 64;

}  // namespace

PathIndex::Key PathIndex::key_of(std::string_view path) {
  Key key{1, 2};
  for (const char letter : path) {
    key[0] = mix64(key[0] + key[1] + static_cast<unsigned char>(letter));
    key[1] = mix64(key[1] ^ std::rotl(key[0], 32));
  }
  key[1] |= 1;
  return key;
}

Word PathIndex::check_of(const Slot& slot) {
  const auto words = std::bit_cast<std::array<Word, sizeof(Slot) / sizeof(Word)>>(slot);
  return low_word(checksum(Words(words).first(words.size() - 1), 0));
}

PathIndex::Slot PathIndex::read_slot(std::uint64_t offset) {
  Slot slot;
  pages_.read_at(offset, std::as_writable_bytes(std::span(&slot, 1)));
  if (slot.check != check_of(slot)) pages_.report_damage();
  return context_.ok() ? slot : Slot();
}

std::uint64_t PathIndex::locate(const Key& key, Slot& slot) {
  for (std::uint64_t at = key[0];; ++at) {
    const std::uint64_t offset = region_ + at % capacity_ * sizeof(Slot);
    slot = read_slot(offset);
    if (slot.key == key || slot.key == Key{}) return offset;
  }
}

void PathIndex::insert(Slot slot) {
  Slot vacant;
  slot.check = check_of(slot);
  pages_.write_at(locate(slot.key, vacant), std::as_bytes(std::span(&slot, 1)));
}

void PathIndex::grow() {
  const std::uint64_t old_bytes = capacity_ * sizeof(Slot);
  capacity_ = std::max<std::uint64_t>(2 * capacity_, kBatchSlots);
  const std::uint64_t old_region = std::exchange(region_, pages_.reserve_region(capacity_ * sizeof(Slot)));
  std::array<Slot, kBatchSlots> vacant{};
  for (Slot& slot : vacant) slot.check = check_of(slot);
  for (std::uint64_t at = 0; at < capacity_; at += kBatchSlots)
    pages_.fill_at(region_ + at * sizeof(Slot), std::as_bytes(std::span(vacant)));
  for (std::uint64_t offset = 0; offset < old_bytes; offset += sizeof(Slot)) {
    if (const Slot slot = read_slot(old_region + offset); slot.key != Key{}) insert(slot);
  }
  pages_.release_region(old_region, old_bytes);
}

std::optional<StoredFile> PathIndex::find(std::string_view path) {
  Slot slot;
  if (count_ != 0) locate(key_of(path), slot);
  if (slot.key == Key{}) return std::nullopt;
  return StoredFile{slot.start, slot.bytes, slot.widest_frame};
}

void PathIndex::add(std::string_view path, const StoredFile& file) {
  if (++count_ > capacity_ / 4 * 3) grow();
  insert({key_of(path), file.bytes, file.start, file.widest_frame});
}

}  // namespace rf
