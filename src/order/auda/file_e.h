#pragma once

#include <cstddef>
#include <cstdint>

#include "stream/record_list.h"

namespace rf::auda {

// An element that is not yet in F.
struct Entry {
  // Its position in the previous F, or its index in the first iteration.
  Word number = 0;
  // Only the Mask that entered the element reads this.
  Word mask_word = 0;
  Record element;

  static Entry from(Record record) { return {record[0], record[1], record.subspan(2)}; }
};

// Where a pass sends an entry of E.
enum class GoesTo : std::uint8_t { g, b };

// E, the elements that wait for a level. A pass reads E from start to end and writes those that still wait to
// G, which then is the next E. As far as `memory` reaches, G overwrites E in memory. The rest of each is a
// sequential scratch file.
class FileE {
 public:
  FileE(Workspace& workspace, std::size_t memory) : entries_(workspace, memory) {}

  void append(const Entry& entry) { entries_.put(entry.number, entry.mask_word, entry.element); }

  // `route(entry)` returns a GoesTo, and itself adds to B what goes there.
  template <class Route>
  void pass(Route route) {
    entries_.sift([&](Record record) { return route(Entry::from(record)) == GoesTo::g; });
  }

  // These work as the functions of RecordList do. No result depends on the order of E.
  void trade_memory(Buffer<Word>& memory) { entries_.trade_memory(memory); }
  [[nodiscard]] std::size_t memory() const { return entries_.memory(); }

 private:
  RecordList entries_;
};

}  // namespace rf::auda
