#pragma once

#include "base/context.h"

namespace rf {

// Makes `Context::reject` name another place for as long as it lives.
class PlaceOverride {
 public:
  PlaceOverride(Context& context, const Place& place) : context_(context), outer_(context.place()) {
    context.set_place(&place);
  }
  ~PlaceOverride() { context_.set_place(outer_); }
  PlaceOverride(const PlaceOverride&) = delete;
  PlaceOverride& operator=(const PlaceOverride&) = delete;

 private:
  Context& context_;
  const Place* outer_;
};

// A warning that opens with the place being read, as the message of `Context::reject` does.
template <class... Parts>
void warn_here(Context& context, const Parts&... parts) {
  Message place;
  context.name_place(place);
  context.warn(place.view(), parts...);
}

}  // namespace rf
