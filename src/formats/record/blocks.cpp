#include "formats/record/blocks.h"

#include <array>

namespace rf::record {
namespace {

// Entry [n][b] is the remainder of byte b followed by n zero bytes, so a word is folded in at once.
constexpr auto kCrcTables = [] {
  std::array<std::array<Word, 256>, sizeof(Word)> tables{};
  for (Word byte = 0; byte < 256; ++byte) {
    Word remainder = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) remainder = remainder >> 1 ^ (remainder & 1) * 0xEDB88320U;
      table[byte] = remainder;
    }
  }
  return tables;
}();

// Continues zlib's CRC-32 over a whole number of words.
Word continue_crc(Word crc, std::string_view bytes) {
  crc = ~crc;
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(Word)) {
    crc ^= load_word(bytes.data() + at);
    crc = kCrcTables[3][crc & 0xFF] ^ kCrcTables[2][crc >> 8 & 0xFF] ^ kCrcTables[1][crc >> 16 & 0xFF] ^
          kCrcTables[0][crc >> 24];
  }
  return ~crc;
}

}  // namespace

BlockWriter::BlockWriter(Context& context, Output& output)
    : output_(output), block_(context, (kBlockWords + 2) * sizeof(Word), "a block of the record file") {
  if (block_.empty()) return;
  output_.write(kSignature);
  store(kVersion, 0);
  output_.write({block_.data(), sizeof(Word)});
}

void BlockWriter::finish() {
  store(low_word(size_), 0);
  crc_ = continue_crc(crc_, {block_.data(), (size_ + 1) * sizeof(Word)});
  store(crc_, size_ + 1);
  output_.write({block_.data(), (size_ + 2) * sizeof(Word)});
  size_ = 0;
}

BlockReader::BlockReader(Context& context, Input& input) : context_(context), input_(input) {
  if (input_.take(kSignature.size()) != kSignature) {
    (void)context_.reject("this is not a record file: its signature is missing or damaged");
  }
  const std::string_view version = take_words(1);
  if (!version.empty() && load_word(version.data()) != kVersion) {
    (void)context_.reject("the record file has version ", load_word(version.data()), "; only version ",
                          kVersion, " can be read");
  }
}

std::string_view BlockReader::take_words(std::size_t count) {
  const std::string_view bytes = input_.take(count * sizeof(Word));
  if (bytes.size() == count * sizeof(Word)) return bytes;
  (void)context_.reject("the record file is cut off");
  return {};
}

bool BlockReader::next_block() {
  const std::string_view length = take_words(1);
  if (length.empty()) return false;
  const Word count = load_word(length.data());
  if (count == 0 || count > kBlockWords) {
    (void)context_.reject("the record file is damaged: a block claims ", count, " words");
    return false;
  }
  crc_ = continue_crc(crc_, length);
  const std::string_view block = take_words(count + 1);
  if (block.empty()) return false;
  const std::string_view payload = block.substr(0, count * sizeof(Word));
  crc_ = continue_crc(crc_, payload);
  if (crc_ != load_word(block.data() + payload.size())) {
    (void)context_.reject("the record file is damaged: a block fails its checksum");
    return false;
  }
  unread_ = payload;
  return true;
}

}  // namespace rf::record
