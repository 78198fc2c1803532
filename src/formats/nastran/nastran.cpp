// A Nastran deck is copied line by line with its includes. Its ids stay; only the SEQGP cards change.

#include "formats/nastran/nastran.h"
#include "formats/nastran/continuations.h"
#include "formats/nastran/includes.h"
#include "formats/nastran/replication.h"
#include "formats/text/print.h"
#include "formats/text/text_parts.h"

namespace rf::nastran {
namespace {

// Of what follows BEGIN: whether it names superelement 0, which is the main bulk data.
bool is_main_part(std::string_view part) {
  const std::string_view kind = trimmed(before(part, '='));
  return kind.size() >= 5 && same_letters(kind.substr(kind.size() - 5), "SUPER") &&
         trimmed(part.substr(part.find('=') + 1)) == "0";
}

class Deck {
 public:
  explicit Deck(Walk& walk)
      : walk_(walk),
        workspace_(walk.workspace),
        includes_(walk),
        points_(walk),
        connections_(walk, points_, cautions_),
        reader_(workspace_, points_, connections_, cautions_, rules_),
        cards_(workspace_, reader_),
        replicator_(workspace_) {}

  Status run() {
    read_file(walk_.path);
    RF_TRY(workspace_.status());
    if (!unexcused_absence_.view().empty())
      return workspace_.fail(Code::bad_input, unexcused_absence_.view());
    if (section_ == Section::unsure) {
      return workspace_.fail(Code::bad_input, walk_.path,
                             ": there is no BEGIN BULK, and no GRID or element card");
    }
    if (section_ < Section::bulk) {
      return workspace_.fail(Code::bad_input, walk_.path, ": no BEGIN BULK follows the control statements");
    }
    if (section_ != Section::ended) end_bulk_data();
    rules_.has_unlisted_ties = cautions_.has_contact();
    walk_.ids.set_rules(rules_);
    if (walk_.purpose == Purpose::scan) warn();
    return workspace_.status();
  }

 private:
  // A file of bulk data alone needs no BEGIN BULK, so it is unsure at first what a line is.
  enum class Section : std::uint8_t { unsure, executive, case_control, bulk, ended };

  void read_file(std::string_view path) {  // NOLINT(misc-no-recursion): Includes bounds the depth.
    includes_.enter(path);
    Input input(workspace_, walk_.files, path);
    for (Line line; input.next_line(line);) {
      ending_ = line.ending;
      const std::string_view word = first_word(line.text);
      if (section_ == Section::ended) {
        walk_.output.write_line(line);
      } else if (Includes::is_statement(word)) {
        cards_.end_card();
        const Path included = includes_.read_statement(input, line);
        if (included.view().empty()) pass_missing_include();
        if (!included.view().empty() && workspace_.ok()) read_file(included.view());
      } else if (read_section_mark(word, line.text) || read_control(line.text)) {
        walk_.output.write_line(line);
      } else {
        read_bulk(line);
      }
    }
    cards_.end_card();
    includes_.leave();
  }

  // Control statements hold no points, and often come from files that only the solver's machine has.
  void pass_missing_include() {
    if (section_ == Section::bulk) (void)workspace_.fail(Code::bad_input, includes_.absence());
    if (unexcused_absence_.view().empty()) unexcused_absence_.append(includes_.absence());
    if (missing_includes_++ == 0) first_absence_.append(includes_.absence());
  }

  // True for a line that begins or ends a section.
  bool read_section_mark(std::string_view word, std::string_view text) {
    if (section_ == Section::unsure && (same_letters(word, "SOL") || same_letters(word, "APP"))) {
      section_ = Section::executive;
    } else if (section_ <= Section::executive && same_letters(word, "CEND")) {
      section_ = Section::case_control;
      unexcused_absence_ = {};
    } else if (starts_with_letters(word, "BEGI") && begins_bulk(text)) {
      begin_bulk_data();
    } else if (same_letters(word, "BEGIN")) {
      read_other_begin(after(word, without_comment(text)));
    } else if (section_ == Section::bulk && same_letters(word, "ENDDATA")) {
      end_bulk_data();
      section_ = Section::ended;
    } else {
      return false;
    }
    return true;
  }

  void read_other_begin(std::string_view part) {
    const bool names_part = part.find('=') != std::string_view::npos || starts_with_letters(part, "SUPER");
    if (is_main_part(part) || (part.empty() && section_ == Section::case_control)) {
      begin_bulk_data();
    } else if (section_ <= Section::executive && !names_part) {
      // It opens a DMAP program.
      section_ = Section::executive;
    } else {
      (void)workspace_.reject(
          "BEGIN ", excerpt(part).view(),
          " opens a separate space of ids; superelements and other parts are not supported");
    }
  }

  void begin_bulk_data() {
    cards_.end_card();
    if (section_ != Section::bulk) {
      cautions_.forget_cards();
      unexcused_absence_ = {};
    }
    has_begin_bulk_ = true;
    section_ = Section::bulk;
  }

  // True for a line that is surely a control statement.
  bool read_control(std::string_view text) {
    if (section_ == Section::bulk) return false;
    cautions_.read_statement(text);
    return section_ != Section::unsure || without_comment(text).find('=') != std::string_view::npos;
  }

