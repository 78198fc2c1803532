#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "formats/format.h"
#include "formats/inp/keyword.h"

namespace rf::inp {

// What every refusal for the sake of labels ends with.
inline constexpr std::string_view kWayOut =
    "With --nodes keep --elements keep, all labels stay and only positions change";

// Decides what comes of something that may hold labels and is not understood. It is refused, unless the user
// passes its keyword through, or the job changes no label.
class Refusals {
 public:
  explicit Refusals(Walk& walk) : walk_(walk) {}

  // `keyword` must last until the next call.
  void begin_keyword(const Keyword& keyword);

  // The reason follows the name of the present keyword.
  template <class... Parts>
  void refuse(const Parts&... reason) {
    if (!is_settled_) settle(Message().append(reason...).view());
  }
  // For a field that casts no doubt on the others, which a comparison therefore still reads.
  template <class... Parts>
  void refuse_field(const Parts&... reason) {
    const bool was_settled = is_settled_;
    refuse(reason...);
    if (walk_.kept.unexplained) is_settled_ = was_settled;
  }
  // For what shows only at the end of the deck.
  template <class... Parts>
  void refuse_deck(const Parts&... reason) {
    settle_deck(Message().append(walk_.path, ": ", reason...).view());
  }

  [[nodiscard]] bool passes_through() const { return listed_as_ != 0; }
  // The present keyword's lines are to be copied as they are.
  [[nodiscard]] bool copies_lines() const { return passes_through() || is_settled_; }
  [[nodiscard]] bool has_passed_over() const { return warning_count_ != 0; }

  // Says that a copied line holds a label that is understood, and that would have been replaced.
  void note_label_left();
  // Says that a constraint which is passed through would have been refused.
  void note_constraint_needed_passing() { needed_ |= constraints_; }
  void note_constraint() { constraints_ |= listed_as_; }
  // Call at the end of the deck.
  void check_labels_left();

 private:
  void settle(std::string_view reason);
  void settle_deck(std::string_view text);
  void warn(std::uint64_t subject, std::string_view text);
  void end_keyword();

  Walk& walk_;
  const Keyword* keyword_ = nullptr;
  bool is_settled_ = false;
  // These have a bit for each keyword that is passed through, by its place in the user's list.
  std::uint64_t listed_as_ = 0;
  std::uint64_t constraints_ = 0;
  std::uint64_t needed_ = 0;
  std::uint64_t left_in_understood_block_ = 0;
  bool leaves_label_ = false;
  std::uint64_t warned_of_labels_ = 0;

  // The first few subjects draw a warning each.
  std::array<std::uint64_t, 16> warned_{};
  std::size_t warning_count_ = 0;
};

}  // namespace rf::inp
