// A Nastran deck is copied line by line with its includes. Its ids stay; only the SEQGP cards change.

#include <algorithm>
#include <array>

#include "formats/format.h"
#include "formats/include_limits.h"
#include "formats/nastran/bulk.h"
#include "formats/nastran/write.h"
#include "formats/paths.h"
#include "formats/text.h"
#include "formats/text_parts.h"

namespace rf::nastran {
namespace {

constexpr std::size_t kDeepestInclude = 10;
constexpr std::size_t kMostIncludes = 100'000;

// The letters and digits with which a statement begins.
std::string_view first_word(std::string_view text) {
  text = trimmed(text);
  const auto in_word = [](char letter) { return is_digit(letter) || is_letter(letter); };
  return {text.begin(), std::ranges::find_if_not(text, in_word)};
}

// What follows `word`, which is a view into `text`.
std::string_view after(std::string_view word, std::string_view text) {
  return trimmed({word.data() + word.size(), text.data() + text.size()});
}

class Deck {
 public:
  explicit Deck(Walk& walk)
      : walk_(walk), workspace_(walk.workspace), points_(walk), bulk_(walk, points_, rules_) {}

  Status run() {
    read_file(walk_.path);
    RF_TRY(workspace_.status());
    if (section_ == Section::control) {
      return workspace_.fail(Code::bad_input, walk_.path, ": no BEGIN BULK follows the control statements");
    }
    if (section_ == Section::unsure) {
      return workspace_.fail(Code::bad_input, walk_.path,
                             ": there is no BEGIN BULK, and no GRID or element card");
    }
    if (section_ != Section::ended) points_.finish(ending_);
    walk_.ids.set_rules(rules_);
    if (walk_.purpose == Purpose::scan) warn();
    return workspace_.status();
  }

 private:
  // A file of bulk data alone needs no BEGIN BULK, so it is unsure at first what a line is.
  enum class Section : std::uint8_t { unsure, control, bulk, ended };

  void read_file(std::string_view path) {  // NOLINT(misc-no-recursion): kDeepestInclude bounds it.
    open_paths_[depth_++] = path;
    Input input(workspace_, walk_.files, path);
    for (Line line; input.next_line(line);) {
      ending_ = line.ending;
      const std::string_view word = first_word(line.text);
      if (section_ != Section::ended && same_letters(word, "INCLUDE")) {
        end_card();
        const Path included = find_include(read_include_name(input, line, after(word, line.text)).view());
        if (workspace_.ok()) read_file(included.view());
      } else if (section_ == Section::ended || read_statement(word, line.text) ||
                 section_ == Section::control) {
        walk_.output.write_line(line);
      } else {
        read_bulk(line);
      }
    }
    end_card();
    --depth_;
  }

  // The statement stays as a comment. A quoted name may run over several lines.
  Path read_include_name(Input& input, Line line, std::string_view rest) {
    const bool quoted = rest.starts_with('\'') || rest.starts_with('"');
    const char closer = quoted ? rest[0] : '$';
    rest.remove_prefix(quoted ? 1 : 0);
    for (Path name;; rest = line.text) {
      walk_.output.write("$ ");
      walk_.output.write_line(line);
      const std::size_t end = rest.find(closer);
      for (const char letter : trimmed(rest.substr(0, end))) name.append(letter == '\\' ? '/' : letter);
      if (!quoted || end != std::string_view::npos) return name;
      if (name.full() || !input.next_line(line)) {
        (void)workspace_.reject("the file name of an INCLUDE lacks its closing quote");
        return name;
      }
    }
  }

  Path find_include(std::string_view name) {
    Path path;
    for (const std::string_view beside : {open_paths_[depth_ - 1], walk_.path}) {
      path = Path().append(name.starts_with('/') ? "" : folder_of(beside), name);
      if (walk_.files.exists(path.view())) break;
    }
    if (name.empty() || !walk_.files.exists(path.view())) {
      (void)workspace_.reject("cannot find the included file '", name, "'");
    } else {
      const bool is_open = std::ranges::count(std::span(open_paths_).first(depth_), path.view()) != 0;
      (void)includes_.admit(workspace_, path.view(), is_open, depth_);
    }
    return path;
  }

  // True for a line that begins or ends a section.
  bool read_statement(std::string_view word, std::string_view text) {
    if (section_ == Section::unsure && (same_letters(word, "SOL") || same_letters(word, "CEND"))) {
      section_ = Section::control;
    } else if (same_letters(word, "BEGIN")) {
      end_card();
      const std::string_view part = after(word, before(text, '$'));
      if (!same_letters(first_word(part), "BULK") || part.find('=') != std::string_view::npos) {
        (void)workspace_.reject(
            "BEGIN ", excerpt(part).view(),
            " opens a separate space of ids; superelements and other parts are not supported");
      }
      if (section_ != Section::bulk) unknown_ = {};
      has_begin_bulk_ = true;
      section_ = Section::bulk;
    } else if (section_ == Section::bulk && same_letters(word, "ENDDATA")) {
      end_card();
      points_.finish(ending_);
      section_ = Section::ended;
    } else {
      return false;
    }
    return true;
  }

