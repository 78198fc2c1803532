#include "jobs/report/pattern.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "mesh/element.h"

namespace rf::page {
namespace {

constexpr Word kLongestSide = 360;
constexpr Word kTones = 12;

using Count = std::uint16_t;

void count_blocks(Workspace& workspace, const ElementFile& elements, Word node_count, std::size_t side,
                  Buffer<Count>& counts) {
  // The blocks of rows that an element touches. Each is listed once, so that an element of very many nodes
  // costs no more than the whole picture.
  std::array<std::size_t, kLongestSide> blocks{};
  std::array<bool, kLongestSide> listed{};
  Reader reader(workspace, elements);
  for (Record element; reader.next(element);) {
    std::size_t size = 0;
    for (const std::uint64_t node : element_nodes(element)) {
      const std::size_t block = low_word(node * side / node_count);
      if (!std::exchange(listed[block], true)) blocks[size++] = block;
    }
    for (const std::size_t row : std::span(blocks).first(size)) {
      listed[row] = false;
      for (const std::size_t column : std::span(blocks).first(size)) {
        if (Count& count = counts[row * side + column]; count != std::numeric_limits<Count>::max()) ++count;
      }
    }
  }
}

}  // namespace

Image draw_pattern(Workspace& workspace, const ElementFile& elements, Word node_count) {
  // The picture takes three bytes a pixel from half of the memory, which leaves room to compress it.
  const auto affordable = static_cast<Word>(std::sqrt(workspace.spare() / 6));
  const Word side = std::max<Word>(std::min({node_count, kLongestSide, affordable}), 1);
  Image image{side, side, {workspace, std::size_t{side} * side, "a picture"}};
  Buffer<Count> counts(workspace, image.pixels.size(), Count{0}, "a picture");
  if (!workspace.ok()) return {};
  count_blocks(workspace, elements, node_count, side, counts);

  const double fullest = std::log1p(std::max<Count>(std::ranges::max(counts), 1));
  for (std::size_t at = 0; at < counts.size(); ++at) {
    double tone = std::ceil(std::log1p(counts[at]) / fullest * kTones);
    const bool on_diagonal = at % (side + 1) == 0;
    if (on_diagonal || (side == node_count && tone != 0)) tone = kTones;
    image.pixels[at] = static_cast<std::uint8_t>(tone);
  }
  return image;
}

Palette pattern_palette(Colour ink) {
  constexpr double kFaintest = 0.3;
  const std::array<Colour, 2> stops{{{255, 255, 255}, ink}};
  Palette palette{};
  for (Word tone = 1; tone <= kTones; ++tone)
    palette[tone] = blend(stops, std::lerp(kFaintest, 1.0, static_cast<double>(tone) / kTones));
  return palette;
}

}  // namespace rf::page
