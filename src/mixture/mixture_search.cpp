#include "mixture/mixture_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mixture/gradient_function.h"
#include "numeric/interrupt.h"

namespace hiddenherd {
namespace {

// A log rate this far below or above every row's stands for 0 or infinity.
constexpr double beyond = 40;

Mixing without(const Mixing& mixing, const Index k) {
  const Index after = mixing.size() - k - 1;
  Mixing out{Vector(k + after), Vector(k + after), mixing.parameters};
  for (Index j = 0; j < out.size(); ++j) {
    out.log_rate[j] = mixing.log_rate[j < k ? j : j + 1];
    out.weight[j] = mixing.weight[j < k ? j : j + 1];
  }
  out.weight /= out.weight.sum();
  return out;
}

Mixing split(const Mixing& mixing, const Index k) {
  const Index size = mixing.size();
  const double gap = std::min(0.5, 0.7 * std::exp(-mixing.log_rate[k] / 2));
  Mixing out{Vector(size + 1), Vector(size + 1), mixing.parameters};
  out.log_rate << mixing.log_rate, mixing.log_rate[k] + gap;
  out.weight << mixing.weight, mixing.weight[k] / 2;
  out.log_rate[k] -= gap;
  out.weight[k] /= 2;
  return out;
}

void sort_by_rate(Mixing& mixing) {
  for (Index k = 0; k < mixing.size(); ++k) {
    Index least = 0;
    mixing.log_rate.tail(mixing.size() - k).minCoeff(&least);
    std::swap(mixing.log_rate[k], mixing.log_rate[k + least]);
    std::swap(mixing.weight[k], mixing.weight[k + least]);
  }
}

}  // namespace

MixtureSearch::MixtureSearch(const CountTable& table, const Vector& weight,
                             const NewtonControl& control)
    : table_(table),
      weight_(weight),
      holdings_(weight.head(table.rows).sum()),
      log_most_(std::log(1.5 * table.count.head(table.rows).maxCoeff() + 5)),
      control_(control) {}

// Returns whether anything changed.
bool MixtureSearch::simplify(Mixing& mixing, const Matrix& flat) const {
  const Vector before = mixing.log_rate;
  const Vector shift = row_shifts(table_, mixing.parameters);
  for (Index k = 0; k < mixing.size(); ++k) {
    if (flat.row(k).squaredNorm() < 0.99) continue;
    double& rate = mixing.log_rate[k];
    if (rate + shift.maxCoeff() < -9) rate = -beyond - shift.maxCoeff();
    if (rate + shift.minCoeff() > log_most_) rate = beyond - shift.minCoeff();
  }
  sort_by_rate(mixing);
  for (Index k = mixing.size() - 1; k >= 0 && mixing.size() > 1; --k) {
    const double spread = std::exp(
        std::clamp(mixing.log_rate[k] + shift.maxCoeff(), 0.0, log_most_) / 2);
    if (k > 0 &&
        (mixing.log_rate[k] - mixing.log_rate[k - 1]) * spread < 1e-3) {
      mixing.weight[k - 1] += mixing.weight[k];
    } else if (mixing.weight[k] * holdings_ > 1e-6) {
      continue;
    }
    mixing = without(mixing, k);
  }
  return mixing.size() != before.size() ||
         (mixing.log_rate - before).cwiseAbs().maxCoeff() > 1e-6;
}

MixtureFit MixtureSearch::climb(Mixing start) {
  check_interrupt();
  // A rate on a boundary could not find its way back.
  const Vector shift = row_shifts(table_, start.parameters);
  start.log_rate = start.log_rate.cwiseMax(-7 - shift.maxCoeff())
                       .cwiseMin(log_most_ - shift.minCoeff());
  MixtureLikelihood likelihood(table_, weight_);
  MixtureFit out{std::move(start), -infinity, false, 0, {}, {}};
  for (int round = 0; round < 8; ++round) {
    Vector point = to_point(out.mixing);
    const NewtonStatus status = newton_.maximise(likelihood, point, control_);
    if (status.iterations == 0) break;
    out = {from_point(point, table_.design.cols()),
           newton_.evaluation().value,
           status.converged,
           out.iterations + status.iterations,
           newton_.covariance(),
           newton_.flat_directions()};
    Mixing simpler = out.mixing;
    if (!simplify(simpler, out.flat) || round == 7) break;
    out.mixing = std::move(simpler);
  }
  return out;
}

MixtureFit MixtureSearch::best_of(const std::vector<Mixing>& starts,
                                  const Index least) {
  MixtureFit best;
  for (const Mixing& start : starts) {
    MixtureFit found = climb(start);
    const double margin = found.converged && !best.converged ? -1e-8 : 1e-8;
    if (found.mixing.size() >= least &&
        found.log_likelihood > best.log_likelihood + margin)
      best = std::move(found);
  }
  return best;
}

// The best k components need not contain the best k - 1.
void MixtureSearch::try_removals(std::vector<MixtureFit>& path) {
  for (std::size_t i = path.size() - 1; i >= 2; --i) {
    const Index size = path[i].mixing.size();
    std::vector<Mixing> starts;
    for (Index k = 0; k < size && size <= 10; ++k)
      starts.push_back(without(path[i].mixing, k));
    MixtureFit found = best_of(starts, size - 1);
    if (found.converged && path[i - 1].mixing.size() == size - 1 &&
        found.log_likelihood > path[i - 1].log_likelihood + 1e-8) {
      path[i - 1] = std::move(found);
    }
  }
}

std::vector<MixtureFit> MixtureSearch::grow(MixtureFit first,
                                            const MixturePlan& plan) {
  // With covariates the likelihood has several maxima even when k is free.
  const bool thorough = plan.thorough && (plan.choice != Choice::npmle ||
                                          table_.design.cols() > 1);
  const Index most =
      plan.components + (plan.choice == Choice::fixed && thorough ? 1 : 0);
  std::vector<MixtureFit> path{std::move(first)};
  for (int step = 0; step < 200 && path.back().mixing.size() < most; ++step) {
    const MixtureFit& last = path.back();
    const Index size = last.mixing.size();
    if (plan.choice == Choice::bic &&
        size >= choose(path, plan).mixing.size() + (thorough ? 2 : 1))
      break;
    const GradientFunction gradient(table_, weight_, last.mixing);
    std::vector<Mixing> starts;
    for (const auto& peak : gradient.peaks()) {
      if (peak.log_height > 1e-7 && starts.size() < (thorough ? 4U : 1U))
        starts.push_back(gradient.with_component(peak.log_rate));
    }
    if (starts.empty()) break;
    for (Index k = 0; thorough && size <= 10 && k < size; ++k)
      starts.push_back(split(last.mixing, k));
    MixtureFit found = best_of(starts, 1);
    if (!(found.log_likelihood > last.log_likelihood)) break;
    while (!path.empty() && path.back().mixing.size() >= found.mixing.size())
      path.pop_back();
    path.push_back(std::move(found));
  }
  if (thorough && plan.choice != Choice::npmle) try_removals(path);
  return path;
}

double MixtureSearch::bic(const MixtureFit& fit) const {
  const auto size =
      static_cast<double>(2 * fit.mixing.size() + table_.design.cols() - 2);
  return size * std::log(holdings_) - 2 * fit.log_likelihood;
}

const MixtureFit& MixtureSearch::choose(const std::vector<MixtureFit>& path,
                                        const MixturePlan& plan) const {
  const MixtureFit* best = &path.front();
  for (const MixtureFit& each : path) {
    if (each.mixing.size() <= plan.components &&
        (plan.choice != Choice::bic || bic(each) < bic(*best)))
      best = &each;
  }
  return *best;
}

}  // namespace hiddenherd
