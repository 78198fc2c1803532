#pragma once

#include <span>
#include <string_view>

#include "order/order.h"

namespace rf {

// The first is the default.
std::span<const Method> all_methods();

// Null if there is none of that name.
const Method* find_method(std::string_view name);

// Whether the method's order goes level by level, and its Ordering has the sizes.
bool orders_by_levels(const Method& method);

// Whether the method orders the rows and the columns of a matrix separately, and so takes no mesh.
bool is_rectangular(const Method& method);

}  // namespace rf
