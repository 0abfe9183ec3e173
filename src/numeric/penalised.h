// A likelihood in which blocks of columns, and of sparse effects, are normal
// about zero, each block with its own standard deviation.
#pragma once

#include <functional>

#include "numeric/newton.h"
#include "numeric/random.h"
#include "numeric/sparse_factor.h"

namespace hiddenherd {

// One pass over the data, without any penalty.
struct Pass {
  // In the dense columns' parameters.
  Evaluation dense;
  Vector slope;
  // Information: between each effect (a column) and the dense parameters, and
  // the lower triangle of that among the effects.
  Matrix cross;
  Sparse among;
};

// What a penalised model needs of a likelihood.
struct Penalisable {
  // The parameters are the dense ones, and then any effects.
  std::function<void(const Vector& parameters, Pass& out)> evaluate;
  std::function<double(const Vector& dense_step)> step_length;
  // Which effects share a row.
  Sparse pattern;
  // The number of dense parameters, and of those among them that come first and
  // make up the predictor that is penalised.
  Index dense;
  Index leading;
  NewtonControl control;

  // Any objective, which then has no effects. It must outlive the result.
  static Penalisable of(Objective& objective, Index dense, Index leading,
                        const NewtonControl& control);
};

struct PenaltyBlocks {
  // The block of each of the leading predictor's last columns, and of each
  // effect.
  Integers column;
  Integers effect;
  Index count;
};

// As an objective, it is the penalised likelihood of the dense parameters, with
// the effects at their best. So the solver never sees the effects, and nothing
// is dense in them.
class PenalisedModel final : public Objective {
 public:
  PenalisedModel(Penalisable likelihood, const PenaltyBlocks& blocks,
                 const Vector& start);

  // Moves to the maximum at these standard deviations.
  bool fit(const Vector& sigma);

  // Laplace's approximation to the likelihood with the blocks integrated out,
  // and if `restricted` the leading predictor's fixed effects too.
  [[nodiscard]] double laplace(bool restricted) const;

  // laplace() at nearby standard deviations, from one pass. Its error is even
  // in their change, so central differences give the true slope.
  double laplace_near(const Vector& sigma, bool restricted);

  // The restricted laplace() at any standard deviations, from no pass: as if
  // the log-likelihood were the quadratic that it is at the fit.
  double laplace_guess(const Vector& sigma);

  // The second derivatives of laplace_guess() in the logarithms of two
  // different smooths' standard deviations. Other entries mean nothing.
  [[nodiscard]] Matrix coupling() const;

  // Whether a block is made of columns, and not of effects.
  [[nodiscard]] bool is_smooth(const Index block) const {
    return (blocks_.column.array() == static_cast<int>(block)).any();
  }

  // Makes later fits maximise the unrestricted laplace(), whose determinant
  // pulls on the dense parameters too. Returns how far that moves them.
  double allow_for_determinant();

  // Each block's effective degrees of freedom.
  Vector freedom();

  // The standard deviation at which each block starts to matter.
  [[nodiscard]] Vector least_sigma() const;

  // A function that draws parameters from the normal approximation at the fit.
  [[nodiscard]] std::function<void(Random&, Vector&)> sampler() const;

  [[nodiscard]] const Vector& parameters() const { return at_.parameters; }
  [[nodiscard]] double log_likelihood() const { return at_.pass.dense.value; }
  [[nodiscard]] Matrix covariance() const;
  [[nodiscard]] Matrix flat() const { return newton_.flat_directions(); }
  // The effects' penalised information, and their fall as each dense parameter
  // rises.
  [[nodiscard]] const Sparse& precision() const { return precision_; }
  [[nodiscard]] const Matrix& response() const { return response_; }

  void evaluate(const Vector& point, Evaluation& out) override;
  [[nodiscard]] double step_length(const Vector& step) const override;

 private:
  struct State {
    Vector parameters;
    Pass pass;
  };

  void set_sigma(const Vector& sigma);
  void reduce();
  void move(const Vector& dense_step);
  [[nodiscard]] Vector dense_step() const;
  [[nodiscard]] double log_determinant(Index columns) const;
  // Returns what `trial` does, and undoes whatever it changed in the model.
  double try_out(const std::function<double()>& trial);

  Penalisable likelihood_;
  const PenaltyBlocks& blocks_;
  Index dense_;
  State at_;
  Vector sigma_;
  // The precision of each dense parameter, which is zero if it has no penalty.
  Vector column_precision_;
  Vector effect_precision_;
  // The solver's unit for each dense parameter, which keeps a stiff one in
  // scale.
  Vector unit_;
  Vector tilt_;
  // What reduce() makes of the pass and the penalties.
  Evaluation reduced_;
  Sparse precision_;
  SparseFactor factor_;
  Matrix response_;
  Vector effect_step_;
  NewtonControl control_;
  Newton newton_;
};

}  // namespace hiddenherd