  void read_bulk(const Line& line) {
    CardLine card(line.text);
    if (card.empty()) return walk_.output.write_line(line);
    if (replicator_.read(line.text, card)) {
      read_replicas();
    } else {
      read_card_line(line.text, card);
    }
    const bool is_sequence = cards_.role() == Role::sequence;
    if (walk_.purpose != Purpose::compare) {
      if (!is_sequence || !points_.resequences()) walk_.output.write_line(line);
    } else if (!is_sequence) {
      write_fields(card, line.ending);
    }
  }

  void read_replicas() {
    if (cards_.role() == Role::element && replicator_.repeats_bare_continuation()) {
      (void)workspace_.reject(
          "it is unclear whether this line replicates the element or only its continuation; "
          "give the continuations markers, or write the cards out in full");
    }
    const bool follows_sequence = cards_.role() == Role::sequence;
    for (std::string_view text; replicator_.next(text);) {
      CardLine card(text);
      read_card_line(text, card);
      // Of a card that is not read, only a marker can matter.
      if (!is_read(cards_.role()) && !card.continues() && card.closing_marker().empty())
        replicator_.skip_rest();
    }
    if (follows_sequence && cards_.role() != Role::sequence)
      (void)workspace_.reject("this line replicates fields of a SEQGP card, which is replaced");
  }

  void read_card_line(std::string_view text, CardLine& line) {
    if (!line.continues()) begin_card(line);
    cards_.add_line(text, line);
  }

  void begin_card(CardLine& line) {
    const CardName name = line.name();
    if (type_ == nullptr || name.view() != type_name_.view()) {
      type_ = &card_type(name.view());
      type_name_ = name;
    }
    cards_.begin_card(*type_);
    cautions_.read_card(name.view(), *type_, line);
    if (type_->role == Role::superelement)
      (void)workspace_.reject(name.view(), " belongs to a superelement; superelements are not supported");
    if (!is_read(type_->role) || type_->role == Role::matrix_terms) rules_.holds_more = true;
    // SEQGP cards are replaced, so they must not decide how the other lines are read.
    if (is_read(type_->role) && type_->role != Role::sequence) section_ = Section::bulk;
  }

  // A comparison ignores blanks, but here they decide which field a value is in.
  void write_fields(CardLine& card, std::string_view ending) {
    Output& output = walk_.output;
    const std::string_view head = card.head();
    output.write(card.continues() ? "+" : is_letter(head[0]) ? card.name().view() : head);
    output.write(card.opening_marker());
    card.rewind();
    std::size_t commas = 0;
    for (std::string_view field; card.next_field(field);) {
      for (++commas; commas != 0 && !field.empty(); --commas) output.write(",");
      output.write(field);
    }
    print(output, card.closing_marker().empty() ? "" : ";", card.closing_marker(), ending);
  }

  void end_bulk_data() {
    cards_.finish();
    points_.define_scalars();
    rules_.bar_to_node_order = bar_to_sequence(connections_.finish());
    points_.report_old_sequence(!rules_.bar_to_node_order.empty());
    if (rules_.bar_to_node_order.empty()) points_.write_new_sequence(ending_);
  }

  [[nodiscard]] std::string_view bar_to_sequence(std::uint64_t element_count) const {
    if (cautions_.is_axisymmetric()) return "Nastran takes no SEQGP cards in a problem with AXIC or AXIF";
    if (element_count == 0)
      return "no element is understood, and SEQGP cards would switch off the solver's own resequencer";
    if (cautions_.sequences_extra_points()) return "new SEQGP numbers could collide with those on SEQEP";
    return {};
  }

  void warn() {
    if (has_begin_bulk_ && section_ != Section::ended)
      workspace_.warn(walk_.path, ": no ENDDATA closes the bulk data, so the file may be cut off");
    if (missing_includes_ != 0) {
      workspace_.warn(first_absence_.view(),
                      "; it comes before the bulk data, so the statement is left for the solver",
                      missing_includes_ > 1 ? ", as are others" : "");
    }
    cautions_.warn(walk_);
  }

  Walk& walk_;
  Workspace& workspace_;
  IdRules rules_{.holds_element_order = false, .keeps_node_ids = true};
  Includes includes_;
  Cautions cautions_;
  Points points_;
  Connections connections_;
  BulkReader reader_;
  Continuations cards_;
  Replicator replicator_;
  Section section_ = Section::unsure;
  std::string_view ending_ = "\n";
  // Of the last card, since the next is usually of the same.
  const CardType* type_ = nullptr;
  CardName type_name_;
  bool has_begin_bulk_ = false;
  // Of a missing include, while nothing has yet shown that it holds only control statements.
  Message unexcused_absence_;
  std::size_t missing_includes_ = 0;
  Message first_absence_;
};

Status walk(Walk& walk) { return Deck(walk).run(); }

}  // namespace
}  // namespace rf::nastran

namespace rf {

extern const Format kNastranFormat{.name = "nastran",
                                   .title = "Nastran bulk data",
                                   .extensions = {".bdf", ".nas", ".dat", ".fem"},
                                   .recognise = nastran::recognise,
                                   .walk = nastran::walk,
                                   .write = nastran::write};

}  // namespace rf
