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
  // What new counts add to the slope of the log-likelihood, if they are not in
  // the table.
  Vector tilt;

  Vector excess;
  Vector cells;
  Frequencies classes;
  // The fit's row for each class, and for each holding that is drawn alone.
  std::vector<Index> origin;
  std::vector<Index> singles;
  std::size_t alone = 0;
};

class Population {
 public:
  // With `parametric`, holdings get new counts from the fit; without, they
  // keep the observed ones.
  Population(const Analysis& analysis, bool parametric);

  // A canonical model's likelihood for new counts is that for the old ones and
  // a tilt, which spares making a table.
  enum class Counts { tabled, may_tilt };

  // Draws round(N) holdings. Returns the table that the sample's weights are
  // for; new rows name the fit's row that they copy in `source`.
  const CountTable& draw(Random& random, Sample& out,
                         Counts counts = Counts::tabled) const;

  [[nodiscard]] const Vector& hidden() const { return hidden_; }

 private:
  void list_holdings(Random& random, Sample& out) const;
  void table_counts(Random& random, Sample& out) const;
  void tilt_counts(Random& random, Sample& out) const;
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
