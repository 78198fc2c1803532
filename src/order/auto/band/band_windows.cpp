#include "order/auto/band/band_windows.h"

#include <algorithm>

#include "mesh/element.h"
#include "order/auto/band/band_relaxation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// An element as its least place, and then the places of all its nodes.
struct BandElement {
  explicit BandElement(Record record) : least(record[0]), places(record.subspan(1)) {}

  Word least;
  Words places;
};
using BandElements = SpoolOf<BandElement>;

// The elements of `banded` that join nodes, sorted by their least places.
BandElements sorted_along_band(Workspace& workspace, const ElementFile& banded) {
  Reader reader(workspace, banded);
  Sorter sorter(workspace, workspace.spare());
  for (Record element; reader.next(element);) {
    const Words nodes = element_nodes(element);
    if (nodes.size() > 1) sorter.put(std::ranges::min(nodes), nodes);
  }
  return sorter.to_spool();
}

// Consecutive elements along the band, with places counted from the window's first.
class BandWindow {
 public:
  BandWindow(Workspace& workspace, const BandPass& pass, Reader& weights, Word node_room,
             std::uint64_t word_room)
      : pass_(pass),
        node_room_(node_room),
        words_(workspace, word_room, "a band"),
        is_weighted_(!weights.done()),
        later_weights_(weights),
        relaxation_(workspace, node_room, is_weighted_),
        halved_(pass.mends_seams) {
    if (is_weighted_) weights_ = Buffer<Word>(workspace, node_room, "a band");
  }

  [[nodiscard]] bool has_room(Word least, Words nodes) const {
    const Word end = std::min(least + pass_.bandwidth, pass_.node_count);
    const std::size_t share = halved_ ? 2 : 1;
    return end - first_ <= node_room_ / share && filled_ + nodes.size() < words_.size() / share;
  }

  void add(Word least, Words nodes) {
    words_[filled_++] = low_word(nodes.size());
    for (const Word place : nodes) {
      words_[filled_++] = place - first_;
      width_ = std::max(width_, place - least + 1);
    }
  }

  // Writes the order up to `end`, where the next window starts. No element still to come has a place below
  // it.
  void flush(Word end, Writer& places) {
    BandRelaxation::Scope scope = scope_until(end);
    if (is_weighted_) {
      while (weighed_ < scope.node_count) weights_[weighed_++] = later_weights_.pop();
      scope.weights = weights_.first(weighed_);
      // Only the relaxation measures the width in weights.
      scope.enough = pass_.tolerated;
    }
    const bool may_be_wide = is_weighted_ || width_ > pass_.tolerated;
    if (may_be_wide && end - first_ <= node_room_ && scope.judged.first < scope.judged.end) {
      const Words order = relaxation_.run(scope, [this](Words at, auto extremes) { survey(at, extremes); });
      for (const Word place : order.first(end - first_)) places.push(first_ + place);
    } else {
      for (Word place = first_; place < end; ++place) places.push(place);
    }
    if (is_weighted_) drop_weights(end - first_);
    first_ = end;
    filled_ = width_ = 0;
    halved_ = false;
  }

 private:
  void drop_weights(Word count) {
    const Word held = std::min(count, weighed_);
    std::shift_left(weights_.begin(), weights_.begin() + weighed_, held);
    weighed_ -= held;
    later_weights_.skip(count - held);
  }

  [[nodiscard]] BandRelaxation::Scope scope_until(Word end) const {
    const Word size = end - first_;
    BandRelaxation::Scope scope{std::min({size + pass_.bandwidth, pass_.node_count - first_, node_room_}),
                                {first_ == 0 ? 0 : std::min(pass_.bandwidth, size), size},
                                {},
                                pass_.steps};
    // The edges at a seam can hardly shrink, and would hide the gains elsewhere.
    const Word margin = pass_.mends_seams ? 0 : (size - scope.movable.first) / 4;
    scope.judged = {scope.movable.first + (first_ == 0 ? 0 : margin),
                    size - (end == pass_.node_count ? 0 : margin)};
    return scope;
  }

  void survey(Words places, std::span<BandRelaxation::Extremes> extremes) const {
    for (const Word *next = words_.data(), *end = next + filled_; next != end;) {
      const Record nodes = record_at(next);
      next += nodes.size() + 1;
      BandRelaxation::Extremes span{kNoWord, 0};
      for (const Word node : nodes) span.widen({places[node], places[node]});
      for (const Word node : nodes) extremes[node].widen(span);
    }
  }

  const BandPass& pass_;
  Word node_room_;
  Buffer<Word> words_;
  bool is_weighted_;
  // The weights of the first `weighed_` places of the window, and a reader of the rest.
  Buffer<Word> weights_;
  Word weighed_ = 0;
  Reader& later_weights_;
  BandRelaxation relaxation_;
  bool halved_;
  Word first_ = 0;
  Word width_ = 0;
  std::size_t filled_ = 0;
};

}  // namespace

RelaxedBand relax_band(Workspace& workspace, const ElementFile& banded, const Spool& weights,
                       const BandPass& pass) {
  BandElements sorted = sorted_along_band(workspace, banded);
  const std::uint64_t words = sorted.words() - sorted.records() + 1;
  Reader elements(workspace, std::move(sorted));
  Writer places(workspace);
  Reader weight_reader = weights.empty() ? Reader() : Reader(workspace, weights);

  // Nodes and elements get the same share of what each would need.
  constexpr std::uint64_t kWhole = 1 << 20;
  const std::uint64_t needed =
      words * sizeof(Word) + std::uint64_t{pass.node_count} * BandRelaxation::node_bytes(!weights.empty());
  const std::uint64_t share =
      std::min(std::min<std::uint64_t>(workspace.spare(), needed) * kWhole / needed, kWhole);
  BandWindow window(workspace, pass, weight_reader, low_word(pass.node_count * share / kWhole),
                    words * share / kWhole);
  if (!workspace.ok()) return {};

  bool has_seams = false;
  for (Record record; elements.next(record);) {
    const auto [least, nodes] = BandElement(record);
    if (!window.has_room(least, nodes)) {
      window.flush(least, places);
      has_seams = true;
    }
    // An element that fits no window is left out, which is harmless: the caller measures the result.
    if (window.has_room(least, nodes)) window.add(least, nodes);
  }
  window.flush(pass.node_count, places);
  return {places.finish(), has_seams};
}

}  // namespace rf
