#include <algorithm>
#include <utility>

#include "formats/nastran/cards.h"
#include "formats/nastran/lines.h"
#include "formats/nastran/nastran.h"
#include "formats/text/text_parts.h"

namespace rf::nastran {
namespace {

// Judges the first line that is no comment, for bulk data that come without control statements.
Match match_of_card(std::string_view text) {
  CardLine line(text);
  const Role role = card_type(line.name().view()).role;
  std::string_view id;
  if (role == Role::unknown || !line.next_field(id) || id.empty() || !only_whole_numbers(id))
    return Match::no;
  return is_read(role) ? Match::certain : Match::possible;
}

}  // namespace

// Nastran reads only four letters of a command.
bool begins_bulk(std::string_view text) {
  text = trimmed(without_comment(text));
  if (!starts_with_letters(text, "BEGI")) return false;
  const std::string_view word = first_word(text);
  std::string_view rest = after(word, text);
  if (!same_letters(word, "BEGINBULK")) {
    rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of("_-, \t")));
    if (!same_letters(first_word(rest), "BULK")) return false;
  }
  return rest.find('=') == std::string_view::npos;
}

Match recognise(std::string_view head) {
  Match match = head.starts_with("$ ") ? Match::possible : Match::no;
  for (bool is_first = true; !head.empty();) {
    const std::string_view line = without_comment(take_until(head, '\n'));
    if (!has_data(line)) continue;
    if (same_letters(trimmed(line), "CEND") || begins_bulk(line)) return Match::certain;
    if (std::exchange(is_first, false)) match = std::max(match, match_of_card(line));
    const std::string_view word = first_word(line);
    if (same_letters(word, "GRID") || same_letters(word, "SOL")) match = std::max(match, Match::possible);
  }
  return match;
}

}  // namespace rf::nastran
