#include "pipeline/methods.h"

#include <algorithm>
#include <array>

#include "order/auda.h"
#include "order/random_order.h"
#include "pipeline/auto_method.h"

namespace rf {
namespace {

using Order = decltype(Method::order);

constexpr Method streamed(std::string_view name, std::string_view summary, Order order) {
  return {name, summary, "the active set", true, order, false, false, Starts::by_iteration};
}

constexpr Method resident(std::string_view name, std::string_view summary, std::string_view memory,
                          Order order, Starts starts = Starts::by_finder) {
  return {name, summary, memory, false, order, false, false, starts};
}

constexpr std::string_view kNodeGraph = "the graph of the nodes";

constexpr std::array kMethods{
    Method{"auto", "windowed greedy sweeps along several guides, then local exchanges",
           "a window behind the front", true, order_auto, true, true},
    // Auda, chapter 4.
    streamed("auda", "element levels of the greatest depth (Auda 1981)", order_auda),

    // Akin and Fulford, and Auda's chapter 3.

    // Named by Everstine and Kaveh.

    // Kaveh 7.6 to 7.10.

    // Kaveh 7.12 and 7.13.

    // No paper's.
    Method{"random", "a seeded shuffle of the elements and the nodes, for tests", "nothing", true,
           order_randomly},
};

}  // namespace

std::span<const Method> all_methods() { return kMethods; }

const Method* find_method(std::string_view name) {
  const auto* found = std::ranges::find(kMethods, name, &Method::name);
  return found != kMethods.end() ? found : nullptr;
}

}  // namespace rf
