#include "order/level_sweep.h"

#include <algorithm>

#include "mesh/element.h"

namespace rf {
namespace {

constexpr std::size_t kLinkWords = 2;
// Stream buffers for the lists that overflow.
constexpr std::size_t kOverflowStreams = 6;

struct Pooled {
  explicit Pooled(Record record) : number(record[0]), reach_or_home(record[1]), element(record.subspan(2)) {}
  Word number;
  Word reach_or_home;
  Record element;
};

}  // namespace

LevelSweep::LevelSweep(Workspace& workspace, const Problem& problem, Masking masking, BlockStore* blocks,
                       PagedTable* old_numbers, LevelFiles& files, LevelCounts& counts)
    : workspace_(workspace),
      masking_(masking),
      blocks_(blocks),
      old_numbers_(old_numbers),
      files_(files),
      counts_(counts),
      memory_(workspace.spare(kOverflowStreams + 3)),
      active_nodes_(workspace, memory_ / 6, problem.widest),
      pool_(workspace, workspace.spare(kOverflowStreams + 3) / 10 * 7),
      active_(workspace, memory_ / 16),
      reached_blocks_{RecordList(workspace, memory_ / 128), RecordList(workspace, memory_ / 128)},
      next_level_(workspace, workspace.spare(kOverflowStreams), KeyWords::two, Content::short_lived) {}

Word LevelSweep::lowest_number() {
  Word lowest = kNoWord;
  pool_.sift([&](Record record) {
    if (record.size() != kLinkWords) lowest = std::min(lowest, Pooled(record).number);
    return true;
  });
  return lowest;
}

inline Word LevelSweep::number_of(Word home, Record element) {
  return old_numbers_ != nullptr ? old_numbers_->get(home) : element_index(element);
}

bool LevelSweep::unmask(Word block) {
  if (!blocks_->claim(block)) return false;
  blocks_->read(
      block, [this](Word node, Word other) { pool_.put(node, other); },
      [this](Word home, Record element) { pool_.put(number_of(home, element), home, element); });
  return true;
}

inline bool LevelSweep::link_stays(Word node, Word block) {
  if (active_nodes_.first_holder({&node, 1}) == kNoWord) return true;
  if (blocks_->claim(block)) reached_blocks_[filling_].put(block);
  return false;
}

inline bool LevelSweep::element_stays(Word number, Word reach_or_home, Record element) {
  if (reach_or_home < mask_below_) return true;
  ++compared_;
  const Word holder = active_nodes_.first_holder(element_nodes(element));
  if (holder != kNoWord) next_level_.put(holder, number, reach_or_home, element);
  return holder == kNoWord;
}

void LevelSweep::pass() {
  ++counts_.passes;
  pool_.sift([this](Record record) {
    if (record.size() == kLinkWords) return link_stays(record[0], record[1]);
    const Pooled pooled(record);
    return element_stays(pooled.number, pooled.reach_or_home, pooled.element);
  });
  // A block reached now may link on to more through the same nodes.
  while (!reached_blocks_[filling_].empty() && workspace_.ok()) {
    RecordList& reached = reached_blocks_[filling_];
    filling_ ^= 1;
    reached.drain([this](Record block) {
      blocks_->read(
          block[0],
          [this](Word node, Word other) {
            if (link_stays(node, other)) pool_.put(node, other);
          },
          [this](Word home, Record element) {
            const Word number = number_of(home, element);
            if (element_stays(number, home, element)) pool_.put(number, home, element);
          });
    });
  }
}

// B becomes A, and joins F.
Word LevelSweep::place_level(RootedLevels& levels) {
  next_level_.sort();
  Word size = 0;
  active_uses_ = 0;
  for (Record record; next_level_.next(record); ++size) {
    const Pooled pooled(record.subspan(1));
    if (size == 0) {
      levels.far_place = levels.size;
      levels.far_home = pooled.reach_or_home;
    }
    files_.elements.put(pooled.element);
    active_.put(element_nodes(pooled.element));
    active_uses_ += element_nodes(pooled.element).size();
    if (masking_ == Masking::block) files_.homes.push(pooled.reach_or_home);
    if (masking_ == Masking::element) mask_below_ = std::min(mask_below_, pooled.number);
    if (masking_ == Masking::level) mask_below_ = std::min(mask_below_, pooled.reach_or_home - 1);
  }
  next_level_.clear();
  if (size == 0) return 0;
  files_.level_sizes.push(levels.depth++ == 0 ? size | kMark : size);
  levels.size += size;
  levels.width = std::max(levels.width, size);
  return size;
}

RootedLevels LevelSweep::sweep(Word root, Word root_count, Word unplaced) {
  mask_below_ = masking_ == Masking::element || masking_ == Masking::level ? kNoWord : 0;
  pool_.sift([&](Record record) {
    if (record.size() == kLinkWords || Pooled(record).number - root >= root_count) return true;
    next_level_.put(Word{0}, record);
    return false;
  });
  RootedLevels levels;
  for (Word size = place_level(levels); size != 0 && workspace_.ok();) {
    const std::uint64_t passes_before = counts_.passes;
    compared_ = 0;
    active_nodes_.reset(active_uses_);
    Word position = 0;
    active_.drain([&](Words nodes) {
      if (!active_nodes_.has_room(nodes.size())) {
        pass();
        active_nodes_.reset(active_uses_);
      }
      for (const Word node : nodes) active_nodes_.add(node, position);
      ++position;
    });
    pass();
    const std::uint64_t unmasked = (counts_.passes - passes_before) * (unplaced - levels.size);
    counts_.records_read += compared_;
    counts_.records_masked += unmasked - std::min(unmasked, compared_);
    const Word next_size = place_level(levels);
    counts_.active_max = std::max<std::uint64_t>(counts_.active_max, std::uint64_t{size} + next_size);
    size = next_size;
  }
  return levels;
}

}  // namespace rf
