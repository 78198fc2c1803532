#include "formats/conversion/demands.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "formats/inp/write.h"
#include "formats/nastran/cards.h"
#include "formats/nastran/nastran.h"
#include "mesh/orientation.h"

namespace rf {

extern const Format kGr3Format;
extern const Format kInpFormat;
extern const Format kMeditFormat;
extern const Format kMeshbFormat;
extern const Format kNastranFormat;
extern const Format kSelafinFormat;
extern const Format kSms2dmFormat;
extern const Format kTriangleFormat;

namespace {

// The greatest region, in a format whose regions count from 1. It is 0 for a format that takes any.
std::int32_t greatest_region(const Format& format) {
  if (&format == &kNastranFormat) return static_cast<std::int32_t>(nastran::kLargestId);
  return &format == &kSms2dmFormat ? std::numeric_limits<std::int32_t>::max() : 0;
}

ElementTraits pop_traits(Reader& traits) {
  const Shape shape{traits.pop()};
  return {.shape = shape, .region = static_cast<std::int32_t>(traits.pop())};
}

}  // namespace

void meet_demands(Workspace& workspace, const Format& format, Mesh& mesh) {
  if (const StandInRegion stand_in = find_stand_in_region(workspace, format, mesh); stand_in.elements != 0) {
    fit_regions(workspace, format, mesh, stand_in);
    workspace.warn(format.title, " takes only regions from 1 to ", greatest_region(format),
                   ", so the other elements get region ", stand_in.region,
                   "; elements changed: ", stand_in.elements);
  }
  if (!wants_counterclockwise(workspace, format, mesh)) return;
  const Spool clockwise = find_clockwise(workspace, mesh);
  if (clockwise.empty()) return;
  turn_elements(workspace, mesh, clockwise);
  workspace.warn("the ", format.title,
                 " format wants counterclockwise elements; clockwise elements turned: ", clockwise.words());
}

// A surface in space is left alone, since its direction tells which side is the outside. In the formats
// for water, z is only a depth.
bool wants_counterclockwise(Workspace& workspace, const Format& format, const Mesh& mesh) {
  if (&format == &kGr3Format || &format == &kSms2dmFormat || &format == &kSelafinFormat) return true;
  // With three coordinates, a deck gets shells.
  if (&format == &kInpFormat) return mesh.dimension == 2;
  return (&format == &kTriangleFormat || &format == &kMeditFormat || &format == &kMeshbFormat) &&
         is_plane(workspace, mesh);
}

StandInRegion find_stand_in_region(Workspace& workspace, const Format& format, const Mesh& mesh) {
  const std::int32_t limit = greatest_region(format);
  if (limit == 0) return {};
  std::uint64_t invalid = 0;
  std::int32_t greatest = 0;
  bool has_regions = false;
  bool has_first = false;
  for (Reader reader(workspace, mesh.traits); !reader.done();) {
    const ElementTraits traits = pop_traits(reader);
    if (traits.shape == Shape::point) continue;
    has_regions = has_regions || traits.region != 0;
    has_first = has_first || traits.region == 1;
    if (traits.region < 1 || traits.region > limit) {
      ++invalid;
    } else {
      greatest = std::max(greatest, traits.region);
    }
  }
  // An id that no other element has keeps the regions apart.
  return {has_regions ? invalid : 0, has_first && greatest < limit ? greatest + 1 : 1};
}

void fit_regions(Workspace& workspace, const Format& format, Mesh& mesh, const StandInRegion& stand_in) {
  const std::int32_t limit = greatest_region(format);
  if (limit == 0) return;
  Writer fitted(workspace);
  for (Reader reader(workspace, std::move(mesh.traits)); !reader.done();) {
    ElementTraits traits = pop_traits(reader);
    if (traits.shape == Shape::point) {
      traits.region = 0;
    } else if (traits.region < 1 || traits.region > limit) {
      traits.region = stand_in.region;
    }
    fitted.push(static_cast<Word>(traits.shape));
    fitted.push(static_cast<Word>(traits.region));
  }
  mesh.traits = fitted.finish();
}

Rounding* rounding_of(const Format& format) {
  if (&format == &kNastranFormat) return nastran::rounded_coordinate;
  return &format == &kInpFormat ? inp::rounded_coordinate : nullptr;
}

}  // namespace rf
