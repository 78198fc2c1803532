#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "order/node_weights.h"
#include "stream/spool.h"

namespace rf {

enum class Masking : std::uint8_t { none, element, level, block };
enum class NodeNumbering : std::uint8_t { last_use, first_use, keep };
// What `auto` minimises. For a matrix, rms and front are those of the wavefront.
enum class Objective : std::uint8_t { rms, front, profile, bandwidth, fill };
enum class Effort : std::uint8_t { fast, normal, best };
// Kaveh's algorithms A to G for a starting node (section 7.6.1), or the way that is the method's own.
enum class StartFinder : std::uint8_t { own, a, b, c, d, e, f, g };

// The size of each level of a level structure in turn, with kMark on a component's first.
using LevelSizes = SpoolOf<struct SizeOfEachLevel>;

// A record for each separator or leaf of a nested dissection, in postorder: its depth, and how many nodes it
// has.
using SeparatorTree = SpoolOf<struct RowsOfSeparatorTree>;

// What there is to order.
struct Problem {
  // Element records with the indices 0, 1, 2... in that order.
  const ElementFile& elements;
  Word node_count = 0;
  // The most nodes in one element.
  Word widest = 0;
  // The elements are the off-diagonal entries of a matrix, perhaps repeated: only the node order counts.
  bool is_matrix = false;
  // Null, or the bits of three floats for each node in order of index.
  const Spool* points = nullptr;
  // Null, or the destination of each element as the input states it, counting from 0.
  const Spool* destinations = nullptr;
  // Null, or the unknowns at each node, up to a common factor. Only `auto` reads them.
  const Spool* dof_counts = nullptr;
  // The same counts, rounded, in the form that `auto` gives to its searches for a small front or band.
  NodeWeights weights = {};
  // The elements are the rows of a matrix, so they need not be joined as those of a mesh are.
  bool is_by_rows = false;

  [[nodiscard]] Word element_count() const { return low_word(elements.records()); }
};

struct OrderOptions {
  Objective objective = Objective::rms;
  Effort effort = Effort::normal;
  Masking masking = Masking::block;
  // The most iterations for each component; 0 means until the depth stops growing, or 1 from `start`.
  Word iterations = 0;
  std::optional<ElementIndex> start = std::nullopt;
  std::uint64_t seed = 1;
  StartFinder start_finder = StartFinder::own;
};

// The work of building level structures.
struct LevelCounts {
  std::uint64_t components = 0;
  // The most that any component took.
  std::uint64_t iterations = 0;
  // Over E, in all iterations.
  std::uint64_t passes = 0;
  // Of the final structures: the most levels in a component, and the most elements in a level.
  std::uint64_t depth = 0;
  std::uint64_t width = 0;
  // The most elements in A and B together, in any iteration.
  std::uint64_t active_max = 0;
  // Over all passes, the records of E that were compared with A, and those that masking spared.
  std::uint64_t records_read = 0;
  std::uint64_t records_masked = 0;
};

struct Ordering {
  // The problem's element records in assembly order.
  ElementFile elements;
  // From methods that order nodes: their indices in the new order. Unused nodes may be left out. If it is
  // empty, nodes are numbered as they leave the front.
  Permutation node_key;
  // From methods that build levels.
  LevelSizes level_sizes;
  std::optional<LevelCounts> level_counts;
  // From nested dissection. Its nodes are those of the key in turn.
  SeparatorTree separator_tree;
};

// Where a method's starting point comes from, which decides the options that it takes.
enum class Starts : std::uint8_t { nowhere, by_iteration, by_finder };

struct Method {
  // What --method takes.
  std::string_view name;
  std::string_view summary;
  // What it holds in memory.
  std::string_view memory;
  bool streams = true;
  Status (*order)(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                  Ordering& ordering);
  // Whether it reads Problem::points.
  bool wants_points = false;
  // Whether it searches for the least of OrderOptions::objective. If it fails to beat the input's order,
  // that order is kept.
  bool minimizes = false;
  Starts starts = Starts::nowhere;
  // Whether its order goes level by level, and its Ordering has the sizes.
  bool gives_levels = false;
  // Whether it orders the rows and the columns of a matrix separately, and so takes no mesh.
  bool is_rectangular = false;
  bool takes_seed = false;
};

}  // namespace rf
