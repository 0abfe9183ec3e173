#include "numeric/penalised.h"

#include <Eigen/Cholesky>

#include "numeric/interrupt.h"

namespace hiddenherd {
namespace {

// The added curvature is too little to matter, except along a flat direction.
Eigen::LDLT<Matrix> factorise(const Matrix& hessian) {
  check_interrupt();
  return Eigen::LDLT<Matrix>(
      1e-7 * Matrix::Identity(hessian.rows(), hessian.cols()) - hessian);
}

double longest(const Vector& step) {
  return step.size() > 0 ? step.cwiseAbs().maxCoeff() : 0;
}

}  // namespace

Penalisable Penalisable::of(Objective& objective, const Index dense,
                            const Index leading, const NewtonControl& control) {
  return {
      [&objective](const Vector& parameters, Pass& out) {
        objective.evaluate(parameters, out.dense);
      },
      [&objective](const Vector& step) { return objective.step_length(step); },
      Sparse(0, 0),
      dense,
      leading,
      control};
}

PenalisedModel::PenalisedModel(Penalisable likelihood,
                               const PenaltyBlocks& blocks, const Vector& start)
    : likelihood_(std::move(likelihood)),
      blocks_(blocks),
      dense_(likelihood_.dense),
      at_{Vector::Zero(dense_ + blocks.effect.size()), {}},
      tilt_(Vector::Zero(dense_)),
      factor_(likelihood_.pattern),
      control_(likelihood_.control) {
  at_.parameters.head(start.size()) = start;
  likelihood_.evaluate(at_.parameters, at_.pass);
  control_.tolerance = 1e-7;
  control_.evaluate_last = false;
}

void PenalisedModel::set_sigma(const Vector& sigma) {
  sigma_ = sigma;
  const auto of_block = [&](const int k) { return 1 / (sigma[k] * sigma[k]); };
  column_precision_.setZero(dense_);
  column_precision_.head(likelihood_.leading).tail(blocks_.column.size()) =
      blocks_.column.unaryExpr(of_block);
  effect_precision_ = blocks_.effect.unaryExpr(of_block);
  unit_ = (1 + column_precision_.array() / control_.scale).rsqrt();
  reduce();
}

// Eliminates the effects from Newton's equations.
void PenalisedModel::reduce() {
  const Pass& pass = at_.pass;
  reduced_ = pass.dense;
  // Any quadratic penalty is a ridge, once its basis is rotated.
  const auto columns = at_.parameters.head(dense_);
  const Vector shrinkage = column_precision_.cwiseProduct(columns);
  reduced_.value -= 0.5 * shrinkage.dot(columns);
  reduced_.gradient -= shrinkage;
  reduced_.hessian.diagonal() -= column_precision_;
  reduced_.value += tilt_.dot(columns);
  reduced_.gradient += tilt_;
  response_.resize(pass.slope.size(), dense_);
  if (pass.slope.size() == 0) return;
  precision_ = pass.among;
  for (Index j = 0; j < pass.slope.size(); ++j) {
    double& diagonal = precision_.coeffRef(j, j);
    diagonal = std::max(diagonal, 0.0) + effect_precision_[j];
  }
  factor_.factorise(precision_);
  const auto effects = at_.parameters.tail(pass.slope.size());
  const Vector pull = effect_precision_.cwiseProduct(effects);
  effect_step_ = factor_.solve(pass.slope - pull);
  response_ = factor_.solve(pass.cross.transpose());
  reduced_.value +=
      0.5 * ((pass.slope - pull).dot(effect_step_) - pull.dot(effects));
  reduced_.gradient -= pass.cross.lazyProduct(effect_step_);
  reduced_.hessian += pass.cross.lazyProduct(response_);
}

// The effects follow, though never by more than 1 at a time.
void PenalisedModel::move(const Vector& dense_step) {
  check_interrupt();
  at_.parameters.head(dense_) += dense_step;
  const Vector step = effect_step_ - response_.lazyProduct(dense_step);
  if (step.allFinite())
    at_.parameters.tail(step.size()) += step / std::max(longest(step), 1.0);
  likelihood_.evaluate(at_.parameters, at_.pass);
  reduce();
}

Vector PenalisedModel::dense_step() const {
  return factorise(reduced_.hessian).solve(reduced_.gradient);
}

void PenalisedModel::evaluate(const Vector& point, Evaluation& out) {
  const Vector step = unit_.cwiseProduct(point) - at_.parameters.head(dense_);
  if (longest(step) > 1e-14) move(step);
  for (int round = 0; round < 60 && longest(effect_step_) > 1e-7; ++round)
    move(Vector::Zero(dense_));
  out.value = longest(effect_step_) > 1e-4 ? not_a_number : reduced_.value;
  out.gradient = unit_.cwiseProduct(reduced_.gradient);
  out.hessian = unit_.asDiagonal() * reduced_.hessian * unit_.asDiagonal();
}

double PenalisedModel::step_length(const Vector& step) const {
  return likelihood_.step_length(unit_.cwiseProduct(step));
}

bool PenalisedModel::fit(const Vector& sigma) {
  set_sigma(sigma);
  Vector point = at_.parameters.head(dense_);
  // The last pass already tells where to go.
  const Vector step = dense_step();
  if (likelihood_.step_length(step) < 1) point += step;
  point = point.cwiseQuotient(unit_);
  return newton_.maximise(*this, point, control_).converged;
}

// The log-determinant of the information about the effects and the first
// `columns` dense parameters.
double PenalisedModel::log_determinant(const Index columns) const {
  double out = factor_.log_determinant();
  if (columns > 0) {
    out += factorise(reduced_.hessian.topLeftCorner(columns, columns))
               .vectorD()
               .array()
               .abs()
               .log()
               .sum();
  }
  return out;
}

double PenalisedModel::laplace(const bool restricted) const {
  const Vector step = dense_step();
  const double top = reduced_.value + 0.5 * reduced_.gradient.dot(step) -
                     tilt_.dot(at_.parameters.head(dense_) + step);
  const auto log_sigma = [&](const int k) { return std::log(sigma_[k]); };
  return top - blocks_.column.unaryExpr(log_sigma).sum() -
         blocks_.effect.unaryExpr(log_sigma).sum() -
         0.5 * log_determinant(restricted ? likelihood_.leading : 0);
}

double PenalisedModel::try_out(const std::function<double()>& trial) {
  const State state = at_;
  const Vector sigma = sigma_;
  const double out = trial();
  at_ = state;
  set_sigma(sigma);
  return out;
}

double PenalisedModel::laplace_near(const Vector& sigma,
                                    const bool restricted) {
  return try_out([&] {
    set_sigma(sigma);
    move(dense_step());
    return laplace(restricted);
  });
}

double PenalisedModel::laplace_guess(const Vector& sigma) {
  return try_out([&] {
    set_sigma(sigma);
    return laplace(true);
  });
}

// One term comes from the penalty at the maximum, and one from the determinant
// (Wood 2011, Journal of the Royal Statistical Society B).
Matrix PenalisedModel::coupling() const {
  const Matrix among = covariance();
  const Index first = likelihood_.leading - blocks_.column.size();
  Matrix out = Matrix::Zero(blocks_.count, blocks_.count);
  for (Index a = first; a < likelihood_.leading; ++a) {
    for (Index b = first; b < likelihood_.leading; ++b) {
      out(blocks_.column[b - first], blocks_.column[a - first]) +=
          column_precision_[a] * column_precision_[b] * among(b, a) *
          (4 * at_.parameters[a] * at_.parameters[b] + 2 * among(b, a));
    }
  }
  return out;
}

double PenalisedModel::allow_for_determinant() {
  constexpr double step = 1e-5;
  move(Vector::Zero(dense_));
  const double here = log_determinant(0);
  Vector tilt(dense_);
  for (Index j = 0; j < dense_; ++j) {
    const double there = try_out([&] {
      move(step * Vector::Unit(dense_, j));
      return log_determinant(0);
    });
    tilt[j] = 0.5 * (here - there) / step;
  }
  // Nothing may pull along a flat direction.
  const Matrix level = flat();
  tilt -= level.lazyProduct(Vector(level.transpose().lazyProduct(tilt)));
  const Vector change = covariance().lazyProduct(Vector(tilt - tilt_));
  tilt_ = tilt;
  return likelihood_.step_length(change);
}

// A block's size less the trace of its precision times its covariance, which is
// the slope of the log-determinant.
Vector PenalisedModel::freedom() {
  constexpr double step = 1e-3;
  Vector out(blocks_.count);
  for (Index k = 0; k < out.size(); ++k) {
    const auto at = [&](const double change) {
      const Vector factor =
          (change * Vector::Unit(out.size(), k)).array().exp();
      return try_out([&] {
        set_sigma(sigma_.cwiseProduct(factor));
        return log_determinant(dense_);
      });
    };
    const auto block = static_cast<int>(k);
    const Index size = (blocks_.column.array() == block).count() +
                       (blocks_.effect.array() == block).count();
    out[k] = std::max(
        static_cast<double>(size) + (at(step) - at(-step)) / (4 * step), 0.0);
  }
  return out;
}

Vector PenalisedModel::least_sigma() const {
  Vector most = Vector::Constant(blocks_.count, 1);
  const auto note = [&](const int k, const double information) {
    most[k] = std::max(most[k], information);
  };
  const Index first = likelihood_.leading - blocks_.column.size();
  for (Index j = 0; j < blocks_.column.size(); ++j)
    note(blocks_.column[j], -at_.pass.dense.hessian(first + j, first + j));
  for (Index j = 0; j < blocks_.effect.size(); ++j)
    note(blocks_.effect[j], at_.pass.among.coeff(j, j));
  return most.array().rsqrt();
}

Matrix PenalisedModel::covariance() const {
  return unit_.asDiagonal() * newton_.covariance() * unit_.asDiagonal();
}

std::function<void(Random&, Vector&)> PenalisedModel::sampler() const {
  const Eigen::LDLT<Matrix> dense(covariance());
  const Matrix root =
      dense.transpositionsP().transpose() *
      Matrix(Matrix(dense.matrixL()) *
             dense.vectorD().cwiseMax(0).cwiseSqrt().asDiagonal());
  return [this, root](Random& random, Vector& out) {
    out = Vector::NullaryExpr(at_.parameters.size(),
                              [&] { return random.normal(); });
    out.head(dense_) = root.lazyProduct(Vector(out.head(dense_)));
    if (effect_step_.size() > 0) {
      auto effects = out.tail(effect_step_.size());
      effects = factor_.correlate(effects) -
                response_.lazyProduct(Vector(out.head(dense_)));
    }
    out += at_.parameters;
  };
}

}  // namespace hiddenherd
