#include "formats/inp/deck.h"

#include <algorithm>

#include "formats/paths.h"
#include "formats/text_parts.h"

namespace rf::inp {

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

void Deck::include(std::string_view name) {
  Workspace& workspace = walk_.workspace;
  if (name.size() >= 2 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
  if (name.empty()) (void)workspace.reject("expected INPUT= and the name of a file");
  if (!workspace.ok()) return;
  // Solvers look where the job runs, which is beside the main file.
  Path path = Path().append(name[0] == '/' ? "" : folder_of(walk_.path), name);
  if (name[0] != '/' && !walk_.files.exists(path.view())) {
    const Path beside = Path().append(folder_of(open_[depth_ - 1].input->place().file), name);
    if (walk_.files.exists(beside.view())) path = beside;
  }
  const auto is_same = [&](const OpenFile& file) {
    return file.input && file.input->place().file == path.view();
  };
  if (path.view() == "-" || !walk_.files.exists(path.view())) {
    (void)workspace.reject("the included file ", path.view(), " does not exist");
  } else if (includes_.admit(workspace, path.view(), std::ranges::any_of(open_, is_same), depth_).ok()) {
    open(path.view());
  }
}

void Deck::copy_remark() {
  if (held_kind_ == LineKind::blank && walk_.purpose == Purpose::compare) return;
  if (in_records_) walk_.output.begin_record(~std::uint64_t{0});
  walk_.output.write_line(held_);
}

// Reads on to a keyword or data line. The main file stays open, so that messages can still name it.
bool Deck::hold_line() {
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
    } else if (const Keyword keyword(held_.text); keyword.name() == "INCLUDE") {
      include(keyword.value("INPUT"));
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
bool Deck::continues_keyword() {
  if (!trimmed(keyword_.view()).ends_with(',') || keyword_.full()) return false;
  const std::string_view ahead = open_[depth_ - 1].input->peek(256);
  const std::string_view text = before(ahead, '\n');
  if (kind_of(text) != LineKind::data) return false;
  return text.find('=') != std::string_view::npos || find_parameter(text, "GENERATE") ||
         find_parameter(text, "UNSORTED") || find_parameter(text, "INTERNAL");
}

bool Deck::next_keyword(Line& line) {
  const bool found = hold_line();
  if (std::exchange(in_records_, false)) walk_.output.end_records();
  if (!found) return false;
  holding_ = false;
  keyword_ = {};
  keyword_.append(held_.text);
  line.ending = held_.ending;
  while (continues_keyword() && open_[depth_ - 1].input->next_line(held_))
    keyword_.append(line.ending, held_.text);
  line.text = keyword_.view();
  if (keyword_.full()) {
    (void)walk_.workspace.reject("a keyword line is longer than the limit of ", kLongestKeyword, " bytes");
  }
  return walk_.workspace.ok();
}

}  // namespace rf::inp
