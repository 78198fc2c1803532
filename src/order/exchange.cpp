#include "order/exchange.h"

#include <algorithm>

#include "mesh/lifetimes.h"
#include "order/stretch.h"

namespace rf {
namespace {

Spool refine_once(Workspace& workspace, const Spool& elements, Word node_count, Objective objective,
                  Word pass) {
  Writer refined(workspace);
  Lifetimes lifetimes(workspace, elements, node_count, workspace.spare(4) / 2);
  Reader reader(workspace, elements);
  // The writer widens its buffer when it meets a long record.
  const std::uint64_t spare = workspace.spare();
  const auto memory =
      static_cast<std::size_t>(spare - std::min(spare, 2 * elements.extent().widest_frame * sizeof(Word)));
  Stretch stretch(workspace, memory, elements.words(), objective, pass);
  for (Record element; reader.next(element);) stretch.add(element, lifetimes, refined);
  if (workspace.ok()) stretch.flush(refined);
  return refined.finish();
}

}  // namespace

Spool refine_by_exchanges(Workspace& workspace, const Spool& elements, Word node_count, Objective objective,
                          Word passes) {
  if (passes == 0) {
    Writer copy(workspace);
    Reader reader(workspace, elements);
    for (Record element; reader.next(element);) copy.put(element);
    return copy.finish();
  }
  Spool refined = refine_once(workspace, elements, node_count, objective, 0);
  for (Word pass = 1; pass < passes && workspace.ok(); ++pass) {
    refined = refine_once(workspace, refined, node_count, objective, pass);
  }
  return refined;
}

}  // namespace rf
