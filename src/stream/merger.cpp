#include "stream/merger.h"

#include <bit>
#include <utility>

namespace rf {

Merger::Merger(Workspace& workspace, std::size_t run_count, KeyWords key_words, std::uint64_t largest_key)
    : workspace_(&workspace),
      sources_(workspace, run_count, "merging"),
      losers_(workspace, run_count, "merging"),
      key_words_(key_words) {
  const auto run_bits = static_cast<unsigned>(std::bit_width(run_count));
  if (static_cast<unsigned>(std::bit_width(largest_key)) + run_bits < 64) run_bits_ = run_bits;
}

std::size_t Merger::bytes_for(const Workspace& workspace, std::uint64_t frame_words) {
  return workspace.stream_bytes(static_cast<std::size_t>(frame_words)) + sizeof(Source) + sizeof(Entrant);
}

void Merger::add(Spool&& run) {
  RF_ASSERT(added_ < sources_.size() || !workspace_->ok());
  if (added_ == sources_.size()) return;
  Reader& reader = sources_[added_++].reader;
  reader = Reader(*workspace_, std::move(run));
  reader.read_among(sources_.size());
}

inline Merger::Entrant Merger::advance(Word run) {
  Source& source = sources_[run];
  if (!source.reader.next(source.record)) {
    has_gap_ = !workspace_->ok();
    return {~std::uint64_t{0}, run | kMark};
  }
  const std::uint64_t key = key_of(source.record.data(), key_words_);
  return {run_bits_ != 0 ? key << run_bits_ | run : key, run};
}

// Node n has children 2n and 2n + 1; the runs are the nodes from `added_` on.
Merger::Entrant Merger::play(std::size_t node) {
  if (node >= added_) return advance(static_cast<Word>(node - added_));
  Entrant winner = play(2 * node);
  Entrant loser = play(2 * node + 1);
  if (std::pair(loser.key, loser.run) < std::pair(winner.key, winner.run)) std::swap(winner, loser);
  losers_[node] = loser;
  return winner;
}

void Merger::start() {
  if (added_ != 0 && workspace_->ok()) winner_ = play(1);
}

inline void Merger::replay_narrow() {
  std::uint64_t rising = advance(winner_.run).key;
  for (std::size_t node = (added_ + winner_.run) / 2; node != 0; node /= 2) {
    const std::uint64_t held = losers_[node].key;
    const std::uint64_t least = held < rising ? held : rising;
    losers_[node].key = held ^ rising ^ least;
    rising = least;
  }
  winner_.run = rising == ~std::uint64_t{0} ? kMark : low_word(rising) & ((Word{1} << run_bits_) - 1);
}

inline void Merger::replay_wide() {
  Entrant rising = advance(winner_.run);
  for (std::size_t node = (added_ + winner_.run) / 2; node != 0; node /= 2) {
    // The outcome is a coin toss, so it is applied through a mask and not a branch.
    Entrant& held = losers_[node];
    const std::uint64_t wins = static_cast<std::uint64_t>(held.key < rising.key) |
                               (static_cast<std::uint64_t>(held.key == rising.key) &
                                static_cast<std::uint64_t>(held.run < rising.run));
    const std::uint64_t key_change = (held.key ^ rising.key) & (0 - wins);
    const Word run_change = (held.run ^ rising.run) & low_word(0 - wins);
    held = {held.key ^ key_change, held.run ^ run_change};
    rising = {rising.key ^ key_change, rising.run ^ run_change};
  }
  winner_ = rising;
}

bool Merger::next(Record& record) {
  if (handed_out_) run_bits_ != 0 ? replay_narrow() : replay_wide();
  handed_out_ = (winner_.run & kMark) == 0 && !has_gap_;
  if (handed_out_) record = sources_[winner_.run].record;
  return handed_out_;
}

}  // namespace rf
