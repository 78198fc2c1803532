#pragma once

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

#include "support/meshes.h"

namespace rf::test {

// Rows and columns count from 0.
struct Entry {
  Word row = 0;
  Word column = 0;
  double value = 1;

  auto operator<=>(const Entry&) const = default;
};

struct SparseMatrix {
  Word rows = 0;
  Word columns = 0;
  std::vector<Entry> entries = {};
};

inline std::string matrix_market_text(const SparseMatrix& matrix, const char* symmetry = "general") {
  std::ostringstream text;
  text << "%%MatrixMarket matrix coordinate real " << symmetry << '\n'
       << matrix.rows << ' ' << matrix.columns << ' ' << matrix.entries.size() << '\n';
  for (const auto& [row, column, value] : matrix.entries)
    text << row + 1 << ' ' << column + 1 << ' ' << value << '\n';
  return text.str();
}

// For a text with no comments. The entries are those that it stores.
inline SparseMatrix parsed_matrix(const std::string& text) {
  std::istringstream numbers(text.substr(text.find('\n')));
  SparseMatrix matrix;
  std::size_t count = 0;
  numbers >> matrix.rows >> matrix.columns >> count;
  matrix.entries.resize(count);
  for (auto& [row, column, value] : matrix.entries) {
    numbers >> row >> column >> value;
    --row;
    --column;
  }
  return matrix;
}

// The new place of each old index, from the text of a key.
inline std::vector<Word> places_by_key(const std::string& key) {
  std::vector<Word> places(static_cast<std::size_t>(std::ranges::count(key, '\n')));
  std::istringstream ids(key);
  for (Word id = 0, place = 0; ids >> id;) places.at(id - 1) = place++;
  return places;
}

inline SparseMatrix permuted(SparseMatrix matrix, const std::vector<Word>& row_places,
                             const std::vector<Word>& column_places) {
  for (Entry& entry : matrix.entries)
    entry = {row_places.at(entry.row), column_places.at(entry.column), entry.value};
  std::ranges::sort(matrix.entries);
  return matrix;
}

// Stokes flow in a closed square on a staggered grid, in a shuffled order. One cell has no pressure, which
// fixes the level of the others.
inline SparseMatrix stokes_matrix(Word side) {
  const Word faces = side * (side - 1);
  const Word size = 2 * faces + side * side - 1;
  SparseMatrix matrix{size, size};
  const auto join = [&](Word first, Word second, double value) {
    if (second < size)
      matrix.entries.insert(matrix.entries.end(), {{first, second, value}, {second, first, value}});
  };
  for (Word axis = 0; axis < 2; ++axis) {
    for (Word face = 0; face < faces; ++face) {
      const Word velocity = axis * faces + face;
      const Word along = face / side;
      const Word across = face % side;
      matrix.entries.push_back({velocity, velocity, 4});
      if (across + 1 < side) join(velocity, velocity + 1, -1);
      if (along + 2 < side) join(velocity, velocity + side, -1);
      const Word pressure = 2 * faces + (axis == 0 ? face : across * side + along);
      join(velocity, pressure, -1);
      join(velocity, pressure + (axis == 0 ? side : 1), 1);
    }
  }
  Random random(1);
  const std::vector<Word> places = shuffled_range(size, random);
  return permuted(matrix, places, places);
}

// A row for each of the shuffled cells of a grid, over its nodes. Then come an empty row and a row with every
// other column, and there is an empty column. Each entry has a value of its own.
inline SparseMatrix grid_rows(Word side) {
  const PlainMesh mesh = shuffled(quadrilaterals(side, side), 1);
  SparseMatrix matrix{side * side + 2, mesh.node_count + 1};
  const auto add = [&](Word row, Word column) {
    matrix.entries.push_back({row, column, static_cast<double>(matrix.entries.size() + 1)});
  };
  for (Word row = 0; row < side * side; ++row) {
    for (const Word node : mesh.elements[row]) add(row, node);
  }
  for (Word column = 0; column < mesh.node_count; column += 2) add(matrix.rows - 1, column);
  return matrix;
}

}  // namespace rf::test
