#include "cohorts/predictor.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <stdexcept>
#include <tuple>

#include "numeric/interrupt.h"
#include "numeric/log_space.h"

namespace hiddenherd {

RowPredictors::RowPredictors(const Programme& programme)
    : programme_(programme) {
  const MatrixView& births = programme.births;
  const Index others = programme.effects.cols() + (programme.estimated ? 2 : 0);
  map_.setZero(births.rows() + others, births.cols() + others);
  map_.topLeftCorner(births.rows(), births.cols()) = births;
  map_.bottomRightCorner(others, others).setIdentity();
  std::map<std::tuple<int, double, double, bool>, std::size_t> panels;
  std::map<std::pair<std::size_t, int>, std::size_t> known;
  for (const Region& region : programme.rows) {
    Row& row = rows_.emplace_back(Row{{}, 0});
    for (const Piece& piece : pieces_of(region, programme.population)) {
      const Index cohort = piece.cohort - programme.first_cohort;
      if (cohort < 0 || cohort >= births.rows())
        throw std::out_of_range("A row has a cohort that the fit lacks.");
      const auto [panel, new_panel] = panels.try_emplace(
          {region.stream, piece.from, piece.to, piece.younger}, nodes_.size());
      if (new_panel) add_nodes(piece, static_cast<std::size_t>(region.stream));
      const auto [integral, new_integral] =
          known.try_emplace({panel->second, piece.cohort}, integrals_.size());
      if (new_integral)
        integrals_.push_back(
            {cohort, panel->second, piece.to > piece.from ? 8U : 1U, {}});
      row.integrals.push_back(integral->second);
      row.animals += piece.animals();
    }
  }
  set_given_curves();
}

// Gauss and Legendre's rule of eight points.
void RowPredictors::add_nodes(const Piece& piece, const std::size_t stream) {
  constexpr std::array<std::array<double, 2>, 4> rule{
      {{0.1834346424956498, 0.3626837833783620},
       {0.5255324099163290, 0.3137066458778873},
       {0.7966664774136267, 0.2223810344533745},
       {0.9602898564975363, 0.1012285362903763}}};
  const double half = (piece.to - piece.from) / 2;
  if (half == 0) {
    nodes_.push_back({piece.from, piece.animals(), stream, {}, {}});
    return;
  }
  for (const auto& [place, weight] : rule)
    for (const double side : {-1.0, 1.0}) {
      const double age = piece.from + half * (1 + side * place);
      nodes_.push_back(
          {age, half * weight * piece.animals_at(age), stream, {}, {}});
    }
}

// A user's own incubation period has no density, so the rate of onset is the
// slope of the log survival.
void RowPredictors::set_given_curves() {
  constexpr double step = 1e-5;
  for (std::size_t s = 0; s < programme_.streams.size(); ++s) {
    std::vector<double> own;
    for (const Node& node : nodes_)
      if (node.stream == s) own.push_back(node.age);
    if (own.empty()) continue;
    const Vector ages = VectorView(own.data(), static_cast<Index>(own.size()));
    const Curve& survival = programme_.log_survival;
    const Curve& test = programme_.streams[s].sensitivity;
    const Vector well = survival(ages).array().exp();
    const Vector factor =
        test ? test(ages)
             : (survival((1 - step) * ages) - survival((1 + step) * ages))
                   .cwiseQuotient(2 * step * ages);
    Index k = 0;
    for (Node& node : nodes_) {
      if (node.stream != s) continue;
      node.survival = {well[k]};
      node.factor = {std::isfinite(factor[k]) ? node.weight * factor[k] : 0};
      ++k;
    }
  }
}

void RowPredictors::set_incubation(const Incubation& period) {
  for (Node& node : nodes_) {
    const Jet<2> well = period.log_survival(node.age);
    const Stream& stream = programme_.streams[node.stream];
    node.survival = exp(well);
    if (!stream.sensitivity) {
      node.factor = node.weight * exp(period.log_density(node.age) - well);
    } else if (stream.follows) {
      const double horizon = stream.follows->horizon(node.age);
      node.factor =
          node.weight * (1.0 - exp(period.log_survival(horizon) - well));
    }
  }
}

// The odds of infection at an age are those at birth times the survival.
void RowPredictors::move_to(const Vector& parameters) {
  check_interrupt();
  inner_ = map_.lazyProduct(parameters);
  const Vector odds = inner_.head(programme_.births.rows()).array().exp();
  if (programme_.estimated)
    set_incubation(
        {*programme_.estimated, inner_.tail(2)[0], inner_.tail(2)[1]});
  for (Integral& integral : integrals_) {
    Jet<3> sum;
    Jet<3> at_birth{odds[integral.cohort]};
    at_birth.first[2] = at_birth.second[triangle(2, 2)] = at_birth.value;
    for (std::size_t k = 0; k < integral.nodes; ++k) {
      const Node& node = nodes_[integral.first_node + k];
      const double now = at_birth.value * node.survival.value;
      const double free = 1 / (1 + now);
      if (programme_.estimated) {
        sum = sum + widen<3>(node.factor) *
                        chain(at_birth * widen<3>(node.survival), now * free,
                              free * free, -2 * free * free * free);
      } else {
        const double part = node.factor.value * now * free;
        sum.value += part;
        sum.first[2] += part * free;
        sum.second[triangle(2, 2)] += part * free * (2 * free - 1);
      }
    }
    integral.value = sum;
  }
}

bool RowPredictors::tested(const Index row) const {
  const Region& region = programme_.rows[static_cast<std::size_t>(row)];
  return static_cast<bool>(
      programme_.streams[static_cast<std::size_t>(region.stream)].sensitivity);
}

double RowPredictors::step_length(const Vector& step) const {
  return map_.lazyProduct(step).cwiseAbs().maxCoeff();
}

double RowPredictors::total(const Row& row) const {
  double out = 0;
  for (const std::size_t j : row.integrals) out += integrals_[j].value.value;
  return out;
}

double RowPredictors::predictor(const Index row, const double total) const {
  const double others = rows_[static_cast<std::size_t>(row)].animals - total;
  return std::log(tested(row) ? total / others : total) +
         programme_.offset[row] +
         programme_.effects.row(row).dot(inner_.segment(
             programme_.births.rows(), programme_.effects.cols()));
}

Vector RowPredictors::values(const Vector& parameters) {
  move_to(parameters);
  Vector out(static_cast<Index>(rows_.size()));
  Index i = 0;
  for (const Row& row : rows_) {
    out[i] = predictor(i, total(row));
    ++i;
  }
  return out;
}

Vector RowPredictors::by_cohort(const Vector& parameters, const Vector& means) {
  move_to(parameters);
  Vector out = Vector::Zero(programme_.births.rows());
  Index i = 0;
  for (const Row& row : rows_) {
    const double scale = means[i++] / total(row);
    if (!std::isfinite(scale)) continue;
    for (const std::size_t j : row.integrals)
      out[integrals_[j].cohort] += scale * integrals_[j].value.value;
  }
  return out;
}

// With h the slope of the log of a row's total T, its predictor has the slope
// f h and the curvature f T''/T + c h h'. For a log, f = 1 and c = -1; for the
// logit of a chance q, f = 1 / (1 - q) and c = (2q - 1) f^2.
void RowPredictors::sum(const Vector& parameters,
                        const std::function<Jet<1>(Index, double)>& term,
                        Evaluation& out) {
  move_to(parameters);
  const Index cohorts = programme_.births.rows();
  const Index size = inner_.size();
  const std::size_t first_variable = programme_.estimated ? 0 : 2;
  Evaluation all;
  all.reset(size);
  Vector h(size);
  Vector slope(size);
  std::vector<Index> used;
  Index i = -1;
  for (const Row& row : rows_) {
    ++i;
    const double whole = total(row);
    const Jet<1> own = term(i, predictor(i, whole));
    all.value += own.value;
    if (whole < 1e-290) continue;
    const double q = tested(i) ? whole / row.animals : 0;
    const double f = 1 / (1 - q);
    const double pull = own.first[0] * f / whole;
    h.setZero();
    for (const std::size_t j : row.integrals) {
      const Jet<3>& part = integrals_[j].value;
      const std::array<Index, 3> at{size - 2, size - 1, integrals_[j].cohort};
      for (std::size_t a = first_variable; a < 3; ++a) {
        h[at[a]] += part.first[a];
        for (std::size_t b = first_variable; b < 3; ++b)
          all.hessian(at[a], at[b]) +=
              pull * part.second[triangle(std::max(a, b), std::min(a, b))];
      }
    }
    h /= whole;
    slope = f * h;
    slope.segment(cohorts, programme_.effects.cols()) =
        programme_.effects.row(i);
    all.gradient += own.first[0] * slope;
    const double bend = own.first[0] * (2 * q - 1) * f * f;
    used.clear();
    for (Index a = 0; a < size; ++a)
      if (slope[a] != 0) used.push_back(a);
    for (const Index b : used)
      for (const Index a : used)
        all.hessian(a, b) +=
            own.second[0] * slope[a] * slope[b] + bend * h[a] * h[b];
  }
  out.value = all.value;
  out.gradient = map_.transpose().lazyProduct(all.gradient);
  const Matrix half = all.hessian.lazyProduct(map_);
  out.hessian = map_.transpose().lazyProduct(half);
}

}  // namespace hiddenherd
