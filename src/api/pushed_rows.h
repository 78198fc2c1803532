#pragma once

#include <refront/refront.h>

#include <cstdint>
#include <span>

#include "stream/spool.h"

namespace rf::api {

// How the caller numbers the nodes.
struct CallersNodes {
  Word count = 0;
  Word base = 0;

  [[nodiscard]] bool has(std::int32_t node) const { return static_cast<Word>(node) - base < count; }
};

// The caller's elements or couplings, checked and kept in scratch. Failures go to the workspace.
class PushedRows {
 public:
  // `noun` names a row in messages.
  PushedRows(Workspace& workspace, CallersNodes nodes, const char* noun)
      : workspace_(workspace), writer_(workspace), nodes_(nodes), noun_(noun) {}

  void add(std::int32_t count, const std::int32_t* starts, const std::int32_t* nodes);
  void add_from(refront_element_fn* next, void* user);

  [[nodiscard]] Word count() const { return count_; }
  [[nodiscard]] Word widest() const { return widest_; }
  // Ends the adding, and gives the rows as element records, whose indices count from `first_index`.
  ElementFile take_records(Word first_index);

 private:
  void add_row(std::span<const std::int32_t> nodes);
  void refuse(const auto&... parts) { (void)workspace_.fail(Code::bad_input, parts...); }

  Workspace& workspace_;
  // Bare words, since the size of records is not settled yet: for each row, its length and then its nodes.
  Writer writer_;
  CallersNodes nodes_;
  const char* noun_;
  Word count_ = 0;
  Word widest_ = 0;
};

}  // namespace rf::api
