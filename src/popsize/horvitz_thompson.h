// The hidden holdings in each stratum, summed over those that were observed.
#pragma once

#include "regression/fit.h"

namespace hiddenherd {

// Sums over each stratum's complete holdings, of h and its functions.
struct HiddenSums {
  // Whether only the zeros count among `holdings`.
  bool among_zeros = false;
  Vector holdings;
  Vector hidden;
  Vector squares;
  // The gradient of the sum of h; one column a stratum.
  Matrix gradient;
  // The largest h, and the caller's row that has it.
  Vector largest;
  Integers largest_row;

  HiddenSums(Index strata, Index parameters);

  // Fills `holdings` and `hidden` afresh, which is all that a replicate needs.
  void compute(const CountModel& model, const CountTable& table,
               const Vector& weight, const Vector& parameters);

  // Adds a table's holdings to the sums so far: to every sum if `full`, and
  // otherwise to `holdings` and `hidden` alone.
  void add(const CountModel& model, const CountTable& table,
           const Vector& weight, const Vector& parameters, bool full);

 private:
  void add_together(const CountTable& table, const Vector& weight, Index start,
                    const TermBlock& terms, bool full);
  void add_apart(const CountTable& table, const Vector& weight, Index start,
                 const TermBlock& terms, bool full);
};

// Sets to NaN the sums that include a holding which the fit does not determine.
void mark_unidentified(const CountModel& model, const CountTable& table,
                       const Solution& solution, HiddenSums& sums);

// A fit's sums over the caller's rows, marked likewise. The rows are moved to
// working coordinates a few at a time, so the design is not copied whole.
HiddenSums sum_hidden(const CountModel& model, const Holdings& holdings,
                      const Solution& solution, Index strata);

struct HiddenTotals {
  Vector hidden;
  // The variance that would remain if the parameters were known.
  Vector sampling_variance;
  Matrix gradient;
};

// Adds the share of the holdings that lack a covariate, `incomplete` to a
// stratum. Together they stand for the mean h of all complete holdings each.
// That total is shared out by each stratum's own mean h, so that strata add up
// and a well-observed stratum is not charged at a poorly observed one's rate.
void scale_hidden(const HiddenSums& sums, const Vector& incomplete,
                  Vector& hidden);

HiddenTotals hidden_totals(const HiddenSums& sums, const Vector& incomplete);

}  // namespace hiddenherd
