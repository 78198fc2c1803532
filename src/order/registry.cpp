#include "order/registry.h"

#include <algorithm>
#include <array>

#include "mesh/mesh.h"
#include "order/auda/auda.h"
#include "order/auda/king.h"
#include "order/auda/mid_level_dissection.h"
#include "order/auto/auto.h"
#include "order/published/classic/classic.h"
#include "order/published/frontal/frontal.h"
#include "order/published/kaveh/k_total.h"
#include "order/published/kaveh/methods.h"
#include "order/published/kaveh/spectral.h"
#include "order/random_order.h"
#include "stream/permutation.h"

namespace rf {
namespace {

using Order = decltype(Method::order);

constexpr Method streamed(std::string_view name, std::string_view summary, Order order, bool gives_levels) {
  return {.name = name,
          .summary = summary,
          .memory = "the active set",
          .streams = true,
          .order = order,
          .starts = Starts::by_iteration,
          .gives_levels = gives_levels};
}

constexpr Method resident(std::string_view name, std::string_view summary, std::string_view memory,
                          Order order, Starts starts = Starts::by_finder) {
  return {
      .name = name, .summary = summary, .memory = memory, .streams = false, .order = order, .starts = starts};
}

constexpr Method rectangular(std::string_view name, std::string_view summary, std::string_view memory,
                             Order order) {
  Method method = resident(name, summary, memory, order);
  method.is_rectangular = true;
  return method;
}

constexpr std::string_view kNodeGraph = "the graph of the nodes";

constexpr std::array kMethods{
    Method{.name = "auto",
           .summary = "multilevel Sloan ordering in a window, then local refinement",
           .memory = "a window behind the front",
           .streams = true,
           .order = order_auto,
           .wants_points = true,
           .minimizes = true},

    // Auda, chapter 4.
    streamed("auda", "element levels of the greatest depth (Auda 1981)", order_auda, true),
    streamed("auda-king", "the same levels, each in a King-like order (Auda 1981)", order_auda_king, true),
    streamed("auda-dissection", "nested dissection by mid-levels (Auda 1981)", order_auda_dissection, false),

    // Akin and Fulford, and Auda's chapter 3.
    resident("akin-fulford", "element levels by least front growth (Akin and Fulford)",
             "the mesh and the graph of the elements", order_akin_fulford),
    resident("akin-pardue", "element levels by current degree (Akin and Pardue 1976)",
             "the graph of the elements", order_by<kAkinPardue>),
    resident("akin-pardue-indirect", "Cuthill-McKee nodes, then their elements by current degree",
             "the graph of the nodes, then the mesh", order_akin_pardue_indirect),
    resident("razzaque", "nodes for a narrow band, then elements by least node (Razzaque)", kNodeGraph,
             order_by<kRazzaque>),
    resident("liu", "least growth of the edge front in the dual graph (Liu)", "the mesh and its dual graph",
             order_liu),

    // Named by Everstine and Kaveh.
    resident("cm", "breadth first, by ascending degree (Cuthill and McKee 1969)", kNodeGraph,
             order_by<kCuthillMcKee>),
    resident("rcm", "the reverse of cm (George 1971)", kNodeGraph, order_by<kReverseCuthillMcKee>),
    resident("king", "the node that adds least to the front (King 1970)", kNodeGraph, order_by<kKing>),
    resident("gps", "narrow levels from both ends (Gibbs, Poole and Stockmeyer 1976)", kNodeGraph,
             order_by<kGps>),
    resident("gibbs-king", "the levels of gps, numbered by King's rule (Gibbs 1976)", kNodeGraph,
             order_by<kGibbsKing>),
    resident("sloan", "growth of the front against distance to the end (Sloan 1986)", kNodeGraph,
             order_by<kSloan>),

    // Kaveh 7.6 to 7.10.
    resident("kaveh-transversal", "contours numbered from a transversal (Kaveh 7.6)", kNodeGraph,
             order_by<kKavehTransversal>),
    resident("kaveh-coordinates", "nodes by connectivity coordinates (Kaveh 7.7)", kNodeGraph,
             order_by<kKavehCoordinates>),
    resident("kaveh-element-a", "elements by distance, then by nearest node (Kaveh 7.10)", kNodeGraph,
             order_kaveh_element_a),
    resident("kaveh-element-b", "elements by distance, then by their own graph (Kaveh 7.10)",
             "the graph of the elements", order_kaveh_element_b),
    resident("min-degree", "the node of least degree next, for little fill (Tinney; Kaveh 7.9)",
             "twice the graph of the nodes", order_by<kMinDegree>, Starts::nowhere),

    // Kaveh 7.12 and 7.13.
    resident("fiedler", "nodes by the Laplacian's second eigenvector (Kaveh 7.12.3)", kNodeGraph,
             order_by<kFiedler>),
    resident("ritz", "that vector estimated from five graph parameters (Kaveh 7.12.4)", kNodeGraph,
             order_by<kRitz>),
    rectangular("k-total", "rows and columns of a rectangular matrix together (Kaveh 7.13 A)",
                "the K-total graph", order_k_total),
    // Ordering the rows orders the columns star by star. Within a star, a column goes earlier if its last row
    // does, and empty columns go last.
    rectangular("k-star", "rows of a rectangular matrix, then their columns (Kaveh 7.13 B)",
                "the graph of the rows", order_by<kCuthillMcKee>),

    // No paper's.
    Method{.name = "random",
           .summary = "a seeded shuffle of the elements and the nodes, for tests",
           .memory = "nothing",
           .streams = true,
           .order = order_randomly,
           .takes_seed = true},
};

Status order_as_given(Workspace& workspace, const Problem& problem, const OrderOptions& /*options*/,
                      Ordering& ordering) {
  ordering.elements = sorted_by_index(workspace, problem.elements);
  ordering.node_key = identity(workspace, problem.node_count);
  return workspace.status();
}

// For the prefront of the input's own order. It orders nothing, so it is not among those listed and compared.
constexpr Method kNoMethod{"none", "the input's order", "nothing", true, order_as_given};

}  // namespace

std::span<const Method> all_methods() { return kMethods; }

const Method* find_method(std::string_view name) {
  if (name == kNoMethod.name) return &kNoMethod;
  const auto* found = std::ranges::find(kMethods, name, &Method::name);
  return found != kMethods.end() ? found : nullptr;
}

}  // namespace rf
