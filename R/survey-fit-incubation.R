#' Fit an incubation period or a sensitivity curve to data
#'
#' Both return [curves] that carry their covariance, for the `incubation` and
#' `tests` of [fit_prevalence()].
#'
#' `fit_incubation()` takes ages at onset in animals infected at birth, by
#' maximum likelihood. An infected animal that left the study without signs is
#' right-censored. `fit_detection()` is the logistic regression on age of test
#' results in animals known to be infected.
#'
#' @param formula A formula. For `fit_incubation()`, `age ~ 1` or
#'   `survival::Surv(age, onset) ~ 1`. For `fit_detection()`,
#'   `cbind(positive, negative) ~ age`, or one logical or 0-1 result for each
#'   animal on the left. Ages are in years.
#' @param distribution A string: `"lognormal"`, `"gamma"` or `"weibull"`.
#' @param censored A logical column of `data`, unquoted: `TRUE` where the animal
#'   was still without signs at that age.
#' @param weights A numeric column of `data`, unquoted: how many times each row
#'   occurs.
#' @inheritParams fit_truncated
#' @return A `hiddenherd_curve`, which also has a [logLik()] method.
#' @seealso [fit_prevalence()], which takes the fitted curves.
#' @examples
#' # Synthetic data
#' set.seed(1)
#' onset <- rlnorm(200, 1, 0.4)
#' sheep <- data.frame(age = pmin(onset, 4), well = onset > 4)
#' fit_incubation(age ~ 1, sheep, censored = well)
#'
#' biopsies <- data.frame(age = c(0.3, 0.6, 0.9, 1.2), positive = c(0, 2, 4, 7))
#' fit_detection(cbind(positive, 8 - positive) ~ age, biopsies)
#' @order 1
#' @export
fit_incubation <- function(formula, data = NULL, distribution = "lognormal",
                           censored = NULL, weights = NULL, subset = NULL) {
  check_given("formula")
  check_choice(distribution, c("lognormal", "gamma", "weibull"))
  rows <- read_curve_rows(
    formula, data, column_arguments("weights", "subset", "censored"), 0
  )
  animals <- read_onsets(rows)
  found <- if (length(unique(animals$age)) > 1 && any(animals$onset)) {
    cpp_fit_incubation(distribution, animals$age, animals$onset, rows$weight)
  }
  if (!isTRUE(found$converged)) {
    raise_error("curve", c(
      "These ages do not determine an incubation period.",
      i = "It needs onsets at two ages or more."
    ))
  }
  logged <- c(distribution != "lognormal", TRUE)
  values <- ifelse(logged, exp(found$parameters), found$parameters)
  slopes <- ifelse(logged, values, 1)
  curve <- get(paste0("incubation_", distribution))(
    values[1], values[2], found$covariance * outer(slopes, slopes)
  )
  curve[c("loglik", "df", "nobs")] <- list(found$loglik, 2, sum(rows$weight))
  curve
}

read_onsets <- function(rows) {
  age <- rows$response
  censored <- rows$censored %||% FALSE
  if (identical(attr(age, "type"), "right") && is.null(rows$censored)) {
    censored <- unclass(age)[, 2] == 0
    age <- unclass(age)[, 1]
  }
  if (!is.numeric(age) || is.array(age)) {
    raise_error("formula", "The response must be ages, or right-censored ages.")
  }
  refuse_rows(
    !is.finite(age) | age <= 0, "age", "age", "be positive", age, rows$rows
  )
  refuse_rows(
    !censored %in% 0:1, "argument", "censored", "be TRUE or FALSE", censored,
    rows$rows
  )
  list(age = as.double(age), onset = rep_len(censored == 0, length(age)))
}
