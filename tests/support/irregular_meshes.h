#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "support/meshes.h"

// Seeded meshes without rows that a search could find. Their geometry is in whole numbers, so they are the
// same on every platform.
namespace rf::test {

// The triangles of a graded plate, with the places of their nodes.
class GradedPlate {
 public:
  static constexpr std::int64_t kWidth = 1'000'000;
  static constexpr std::int64_t kLength = 2 * kWidth;

  struct Place {
    std::int64_t along;
    std::int64_t across;
  };

  // The plate has about `divisions` nodes across at one end, and half as many at the other.
  GradedPlate(Word divisions, Random& random) {
    std::vector<Word> previous;
    for (std::int64_t along = 0; along <= kLength;) {
      const std::int64_t spacing = kWidth * (kLength + along) / kLength / divisions;
      std::vector<Word> line = add_line(along, spacing, random);
      if (!previous.empty()) join_lines(previous, line);
      previous = std::move(line);
      along += spacing;
    }
  }

  std::vector<Place> places;
  Rows triangles;

 private:
  // Nodes across the plate, with gaps of a half to one and a half times `spacing`.
  std::vector<Word> add_line(std::int64_t along, std::int64_t spacing, Random& random) {
    std::vector<Word> line;
    for (std::int64_t across = 0; across <= kWidth;
         across += spacing / 2 + random.below(static_cast<Word>(spacing))) {
      line.push_back(low_word(places.size()));
      places.push_back({along, across});
    }
    return line;
  }

  // Each triangle takes the nearer of the next nodes of the two lines.
  void join_lines(Words left, Words right) {
    while (left.size() > 1 || right.size() > 1) {
      const bool takes_left =
          right.size() == 1 || (left.size() > 1 && places[left[1]].across < places[right[1]].across);
      Words& taken = takes_left ? left : right;
      triangles.push_back({left[0], right[0], taken[1]});
      taken = taken.subspan(1);
    }
  }
};

// Whether a point lies in one of three balls of unlike sizes, which are centred on the plate.
inline bool is_in_hole(GradedPlate::Place place, std::int64_t height) {
  struct Ball {
    GradedPlate::Place centre;
    std::int64_t radius;
  };
  constexpr std::array<Ball, 3> kBalls{
      {{{450'000, 420'000}, 240'000}, {{1'050'000, 750'000}, 130'000}, {{1'550'000, 350'000}, 200'000}}};
  return std::ranges::any_of(kBalls, [&](const Ball& ball) {
    const std::int64_t along = place.along - ball.centre.along;
    const std::int64_t across = place.across - ball.centre.across;
    return along * along + across * across + height * height < ball.radius * ball.radius;
  });
}

// Shuffled, and without the nodes that no element uses.
inline PlainMesh shuffled_without_unused(Rows elements, std::size_t node_count, std::uint64_t seed) {
  PlainMesh mesh{std::move(elements), 0};
  std::vector<Word> names(node_count, kNoWord);
  for (auto& element : mesh.elements) {
    for (Word& node : element) {
      if (names[node] == kNoWord) names[node] = mesh.node_count++;
      node = names[node];
    }
  }
  return shuffled(mesh, seed);
}

// A graded plate with three holes, of about 1.7 times the square of `divisions` in triangles.
inline PlainMesh irregular_triangles(Word divisions, std::uint64_t seed) {
  Random random(seed);
  GradedPlate plate(divisions, random);
  std::erase_if(plate.triangles,
                [&](const auto& triangle) { return is_in_hole(plate.places[triangle[0]], 0); });
  return shuffled_without_unused(std::move(plate.triangles), plate.places.size(), seed);
}

// A graded block with three pits, of about 6 times `layers` times the square of `divisions` in tetrahedra.
inline PlainMesh irregular_tetrahedra(Word divisions, Word layers, std::uint64_t seed) {
  Random random(seed);
  const GradedPlate plate(divisions, random);
  const Word layer_size = low_word(plate.places.size());
  Rows tetrahedra;
  for (Word layer = 0; layer < layers; ++layer) {
    const std::vector<Word> ranks = shuffled_range(layer_size, random);
    for (std::vector<Word> base : plate.triangles) {
      if (is_in_hole(plate.places[base[0]], layer * GradedPlate::kWidth / divisions)) continue;
      // Each side of a prism is cut from its corner of lower rank, so neighbours cut it alike.
      std::ranges::sort(base, {}, [&](Word node) { return ranks[node]; });
      const auto below = [&](std::size_t corner) { return base[corner] + layer * layer_size; };
      const auto above = [&](std::size_t corner) { return below(corner) + layer_size; };
      tetrahedra.push_back({below(0), below(1), below(2), above(2)});
      tetrahedra.push_back({below(0), below(1), above(1), above(2)});
      tetrahedra.push_back({below(0), above(0), above(1), above(2)});
    }
  }
  return shuffled_without_unused(std::move(tetrahedra), std::size_t{layer_size} * (layers + 1), seed);
}

}  // namespace rf::test
