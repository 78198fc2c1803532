#include "formats/gmsh/row_patterns.h"

#include <algorithm>
#include <array>
#include <utility>

namespace rf::gmsh {
namespace {

// A pattern has these words, and then its text, padded to whole words.
enum Field : std::uint8_t { kDimension, kEntity, kKind, kLength, kText };

// Stands for an id. No valid row has it.
constexpr char kHole = '\0';
// The most bytes that a row may have beside its ids, each of which counts as one.
constexpr std::size_t kLongest = 200;
constexpr std::size_t kLongestEnding = 2;
static_assert(kText + (kLongest + kLongestEnding) / sizeof(Word) + 1 <= RunWriter::kMostWords);

BlockClass class_of(Words pattern) {
  return {{static_cast<std::int32_t>(pattern[kDimension]), static_cast<std::int32_t>(pattern[kEntity])},
          pattern[kKind]};
}

// Gathers runs of patterns into blocks.
class BlockScout {
 public:
  BlockScout(Workspace& workspace, const Runs& runs) : reader_(workspace, runs), more_(reader_.next(run_)) {}

  [[nodiscard]] bool next(BlockHeader& block) {
    if (!more_) return false;
    const BlockClass of = class_of(run_value(run_));
    block = {of};
    for (; more_ && class_of(run_value(run_)) == of; more_ = reader_.next(run_))
      block.count += run_length(run_);
    return true;
  }

 private:
  Reader reader_;
  Record run_;
  bool more_;
};

std::uint64_t count_blocks(Workspace& workspace, const Runs& runs) {
  BlockScout scout(workspace, runs);
  std::uint64_t count = 0;
  for (BlockHeader block; scout.next(block);) ++count;
  return count;
}

bool fits_pattern(std::string_view row, std::span<const std::string_view> ids) {
  std::size_t length = row.size();
  if (length <= kLongest) return true;
  for (const std::string_view id : ids) length -= id.size() - 1;
  return length <= kLongest;
}

// 0 unless the row has single blanks between its ids, none before them, and at most one after. Otherwise a
// number that tells how it ends.
std::size_t plain_ending(const Line& row, std::span<const std::string_view> ids) {
  const char* next = row.text.data();
  const char* const end = next + row.text.size();
  for (const std::string_view id : ids) {
    if (id.data() != next) return 0;
    next += id.size();
    if (next != end && *next++ != ' ') return 0;
  }
  return next == end ? 2 * row.ending.size() + (row.text.back() == ' ' ? 1 : 0) : 0;
}

void write_run(Record run, AssemblyReader& elements, Output& output) {
  const Words pattern = run_value(run);
  const std::string_view text(reinterpret_cast<const char*>(&pattern[kText]), pattern[kLength]);
  // The length of the text before each hole.
  std::array<std::uint8_t, kLongest> gaps;
  std::size_t holes = 0;
  for (std::size_t at = 0, start = 0; at < text.size(); ++at) {
    if (text[at] == kHole) gaps[holes++] = static_cast<std::uint8_t>(at - std::exchange(start, at + 1));
  }
  const std::string_view rest = text.substr(text.rfind(kHole) + 1);
  const bool is_plain =
      text.size() - rest.size() == 2 * holes - 1 && gaps[0] == 0 &&
      std::ranges::count(text.substr(0, 2 * holes - 1), ' ') + 1 == static_cast<std::ptrdiff_t>(holes);
  for (Word left = run_length(run); left != 0 && elements.next(); --left) {
    const Words nodes = elements.nodes();
    // Only a failure can have put the two out of step.
    if (nodes.size() + 1 != holes) return;
    if (is_plain) {
      output.write_number(std::uint64_t{elements.position()} + 1);
      for (const Word node : nodes) {
        output.write(" ");
        output.write_number(std::uint64_t{node} + 1);
      }
    } else {
      const char* from = text.data();
      for (std::size_t hole = 0; hole < holes; from += gaps[hole++] + 1) {
        output.write({from, gaps[hole]});
        output.write_number(std::uint64_t{hole == 0 ? elements.position() : nodes[hole - 1]} + 1);
      }
    }
    for (const char letter : rest) output.write({&letter, 1});
  }
}

}  // namespace

// A scan holds many streams, and there are few patterns, so their frames are small.
RowPatterns::RowPatterns(MshFile& file, ElementRows& rows)
    : file_(file),
      rows_(rows),
      first_byte_(file.cursor.input().offset()),
      line_before_(file.cursor.input().place().line),
      patterns_(file.workspace, std::max(file.workspace.frame_words() / 4, RunWriter::kMostWords + 2)) {}

void RowPatterns::add(const BlockClass& of, const Line& row, std::span<const std::string_view> ids) {
  file_.rows_have_patterns = file_.rows_have_patterns && fits_pattern(row.text, ids);
  if (!file_.rows_have_patterns) return;
  // Rows of nothing but ids and single blanks can differ only in how they end.
  const PlainRow plain{of, ids.size(), plain_ending(row, ids)};
  if (plain.ending != 0 && plain == last_plain_) return patterns_.repeat();
  last_plain_ = plain;
  std::array<Word, RunWriter::kMostWords> pattern;
  pattern[kDimension] = static_cast<Word>(of.entity.dimension);
  pattern[kEntity] = static_cast<Word>(of.entity.tag);
  pattern[kKind] = of.kind;
  char* const text = reinterpret_cast<char*>(&pattern[kText]);
  char* end = text;
  const char* from = row.text.data();
  for (const std::string_view id : ids) {
    while (from != id.data()) *end++ = *from++;
    *end++ = kHole;
    from += id.size();
  }
  while (from != row.text.data() + row.text.size()) *end++ = *from++;
  for (const char letter : row.ending) *end++ = letter;
  pattern[kLength] = static_cast<Word>(end - text);
  std::fill_n(end, sizeof(Word), kHole);
  patterns_.put(Words(pattern.data(), kText + (pattern[kLength] + sizeof(Word) - 1) / sizeof(Word)));
}

void RowPatterns::finish() {
  const Input& input = file_.cursor.input();
  rows_ = {patterns_.finish(), input.offset() - first_byte_, input.place().line - line_before_};
  if (!file_.rows_have_patterns) rows_ = {};
}

void write_rows(MshFile& file, AssemblyAndRows& assembled, BlockSection* section) {
  Workspace& workspace = file.workspace;
  file.cursor.input().skip_known_text(assembled.rows.bytes, assembled.rows.lines);
  const Runs runs =
      in_order_of(workspace, std::move(assembled.rows.patterns), assembled.numbering.element_key);
  if (section != nullptr) section->write_header(count_blocks(workspace, runs));
  BlockScout scout(workspace, runs);
  BlockHeader block;
  AssemblyReader elements(workspace, *assembled.numbering.assembly);
  Reader reader(workspace, runs);
  for (Record run; reader.next(run); block.count -= run_length(run)) {
    if (block.count == 0 && scout.next(block) && section != nullptr) section->write_block_header(block);
    write_run(run, elements, file.output);
  }
}

}  // namespace rf::gmsh
