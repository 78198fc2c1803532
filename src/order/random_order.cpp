#include "order/random_order.h"

#include "base/hash.h"
#include "stream/sorter.h"

namespace rf {

Status order_randomly(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                      Ordering& ordering) {
  Random random(options.seed);
  {
    Writer nodes(workspace);
    Sorter sorter(workspace, workspace.spare(), KeyWords::two);
    for (Word node = 0; node < problem.node_count && workspace.ok(); ++node) {
      const std::uint64_t key = random.next();
      sorter.put(high_word(key), low_word(key), node);
    }
    sorter.sort();
    for (Record record; sorter.next(record);) nodes.push(record[2]);
    ordering.node_key = nodes.finish();
  }
  Reader reader(workspace, problem.elements);
  Sorter sorter(workspace, workspace.spare(), KeyWords::two);
  for (Record element; reader.next(element);) {
    const std::uint64_t key = random.next();
    sorter.put(high_word(key), low_word(key), element);
  }
  ordering.elements = sorter.to_spool(2);
  return workspace.status();
}

}  // namespace rf
