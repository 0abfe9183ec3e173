// The search is in t, where sigma = least sinh(t). That is the logarithm of a
// large sigma; and the likelihood is even in it, so that the boundary at zero
// is an ordinary maximum.
#include "numeric/smoothing.h"

#include <map>
#include <numeric>

namespace hiddenherd {
namespace {

Vector sigma_at(const Vector& least, const Vector& t) {
  return least.array() * t.array().sinh().abs().max(1e-5).min(1e8);
}

Vector place_of(const Vector& least, const Vector& sigma) {
  return sigma.cwiseQuotient(least).unaryExpr(
      [](const double x) { return std::asinh(x); });
}

class Marginal final : public Objective {
 public:
  Marginal(PenalisedModel& model, const Vector& least, const bool restricted)
      : model_(model), least_(least), restricted_(restricted) {}

  void evaluate(const Vector& t, Evaluation& out) override {
    constexpr double step = 0.004;
    const Index size = t.size();
    out.reset(size);
    out.value = not_a_number;
    if (!model_.fit(sigma_at(least_, t))) return;
    out.value = model_.laplace(restricted_);
    const auto gain = [&](const Vector& direction) {
      return model_.laplace_near(sigma_at(least_, t + step * direction),
                                 restricted_) -
             out.value;
    };
    const Matrix coupling = model_.coupling();
    Vector up(size);
    // The slope of each log sigma in its t.
    Vector rate(size);
    for (Index k = 0; k < size; ++k) {
      up[k] = gain(Vector::Unit(size, k));
      const double down = gain(-Vector::Unit(size, k));
      out.gradient[k] = (up[k] - down) / (2 * step);
      out.hessian(k, k) = (up[k] + down) / (step * step);
      rate[k] = std::abs(t[k]) > step ? 1 / std::tanh(t[k]) : 0;
      for (Index j = 0; j < k; ++j) {
        // A pass for every pair would take most of the time. Two smooths that
        // barely affect each other need none, since the guess sets only the
        // path to the maximum, and not its place.
        const double guess = coupling(j, k) * rate[j] * rate[k];
        const bool weak =
            model_.is_smooth(j) && model_.is_smooth(k) &&
            std::abs(guess) < 0.1 * std::sqrt(std::abs(out.hessian(j, j) *
                                                       out.hessian(k, k)));
        out.hessian(j, k) = out.hessian(k, j) =
            weak ? guess
                 : (gain(Vector::Unit(size, k) + Vector::Unit(size, j)) -
                    up[k] - up[j]) /
                       (step * step);
      }
    }
  }

  // So that no step multiplies a sigma by more than about seven.
  [[nodiscard]] double step_length(const Vector& step) const override {
    return 3 * step.cwiseAbs().maxCoeff();
  }

