#include "formats/nastran/cautions.h"

#include <algorithm>
#include <array>

#include "formats/text/text_parts.h"

namespace rf::nastran {
namespace {

// Their rows are the boxes of the aerodynamic mesh.
constexpr auto kAerodynamicMatrices = std::to_array<std::string_view>({"FA2J", "W2GJ", "WKK", "WTFACT"});

// Removes the next word of a control statement, and what parts it from the one before.
std::string_view take_word(std::string_view& text) {
  const auto parts = [](char letter) { return is_blank(letter) || letter == ',' || letter == '='; };
  const auto* begin = std::ranges::find_if_not(text, parts);
  const std::string_view word(begin, std::find_if(begin, text.end(), parts));
  text = after(word, text);
  return word;
}

bool is_positive(std::string_view text) {
  std::uint64_t value = 0;
  return parse_unsigned(text, value) && value != 0;
}

}  // namespace

void Cautions::read_statement(std::string_view text) {
  text = without_comment(text);
  is_restart_ = is_restart_ || same_letters(first_word(text), "RESTART");
  while (!text.empty()) {
    const std::string_view word = take_word(text);
    if (same_letters(word, "PARAM")) {
      const std::string_view name = take_word(text);
      read_parameter(name, take_word(text));
    } else if (same_letters(word, "BANDTRUN") && is_positive(take_word(text))) {
      resequencer_ = FixedText<64>().append("NASTRAN BANDTRUN=1 makes the solver ignore");
    }
  }
}

void Cautions::read_parameter(std::string_view name, std::string_view value) {
  is_for_mystran_ = is_for_mystran_ || same_letters(name, "GRIDSEQ") || same_letters(name, "SOLLIB");
  if (same_letters(name, "GRIDSEQ") && same_letters(value, "BANDIT"))
    resequencer_ = FixedText<64>().append("PARAM GRIDSEQ BANDIT makes the solver ignore");
  for (const std::string_view own : {"OLDSEQ", "NEWSEQ"}) {
    if (same_letters(name, own) && is_positive(value))
      resequencer_ = FixedText<64>().append("PARAM ", own, " makes the solver resequence, and so ignore");
  }
}

void Cautions::read_card(std::string_view name, const CardType& type, CardLine& line) {
  has_contact_ = has_contact_ || type.role == Role::contact;
  has_seqgp_ = has_seqgp_ || type.role == Role::sequence;
  // This card deletes those of the earlier run.
  is_restart_ = is_restart_ || name == "/";
  if (type.role == Role::unknown && name != "/") leave_out(name);
  if (type.role != Role::unconnected) return;
  has_seqep_ = has_seqep_ || name == "SEQEP";
  is_axisymmetric_ = is_axisymmetric_ || name == "AXIC" || name == "AXIF";
  is_for_mystran_ = is_for_mystran_ || name == "DEBUG";
  has_body_load_ = has_body_load_ || name == "GRAV" || name == "RFORCE";
  if (name != "PARAM" && name != "DMI") return;

  std::array<std::string_view, 2> fields;
  for (std::string_view& field : fields) (void)line.next_field(field);
  line.rewind();
  const auto is_named = [&](std::string_view matrix) { return same_letters(matrix, fields[0]); };
  if (name == "PARAM") {
    read_parameter(fields[0], fields[1]);
  } else if (std::ranges::none_of(kAerodynamicMatrices, is_named)) {
    row_matrix_ = excerpt(fields[0]);
  }
}

void Cautions::leave_out(std::string_view name) {
  const auto entry = FixedText<64>().append(" ", excerpt(before(name, ' ')).view(), ",");
  if (left_out_.view().find(entry.view()) == std::string_view::npos) left_out_.append(entry.view());
}

void Cautions::warn(Walk& walk) const {
  Workspace& workspace = walk.workspace;
  if (!resequencer_.view().empty())
    workspace.warn(walk.path, ": ", resequencer_.view(), " the order on SEQGP cards");
  if (!row_matrix_.view().empty() && !walk.kept.nodes) {
    workspace.warn(walk.path, ": DMI ", row_matrix_.view(),
                   " goes by row number; if its rows are degrees of freedom, a new sequence changes its "
                   "meaning, which --nodes keep avoids");
  }
  if (is_for_mystran_ && has_body_load_ && !walk.kept.nodes) {
    workspace.warn(walk.path,
                   ": under a new sequence, MYSTRAN 16 takes the mass for GRAV and RFORCE from the wrong "
                   "grids, which --nodes keep avoids");
  }
  if (has_contact_) {
    workspace.warn(
        walk.path,
        ": contact and glue join grids that the deck does not name, so the ordering leaves them out");
  }
  if (const std::string_view names = left_out_.view(); !names.empty()) {
    workspace.warn(walk.path,
                   ": these cards are kept, but grids that they connect may not count in the ordering:",
                   names.substr(0, names.rfind(',')), left_out_.full() ? " and more" : "");
  }
}

}  // namespace rf::nastran
