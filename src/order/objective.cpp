#include "order/objective.h"

namespace rf {

double rms_front_of(const Figures& figures) {
  return figures.is_matrix ? figures.matrix.wavefront_rms : figures.front.rms;
}

double largest_front_of(const Figures& figures) {
  return static_cast<double>(figures.is_matrix ? figures.matrix.wavefront_max : figures.front.max);
}

double profile_of(const Figures& figures) { return static_cast<double>(figures.matrix.profile); }

double bandwidth_of(const Figures& figures) { return static_cast<double>(figures.matrix.bandwidth); }

double fill_of(const Figures& figures) {
  return static_cast<double>(figures.factor.value_or(FactorFigures()).entries);
}

}  // namespace rf
