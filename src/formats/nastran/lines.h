#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "base/fixed_text.h"

namespace rf::nastran {

// In capitals, and without the star of a large-field card.
using CardName = FixedText<8>;

// One line of bulk data in any of its layouts: 8 columns a field, 16, or commas.
class CardLine {
 public:
  // `text` must outlive this.
  explicit CardLine(std::string_view text);
  CardLine(const CardLine&) = delete;
  CardLine& operator=(const CardLine&) = delete;

  // Nothing but blanks and a comment.
  [[nodiscard]] bool empty() const { return empty_; }
  [[nodiscard]] bool continues() const { return head_.empty() || head_[0] == '+' || head_[0] == '*'; }
  [[nodiscard]] CardName name() const;
  // The names that tie this line to the one before and the one after. Most decks leave them empty.
  [[nodiscard]] std::string_view opening_marker() const;
  [[nodiscard]] std::string_view closing_marker() const;
  // The data fields that the line stands for, even if it is cut short.
  [[nodiscard]] std::size_t field_count() const { return large_ ? 4 : 8; }
  // Trimmed, and empty for a blank field.
  [[nodiscard]] bool next_field(std::string_view& field);

 private:
  void split_at_commas(std::string_view text, std::size_t comma);
  void split_by_columns(std::string_view text);

  std::array<char, 80> columns_{};
  std::string_view head_;
  std::string_view data_;
  std::string_view tail_;
  bool empty_ = false;
  bool free_ = false;
  bool large_ = false;
};

}  // namespace rf::nastran
