#pragma once

#include <string_view>

#include "formats/format.h"
#include "formats/nastran/cards.h"
#include "formats/nastran/lines.h"

namespace rf::nastran {

// Collects what in a deck limits the worth of a new sequence, or forbids one.
class Cautions {
 public:
  // A line before the bulk data.
  void read_statement(std::string_view text);
  // The first line of a card.
  void read_card(std::string_view name, const CardType& type, CardLine& line);
  // A card that connects grids which cannot be told.
  void leave_out(std::string_view name);
  // The lines taken for unknown cards so far were control statements.
  void forget_cards() { left_out_ = {}; }

  // Nastran generates points for the harmonics of such a problem, and takes no SEQGP for it.
  [[nodiscard]] bool is_axisymmetric() const { return is_axisymmetric_; }
  // SEQEP numbers may then be ids that the deck's own SEQGP cards have set free.
  [[nodiscard]] bool sequences_extra_points() const { return has_seqep_ && has_seqgp_; }
  // The bulk data then amend those of an earlier run.
  [[nodiscard]] bool is_restart() const { return is_restart_; }
  [[nodiscard]] bool has_contact() const { return has_contact_; }
  void warn(Walk& walk) const;

 private:
  void read_parameter(std::string_view name, std::string_view value);

  FixedText<400> left_out_;
  FixedText<64> resequencer_;
  FixedText<48> row_matrix_;
  bool has_contact_ = false;
  bool is_axisymmetric_ = false;
  bool is_restart_ = false;
  // The deck has a card or parameter that only MYSTRAN knows.
  bool is_for_mystran_ = false;
  bool has_body_load_ = false;
  bool has_seqgp_ = false;
  bool has_seqep_ = false;
};

}  // namespace rf::nastran
