#pragma once

#include <vector>

#include "survey/herds.h"
#include "survey/results.h"

namespace hiddenherd {

// The sum over herds, and any validation study.
class SurveyLikelihood : public Objective {
 public:
  // With `apart`, each row of a survey without herds counts as a herd.
  explicit SurveyLikelihood(const Survey& survey, bool apart = false);

  // Parameters flagged here keep whatever value they start with.
  void hold(const Flags& held) { held_ = held; }

  void evaluate(const Vector& parameters, Evaluation& out) override;
  [[nodiscard]] double step_length(const Vector& step) const override;

  [[nodiscard]] const NewtonControl& control() const { return control_; }

  // A row for each herd: its score, which is the gradient of its own
  // log-likelihood; and its Posterior. Where herds cannot be free, `if_free`
  // has the log of the herd's likelihood if it were, over its likelihood.
  struct ByHerd {
    Matrix scores;
    Matrix effects;
    Vector if_free;
  };
  ByHerd by_herd(const Vector& parameters);

  // One group's log-likelihood, less a constant, as a function of a shift in
  // its logit from that at these parameters. The survey must have no herds. The
  // function holds until the likelihood is next evaluated.
  std::function<double(double)> of_group(int group, const Vector& parameters);

 private:
  // Sets `slopes_` to those of the herd's variables in the parameters.
  void find_slopes(const Herd& herd);
  // Adds `alike_`, which is in this herd's variables, to `out`.
  void add_alike(const Herd& herd, Evaluation& out);
  // Fills `herd_` with one herd's log-likelihood, in the herd's own variables.
  Posterior evaluate_herd(const Herd& herd, const Vector& parameters);
  // Fills `free_` with that of a herd in which nothing is infected.
  void evaluate_free(const Herd& herd);
  // Makes `herd_` the mixture of the two, and returns the affected one's share.
  double mix_with_free(const Herd& herd, const Vector& parameters);

  const Survey& survey_;
  Blocks blocks_;
  MergedRows rows_;
  HerdResults results_;
  HerdIntegral integral_;
  // The distinct herds, with those that share their variables side by side, and
  // the sum over such a run.
  std::vector<const Herd*> sorted_;
  Evaluation alike_;
  Matrix slopes_;
  Evaluation herd_;
  Evaluation free_;
  LogSum mixture_;
  NewtonControl control_;
  Flags held_;
};

}  // namespace hiddenherd
