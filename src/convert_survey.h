// From R's lists to the core's surveys and curves.
#pragma once

#include "convert.h"
#include "survey/curves.h"
#include "survey/herds.h"

namespace hiddenherd {

// The lists are those of prevalence_rules(), survey_view() and a population.
Units read_ages(const Rcpp::List& ages);
Survey read_survey(const Rcpp::List& survey);
AgeMix read_population(const Rcpp::List& population);

// Each takes a curve as core_curve() gives it. No incubation period means that
// no animal falls ill.
Incubation::Kind incubation_kind(const std::string& name);
Incubation read_incubation(const Rcpp::List& curve);
Detection read_detection(const Rcpp::List& curve);
Curve read_log_survival(SEXP incubation);
Curve read_sensitivity(SEXP test, const Curve& log_survival);

}  // namespace hiddenherd
