#include "api/pushed_rows.h"

#include <algorithm>

#include "mesh/element.h"

namespace rf::api {

void PushedRows::add_row(std::span<const std::int32_t> nodes) {
  const Word base = nodes_.base;
  const auto reject = [&](const auto&... parts) { refuse(noun_, " ", base + count_, parts...); };
  if (count_ == kMaxCount) return reject(" is beyond the limit of ", kMaxCount, " ", noun_, "s");
  if (nodes.empty() || nodes.size() > kMaxElementNodes)
    return reject(" has ", nodes.size(), " nodes; it needs from 1 to ", kMaxElementNodes);
  writer_.push(low_word(nodes.size()));
  for (const std::int32_t node : nodes) {
    if (!nodes_.has(node))
      return reject(" has node ", node, ", but the nodes run from ", base, " to ", base + nodes_.count - 1);
    writer_.push(static_cast<Word>(node));
  }
  widest_ = std::max(widest_, low_word(nodes.size()));
  ++count_;
}

void PushedRows::add(std::int32_t count, const std::int32_t* starts, const std::int32_t* nodes) {
  if (count < 0) return refuse("the count cannot be ", count);
  if (count == 0) return;
  if (starts == nullptr || nodes == nullptr) return refuse("the array of starts or of nodes is null");
  // All are checked first, so that no entry beyond the last start is read.
  const auto base = static_cast<std::int32_t>(nodes_.base);
  if (starts[0] < base) return refuse("the first start is ", starts[0], ", but arrays count from ", base);
  for (std::int32_t at = 0; at < count; ++at) {
    if (starts[at + 1] <= starts[at])
      return refuse("the starts must rise, but ", starts[at + 1], " follows ", starts[at]);
  }
  for (std::int32_t at = 0; at < count && workspace_.ok(); ++at)
    add_row({nodes + (starts[at] - base), nodes + (starts[at + 1] - base)});
}

void PushedRows::add_from(refront_element_fn* next, void* user) {
  if (next == nullptr) return refuse("the function that gives the elements is null");
  while (workspace_.ok()) {
    const std::int32_t* nodes = nullptr;
    const std::int32_t count = next(user, &nodes);
    if (count == 0) return;
    if (count < 0) {
      (void)workspace_.fail(Code::cancelled, "cancelled by the function that gives the elements");
    } else if (nodes == nullptr) {
      refuse("the function that gives the elements left their nodes null");
    } else {
      add_row({nodes, nodes + count});
    }
  }
}

ElementFile PushedRows::take_records(Word first_index) {
  Reader rows(workspace_, writer_.finish());
  if (!workspace_.fit_records(working_words(widest_)).ok()) return {};
  Writer records(workspace_);
  Buffer<Word> buffer(workspace_, widest_, "an element");
  for (Word index = first_index; workspace_.ok() && !rows.done(); ++index) {
    const std::span<Word> nodes = buffer.first(rows.pop());
    for (Word& node : nodes) node = rows.pop() - nodes_.base;
    records.put(index, nodes);
  }
  return records.finish();
}

}  // namespace rf::api
