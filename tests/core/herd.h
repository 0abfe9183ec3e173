// Holdings for the tests of counts and mixtures.
#pragma once

#include "check.h"
#include "observation/catalogue.h"
#include "resample/bootstrap.h"

namespace hiddenherd {

struct ModelSpec {
  std::string observation = "truncated";
  std::string family = "poisson";
  Penalty penalty = nullptr;

  Model model() const { return find_model(observation, family); }
};

struct Row {
  double count;
  double weight;
  double x = 0;
  bool open = false;
  int stratum = 0;
};

// The first predictor has `columns` of an intercept and x; any others have an
// intercept alone.
CountTable make_table(const std::vector<Row>& rows, Index columns = 1,
                      std::size_t parts = 1);

// Runs bootstrap(plan, out) in each of the three ways, on one thread and on
// three. The replicates must agree, and most must be of the estimate's order.
void check_bootstraps(
    double hidden, Index strata,
    const std::function<void(const BootstrapPlan&, Matrix&)>& bootstrap);

double total_hidden(const Analysis& analysis);

}  // namespace hiddenherd
