#include "jobs/verify/content_digest.h"

#include <utility>

#include "formats/text/text.h"

namespace rf {
namespace {

// From its high bits down, a place holds the file's number, a bit for binary data, and the line or byte.
constexpr unsigned kFileShift = 48;
constexpr std::uint64_t kBinaryPlace = std::uint64_t{1} << (kFileShift - 1);
// Binary data between records is cut into words of this many bytes.
constexpr std::uint64_t kBinaryWordBytes = 64;

}  // namespace

ContentDigest::ContentDigest(Workspace& workspace, const NamedFile& file)
    : workspace_(workspace), named_(file), hashes_(workspace), place_log_(workspace) {}

// An Input stops counting lines once the format has taken binary data from it.
void ContentDigest::notice_binary() {
  if (workspace_.place() != nullptr && workspace_.place()->line == 0) binary_ = true;
}

void ContentDigest::note_start() {
  item_place_ = std::uint64_t{file_} << kFileShift | (binary_ ? kBinaryPlace | offset_ : line_);
}

void ContentDigest::end_item(std::uint64_t key) {
  const std::uint64_t bytes = chain_hash(chain_hash(item_.hash, item_.pending), item_.length);
  hashes_.push(chain_hash(chain_hash(bytes, key), group_));
  place_log_.push64(item_place_);
  item_ = {};
}

void ContentDigest::end_word() {
  if (item_.length == 0) return;
  end_item(0);
  ++group_;
}

void ContentDigest::add_text(std::string_view text, bool in_record) {
  for (const char letter : text) {
    if (letter == '\n' || letter == '\r') quoted_ = false;
    if (is_blank(letter) && !quoted_) {
      line_ += letter == '\n' ? 1 : 0;
      after_blank_ = true;
      continue;
    }
    // A comma parts fields by itself, so the blanks beside it are padding.
    const bool starts_field = after_blank_ || after_comma_ || letter == ',';
    if (starts_field && !in_record) end_word();
    if (item_.length == 0) {
      note_start();
    } else if (starts_field) {
      item_.add(' ');
    }
    item_.add(letter);
    if (letter == '"') quoted_ = !quoted_;
    after_blank_ = false;
    after_comma_ = letter == ',';
  }
  offset_ += text.size();
}

void ContentDigest::add_binary(std::string_view bytes) {
  if (item_.length == 0) note_start();
  for (const char byte : bytes) item_.add(byte);
  offset_ += bytes.size();
}

void ContentDigest::plain(std::string_view bytes) {
  notice_binary();
  // A file's last bytes arrive after its Input is gone, when only a null byte can show that they are binary.
  // Earlier nulls prove nothing, since they may be padding in a title.
  if (workspace_.place() == nullptr && bytes.find('\0') != std::string_view::npos) binary_ = true;
  in_word_ = true;
  if (!binary_) return add_text(bytes, false);
  while (!bytes.empty()) {
    if (item_.length >= kBinaryWordBytes) end_word();
    const std::string_view part = bytes.substr(0, static_cast<std::size_t>(kBinaryWordBytes - item_.length));
    add_binary(part);
    bytes.remove_prefix(part.size());
  }
}

// The key is hashed with the record. In a format without ids, nothing else ties the record to its node or
// element.
void ContentDigest::piece(std::uint64_t key, std::string_view bytes, bool ends_record) {
  notice_binary();
  if (std::exchange(in_word_, false)) {
    end_word();
    quoted_ = false;
  }
  if (item_.length == 0) note_start();
  if (binary_) {
    add_binary(bytes);
  } else {
    add_text(bytes, true);
  }
  if (!ends_record) return;
  end_item(key);
  quoted_ = false;
}

void ContentDigest::begin_file(std::string_view extension) {
  end_word();
  if (names_.grow(workspace_, file_ + 1, "the names of files"))
    names_[file_++] = CompanionName().append(extension);
  line_ = 1;
  offset_ = 0;
  binary_ = quoted_ = false;
  ++group_;
}

HashList ContentDigest::finish() {
  end_word();
  places_ = place_log_.finish();
  return hashes_.finish();
}

void ContentDigest::name_place(std::uint64_t position, Message& message) const {
  const std::uint64_t place = value_at(workspace_, places_, position);
  const auto file = static_cast<std::size_t>(place >> kFileShift);
  const std::string_view name = file != 0 ? names_[file - 1].view() : "";
  message.append(name.empty() ? named_.path : named_.format->files.companion_path(named_.path, name).view(),
                 (place & kBinaryPlace) != 0 ? " near byte " : ":", place & (kBinaryPlace - 1));
}

}  // namespace rf
