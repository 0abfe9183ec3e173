#include "survey/goodness.h"

#include <algorithm>
#include <cmath>

#include "numeric/gamma.h"
#include "survey/resample.h"
#include "survey/search.h"

namespace hiddenherd {
namespace {

using Sums = Eigen::Matrix<double, 1, TestClasses::columns>;
using Column = TestClasses::Column;

// Up to 30 values keep a rank each, from zero, and more are cut into tenths.
Integers ranks_or_tenths(const Vector& values) {
  const Index size = values.size();
  Integers out(size);
  if (size <= 30) {
    for (Index i = 0; i < size; ++i) {
      out[i] = static_cast<int>((values.array() < values[i]).count() +
                                (values.head(i).array() == values[i]).count());
    }
    return out;
  }
  Vector some(std::min<Index>(size, 10000));
  for (Index k = 0; k < some.size(); ++k)
    some[k] = values[k * (size - 1) / (some.size() - 1)];
  std::sort(some.data(), some.data() + some.size());
  out.setZero();
  for (Index tenth = 1; tenth < 10; ++tenth)
    out += (values.array() > some[(some.size() * tenth + 9) / 10 - 1])
               .cast<int>()
               .matrix();
  return out;
}

// The chance that each row's units are infected, given their herd's results.
Vector infected_rows(const Survey& survey, const Vector& parameters) {
  const Vector links = survey.links(parameters);
  Matrix effects;
  double sigma = 0;
  if (survey.has_herds()) {
    effects = SurveyLikelihood(survey).by_herd(parameters).effects;
    sigma = herd_sigma(parameters[survey.blocks().spread.start]).value;
  }
  const Vector whole = Vector::Ones(1);
  Vector out(survey.rows());
  for (Index row = 0; row < out.size(); ++row) {
    const auto as_before = [&](const auto& x) { return x[row] == x[row - 1]; };
    const double link = links[survey.group[row]];
    if (!survey.has_herds()) {
      out[row] =
          survey.units.prevalence(survey.kind[row], odds_of(link)).chance();
    } else if (row > 0 && as_before(survey.herd) && as_before(survey.group) &&
               as_before(survey.kind)) {
      out[row] = out[row - 1];
    } else {
      const auto own = effects.row(survey.herd[row]);
      out[row] = own[2] * mean_prevalence(survey.units, survey.kind[row],
                                          view(whole), link + sigma * own[0],
                                          sigma * std::sqrt(own[1]))
                              .infected.value;
    }
  }
  return out;
}

// A test's positives in a row are binomial, given the row's herd. A
// confirmatory test's are binomial given the positives of its screen.
Sums row_sums(const Survey& survey, const Tests& tests, const Index row,
              const Index test, const double infected) {
  const auto positive = [&](Index t) {
    double ill = infected;
    double clear = 1 - infected;
    for (; t >= 0; t = survey.screen_of(t)) {
      ill *= tests.sensitivity(survey.kind[row], t);
      clear *= tests.positive(t);
    }
    return ill + clear;
  };
  const double found = survey.positives(row, test);
  if (std::isnan(found)) return Sums::Zero();
  const Index screen = survey.screen_of(test);
  const double units =
      screen < 0 ? survey.sampled[row] : survey.positives(row, screen);
  const double chance =
      positive(test) / (screen < 0 ? 1 : std::max(positive(screen), 1e-300));
  return (Sums() << units, found, units * chance, units * chance * (1 - chance),
          1)
      .finished();
}

// The expected positives or negatives, whichever are fewer.
double rarer_result(const Sums& sums) {
  return std::min(sums[Column::fitted],
                  sums[Column::tested] - sums[Column::fitted]);
}

Matrix class_distances(const Matrix& sums) {
  const auto term = [](const auto& found, const auto& mean) {
    return found * ((found + 1e-300) / mean.max(1e-100)).log();
  };
  const Eigen::ArrayXd units = sums.col(Column::tested);
  const Eigen::ArrayXd found = sums.col(Column::observed);
  const Eigen::ArrayXd mean = sums.col(Column::fitted);
  Matrix out(sums.rows(), 2);
  out.col(0) =
      (found - mean).square() / sums.col(Column::variance).array().max(1e-100);
  out.col(1) =
      2 * (term(found, mean) + term(units - found, units - mean)).max(0);
  return out;
}

// Pooling would hide positives that cluster in rows. Let x be a unit's result
// less its chance q, and s = q (1 - q). A row's score is the sum of x x' over
// the n (n - 1) ordered pairs of its units. Its mean is 0, its variance
// 2 n (n - 1) s^2, and its third moment 4 n (n - 1) s^2 ((1 - 2 q)^2 +
// 2 (n - 2) s). Dividing by 1 + n s makes large rows count as in Pearson's
// statistic, while no tiny row can dominate. The p-value is that of the
// chi-squared distribution with the same three moments.
class Dispersion {
 public:
  void add(const Sums& row, const double weight) {
    const double n = row[Column::tested];
    const double q = row[Column::fitted] / n;
    const double s = q * (1 - q);
    const double residual = row[Column::observed] - n * q;
    const double scale = 1 / (1 + n * s);
    const double own = 2 * weight * scale * scale * n * (n - 1) * s * s;
    score_ += weight * scale * (residual * (residual - 1 + 2 * q) - n * s);
    variance_ += own;
    third_ += 2 * own * scale * ((1 - 2 * q) * (1 - 2 * q) + 2 * (n - 2) * s);
    steps_ += own * scale;
  }

