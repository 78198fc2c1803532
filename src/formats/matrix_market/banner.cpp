#include "formats/matrix_market/banner.h"

#include <initializer_list>
#include <utility>

#include "formats/text/text_parts.h"

namespace rf::matrix_market {
namespace {

template <class Choice>
Choice choose(Workspace& workspace, std::string_view word,
              std::initializer_list<std::pair<std::string_view, Choice>> choices) {
  FixedText<127> names;
  for (const auto& [name, choice] : choices) {
    if (same_letters(name, word)) return choice;
    names.append(names.view().empty() ? "" : ", ", name);
  }
  (void)workspace.reject("the banner has ", excerpt(word).view(), " in place of one of: ", names.view());
  return {};
}

}  // namespace

bool has_signature(std::string_view head) {
  constexpr std::string_view kName = "MatrixMarket";
  head = trimmed(head);
  if (!head.starts_with('%')) return false;
  // A banner printed with printf often loses one of its two marks.
  head.remove_prefix(head.starts_with("%%") ? 2 : 1);
  return starts_with_letters(head, kName);
}

Status read_banner(Walk& walk, Banner& banner) {
  Workspace& workspace = walk.workspace;
  Input input(workspace, walk.files, walk.path);
  Line line;
  while (input.next_line(line) && trimmed(line.text).empty()) line = {};
  if (!has_signature(line.text)) return workspace.reject("expected the %%MatrixMarket banner");
  Fields words(workspace, line.text);
  words.word();
  if (!same_letters(words.word(), "matrix")) {
    return workspace.reject("the banner announces ", excerpt(words.last()).view(),
                            ", and only a matrix can be reordered");
  }
  banner.storage = choose<Storage>(workspace, words.word(),
                                   {{"coordinate", Storage::coordinate}, {"array", Storage::array}});
  banner.field = choose<Field>(workspace, words.word(),
                               {{"real", Field::real},
                                {"double", Field::real},
                                {"integer", Field::integer},
                                {"unsigned-integer", Field::integer},
                                {"complex", Field::complex},
                                {"pattern", Field::pattern}});
  const bool is_unsigned = same_letters(words.last(), "unsigned-integer");
  banner.symmetry = choose<Symmetry>(workspace, words.word(),
                                     {{"general", Symmetry::general},
                                      {"symmetric", Symmetry::symmetric},
                                      {"skew-symmetric", Symmetry::skew},
                                      {"hermitian", Symmetry::hermitian}});
  words.expect_end("the banner");
  if (banner.field == Field::pattern && banner.storage == Storage::array) {
    return workspace.reject("an array lists values, so it cannot be a pattern");
  }
  if (banner.symmetry == Symmetry::skew && (banner.field == Field::pattern || is_unsigned)) {
    return workspace.reject("a skew-symmetric matrix needs values with signs");
  }
  return workspace.status();
}

}  // namespace rf::matrix_market
