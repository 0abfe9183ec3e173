// The population that a fit estimates, from which new samples are drawn.
#pragma once

#include <optional>

#include "numeric/multinomial.h"
#include "resample/count_chances.h"

namespace hiddenherd {

// One sample. Its buffers are reused from draw to draw.
struct Sample {
  // The weight of each row of the fit's table, or of `table` after new counts.
  Vector weight;
  CountTable table;
  // By stratum: observed holdings that lack a covariate, and those not seen.
  Vector incomplete;
  Vector hidden;

  Vector cells;
  Frequencies classes;
  std::vector<Index> origin;
  std::vector<Index> singles;
};

class Population {
 public:
  // With `parametric`, holdings get new counts from the fit; without, they
  // keep the observed ones.
  Population(const Analysis& analysis, bool parametric);

  // Draws round(N) holdings. Returns the table that the sample's weights are
  // for; new rows name the fit's row that they copy in `source`.
  const CountTable& draw(Random& random, Sample& out) const;

  [[nodiscard]] const Vector& hidden() const { return hidden_; }

 private:
  void redraw_counts(Random& random, Sample& out) const;
  void draw_affected_zeros(const CountTable& table, Random& random,
                           Sample& out) const;

  const Analysis& analysis_;
  double open_from_;
  // Empty where holdings keep their counts.
  std::optional<CountChances> chances_;
  Vector hidden_;
  Vector zeros_;
  Multinomial cells_;
};

}  // namespace hiddenherd