  void finish(TestClasses& out) const {
    if (!(variance_ > 1e-12)) return;
    const double df =
        std::min(8 * std::pow(variance_, 3) / (third_ * third_), 1e12);
    out.dispersion = score_ / std::sqrt(variance_);
    // A pair of positives adds twice its row's scale. Taking off half of that
    // step keeps the p-value large where positives are too rare to form a pair.
    const double corrected = out.dispersion - steps_ / std::pow(variance_, 1.5);
    out.log_p_dispersion =
        log_chi_square_tail(df + corrected * std::sqrt(2 * df), df);
  }

 private:
  double score_ = 0;
  double variance_ = 0;
  double third_ = 0;
  double steps_ = 0;
};

// Pools the kinds from the left, and a short last class joins the one before.
// Returns each kind's class, from one.
Integers pool_kinds(const Matrix& by_kind, const double least,
                    std::vector<Sums>& classes) {
  Integers out = Integers::Zero(by_kind.rows());
  int closed = 0;
  double held = 0;
  for (Index k = 0; k < out.size(); ++k) {
    if (by_kind(k, Column::tested) == 0) continue;
    out[k] = closed + 1;
    held += rarer_result(by_kind.row(k));
    if (held < least) continue;
    ++closed;
    held = 0;
  }
  out = out.cwiseMin(std::max(closed, 1));
  classes.assign(static_cast<std::size_t>(out.maxCoeff()),
                 Sums::Unit(Column::repeats));
  for (Index k = 0; k < out.size(); ++k) {
    if (out[k] > 0)
      classes[static_cast<std::size_t>(out[k] - 1)].head(Column::repeats) +=
          by_kind.row(k).head(Column::repeats);
  }
  return out;
}

void add_cautious_check(const bool has_herds, TestClasses& out) {
  Matrix sums = out.sums;
  // A herd's expected positives take its effect to be normal given its results,
  // which is a few percent out. Thousands of herds would show that as a misfit,
  // so each class's expectation may move by a tenth towards what was observed.
  for (Index k = 0; has_herds && k < sums.rows(); ++k) {
    const double slack = std::max(rarer_result(sums.row(k)), 0.0) / 10;
    double& mean = sums(k, Column::fitted);
    mean += std::clamp(sums(k, Column::observed) - mean, -slack, slack);
  }
  out.cautious_total = sums.col(Column::fitted).sum();
  // No degree of freedom is taken off for the parameters, since pooling gives
  // some back. Either statistic alone is too large for some sparse tables.
  const Matrix distances = class_distances(sums);
  const double log_p = log_chi_square_tail(
      std::min(distances.col(0).sum(), distances.col(1).sum()),
      std::max(sums.col(Column::repeats).sum(), 1.0));
  out.cautious_p = 2 * std::exp(std::min(log_p, out.log_p_dispersion));
}

}  // namespace

std::vector<TestClasses> classify(const Survey& survey,
                                  const Vector& parameters,
                                  const Classing& classing) {
  Tests tests(survey);
  tests.set(parameters);
  const Vector infected = infected_rows(survey, parameters);
  // Rows are of one kind if they rank alike by age and then by covariates.
  const Integers ages = ranks_or_tenths(classing.order);
  const Integers sets = ranks_or_tenths(survey.links(parameters));
  const int width = sets.maxCoeff() + 1;
  std::vector<TestClasses> all(static_cast<std::size_t>(survey.tests()));
  Index test = 0;
  for (TestClasses& out : all) {
    Matrix by_kind =
        Matrix::Zero(Index{ages.maxCoeff() + 1} * width, Column::columns);
    std::vector<Sums> alone;
    Dispersion dispersion;
    out.units.resize(survey.rows());
    out.of_row.resize(survey.rows());
    for (Index row = 0; row < survey.rows(); ++row) {
      const Sums own = row_sums(survey, tests, row, test, infected[row]);
      out.units[row] = own[Column::tested];
      if (out.units[row] > 1) dispersion.add(own, survey.weight[row]);
      // Until the kinds are pooled, a row that is alone has a negative number.
      if (out.units[row] > 1 && rarer_result(own) >= classing.least_alone) {
        alone.emplace_back(survey.weight[row] * own);
        out.of_row[row] = -static_cast<int>(alone.size());
      } else {
        out.of_row[row] =
            ages[survey.kind[row]] * width + sets[survey.group[row]];
        by_kind.row(out.of_row[row]) += survey.weight[row] * own;
      }
    }
    std::vector<Sums> classes;
    const Integers of_kind =
        pool_kinds(by_kind, classing.least_pooled, classes);
    for (Index row = 0; row < survey.rows(); ++row) {
      int& place = out.of_row[row];
      place =
          place < 0 ? static_cast<int>(classes.size()) - place : of_kind[place];
      if (out.units[row] == 0) place = 0;
    }
    classes.insert(classes.end(), alone.begin(), alone.end());
    out.sums.resize(static_cast<Index>(classes.size()), Column::columns);
    Index k = 0;
    for (const Sums& each : classes) out.sums.row(k++) = each;
    out.distances = class_distances(out.sums);
    dispersion.finish(out);
    add_cautious_check(survey.has_herds(), out);
    ++test;
  }
  return all;
}

Matrix goodness_statistics(const std::vector<TestClasses>& tests) {
  Matrix out = Matrix::Zero(2, 3);
  out(0, 2) = not_a_number;
  double classes = 0;
  for (const TestClasses& test : tests) {
    out.row(0).head(2) += test.distances.colwise().sum();
    classes += test.sums.col(Column::repeats).sum();
    if (std::isnan(out(0, 2)) || test.log_p_dispersion < out(1, 2))
      out.col(2) << test.dispersion, test.log_p_dispersion;
  }
  for (const Index j : {0, 1})
    out(1, j) = log_chi_square_tail(out(0, j), classes);
  return out;
}

Vector simulated_p_values(const Survey& survey, const Vector& parameters,
                          const Classing& classing,
                          const std::vector<std::uint64_t>& seeds,
                          const Schedule& schedule) {
  const Matrix found =
      goodness_statistics(classify(survey, parameters, classing));
  Matrix as_far(3, static_cast<Index>(seeds.size()));
  run_parallel(as_far.cols(), schedule, [&]() -> Worker {
    return [&](const Index task) {
      Random random(seeds[static_cast<std::size_t>(task)], 0);
      SurveyRows rows;
      const Survey drawn = draw_survey(survey, parameters, random, rows);
      const Vector refit =
          SurveySearch(drawn).explain_near(parameters).parameters;
      const Matrix own = goodness_statistics(classify(drawn, refit, classing));
      as_far.col(task) =
          (own.row(1).array() <= found.row(1).array() + 1e-8).cast<double>();
    };
  });
  return (1 + as_far.rowwise().sum().array()) /
         static_cast<double>(1 + seeds.size());
}

}  // namespace hiddenherd
