#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "base/hash.h"
#include "order/order.h"
#include "support/rig.h"

namespace rf::test {

// A row of node indices for each element.
struct PlainMesh {
  Rows elements;
  Word node_count = 0;
};

inline std::vector<Word> shuffled_range(Word count, Random& random) {
  std::vector<Word> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (Word at = count; at > 1; --at) std::swap(order[at - 1], order[random.below(at)]);
  return order;
}

inline PlainMesh shuffled(const PlainMesh& mesh, std::uint64_t seed) {
  Random random(seed);
  const std::vector<Word> names = shuffled_range(mesh.node_count, random);
  PlainMesh result{{}, mesh.node_count};
  for (const Word element : shuffled_range(low_word(mesh.elements.size()), random)) {
    for (Word& node : result.elements.emplace_back(mesh.elements[element])) node = names[node];
  }
  return result;
}

// Row by row from a corner.
inline PlainMesh quadrilaterals(Word columns, Word rows) {
  PlainMesh mesh{{}, (columns + 1) * (rows + 1)};
  for (Word row = 0; row < rows; ++row) {
    for (Word node = row * (columns + 1); node < row * (columns + 1) + columns; ++node) {
      mesh.elements.push_back({node, node + 1, node + columns + 2, node + columns + 1});
    }
  }
  return mesh;
}

inline PlainMesh triangles(Word columns, Word rows) {
  const PlainMesh squares = quadrilaterals(columns, rows);
  PlainMesh mesh{{}, squares.node_count};
  for (const auto& square : squares.elements) {
    mesh.elements.push_back({square[0], square[1], square[2]});
    mesh.elements.push_back({square[0], square[2], square[3]});
  }
  return mesh;
}

inline PlainMesh bricks(Word columns, Word rows, Word layers) {
  const PlainMesh face = quadrilaterals(columns, rows);
  PlainMesh mesh{{}, face.node_count * (layers + 1)};
  for (Word layer = 0; layer < layers; ++layer) {
    for (const auto& square : face.elements) {
      auto& brick = mesh.elements.emplace_back();
      for (const Word above : {layer, layer + 1}) {
        for (const Word node : square) brick.push_back(node + above * face.node_count);
      }
    }
  }
  return mesh;
}

inline PlainMesh bricks(Word side) { return bricks(side, side, side); }

// Six to a brick, around its diagonal.
inline PlainMesh tetrahedra(Word columns, Word rows, Word layers) {
  const PlainMesh cubes = bricks(columns, rows, layers);
  const std::vector<std::size_t> around{1, 2, 3, 7, 4, 5, 1};
  PlainMesh mesh{{}, cubes.node_count};
  for (const auto& cube : cubes.elements) {
    for (std::size_t at = 0; at + 1 < around.size(); ++at)
      mesh.elements.push_back({cube[0], cube[around[at]], cube[around[at + 1]], cube[6]});
  }
  return mesh;
}

// A shuffled grid with holes enough to cut pieces off, and with split, collapsed, repeated and far-reaching
// elements, points, and unused nodes.
inline PlainMesh ragged_mesh(std::uint64_t seed, Word side) {
  Random random(seed);
  // Compilers differ in the order in which they evaluate arguments.
  const Word rows = 1 + random.below(side);
  const PlainMesh grid = quadrilaterals(side + random.below(side), rows);
  const Word holes = random.below(60);
  PlainMesh mesh{{}, grid.node_count};
  for (const auto& quad : grid.elements) {
    const Word luck = random.below(100);
    if (random.below(100) < holes) continue;
    if (luck < 40) {
      mesh.elements.push_back({quad[0], quad[1], quad[2]});
      mesh.elements.push_back({quad[0], quad[2], quad[3]});
    } else if (luck < 45) {
      mesh.elements.push_back({quad[0], quad[1], quad[2], quad[2]});
    } else if (luck < 48) {
      mesh.elements.push_back({quad[0]});
    } else {
      mesh.elements.insert(mesh.elements.end(), luck < 50 ? 2 : 1, quad);
    }
    if (random.below(400) == 0) mesh.elements.push_back({quad[0], random.below(grid.node_count)});
  }
  return shuffled(mesh, seed);
}

// Puts up to `most` twins, which lie in the same elements, in place of each node.
inline PlainMesh with_twins(const PlainMesh& mesh, Word most, std::uint64_t seed) {
  Random random(seed);
  PlainMesh result;
  Rows twins(mesh.node_count);
  for (auto& nodes : twins) {
    for (Word left = 1 + random.below(most); left != 0; --left) nodes.push_back(result.node_count++);
  }
  for (const auto& nodes : mesh.elements) {
    auto& element = result.elements.emplace_back();
    for (const Word node : nodes) element.insert(element.end(), twins[node].begin(), twins[node].end());
  }
  return shuffled(result, seed);
}

// A mesh spooled as an ordering method takes it.
struct SpooledMesh {
  SpooledMesh(Rig& rig, const PlainMesh& mesh) : problem{elements, mesh.node_count} {
    Writer writer(rig.workspace);
    Word index = 0;
    for (const auto& nodes : mesh.elements) {
      writer.put(index++, nodes);
      problem.widest = std::max(problem.widest, low_word(nodes.size()));
    }
    elements = writer.finish();
  }

  ElementFile elements;
  Problem problem;
};

}  // namespace rf::test
