#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "stream/page_file.h"

namespace rf {

// Where the bytes of a file lie in scratch.
struct StoredFile {
  ScratchAddress start;
  std::uint64_t bytes = 0;
  // In words, if it is stored in frames.
  Word widest_frame = 0;
};

// Finds stored files by path. A deck may include any number, so the table is itself in scratch and holds no
// memory. A path is known by a hash of 128 bits. Faults go to the context of the pages.
class PathIndex {
 public:
  PathIndex(Context& context, PageFile& pages) : context_(context), pages_(pages) {}

  std::optional<StoredFile> find(std::string_view path);
  // `path` must be new.
  void add(std::string_view path, const StoredFile& file);

 private:
  using Key = std::array<std::uint64_t, 2>;
  // A vacant one has a key of zeros.
  struct Slot {
    Key key{};
    std::uint64_t bytes = 0;
    ScratchAddress start;
    Word widest_frame = 0;
    Word check = 0;
  };

  static Key key_of(std::string_view path);
  static Word check_of(const Slot& slot);
  Slot read_slot(std::uint64_t offset);
  // The offset of the slot that has `key`, or else of the vacant one where it belongs.
  std::uint64_t locate(const Key& key, Slot& slot);
  void insert(Slot slot);
  void grow();

  Context& context_;
  PageFile& pages_;
  std::uint64_t region_ = 0;
  std::uint64_t capacity_ = 0;
  std::uint64_t count_ = 0;
};

}  // namespace rf
