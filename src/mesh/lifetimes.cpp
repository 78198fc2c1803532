#include "mesh/lifetimes.h"

#include <array>

namespace rf {
namespace {

template <class Visit>
void visit_uses_backwards(Workspace& workspace, const Spool& elements, Visit visit) {
  BackwardReader reader(workspace, elements);
  for (Record element; reader.next(element);) {
    for (std::size_t at = element.size() - 1; at != 0; --at) visit(element[at]);
  }
}

Spool mark_last_uses(Workspace& workspace, const Spool& elements, Word node_count, std::size_t memory) {
  Writer marks(workspace, Content::short_lived);
  FirstMeetings meetings(workspace, node_count, memory,
                         [&](auto visit) { visit_uses_backwards(workspace, elements, visit); });
  std::array<Word, 32> words{};
  std::size_t filled = 0;
  Word bits = 1;
  visit_uses_backwards(workspace, elements, [&](Word node) {
    bits = bits << 1 | (meetings.is_first(node) ? 1 : 0);
    if ((bits & kMark) == 0) return;
    words[filled++] = std::exchange(bits, 1);
    if (filled == words.size()) marks.put(Words(words).first(std::exchange(filled, 0)));
  });
  if (bits != 1) words[filled++] = bits;
  if (filled != 0) marks.put(Words(words).first(filled));
  return marks.finish();
}

}  // namespace

Lifetimes::Lifetimes(Workspace& workspace, const Spool& elements, Word node_count, std::size_t memory)
    : marks_(mark_last_uses(workspace, elements, node_count, memory)),
      mark_reader_(workspace, marks_),
      first_uses_(workspace, node_count, memory, [&](auto visit) {
        Reader reader(workspace, elements);
        for (Record element; reader.next(element);) {
          for (const Word node : element_nodes(element)) visit(node);
        }
      }) {}

void Lifetimes::refill() {
  if (mark_words_.empty() && !mark_reader_.next(mark_words_)) return;
  last_uses_ = mark_words_.back();
  mark_words_ = mark_words_.first(mark_words_.size() - 1);
}

}  // namespace rf
