// The data lines of loads, constraints and everything else that stays in place.

#include <algorithm>
#include <cmath>

#include "formats/inp/block.h"
#include "formats/text_parts.h"

namespace rf::inp {
namespace {

constexpr std::uint64_t kMostTerms = 100'000'000;

bool is_zero(std::string_view field) {
  double value = 0;
  return field.empty() || (parse_real(field, value) && value == 0);
}

// F2FC and FNEGFC name a node of the fluid, and P1NP a node that holds the pressure.
bool takes_node(std::string_view load_label) {
  const Name name = name_of(load_label);
  const std::string_view label = name.view();
  if (label.size() < 4) return false;
  const bool by_side = label.substr(1, 3) == "NEG" || label.substr(1, 3) == "POS";
  const std::string_view kind = label.substr(by_side ? 4 : 2, 2);
  return (label[0] == 'F' && kind == "FC") || (label[0] == 'P' && kind == "NP");
}

// "12" for "12.00".
std::string_view without_zero_fraction(std::string_view field) {
  const std::size_t dot = field.find('.');
  const bool whole =
      dot != std::string_view::npos && field.find_first_not_of('0', dot + 1) == std::string_view::npos;
  return whole ? field.substr(0, dot) : field;
}

char letter_at(std::string_view letters, std::size_t at) {
  if (letters.ends_with('*')) return letters[std::min(at, letters.size() - 2)];
  return at < letters.size() ? letters[at] : '.';
}

}  // namespace

std::optional<Reference> edit_field(Block& block, LineEditor& editor, char letter, std::string_view field) {
  if (letter == '.' || field.empty()) return std::nullopt;
  const bool among_numbers = letter != 'N' && letter != 'E';
  if (among_numbers && is_zero(field)) return std::nullopt;
  if (letter == '?') {
    block.refuse("has a field that may be an id: ", excerpt(field).view());
    return std::nullopt;
  }
  const Reference named = block.labels.reference(among_numbers ? without_zero_fraction(field) : field);
  if (named.is_set()) return named;
  IdMap& ids = block.walk.ids;
  const bool is_node = to_upper(letter) == 'N';
  editor.replace(named.digits, label_of(is_node ? raw(ids.node(NodeId{named.key}))
                                                : raw(ids.element(ElementId{named.key}))));
  return named;
}

void walk_fields(Block& block, const Rule& rule) {
  std::string_view lines = rule.role != Role::refused ? rule.fields : "";
  for (Line line; block.deck.next_data(line);) {
    const std::string_view letters = before(lines, '/');
    if (letters.size() < lines.size()) lines.remove_prefix(letters.size() + 1);
    LineEditor editor(block.walk.output, line);
    CommaFields fields(letters.empty() ? "" : line.text);
    std::string_view previous;
    std::string_view field;
    for (std::size_t at = 0; fields.next(field); ++at, previous = field) {
      char letter = letter_at(letters, at);
      if (letter == 'f') letter = takes_node(previous) ? 'n' : '.';
      const std::optional<Reference> named = edit_field(block, editor, letter, field);
      if (named && rule.role == Role::constraint) block.couplings.add_term(named->key);
    }
    editor.finish();
  }
}

void walk_equations(Block& block, const Rule& rule) {
  std::uint64_t terms_left = 0;
  for (Line line; block.deck.next_data(line);) {
    LineEditor editor(block.walk.output, line);
    CommaFields fields(line.text);
    std::string_view field;
    if (terms_left == 0) {
      if (!fields.next(field) || !parse_unsigned(field, terms_left) ||
          (fields.next(field) && !field.empty())) {
        (void)block.workspace.reject("expected the number of terms of an equation, alone on its line");
      } else if (terms_left > kMostTerms) {
        (void)block.workspace.reject("an equation of ", terms_left, " terms is past the limit of ",
                                     kMostTerms);
      }
      block.couplings.begin_constraint(block.deck.line_number(), !block.vouched);
    }
    for (std::size_t at = 0; fields.next(field); ++at) {
      const char letter = rule.fields[at % rule.fields.size()];
      const std::optional<Reference> named = edit_field(block, editor, letter, field);
      if (!named) continue;
      if (terms_left-- == 0) (void)block.workspace.reject("the equation has more terms than it announces");
      if (letter == 'N') block.couplings.add_term(named->key);
    }
    editor.finish();
  }
  if (terms_left != 0) (void)block.workspace.reject("the last equation lacks ", terms_left, " of its terms");
}

// An MPC starts with its type. A line that continues one starts with 0 in Abaqus, and with a node in
// CalculiX.
void walk_mpcs(Block& block) {
  for (Line line; block.deck.next_data(line);) {
    LineEditor editor(block.walk.output, line);
    CommaFields fields(line.text);
    std::string_view field;
    for (bool first = true; fields.next(field); first = false) {
      if (is_zero(field)) continue;
      if (first && block.labels.reference(field).is_set()) {
        block.couplings.begin_constraint(block.deck.line_number(), !block.vouched);
      } else if (const std::optional<Reference> named = edit_field(block, editor, 'N', field)) {
        block.couplings.add_term(named->key);
      }
    }
    editor.finish();
  }
}

bool may_be_label(std::string_view field) {
  if (double value = 0; parse_real(field, value)) return value >= 1 && value == std::floor(value);
  // What is left are words of digits, "Instance.12" and "<parameter>".
  for (std::size_t at = 0; at < field.size(); ++at) {
    const bool starts_word =
        at == 0 || is_blank(field[at - 1]) || field[at - 1] == '.' || field[at - 1] == '=';
    if (field[at] == '<' || (starts_word && is_digit(field[at]))) return true;
  }
  return false;
}

void walk_unknown(Block& block) {
  const std::uint64_t keyword_line = block.deck.line_number();
  for (Line line; block.deck.next_data(line);) {
    CommaFields fields(line.text);
    for (std::string_view field; fields.next(field);) {
      if (!may_be_label(field)) continue;
      block.refuse("on line ", keyword_line, " is an unknown keyword, and ", excerpt(field).view(),
                   " may be an id");
    }
    block.walk.output.write_line(line);
  }
}

}  // namespace rf::inp
