#pragma once

#include <optional>
#include <string_view>

#include "formats/format.h"
#include "formats/side_files/weight_list.h"
#include "jobs/renumber/couplings.h"
#include "mesh/assembly.h"
#include "mesh/figures.h"
#include "order/order.h"

namespace rf {

// An order that takes or gives more than a Method can.
class CustomOrder {
 public:
  // The problem's records from `element_count` on are couplings, and those before are cells.
  virtual Status order(Workspace& workspace, const Problem& problem, Word element_count,
                       Ordering& ordering) = 0;
  // Boundary elements are numbered right after their hosts. `host_places` has a word for each: where its host
  // stands in the order.
  virtual void add_boundary(Workspace& workspace, const Spool& host_places) = 0;

 protected:
  ~CustomOrder() = default;
};

// Is told the size of the mesh as soon as that is known, and may stop the job before the long work starts.
class SizeCheck {
 public:
  virtual Status after_reading(std::uint64_t record_words) = 0;

 protected:
  ~SizeCheck() = default;
};

// The outcome of a job, for a caller that takes it from scratch in place of an output.
struct Renumbered {
  InversePermutation new_of_node;
  // If this is missing, the other two stand for it.
  std::optional<Assembly> assembly;
  // As scanned, with the old indices.
  ElementFile elements;
  InversePermutation new_of_element;
};

// An empty path means that the file is not wanted.
struct RenumberRequest {
  NamedFile input;
  NamedFile output;
  // If given, it is filled in place of `output`.
  Renumbered* handed_back = nullptr;
  SizeCheck* size_check = nullptr;
  // Null means the default.
  const Method* method = nullptr;
  // If given, it runs in place of the method's own function.
  CustomOrder* custom_order = nullptr;
  // Its `objective` and `start` are set from those below.
  OrderOptions options;
  // Unset means rms for a mesh and profile for a matrix.
  std::optional<Objective> objective;
  std::optional<ElementId> start;
  WeightRequest weights;
  Couplings couplings = Couplings::use;
  bool reverse = false;
  // Unset means whatever suits the method.
  std::optional<NodeNumbering> nodes;
  // The elements move, but keep their ids.
  bool keeps_element_ids = false;
  // Ids of the nodes to number last.
  std::string_view last_nodes_path;
  std::string_view node_key_path;
  std::string_view element_key_path;
  // For the levels as superelements.
  std::string_view levels_path;
  // For the separator tree.
  std::string_view tree_path;
  std::string_view prefront_path;
  // Adds slots and destinations to the prefront.
  bool prefront_slots = false;
  // For the HTML page.
  std::string_view report_path;
  // Whether to warn of a bandwidth or a profile that ends above the input's.
  bool warns_of_growth = true;
};

struct RenumberReport {
  const Format* input_format = nullptr;
  const Method* method = nullptr;
  Objective objective = Objective::rms;
  Figures before;
  Figures after;
  // The same with the couplings, where any count. Their `elements` include the couplings.
  std::optional<Figures> coupled_before;
  std::optional<Figures> coupled_after;
  // Where the method did not beat the input: which of its orders stand. A matrix has both or neither.
  bool kept_node_order = false;
  bool kept_element_order = false;
  std::optional<LevelCounts> level_counts;
};

// The main job. The caller commits the created files if it succeeds.
Status renumber(Workspace& workspace, Files& files, const RenumberRequest& request, RenumberReport& report);

}  // namespace rf
