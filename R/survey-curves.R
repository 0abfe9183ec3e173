#' Sensitivity curves and incubation periods
#'
#' The `tests` and `incubation` of [fit_prevalence()] and [fit_cohorts()], which
#' estimates an incubation period whose parameters are `NA`. Ages are in
#' years, and \eqn{S(a)} is the chance that an animal infected at birth is still
#' without signs at age \eqn{a}.
#'
#' * `detect_window()`: the test is positive for the last `years` before onset,
#'   so its sensitivity is \eqn{1 - S(a + T)/S(a)}.
#' * `detect_fraction()`: it is positive for the last `fraction` of the
#'   incubation period, as rapid tests are: \eqn{1 - S(a / (1 - q))/S(a)}.
#' * `detect_logistic()`: \eqn{1 / (1 + e^{-\beta (a - \delta)})}.
#' * `detect_constant()`: the same at every age. `NA` has the survey estimate
#'   it.
#' * `incubation_lognormal()`, `incubation_gamma()` and `incubation_weibull()`
#'   take the parameters of [plnorm()], [pgamma()] and [pweibull()].
#' * `scrapie_tests()` and `scrapie_incubation()` are the values of Gubbins and
#'   others (2003), with their 95% intervals.
#'
#' Any function of age also serves: one that returns the sensitivity for a test,
#' or \eqn{S(a)} for the incubation period.
#'
#' @param years,meanlog,sdlog,shape,rate,scale,slope,midpoint Numbers. Only
#'   `meanlog`, `slope` and `midpoint` may be negative.
#' @param fraction,sensitivity Proportions.
#' @param uncertainty `NULL`; the covariance matrix of the parameters; or a
#'   named list of 95% limits for some of them, which are then taken as
#'   independent. `prevalence(uncertainty = TRUE)` uses it.
#' @param object A curve.
#' @param age A numeric vector of ages.
#' @param incubation An incubation period, for the curves that depend on one.
#' @param ... Unused, and an error if given.
#' @return A list of class `hiddenherd_curve`, or for `scrapie_tests()` a named
#'   list of them. `coef()` and `vcov()` give its parameters, and `predict()`
#'   its sensitivity or \eqn{S(a)}.
#' @references Gubbins, Simmons, Sivam, Webb and Hoinville (2003), Proceedings
#'   of the Royal Society B.
#' @seealso [fit_prevalence()] to use the curves, and [fit_incubation()] to
#'   estimate them.
#' @examples
#' rapid <- detect_fraction(0.25, uncertainty = list(fraction = c(0.15, 0.4)))
#' rapid
#' predict(rapid, age = 1:4)
#' scrapie_tests()
#' @name curves
NULL

#' @rdname curves
#' @export
detect_window <- function(years, uncertainty = NULL) {
  check_given("years")
  new_curve("window", list(years = years), uncertainty)
}

#' @rdname curves
#' @export
detect_fraction <- function(fraction, uncertainty = NULL) {
  check_given("fraction")
  new_curve("fraction", list(fraction = fraction), uncertainty)
}

#' @rdname curves
#' @export
detect_logistic <- function(slope, midpoint, uncertainty = NULL) {
  check_given("slope", "midpoint")
  new_curve("logistic", list(slope = slope, midpoint = midpoint), uncertainty)
}

#' @rdname curves
#' @export
detect_constant <- function(sensitivity, uncertainty = NULL) {
  check_given("sensitivity")
  new_curve("constant", list(sensitivity = sensitivity), uncertainty)
}

#' @rdname curves
#' @export
incubation_lognormal <- function(meanlog, sdlog, uncertainty = NULL) {
  check_given("meanlog", "sdlog")
  new_curve("lognormal", list(meanlog = meanlog, sdlog = sdlog), uncertainty)
}

#' @rdname curves
#' @export
incubation_gamma <- function(shape, rate, uncertainty = NULL) {
  check_given("shape", "rate")
  new_curve("gamma", list(shape = shape, rate = rate), uncertainty)
}

#' @rdname curves
#' @export
incubation_weibull <- function(shape, scale, uncertainty = NULL) {
  check_given("shape", "scale")
  new_curve("weibull", list(shape = shape, scale = scale), uncertainty)
}

#' @rdname curves
#' @export
scrapie_tests <- function() {
  list(
    histopathology = detect_window(0.083), saf = detect_window(0.5),
    brain_ihc = detect_window(0.25),
    tonsil_ihc = detect_logistic(
      6.71, 0.856,
      list(slope = c(2.94, 12.69), midpoint = c(0.67, 1.051))
    )
  )
}

#' @rdname curves
#' @export
scrapie_incubation <- function() {
  incubation_lognormal(
    1.052, 0.365,
    list(meanlog = c(1.015, 1.09), sdlog = c(0.339, 0.391))
  )
}

#' @rdname curves
#' @export
predict.hiddenherd_curve <- function(object, age,
                                     incubation = scrapie_incubation(), ...) {
  check_given("age")
  check_no_dots(...)
  if (!all_within(age, 0, .Machine$double.xmax)) {
    refuse_argument("age", "finite numbers, none negative", age)
  }
  if (is_incubation(object)) {
    return(exp(log_survival(object, age)))
  }
  if (object$kind %in% c("window", "fraction")) {
    report_defaults("incubation", stated_arguments("incubation"))
  }
  sensitivity_at(object, age, check_curve(incubation, "incubation"))
}

#' @export
coef.hiddenherd_curve <- function(object, ...) {
  object$parameters
}

#' @export
vcov.hiddenherd_curve <- function(object, ...) {
  object$vcov
}

#' @export
format.hiddenherd_curve <- function(x, ...) {
  values <- paste(names(x$parameters), format_figure(x$parameters, 4))
  paste0(x$kind, " (", toString(values), ")")
}

#' @export
print.hiddenherd_curve <- function(x, ...) {
  errors <- sqrt(diag(x$vcov))
  print_text(
    paste(if (is_incubation(x)) "Incubation:" else "Sensitivity:", format(x)),
    if (any(errors > 0)) {
      paste("Standard errors:", toString(format_figure(errors)))
    }
  )
  invisible(x)
}

#' @export
logLik.hiddenherd_curve <- function(object, ...) {
  if (is.null(object$loglik)) {
    raise_error("argument", "This curve was given, not fitted.")
  }
  as_loglik(object)
}