 private:
  PenalisedModel& model_;
  const Vector& least_;
  bool restricted_;
};

// A smooth's likelihood may have several maxima: a wave can look best as a
// line, and better still once the smooth is free enough to follow it. These are
// the other peaks worth climbing, as block k alone moves from the maximum
// `best`, where the model is.
std::vector<Vector> rival_peaks(PenalisedModel& model, const Vector& least,
                                const Vector& best, const Index k) {
  constexpr double width = 0.4;
  constexpr double largest_sigma = 300;
  const double top = model.laplace(true);
  // The grid passes through the maximum, and starts within a step of zero.
  const auto own = static_cast<Index>(std::abs(best[k]) / width);
  const Index size = std::max(
      own + 2,
      static_cast<Index>(std::asinh(largest_sigma / least[k]) / width));
  const auto place = [&](const Index j) {
    Vector t = best;
    t[k] = std::abs(best[k]) + static_cast<double>(j - own) * width;
    return t;
  };
  Vector height = Vector::Constant(size, top);
  for (Index j = 0; j < size; ++j) {
    if (j == own) continue;
    const Vector sigma = sigma_at(least, place(j));
    height[j] = model.laplace_guess(sigma);
    // A close contest is worth a pass over the rows.
    if (std::abs(height[j] - top) < 1)
      height[j] = model.laplace_near(sigma, true);
  }
  std::vector<Vector> out;
  for (Index j = 0; j < size; ++j) {
    if (j != own && height[j] > top - 5 &&
        height[j] >= height[std::max<Index>(j - 1, 0)] &&
        height[j] > (j + 1 < size ? height[j + 1] : -infinity))
      out.push_back(place(j));
  }
  return out;
}

// Moves t, and the model, from a maximum of the restricted likelihood to the
// highest that a rival peak leads to. Returns whether that was any higher.
bool climb_rivals(PenalisedModel& model, const Vector& least,
                  const NewtonControl& control, Vector& t) {
  std::vector<Vector> rivals;
  for (Index k = 0; k < t.size(); ++k) {
    if (!model.is_smooth(k)) continue;
    const std::vector<Vector> own = rival_peaks(model, least, t, k);
    rivals.insert(rivals.end(), own.begin(), own.end());
  }
  if (rivals.empty()) return false;
  Marginal marginal(model, least, true);
  Newton newton;
  double top = model.laplace(true);
  bool moved = false;
  for (Vector& rival : rivals) {
    if (newton.maximise(marginal, rival, control).converged &&
        newton.evaluation().value > top + 1e-3) {
      top = newton.evaluation().value;
      t = rival;
      moved = true;
    }
  }
  return model.fit(sigma_at(least, t)) && moved;
}

// The log posterior in cells of t, walked outwards until it is negligible.
std::map<Index, double> walk(const std::function<double(double)>& height,
                             const double from, const double width) {
  std::map<Index, double> cells;
  const auto middle = static_cast<Index>(from / width);
  double top = -infinity;
  for (const Index side : {-1, 1}) {
    for (Index j = middle + (side > 0 ? 1 : 0);
         j >= 0 && std::abs(j - middle) < 60; j += side) {
      const double here = height((static_cast<double>(j) + 0.5) * width);
      top = std::fmax(top, here);
      if (!(here > top - 7)) break;
      cells[j] = here;
    }
  }
  for (auto& cell : cells) cell.second = std::exp(cell.second - top);
  return cells;
}

}  // namespace

Smoothness choose_smoothness(PenalisedModel& model, const bool restricted,
                             const int max_iterations) {
  const Vector least = model.least_sigma();
  Vector t = place_of(least, Vector::Constant(least.size(), 0.2)).cwiseMax(0.7);
  Marginal marginal(model, least, restricted);
  NewtonControl control{1, 1e-5, 3e-3, max_iterations, false};
  Newton newton;
  NewtonStatus status{true, 0};
  for (int round = 0; round < 20; ++round) {
    if (t.size() > 0) {
      const NewtonStatus own = newton.maximise(marginal, t, control);
      status = {own.converged, status.iterations + own.iterations};
    }
    t = (t.array().abs() < 0.01).select(0, t);
    status.converged = model.fit(sigma_at(least, t)) && status.converged;
    if (!status.converged) break;
    if (restricted ? !climb_rivals(model, least, control, t)
                   : model.allow_for_determinant() < 1e-4)
      break;
    // A sigma on the boundary could not find its way back.
    t = t.cwiseAbs().cwiseMax(0.05);
  }
  status.converged = model.fit(sigma_at(least, t)) && status.converged;
  return {(t.array() == 0).select(0, sigma_at(least, t)),
          model.laplace(restricted), status};
}

Matrix posterior_sigmas(PenalisedModel& model, const Vector& estimate,
                        const Index size) {
  const Vector least = model.least_sigma();
  const Vector best = place_of(least, estimate);
  Matrix out(estimate.size(), size);
  Index stride = 1;
  for (Index k = 0; k < out.rows(); ++k) {
    const auto sigma = [&](const double t) {
      return sigma_at(least,
                      best + (t - best[k]) * Vector::Unit(best.size(), k));
    };
    const auto height = [&](const double t) {
      return model.fit(sigma(t))
                 ? model.laplace(true) - sigma(t)[k] + std::log(std::cosh(t))
                 : not_a_number;
    };
    const double bend =
        2 * height(best[k]) - height(best[k] - 0.05) - height(best[k] + 0.05);
    const double width = 0.05 / std::sqrt(std::fmax(bend, 0.04));
    const std::map<Index, double> cells = walk(height, best[k], width);
    double total = 0;
    for (const auto& cell : cells) total += cell.second;
    out.row(k).setConstant(sigma(best[k])[k]);
    Index next = 0;
    double below = 0;
    for (const auto& [j, mass] : cells) {
      for (; next < size; ++next) {
        const double within = ((static_cast<double>(next) + 0.5) /
                                   static_cast<double>(size) * total -
                               below) /
                              mass;
        if (within > 1) break;
        out(k, next * stride % size) =
            sigma((static_cast<double>(j) + within) * width)[k];
      }
      below += mass;
    }
    // Another order for each block keeps them uncorrelated.
    do {
      stride += 6;
    } while (std::gcd(stride, size) != 1);
  }
  return out;
}

}  // namespace hiddenherd
