#include "mesh/runs.h"

#include <algorithm>
#include <utility>

#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

Runs by_searching(Workspace& workspace, Runs runs, const Permutation& key) {
  // Where each run ends among the elements, and where its value starts among the words.
  Buffer<Word> ends(workspace, runs.records(), "runs of elements");
  Buffer<Word> starts(workspace, runs.records() + 1, Word{0}, "runs of elements");
  Buffer<Word> words(workspace, runs.words() - 2 * runs.records(), "runs of elements");
  {
    Reader reader(workspace, std::move(runs));
    Word end = 0;
    std::size_t at = 0;
    for (Record run; reader.next(run); ++at) {
      ends[at] = end += run_length(run);
      std::ranges::copy(run_value(run), words.data() + starts[at]);
      starts[at + 1] = starts[at] + low_word(run_value(run).size());
    }
  }
  RunWriter ordered(workspace);
  for (Reader reader(workspace, key); !reader.done();) {
    const auto at =
        static_cast<std::size_t>(std::upper_bound(ends.begin(), ends.end() - 1, reader.pop()) - ends.begin());
    ordered.put({words.data() + starts[at], words.data() + starts[at + 1]});
  }
  return ordered.finish();
}

Runs by_sorting(Workspace& workspace, Runs runs, const Permutation& key) {
  Reader places(workspace, inverse(workspace, key));
  Reader reader(workspace, std::move(runs));
  RunWriter ordered(workspace);
  Sorter sorter(workspace, workspace.spare());
  for (Record run; reader.next(run);) {
    for (Word left = run_length(run); left != 0; --left) sorter.put(places.pop(), run_value(run));
  }
  sorter.sort();
  for (Record placed; sorter.next(placed);) ordered.put(placed.subspan(1));
  return ordered.finish();
}

}  // namespace

void RunWriter::begin_run(Words value) {
  RF_ASSERT(value.size() <= kMostWords);
  if (length_ != 0) writer_.put(std::exchange(length_, 0), Words(value_).first(size_));
  std::ranges::copy(value, value_.begin());
  size_ = value.size();
}

Runs RunWriter::finish() {
  begin_run({});
  return writer_.finish();
}

Runs in_order_of(Workspace& workspace, Runs runs, const Permutation& key) {
  if (runs.records() <= 1) return runs;
  const bool fits = runs.words() < std::min<std::uint64_t>(workspace.spare(4) / sizeof(Word), kMaxCount);
  return fits ? by_searching(workspace, std::move(runs), key) : by_sorting(workspace, std::move(runs), key);
}

}  // namespace rf
