#include "formats/inp/refusals.h"

#include <algorithm>
#include <bit>
#include <span>

#include "formats/text/place.h"

namespace rf::inp {
namespace {

constexpr std::size_t kLastBit = 63;

std::uint64_t bit_in_list(std::string_view list, const Keyword& keyword) {
  CommaFields fields(list);
  std::string_view field;
  for (std::size_t at = 0; fields.next(field); ++at) {
    if (field.starts_with('*')) field.remove_prefix(1);
    if (same_name(field, keyword.name()) || same_name(field, keyword.as_written().substr(1)))
      return std::uint64_t{1} << std::min(at, kLastBit);
  }
  return 0;
}

}  // namespace

void Refusals::begin_keyword(const Keyword& keyword) {
  end_keyword();
  keyword_ = &keyword;
  listed_as_ = bit_in_list(walk_.pass_through, keyword);
}

void Refusals::end_keyword() {
  if (leaves_label_ && !is_settled_) left_in_understood_block_ |= listed_as_;
  leaves_label_ = is_settled_ = false;
}

void Refusals::settle(std::string_view reason) {
  is_settled_ = true;
  needed_ |= listed_as_;
  if (passes_through()) return;
  const std::string_view keyword = keyword_->as_written();
  if (!walk_.kept.unexplained) {
    (void)walk_.workspace.reject(keyword, " ", reason, ". ", kWayOut,
                                 ". If renumbering cannot affect this keyword, add --pass-through '",
                                 trimmed(keyword.substr(1)), "'");
    return;
  }
  Message text;
  walk_.workspace.name_place(text);
  warn(hash_of_name(keyword_->name()),
       text.append(keyword, " ", reason, "; it is taken as it stands").view());
}

void Refusals::settle_deck(std::string_view text) {
  if (walk_.kept.unexplained) return warn(0, text);
  (void)walk_.workspace.fail(Code::bad_input, text, ". ", kWayOut);
}

void Refusals::warn(std::uint64_t subject, std::string_view text) {
  const auto earlier = std::span(warned_).first(warning_count_);
  if (warning_count_ == warned_.size() || std::ranges::find(earlier, subject) != earlier.end()) return;
  warned_[warning_count_++] = subject;
  if (walk_.purpose == Purpose::scan) walk_.workspace.warn(text);
}

void Refusals::note_label_left() {
  if (!passes_through() || walk_.kept.unexplained) return;
  leaves_label_ = true;
  if (walk_.purpose != Purpose::scan || (warned_of_labels_ & listed_as_) != 0) return;
  warned_of_labels_ |= listed_as_;
  warn_here(walk_.workspace, keyword_->as_written(),
            " is passed through, so its labels stay and will name other nodes or elements");
}

// Whoever passes a keyword through to get past one refusal does not mean to spoil its other uses.
void Refusals::check_labels_left() {
  end_keyword();
  const std::uint64_t spoiled = needed_ & left_in_understood_block_;
  if (spoiled == 0) return;
  const std::string_view name =
      field_at(walk_.pass_through, static_cast<std::size_t>(std::countr_zero(spoiled)));
  refuse_deck("--pass-through '", name,
              "' would also leave the old labels in other uses of that keyword, which need new ones");
}

}  // namespace rf::inp
