#include "order/published/kaveh/contours.h"
#include "order/published/kaveh/methods.h"

namespace rf {
namespace {

void number_from_transversal(GraphTask& task) {
  Contours contours(task);
  while (task.next_component() && contours.decompose()) contours.number();
}

}  // namespace

const GraphMethod kKavehTransversal{Vertices::nodes, Contours::kBytesPerVertex, 0, number_from_transversal};

}  // namespace rf
