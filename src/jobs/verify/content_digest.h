#pragma once

#include <cstdint>
#include <string_view>

#include "formats/engine/paths.h"
#include "formats/format.h"
#include "jobs/verify/hash_list.h"

namespace rf {

// Reduces what a format writes to a list of hashes: one for each record, and one for each word between
// records. Two lists agree if the outputs differ at most in the order of the records within a group and,
// in text, in the blanks that part fields. Binary data, and text in double quotes, count byte for byte.
class ContentDigest final : public OutputSink {
 public:
  // `path` names the file that is walked, and must outlive the digest.
  ContentDigest(Workspace& workspace, const NamedFile& file);

  void plain(std::string_view bytes) override;
  void piece(std::uint64_t key, std::string_view bytes, bool ends_record) override;
  void end_records() override { ++group_; }
  void begin_file(std::string_view extension) override;

  HashList finish();
  // After `finish`, appends the file and line behind the hash at `position`.
  void name_place(std::uint64_t position, Message& message) const;

 private:
  // The bytes of one record or word.
  struct Item {
    std::uint64_t hash = 0;
    std::uint64_t pending = 0;
    std::uint64_t length = 0;

    void add(char byte) {
      pending = pending << 8 | static_cast<unsigned char>(byte);
      if (++length % sizeof(pending) == 0) hash = chain_hash(hash, pending);
    }
  };

  void notice_binary();
  void add_text(std::string_view text, bool in_record);
  void add_binary(std::string_view bytes);
  void note_start();
  void end_item(std::uint64_t key);
  void end_word();

  Workspace& workspace_;
  NamedFile named_;
  HashWriter hashes_;
  Writer place_log_;
  Spool places_;
  Item item_;
  std::uint64_t item_place_ = 0;
  // Counts groups of records and words alike, which fixes their order.
  std::uint64_t group_ = 0;
  // Of the files that have been begun, in turn.
  Buffer<CompanionName> names_;
  std::size_t file_ = 0;
  std::uint64_t line_ = 1;
  std::uint64_t offset_ = 0;
  bool binary_ = false;
  bool in_word_ = false;
  bool quoted_ = false;
  bool after_blank_ = false;
  bool after_comma_ = false;
};

}  // namespace rf