  void read_bulk(const Line& line) {
    CardLine card(line.text);
    const bool is_command = section_ == Section::unsure && line.text.find('=') < line.text.find('$');
    if (card.empty() || is_command) return walk_.output.write_line(line);
    if (card.continues()) {
      if (ended_read_card_) (void)workspace_.reject("an INCLUDE parts this continuation from its card");
      check_marker(card.opening_marker());
    } else {
      begin_card(card.name().view());
    }
    marker_ = Marker().append(card.closing_marker());
    bulk_.read_line(card);

    const bool is_sequence = bulk_.role() == Role::sequence;
    if (walk_.purpose != Purpose::compare) {
      if (!is_sequence || !points_.resequences()) walk_.output.write_line(line);
    } else if (!is_sequence) {
      write_fields(line);
    }
  }

  // A comparison ignores blanks, but here they decide which field a value is in.
  void write_fields(const Line& line) {
    CardLine card(line.text);
    walk_.output.write(card.continues() ? "+" : card.name().view());
    std::size_t commas = 0;
    for (std::string_view field; card.next_field(field);) {
      for (++commas; commas != 0 && !field.empty(); --commas) walk_.output.write(",");
      walk_.output.write(field);
    }
    walk_.output.write(line.ending);
  }

  void begin_card(std::string_view name) {
    end_card();
    if (name.starts_with('=') && ended_read_card_) {
      (void)workspace_.reject("this line uses replication (=); write the cards out in full");
    }
    const CardType type = name.starts_with('=') ? CardType{{}, Role::unconnected} : card_type(name);
    bulk_.begin_card(type);
    ended_read_card_ = false;
    if (is_read(type.role)) {
      // SEQGP cards are replaced, so they must not decide how the other lines are read.
      if (type.role != Role::sequence) section_ = Section::bulk;
      return;
    }
    rules_.holds_more = true;
    if (type.role == Role::superelement) {
      (void)workspace_.reject(name, " belongs to a superelement; superelements are not supported");
    }
    has_contact_ = has_contact_ || type.role == Role::contact;
    if (type.role != Role::unknown) return;
    const auto entry = FixedText<64>().append(" ", excerpt(name).view(), ",");
    if (unknown_.view().find(entry.view()) == std::string_view::npos) unknown_.append(entry.view());
  }

  void end_card() {
    awaits_continuation_ = awaits_continuation_ || (is_read(bulk_.role()) && !marker_.view().empty());
    ended_read_card_ = ended_read_card_ || is_read(bulk_.role());
    marker_ = {};
    bulk_.end_card();
  }

  // Old decks may put a continuation anywhere, and tie it to its card by name.
  void check_marker(std::string_view marker) {
    if (marker.empty() || same_letters(marker, marker_.view())) return;
    if (awaits_continuation_ || (is_read(bulk_.role()) && !marker_.view().empty())) {
      (void)workspace_.reject("the continuation ", excerpt(marker).view(),
                              " does not follow its card; move it there");
    }
  }

  void warn() {
    if (has_begin_bulk_ && section_ != Section::ended)
      workspace_.warn(walk_.path, ": no ENDDATA closes the bulk data, so the file may be cut off");
    if (has_contact_)
      workspace_.warn(
          walk_.path,
          ": contact and glue join grids that the deck does not name, so the ordering leaves them out");
    if (const std::string_view names = unknown_.view(); !names.empty()) {
      workspace_.warn(walk_.path,
                      ": these cards are kept, but any grids that they connect do not count in the ordering:",
                      names.substr(0, names.rfind(',')), unknown_.full() ? " and more" : "");
    }
  }

  using Marker = FixedText<16>;

  Walk& walk_;
  Workspace& workspace_;
  IdRules rules_{.holds_element_order = false, .keeps_node_ids = true};
  Points points_;
  BulkReader bulk_;
  Section section_ = Section::unsure;
  std::string_view ending_ = "\n";
  std::array<std::string_view, kDeepestInclude + 1> open_paths_{};
  std::size_t depth_ = 0;
  IncludeLimits includes_{kDeepestInclude, kMostIncludes};
  Marker marker_;
  bool awaits_continuation_ = false;
  bool ended_read_card_ = false;
  bool has_begin_bulk_ = false;
  bool has_contact_ = false;
  FixedText<400> unknown_;
};

Match recognise(std::string_view head) {
  Match match = head.starts_with("$ ") ? Match::possible : Match::no;
  while (!head.empty()) {
    const std::string_view line = take_until(head, '\n');
    const std::string_view word = first_word(line);
    if (same_letters(trimmed(line), "CEND") || same_letters(trimmed(line), "BEGIN BULK"))
      return Match::certain;
    if (same_letters(word, "GRID") || same_letters(word, "SOL")) match = Match::possible;
  }
  return match;
}

Status walk(Walk& walk) { return Deck(walk).run(); }

}  // namespace
}  // namespace rf::nastran

namespace rf {

extern const Format kNastranFormat{.name = "nastran",
                                   .title = "Nastran bulk data",
                                   .extensions = {".bdf", ".nas", ".dat"},
                                   .recognise = nastran::recognise,
                                   .walk = nastran::walk,
                                   .write = nastran::write};

}  // namespace rf
