#include "formats/selafin/steering.h"

#include <algorithm>
#include <cstddef>

#include "formats/engine/input.h"
#include "formats/text/text.h"
#include "formats/text/text_parts.h"

namespace rf::selafin {
namespace {

// The solver reads no further in a line, and joins a number that ends here to one that opens the next line.
constexpr std::size_t kLastColumn = 72;
// Fluent's cases have the same extension, and may be huge.
constexpr std::uint64_t kMostBytes = std::uint64_t{1} << 20;

// These are all that hold node numbers in the dictionaries of TELEMAC 9.0, and none holds elements. Despite
// its name, GLOBAL NUMBER OF THE POINT TO CALIBRATE HIGH WATER is a rank along the boundary, which stays.
constexpr auto kNodeKeywords =
    std::to_array<Keyword>({{"CONTROL SECTIONS", "SECTIONS DE CONTROLE"},
                            {"GLOBAL NUMBERS OF SOURCE NODES", "NUMEROS GLOBAUX DES NOEUDS DES SOURCES"},
                            {"LIST OF POINTS", "LISTE DE POINTS"}});

constexpr Keyword kProduct{"MATRIX-VECTOR PRODUCT", "PRODUIT MATRICE-VECTEUR"};
// This kind of product wants the nodes sorted by their numbers of neighbours.
constexpr std::string_view kFrontalProduct = "2";

bool holds_nodes(std::string_view keyword) {
  return std::ranges::any_of(kNodeKeywords, [&](const Keyword& one) { return one.is(keyword); });
}

std::string_view take_word(std::string_view& rest) {
  const auto* end = std::ranges::find_if(rest, [](char letter) { return is_blank(letter) || letter == ';'; });
  const std::string_view word(rest.begin(), end);
  rest.remove_prefix(word.size());
  return word;
}

// Replaces the numbers in a line, and breaks it where longer ones would push text past the last column.
class ColumnEditor {
 public:
  ColumnEditor(Output& output, const Line& line) : output_(output), line_(line) {}

  // `field` is a view into the line, and ends within its columns.
  void replace(std::string_view field, std::uint64_t number) {
    const auto start = static_cast<std::size_t>(field.data() - line_.text.data());
    const std::string_view gap = line_.text.substr(copied_, start - copied_);
    if (column_ + gap.size() > kLastColumn) break_line();
    write(gap);

    const auto digits = FixedText<24>().append(number);
    copied_ = start + field.size();
    const std::size_t end = column_ + digits.view().size();
    // The last column is left for a semicolon.
    if (end > copied_ && end >= kLastColumn) break_line();
    write(digits.view());
  }

  void finish() {
    const std::string_view tail = line_.text.substr(copied_);
    const bool would_hide_text = column_ > copied_ && has_data(beyond_columns(tail, column_));
    const bool would_show_text = column_ < copied_ && has_data(beyond_columns(tail, copied_));
    if (would_hide_text) break_line();
    if (would_hide_text || would_show_text) {
      while (column_ < copied_) write(" ");
    }
    write(tail);
    if (line_.complete) output_.write(line_.ending);
  }

 private:
  // The part of `text` that the solver does not see, if `column` bytes stand before it.
  static std::string_view beyond_columns(std::string_view text, std::size_t column) {
    return text.substr(std::min(text.size(), kLastColumn - column));
  }
  void write(std::string_view text) {
    output_.write(text);
    column_ += text.size();
  }
  void break_line() {
    output_.write(line_.ending);
    column_ = 0;
  }

