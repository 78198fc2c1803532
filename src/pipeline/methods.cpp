#include "pipeline/methods.h"

#include <algorithm>
#include <array>

#include "order/auda.h"
#include "order/random_order.h"
#include "pipeline/auto_method.h"

namespace rf {
namespace {

constexpr std::array kMethods{
    Method{"auto", "windowed greedy sweeps along several guides, then local exchanges",
           "a window behind the front", true, order_auto, true, true},
    Method{"auda", "element levels of the greatest depth (Auda 1981)", "the active set", true, order_auda},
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
