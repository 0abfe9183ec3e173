#' Infection by birth cohort, from notifications and testing together
#'
#' Works back from the cases of a slow disease that is caught at birth to the
#' share of each cohort that was infected, and so to each year's prevalence. It
#' joins tested streams, such as abattoirs and fallen stock, with clinical
#' notifications. `vignette("cohorts")` is an example.
#'
#' The outline is that of Gubbins and McIntyre (2009) and of Arnold and
#' Ortiz-Pelaez (2014), but the formulas are our own, and leave out genotype.
#'
#' An animal born in year \eqn{c} is infected with chance \eqn{b_c}, whose logit
#' follows the formula. With \eqn{S} and \eqn{f} the survival function and the
#' density of the incubation period, the prevalence at an age is
#' \eqn{p = b_c S / (1 - b_c + b_c S)}. `population` gives the density \eqn{w}
#' of ages in every year, and births are even through the year.
#'
#' * A tested row has \eqn{q = \int w p \phi / \int w}, where \eqn{\phi} is its
#'   test's curve, and its positives have the odds \eqn{\rho q / (1 - q)}. The
#'   first stream in `tests` is taken as a fair sample, with \eqn{\rho = 1}.
#'   Positives are confirmed, so none is false.
#' * A clinical row has the mean \eqn{N r \int w p f / S}, where \eqn{N} is
#'   `animals`, and the log of the share reported, \eqn{r}, follows `reporting`.
#'
#' With `overdispersion`, a row of mean \eqn{\mu} gains the variance
#' \eqn{\alpha \mu^2}. That \eqn{\alpha} sets Pearson's statistic to its degrees
#' of freedom, in the rows that expect a tenth of a case or more, and the limits
#' then use a t quantile. Limits are from the profile likelihood. With a smooth,
#' whose penalty is chosen by restricted maximum likelihood, they are normal on
#' the logit or log scale; but where cases have stopped, the upper limit is no
#' lower than the level that would have given three in that year or cohort.
#'
#' @section What the data can tell:
#' * **The trend by cohort** is known well, whatever the curves, if reporting is
#'   constant or a stream is tested.
#' * **The level** and the share reported need a tested stream, and rest on its
#'   curve and its ages. A wrong curve can move the level threefold with no
#'   change in the fit. The share reported also needs `animals`.
#' * **Cohorts** too young or too old to show cases are extrapolated, and are
#'   marked so. There are no forecasts.
#'
#' @param formula A formula. On the left is the column of cases. On the right
#'   are terms in `cohort`, the year of birth: `1`, `cohort`,
#'   `I(cohort >= 1997)` or `s(cohort)`, which is the safest for a year's
#'   prevalence. To compare one cohort with the next, use `factor(cohort)`.
#'   `cohort` is a column of `data`, or is worked out from the year and the
#'   ages.
#' @param data A data frame of up to 100,000 rows. The rows of a stream must not
#'   overlap. Give the rows with no case too.
#' @param sampled A column of `data`, unquoted: the animals tested, or `NA` in a
#'   clinical stream.
#' @param age `NULL` for all ages, or `cbind()` of the two ends of an age class,
#'   in years. A tested stream may have exact ages.
#' @param year A column of whole numbers, unquoted. `NULL` takes any column
#'   named `year`. A row needs a year, a `cohort` or both.
#' @param stream A column of labels, unquoted, or `NULL` for one stream.
#' @param tests `NULL`, or a list of [curves] or functions of age, named by the
#'   tested streams. The other streams are clinical.
#' @param incubation An incubation period, or a function giving \eqn{S(a)}.
#'   `incubation_lognormal(NA, NA)` is estimated, from the cases' ages.
#' @param animals `NULL`, a number, or a column of `data`, unquoted: the animals
#'   in the population.
#' @param reporting `NULL`, or a one-sided formula in `year`. The default is
#'   `~year` if a tested stream has a case, and otherwise `~1`.
#' @param overdispersion `TRUE` or `FALSE`.
#' @inheritParams fit_prevalence
#' @return A list of class `hiddenherd_cohorts`, which [saveRDS()] keeps whole.
#'   See [hiddenherd_cohorts] for its methods.
#' @references Gubbins and McIntyre (2009), Epidemiology and Infection.
#'
#'   Arnold and Ortiz-Pelaez (2014), Preventive Veterinary Medicine.
#' @seealso [prevalence()] for the answer, and [fit_prevalence()] for one
#'   survey.
#' @examples
#' # A synthetic programme
#' programme <- read.csv(
#'   system.file("extdata", "synthetic_testing.csv", package = "hiddenherd")
#' )
#' rapid <- detect_fraction(0.25)
#' fit <- fit_cohorts(cases ~ s(cohort), programme,
#'   sampled = sampled, age = cbind(age_from, age_to), year = year,
#'   stream = stream, tests = list(abattoir = rapid, fallen = rapid),
#'   animals = 3e7
#' )
#' fit
#' prevalence(fit)
#' @export
fit_cohorts <- function(formula, data, sampled = NULL, age = NULL, year = NULL,
                        stream = NULL, tests = NULL,
                        incubation = scrapie_incubation(),
                        population = hiddenherd::gb_flock_ages, animals = NULL,
                        reporting = NULL, overdispersion = TRUE) {
  check_given("formula", "data")
  columns <- column_arguments("sampled", "age", "year", "stream", "animals")
  data <- clean_data(data) %||% refuse_argument("data", "a data frame", data)
  estimated <- is_unknown(incubation)
  ages <- read_age_model(
    if (estimated) function(age) 1 + 0 * age else incubation, population, TRUE,
    stated_arguments("incubation", "population")
  )
  if (any(ages$population$from == ages$population$to)) {
    raise_error(
      "age", "Each class of {.arg population} must be a range of ages."
    )
  }
  fit <- add_programme(list(
    call = match.call(), formula = check_formula(formula),
    data = with_aliases(data, c("year", "cohort")), columns = columns,
    tests = read_stream_tests(tests), defaults = ages$defaults,
    incubation = check_curve(incubation, "incubation"),
    population = ages$population,
    counted = !is.null(evaluate_column(columns$animals, data, NULL, "animals")),
    dispersion = if (check_flag(overdispersion)) NA_real_ else 0
  ))
  fit$nobs <- length(fit$rows)
  # With no case at all there is no trend to fit.
  none <- all(fit$table$cases == 0)
  fit <- add_births(
    add_cohorts(fit), if (none) with_right(formula, 1) else formula
  )
  reporting <- optional_formula(reporting, "reporting")
  fit <- add_reporting(fit, if (none) ~1 else reporting)
  if (estimated) fit$guess <- guess_incubation(fit)
  check_curve_years(c(fit[c("tests", "population")], list(
    classes = fit$table, incubation = fit$guess %||% incubation
  )))
  fit <- describe_cohorts(solve_cohorts(fit))
  fit["problems"] <- list(cohort_problems(fit))
  report_problems(fit$problems)
  new_fit(fit, "hiddenherd_cohorts")
}

