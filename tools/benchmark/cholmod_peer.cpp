// Has CHOLMOD factorise a positive definite matrix with the pattern of a METIS mesh, in the order that it is
// given.
//
//   cholmod_peer MESH          the order of the nodes' ids
//   cholmod_peer MESH IPERM    that of a file from ndmetis, with the new place of each node
//
// It prints JSON: the factor's entries and operations by CHOLMOD's own count, and the seconds to factorise. A
// factor too large for an ordinary machine is only counted.

#include <suitesparse/cholmod.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

namespace {

constexpr double kMostEntries = 5e8;

// The graph's Laplacian plus the identity, as its lower triangle.
cholmod_sparse* read_matrix(const char* path, cholmod_common& common) {
  std::vector<std::vector<int>> columns;
  std::ifstream mesh(path);
  std::string line;
  for (std::getline(mesh, line); std::getline(mesh, line);) {
    std::istringstream fields(line);
    const std::vector<int> nodes{std::istream_iterator<int>(fields), std::istream_iterator<int>()};
    for (const int column : nodes) {
      columns.resize(std::max<std::size_t>(columns.size(), column));
      for (const int row : nodes) {
        std::vector<int>& rows = columns[column - 1];
        if (row > column && std::ranges::find(rows, row - 1) == rows.end()) rows.push_back(row - 1);
      }
    }
  }
  std::size_t entries = columns.size();
  std::vector<double> diagonal(columns.size(), 1);
  for (std::size_t column = 0; column < columns.size(); ++column) {
    entries += columns[column].size();
    diagonal[column] += columns[column].size();
    for (const int row : columns[column]) ++diagonal[row];
  }
  cholmod_sparse* matrix =
      cholmod_allocate_sparse(columns.size(), columns.size(), entries, 0, 1, -1, CHOLMOD_REAL, &common);
  int count = 0;
  const auto put = [&](int row, double value) {
    static_cast<int*>(matrix->i)[count] = row;
    static_cast<double*>(matrix->x)[count++] = value;
  };
  for (std::size_t column = 0; matrix != nullptr && column < columns.size(); ++column) {
    put(column, diagonal[column]);
    for (const int row : columns[column]) put(row, -1);
    static_cast<int*>(matrix->p)[column + 1] = count;
  }
  return matrix;
}

}  // namespace

int main(int count, char** arguments) {
  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse* matrix = count >= 2 ? read_matrix(arguments[1], common) : nullptr;
  if (matrix == nullptr) return 2;
  std::vector<int> order;
  if (count == 3) {
    order.resize(matrix->nrow);
    std::ifstream places(arguments[2]);
    for (int node = 0, place = 0; places >> place; ++node) order.at(place) = node;
  }
  common.nmethods = 1;
  common.method[0].ordering = order.empty() ? CHOLMOD_NATURAL : CHOLMOD_GIVEN;

  const auto analyse = [&](int kind) {
    common.supernodal = kind;
    return cholmod_analyze_p(matrix, order.empty() ? nullptr : order.data(), nullptr, 0, &common);
  };

  // This kind of analysis lays out no factor, so its size cannot overflow.
  cholmod_factor* factor = analyse(CHOLMOD_SIMPLICIAL);
  if (factor == nullptr) return 1;
  cholmod_free_factor(&factor, &common);
  std::printf(R"({"fill": %.0f, "fill_operations": %.0f)", common.lnz, common.fl);
  if (common.lnz <= kMostEntries) {
    const auto start = std::chrono::steady_clock::now();
    factor = analyse(CHOLMOD_AUTO);
    if (factor == nullptr || cholmod_factorize(matrix, factor, &common) == 0 || common.status != CHOLMOD_OK)
      return 1;
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    std::printf(R"(, "factor_seconds": %.3f)", taken.count());
  }
  std::puts("}");
}
