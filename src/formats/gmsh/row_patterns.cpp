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
constexpr std::size_t kLongestEnding = 2;
static_assert(kText + (RowPatterns::kLongest + kLongestEnding) / sizeof(Word) + 1 <= RunWriter::kMostWords);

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

}  // namespace

RowPatterns::RowPatterns(MshFile& file, const Numbering& assembled)
    : file_(file), assembled_(assembled), patterns_(file.workspace) {}

bool RowPatterns::fits(std::string_view row, std::span<const std::string_view> ids) {
  std::size_t length = row.size();
  if (length <= kLongest) return true;
  for (const std::string_view id : ids) length -= id.size() - 1;
  return length <= kLongest;
}

void RowPatterns::add(const BlockClass& of, const Line& row, std::span<const std::string_view> ids) {
  if (!fits(row.text, ids)) return report_change();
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

void RowPatterns::write_run(Record run, AssemblyReader& elements) {
  const Words pattern = run_value(run);
  const std::string_view text(reinterpret_cast<const char*>(&pattern[kText]), pattern[kLength]);
  // The length of the text before each hole.
  std::array<std::uint8_t, kLongest> gaps;
  std::size_t holes = 0;
  for (std::size_t at = 0, start = 0; at < text.size(); ++at) {
    if (text[at] == kHole) gaps[holes++] = static_cast<std::uint8_t>(at - std::exchange(start, at + 1));
  }
  Output& output = file_.output;
  for (Word left = run_length(run); left != 0 && elements.next(); --left) {
    const Words nodes = elements.nodes();
    if (nodes.size() + 1 != holes) return report_change();
    const char* from = text.data();
    for (std::size_t hole = 0; hole < holes; from += gaps[hole++] + 1) {
      output.write({from, gaps[hole]});
      output.write_number(std::uint64_t{hole == 0 ? elements.position() : nodes[hole - 1]} + 1);
    }
    output.write({from, text.data() + text.size()});
  }
}

// The scan has found that every row fits a pattern.
void RowPatterns::report_change() {
  (void)file_.workspace.fail(Code::io_fault, file_.path, " changed while it was being read");
}

void RowPatterns::write(BlockSection* section) {
  Workspace& workspace = file_.workspace;
  const Runs runs = in_order_of(workspace, patterns_.finish(), assembled_.element_key);
  if (section != nullptr) section->write_header(count_blocks(workspace, runs));
  BlockScout scout(workspace, runs);
  BlockHeader block;
  AssemblyReader elements(workspace, *assembled_.assembly);
  Reader reader(workspace, runs);
  for (Record run; reader.next(run); block.count -= run_length(run)) {
    if (block.count == 0 && scout.next(block) && section != nullptr) section->write_block_header(block);
    write_run(run, elements);
  }
}

}  // namespace rf::gmsh