  Output& output_;
  const Line& line_;
  // The bytes that have been passed in the old line, and written in the new one.
  std::size_t copied_ = 0;
  std::size_t column_ = 0;
};

template <class... Parts>
void warn_of_line(Walk& walk, const Parts&... parts) {
  if (walk.purpose != Purpose::scan || walk.kept.unexplained) return;
  Message place;
  walk.workspace.name_place(place);
  walk.workspace.warn(place.view(), parts...);
}

void translate_node(Walk& walk, const Line& line, const Setting& setting, std::uint64_t node_count,
                    ColumnEditor& editor) {
  std::string_view field = setting.value;
  // The solver takes "12." for a whole number.
  if (field.ends_with('.')) field.remove_suffix(1);
  std::uint64_t node = 0;
  std::string_view fault;
  if (setting.is_quoted || !parse_unsigned(field, node) || node > node_count) {
    fault = "is no node of the mesh";
  } else if (static_cast<std::size_t>(field.data() - line.text.data()) + field.size() > kLastColumn) {
    fault = "runs past column 72, where TELEMAC stops reading";
  } else if (node != 0) {
    editor.replace(field, raw(walk.ids.node(NodeId(node))));
  }
  if (fault.empty()) return;
  warn_of_line(walk, setting.keyword, " has ", excerpt(setting.value).view(), ", which ", fault,
               "; it is left as it is");
}

}  // namespace

bool Keyword::is(std::string_view word) const {
  return same_letters(word, english) || same_letters(word, french);
}

// A comment runs to the next slash or the end of the line. One in the first column takes the whole line.
bool SteeringParser::skip_to_data(std::string_view& rest) const {
  if (at_line_start_ && rest.starts_with('/')) return false;
  while (!rest.empty() && (is_blank(rest.front()) || rest.front() == '/')) {
    const bool opens_comment = rest.front() == '/';
    rest.remove_prefix(1);
    if (opens_comment) take_until(rest, '/');
  }
  return !rest.empty();
}

// The sign after a keyword may stand on a later line.
void SteeringParser::take_keyword(std::string_view& rest) {
  const std::size_t sign = rest.find_first_of("=:");
  if (sign != 0) keyword_ = FixedText<80>().append(trimmed(rest.substr(0, sign)));
  if (sign == std::string_view::npos) {
    rest = {};
    return;
  }
  rest.remove_prefix(sign + 1);
  expecting_ = Expecting::value;
}

// A quote within a string is doubled.
bool SteeringParser::take_string(std::string_view& rest) {
  for (;;) {
    const bool has_quote = rest.find(quote_) != std::string_view::npos;
    const std::string_view part = take_until(rest, quote_);
    string_.append(has_quote ? part : trimmed(part));
    if (!has_quote) return false;
    if (!rest.starts_with(quote_)) return true;
    string_.append(quote_);
    rest.remove_prefix(1);
  }
}

bool SteeringParser::next_setting(std::string_view& rest, Setting& setting) {
  while (expecting_ == Expecting::closing_quote || skip_to_data(rest)) {
    at_line_start_ = false;
    if (expecting_ == Expecting::closing_quote) {
      if (!take_string(rest)) break;
      setting = {keyword_.view(), trimmed(string_.view()), true};
      expecting_ = Expecting::keyword;
      return true;
    }
    const char first = rest.front();
    if (first == ';') {
      rest.remove_prefix(1);
      expecting_ = Expecting::value;
    } else if (first == '&') {
      // A command, such as &ETA. TELEMAC's launcher reads on after &FIN.
      take_word(rest);
    } else if (expecting_ == Expecting::keyword) {
      take_keyword(rest);
    } else if (first == '\'' || first == '"') {
      quote_ = first;
      rest.remove_prefix(1);
      string_ = {};
      expecting_ = Expecting::closing_quote;
    } else {
      setting = {keyword_.view(), take_word(rest), false};
      expecting_ = Expecting::keyword;
      return true;
    }
  }
  at_line_start_ = true;
  return false;
}

SteeringReader::SteeringReader(Files& files, std::string_view path) : files_(files) {
  if (!files_.open(path, file_).ok()) file_ = FileHandle::none;
}

SteeringReader::~SteeringReader() {
  if (file_ != FileHandle::none) (void)files_.close(file_);
}

bool SteeringReader::read_more() {
  std::size_t count = 0;
  if (file_ == FileHandle::none || bytes_read_ >= kMostBytes || !files_.read(file_, buffer_, count).ok())
    return false;
  unread_ = {buffer_.data(), count};
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (bytes_read_ == 0 && unread_.starts_with(kByteOrderMark)) unread_.remove_prefix(kByteOrderMark.size());
  bytes_read_ += count;
  return count != 0;
}

bool SteeringReader::read_line() {
  line_ = {};
  bool is_ended = false;
  while (!is_ended && (!unread_.empty() || read_more())) {
    is_ended = unread_.find('\n') != std::string_view::npos;
    line_.append(take_until(unread_, '\n'));
  }
  rest_of_line_ = line_.view();
  return is_ended || !rest_of_line_.empty();
}

bool SteeringReader::next_setting(Setting& setting) {
  while (in_line_ || read_line()) {
    in_line_ = parser_.next_setting(rest_of_line_, setting);
    if (in_line_) return true;
  }
  return false;
}

void walk_steering_file(Walk& walk, std::string_view path, std::uint64_t node_count) {
  Input input(walk.workspace, walk.files, path);
  SteeringParser parser;
  for (Line line; input.next_line(line);) {
    ColumnEditor editor(walk.output, line);
    std::string_view rest = line.text;
    for (Setting setting; parser.next_setting(rest, setting);) {
      if (holds_nodes(setting.keyword)) translate_node(walk, line, setting, node_count, editor);
      if (kProduct.is(setting.keyword) && setting.value == kFrontalProduct) {
        warn_of_line(walk, setting.keyword,
                     " is 2, for which TELEMAC takes only STBTEL's order of the nodes; ", "set it to 1");
      }
    }
    editor.finish();
  }
}

}  // namespace rf::selafin
