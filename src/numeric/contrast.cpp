// With slopes d in place of each term's two distances, the furthest rise is the
// root of d'Rd, at scores proportional to Rd. A term that falls faster than it
// rises takes the slope, between its two distances, that makes this least. Any
// other term takes the distance on the side of its score.
#include "numeric/contrast.h"

#include <algorithm>
#include <cmath>

namespace hiddenherd {

double furthest_rise(const Vector& out, const Vector& in,
                     const Matrix& correlation) {
  if (!out.allFinite()) return out.sum();
  const auto settle = [&](Vector slopes) {
    constexpr int most_rounds = 10000;
    for (int round = 0; round < most_rounds; ++round) {
      const Vector before = slopes;
      for (Index i = 0; i < out.size(); ++i) {
        const double others = correlation.col(i).dot(slopes) - slopes[i];
        if (in[i] > out[i]) slopes[i] = std::clamp(-others, out[i], in[i]);
      }
      if ((slopes - before).norm() > 1e-13 * before.norm()) continue;
      const Vector scores = correlation.lazyProduct(slopes);
      const Vector sided =
          (in.array() < out.array())
              .select((scores.array() < 0).select(in, out), slopes);
      if (sided == slopes) break;
      slopes = sided;
    }
    return std::sqrt(
        std::max(slopes.dot(correlation.lazyProduct(slopes)), 0.0));
  };
  // The sum may rise furthest with a term on its inner side.
  double furthest = settle(out);
  for (Index i = 0; i < out.size(); ++i) {
    if (!(in[i] < out[i])) continue;
    Vector slopes = out;
    slopes[i] = in[i];
    furthest = std::max(furthest, settle(slopes));
  }
  return furthest;
}

}  // namespace hiddenherd
