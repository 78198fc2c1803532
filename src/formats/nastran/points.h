#pragma once

#include <cstdint>
#include <string_view>

#include "formats/format.h"
#include "stream/spool.h"

namespace rf::nastran {

// The grid and scalar points of a deck, which share one space of ids, and their new sequence.
class Points {
 public:
  explicit Points(Walk& walk);

  void add_grid(std::uint64_t id, const Point& point);
  // A scalar point may be named any number of times. One that an element names without a component needs
  // no SPOINT, and may turn out to be a grid.
  void add_scalar(std::uint64_t id, bool declared);
  // Defines the scalar points, and writes the SEQGP cards if there is a new sequence.
  void finish(std::string_view line_ending);

  // Whether the deck's own SEQGP cards give way.
  [[nodiscard]] bool resequences() const { return resequences_; }

 private:
  void define(std::uint64_t id, const Point& point);
  void define_scalars();

  Walk& walk_;
  bool resequences_;
  bool has_scalars_ = false;
  // Pairs of words: an id and how it was named; an id and its new sequence number.
  Writer named_;
  Writer sequence_;
};

}  // namespace rf::nastran
