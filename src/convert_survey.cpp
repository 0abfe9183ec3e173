#include "convert_survey.h"

namespace hiddenherd {
namespace {

Curve users_curve(const Rcpp::Function& function) {
  return [function](const Vector& ages) -> Vector {
    const Rcpp::NumericVector values = function(to_r(ages));
    return view_vector(values);
  };
}

}  // namespace

Units read_ages(const Rcpp::List& ages) {
  Units out{view_integers(ages["start"]), view_vector(ages["survival"]),
            view_vector(ages["weight"])};
  if (ages.containsElementNamed("pool")) out.pool = view_vector(ages["pool"]);
  return out;
}

Survey read_survey(const Rcpp::List& survey) {
  return {
      view_matrix(survey["design"]),      view_vector(survey["offset"]),
      view_vector(survey["share"]),       read_ages(survey["ages"]),
      view_matrix(survey["sensitivity"]), view_vector(survey["specificity"]),
      view_integers(survey["group"]),     view_integers(survey["age"]),
      view_vector(survey["sampled"]),     view_vector(survey["weight"]),
      view_matrix(survey["positives"]),   view_integers(survey["estimated"]),
      view_matrix(survey["validation"]),  view_integers(survey["herd"]),
      view_vector(survey["herd_weight"]), view_matrix(survey["affected"]),
      view_integers(survey["confirms"])};
}

AgeMix read_population(const Rcpp::List& population) {
  return {read_ages(population["ages"]), view_vector(population["share"])};
}

Incubation::Kind incubation_kind(const std::string& name) {
  using Kind = Incubation::Kind;
  return lookup<Kind>(name, {{"lognormal", Kind::lognormal},
                             {"gamma", Kind::gamma},
                             {"weibull", Kind::weibull}});
}

Incubation read_incubation(const Rcpp::List& curve) {
  const Incubation::Kind kind = incubation_kind(curve["kind"]);
  const VectorView given = view_vector(curve["parameters"]);
  return {kind,
          kind == Incubation::Kind::lognormal ? given[0] : std::log(given[0]),
          std::log(given[1])};
}

Detection read_detection(const Rcpp::List& curve) {
  using Kind = Detection::Kind;
  const VectorView given = view_vector(curve["parameters"]);
  return {lookup<Kind>(curve["kind"], {{"window", Kind::window},
                                       {"fraction", Kind::fraction},
                                       {"logistic", Kind::logistic},
                                       {"constant", Kind::constant}}),
          given[0], given[given.size() - 1]};
}

Curve read_log_survival(SEXP incubation) {
  if (Rf_isFunction(incubation) == TRUE) return users_curve(incubation);
  if (Rf_isNull(incubation) == TRUE)
    return [](const Vector& ages) -> Vector { return 0 * ages; };
  return [period = read_incubation(incubation)](const Vector& ages) -> Vector {
    return ages.unaryExpr(
        [&](const double age) { return period.log_survival(age).value; });
  };
}

Curve read_sensitivity(SEXP test, const Curve& log_survival) {
  if (Rf_isFunction(test) == TRUE) return users_curve(test);
  return sensitivity_curve(read_detection(test), log_survival);
}

}  // namespace hiddenherd
