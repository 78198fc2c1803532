// Has CHOLMOD count the fill of a symmetric matrix in some order, and factorise it.
//
//   cholmod_peer count|factorise FILE ORDERING
//
// FILE is a METIS mesh, which stands for a positive definite matrix with the pattern of its nodes, or a .mtx
// file. The pattern of an unsymmetric matrix is joined with that of its transpose, and can only be counted.
// ORDERING is natural, amd, metis, default, or a file like that of ndmetis, with the new place of each node.
//
// It prints JSON: the factor's entries and operations by CHOLMOD's own count, and the cost of analysing and
// factorising. A factor too large for an ordinary machine is only counted.

#include <suitesparse/cholmod.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <iterator>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace {

constexpr double kMostEntries = 5e8;
constexpr int kLowerTriangle = -1;  // A value of CHOLMOD's `stype`.

// The nodes of element i, counted from 0, are nodes[starts[i]] up to nodes[starts[i + 1]].
struct Elements {
  std::vector<int> starts{0};
  std::vector<int> nodes;
};

Elements read_elements(const std::string& path) {
  Elements elements;
  std::ifstream mesh(path);
  int weights = -1;  // That many open each line. It is negative until the header is read.
  for (std::string line; std::getline(mesh, line);) {
    std::istringstream fields(line);
    const std::vector<int> numbers{std::istream_iterator<int>(fields), std::istream_iterator<int>()};
    if (numbers.empty()) continue;
    if (weights < 0) {
      weights = numbers.size() > 1 ? numbers[1] : 0;
      continue;
    }
    for (std::size_t at = weights; at < numbers.size(); ++at) elements.nodes.push_back(numbers[at] - 1);
    elements.starts.push_back(static_cast<int>(elements.nodes.size()));
  }
  return elements;
}

// B B' + I, where B has a column for each element, with ones in the rows of its nodes.
cholmod_sparse* read_mesh(const std::string& path, cholmod_common& common) {
  Elements elements = read_elements(path);
  if (elements.nodes.empty()) return nullptr;
  // An element of one node adds 1 to that node's diagonal.
  const int nodes = std::ranges::max(elements.nodes) + 1;
  for (int node = 0; node < nodes; ++node) {
    elements.nodes.push_back(node);
    elements.starts.push_back(static_cast<int>(elements.nodes.size()));
  }
  cholmod_sparse* incidence =
      cholmod_allocate_sparse(nodes, elements.starts.size() - 1, elements.nodes.size(), /*sorted=*/0,
                              /*packed=*/1, /*stype=*/0, CHOLMOD_REAL, &common);
  if (incidence == nullptr) return nullptr;
  std::ranges::copy(elements.starts, static_cast<int*>(incidence->p));
  std::ranges::copy(elements.nodes, static_cast<int*>(incidence->i));
  std::fill_n(static_cast<double*>(incidence->x), elements.nodes.size(), 1.0);
  cholmod_sparse* whole = cholmod_aat(incidence, nullptr, 0, /*mode=*/1, &common);
  cholmod_free_sparse(&incidence, &common);
  cholmod_sparse* matrix = cholmod_copy(whole, kLowerTriangle, /*mode=*/1, &common);
  cholmod_free_sparse(&whole, &common);
  return matrix;
}

cholmod_sparse* read_matrix_market(const std::string& path, cholmod_common& common) {
  std::FILE* file = std::fopen(path.c_str(), "r");
  if (file == nullptr) return nullptr;
  cholmod_triplet* entries = cholmod_read_triplet(file, &common);
  std::fclose(file);
  if (entries == nullptr) return nullptr;
  // CHOLMOD then moves each entry that lies above the diagonal to its mirror image.
  entries->stype = kLowerTriangle;
  cholmod_sparse* matrix = cholmod_triplet_to_sparse(entries, 0, &common);
  cholmod_free_triplet(&entries, &common);
  return matrix;
}

// Sets `common` to use `ordering` alone. Returns the old node at each place if it is a file, and else
// nothing.
std::vector<int> choose_ordering(const std::string& ordering, std::size_t nodes, cholmod_common& common) {
  if (ordering == "default") return {};
  common.nmethods = 1;
  const std::map<std::string, int> named{
      {"natural", CHOLMOD_NATURAL}, {"amd", CHOLMOD_AMD}, {"metis", CHOLMOD_METIS}};
  if (named.contains(ordering)) {
    common.method[0].ordering = named.at(ordering);
    return {};
  }
  common.method[0].ordering = CHOLMOD_GIVEN;
  // CHOLMOD refuses an order in which a place is left at -1.
  std::vector<int> order(nodes, -1);
  std::ifstream places(ordering);
  for (int node = 0, place = 0; places >> place; ++node) order.at(place) = node;
  return order;
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 4) return 2;
  const std::string step = arguments[1];
  const std::string path = arguments[2];
  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse* matrix =
      path.ends_with(".mtx") ? read_matrix_market(path, common) : read_mesh(path, common);
  if (matrix == nullptr) return 2;
  std::vector<int> order = choose_ordering(arguments[3], matrix->nrow, common);

  const auto analyse = [&](int kind) {
    common.supernodal = kind;
    return cholmod_analyze_p(matrix, order.empty() ? nullptr : order.data(), nullptr, 0, &common);
  };

  // This kind of analysis lays out no factor, so its size cannot overflow.
  cholmod_factor* factor = analyse(CHOLMOD_SIMPLICIAL);
  if (factor == nullptr) return 1;
  // If METIS fails, CHOLMOD falls back on AMD in silence.
  if (common.nmethods == 1 && common.selected != 0) {
    std::fprintf(stderr, "CHOLMOD could not use the ordering %s\n", arguments[3]);
    return 1;
  }
  cholmod_free_factor(&factor, &common);
  std::printf(R"({"fill": %.0f, "fill_operations": %.0f)", common.lnz, common.fl);
  if (step == "factorise" && common.lnz <= kMostEntries) {
    common.memory_usage = common.memory_inuse;
    const auto start = std::chrono::steady_clock::now();
    const std::clock_t cpu_start = std::clock();
    factor = analyse(CHOLMOD_AUTO);
    if (factor == nullptr || cholmod_factorize(matrix, factor, &common) == 0 || common.status != CHOLMOD_OK)
      return 1;
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    std::printf(R"(, "factor_seconds": %.3f, "cpu_seconds": %.3f, "memory_bytes": %zu)", taken.count(),
                static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC, common.memory_usage);
  }
  std::puts("}");
}
