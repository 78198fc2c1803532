#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "mesh/figures.h"

namespace rf {

// Follows the wavefront through the columns, given how many rows start in each.
class WavefrontMeter {
 public:
  void pass_column(Word rows_starting) {
    wavefront_ += rows_starting;
    figures_.profile += wavefront_;
    figures_.wavefront_max = std::max(figures_.wavefront_max, wavefront_);
    squares_ += static_cast<double>(wavefront_ * wavefront_);
    --wavefront_;
    ++columns_;
  }
  void note_reach(Word reach) { figures_.bandwidth = std::max<std::uint64_t>(figures_.bandwidth, reach + 1); }
  MatrixFigures figures() {
    figures_.wavefront_mean = static_cast<double>(figures_.profile) / columns_;
    figures_.wavefront_rms = std::sqrt(squares_ / columns_);
    return figures_;
  }

 private:
  MatrixFigures figures_{.bandwidth = 1};
  std::uint64_t wavefront_ = 0;
  double squares_ = 0;
  Word columns_ = 0;
};

}  // namespace rf
