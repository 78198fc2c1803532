#include "formats/inp/deck.h"

#include <algorithm>

#include "formats/engine/paths.h"
#include "formats/inp/keyword.h"
#include "formats/text/text_parts.h"

namespace rf::inp {
namespace {

std::string_view unquoted(std::string_view name) {
  const bool quoted = name.size() >= 2 && name.front() == '"' && name.back() == '"';
  return quoted ? name.substr(1, name.size() - 2) : name;
}

bool is_include(std::string_view line) {
  // This spares nearly all keywords a second reading.
  return name_starts_with(line, "*INC") && Keyword(trimmed(line)).name() == "INCLUDE";
}

}  // namespace

Deck::Deck(Walk& walk) : walk_(walk) { open(walk.path); }

Deck::~Deck() {
  while (depth_ != 0) close();
}

void Deck::open(std::string_view path) {
  OpenFile& file = open_[depth_];
  file.path = Buffer<char>(walk_.workspace, path.size(), "the name of a file");
  if (!walk_.workspace.ok()) return;
  std::ranges::copy(path, file.path.begin());
  file.input.emplace(walk_.workspace, walk_.files, std::string_view(file.path.data(), path.size()));
  ++depth_;
}

void Deck::close() {
  open_[--depth_].input.reset();
  open_[depth_].path = {};
}

bool Deck::is_file(const Path& path) const { return path.view() != "-" && walk_.files.exists(path.view()); }

// Solvers look where the job runs, which is beside the main file.
Path Deck::path_of(std::string_view name) const {
  name = unquoted(name);
  const std::string_view main_folder = is_absolute(name) ? "" : folder_of(walk_.path);
  const std::string_view own_folder =
      is_absolute(name) ? "" : folder_of(open_[depth_ - 1].input->place().file);
  // A deck from Windows parts folders by backslashes. Elsewhere, a name may also hold them as letters.
  for (const char separator : {'/', '\\'}) {
    for (const std::string_view folder : {main_folder, own_folder}) {
      Path path = Path().append(folder);
      for (const char letter : name) path.append(letter == '\\' ? separator : letter);
      if (is_file(path)) return path;
    }
  }
  return Path().append(main_folder, name);
}

void Deck::include(std::string_view name) {
  Workspace& workspace = walk_.workspace;
  if (unquoted(name).empty()) (void)workspace.reject("expected INPUT= and the name of a file");
  if (!workspace.ok()) return;
  const Path path = path_of(name);
  const auto is_same = [&](const OpenFile& file) {
    return file.input && file.input->place().file == path.view();
  };
  if (!is_file(path)) {
    (void)workspace.reject("the included file ", path.view(), " does not exist");
  } else if (includes_.admit(workspace, path.view(), std::ranges::any_of(open_, is_same), depth_).ok()) {
    open(path.view());
  }
}

// CalculiX takes the first value for the name of the file, whatever the parameter is called.
void Deck::follow_include() {
  KeywordText text;
  gather_keyword(text);
  const Keyword keyword(trimmed(text.view()));
  if (keyword.has("PASSWORD")) (void)walk_.workspace.reject("an encrypted include cannot be renumbered");
  const bool has_one = keyword.parameters().size() == 1;
  include(has_one ? keyword.parameters()[0].value : keyword.value("INPUT"));
}

void Deck::copy_remark() {
  if (held_kind_ == LineKind::blank) ++blank_lines_;
  if (held_kind_ == LineKind::blank && walk_.purpose == Purpose::compare) return;
  if (in_records_) walk_.output.begin_record(~std::uint64_t{0});
  walk_.output.write_line(held_);
}

// Reads on to a keyword or data line. The main file stays open, so that messages can still name it.
bool Deck::hold_line() {
  if (!holding_) blank_lines_ = 0;
  while (!holding_ && walk_.workspace.ok()) {
    if (!open_[depth_ - 1].input->next_line(held_)) {
      if (depth_ == 1) return false;
      close();
      continue;
    }
    held_kind_ = kind_of(held_.text);
    if (held_kind_ == LineKind::data) {
      holding_ = true;
    } else if (held_kind_ != LineKind::keyword) {
      copy_remark();
    } else if (is_include(held_.text)) {
      follow_include();
    } else {
      holding_ = true;
    }
  }
  return walk_.workspace.ok();
}

bool Deck::next_data(Line& line) {
  if (!hold_line() || held_kind_ != LineKind::data) return false;
  holding_ = false;
  line = held_;
  return true;
}

// A trailing comma may just be stray, so the next line must also look like parameters.
bool Deck::continues_keyword(std::string_view text) {
  if (!trimmed(text).ends_with(',')) return false;
  const std::string_view next = before(open_[depth_ - 1].input->peek(256), '\n');
  if (kind_of(next) != LineKind::data) return false;
  const Keyword keyword(trimmed(text));
  if (keyword.name() == "HEADING") return false;
  if (next.find('=') != std::string_view::npos) return true;
  CommaFields fields(next);
  for (std::string_view field; fields.next(field);) {
    if (!keyword.takes(field) || keyword.has(field)) return false;
  }
  return true;
}

void Deck::gather_keyword(KeywordText& text) {
  text.append(held_.text);
  const std::string_view ending = held_.ending;
  while (!text.full() && continues_keyword(text.view()) && open_[depth_ - 1].input->next_line(held_))
    text.append(ending, held_.text);
  if (text.full()) {
    (void)walk_.workspace.reject("a keyword line is longer than the limit of ", kLongestKeyword, " bytes");
  }
}

bool Deck::next_keyword(Line& line) {
  const bool found = hold_line();
  if (std::exchange(in_records_, false)) walk_.output.end_records();
  if (!found) return false;
  holding_ = false;
  keyword_ = {};
  line.ending = held_.ending;
  gather_keyword(keyword_);
  line.text = keyword_.view();
  return walk_.workspace.ok();
}

}  // namespace rf::inp
