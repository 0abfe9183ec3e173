#include "regression/identify.h"

namespace hiddenherd {

Drift predictor_drift(const CountTable& table, const Vector& parameters,
                      const Matrix& flat, const Index row,
                      const std::size_t part) {
  const Index start = table.part_start[part];
  const Index size = table.part_size(part);
  const auto columns = table.design.row(row).segment(start, size);
  double exposure = 0;
  for (Index j = 0; j < flat.cols(); ++j) {
    const double along = columns.dot(flat.col(j).segment(start, size));
    exposure += along * along;
  }
  if (exposure <= 1e-10 * columns.squaredNorm()) return Drift::none;
  // A Poisson open class is certain once its log rate passes about 3.
  const double far = part == 0 ? 3 : 5;
  const double predictor = table.predictors(row, parameters)[part];
  if (predictor < -5) return Drift::falling;
  return predictor > far ? Drift::rising : Drift::free;
}

bool identified(const CountModel& model, const CountTable& table,
                const Vector& parameters, const Matrix& flat, const Index row) {
  if (flat.cols() == 0 || model.smooths()) return true;
  for (std::size_t part = 0; part < table.parts(); ++part) {
    const Drift drift = predictor_drift(table, parameters, flat, row, part);
    const double simpler = model.traits.simpler[part];
    const bool harmless = (drift == Drift::rising && simpler > 0) ||
                          (drift == Drift::falling && simpler < 0);
    if (drift != Drift::none && !harmless) return false;
  }
  return true;
}

}  // namespace hiddenherd