cohort_problems <- function(fit) {
  table <- fit$table
  streams <- lapply(split_by(table$stream, length(fit$streams)), function(k) {
    lapply(table, `[`, k)
  })
  clinical <- seq_along(streams) > length(fit$tests)
  empty <- vapply(streams, function(x) all(x$cases == 0), NA)
  gaps <- vapply(streams[clinical], has_gaps, NA)
  reported <- if (all(fit$counted, fit$converged, !empty[1])) {
    unlist(lapply(
      reported_measures(fit)$measures, crossprod, fit$solution$parameters
    ))
  }
  p_value <- cohort_goodness(fit, 5)$tests$p_value[1]
  c(
    if (!fit$converged) problem("convergence"),
    if (any(empty)) problem("empty_stream", streams = fit$streams[empty]),
    if (any(gaps)) problem("gaps", streams = fit$streams[clinical][gaps]),
    if (has_completed_years(table)) problem("completed_years"),
    if (any(reported > 0)) problem("over_reported", share = exp(max(reported))),
    if (fit$dispersion %in% 0 && isTRUE(p_value < 0.01)) {
      problem("overdispersed", p_value = p_value)
    },
    if (fit$converged) trend_problem(fit)
  )
}

# A constant, a line or a step is set against a smooth, at the dispersion that
# the smooth leaves.
trend_problem <- function(fit) {
  if (any(
    ncol(fit$transforms$births) > 2, sum(fit$seen) < 5,
    sum(fit$table$cases) < 20
  )) {
    return(NULL)
  }
  smooth <- solve_cohorts(add_births(
    fit, stats::as.formula("cases ~ s(cohort)", baseenv())
  ))
  own <- solve_cohorts(fit, smooth$solution$dispersion)
  df <- max(smooth$df - own$df, 1)
  p_value <- stats::pf(2 * (smooth$loglik - own$loglik) / df, df,
    if (smooth$solution$dispersion > 0) smooth$solution$left else Inf,
    lower.tail = FALSE
  )
  if (smooth$converged && isTRUE(p_value < 0.01)) {
    problem("bent", p_value = p_value)
  }
}
