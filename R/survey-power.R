#' Plan a pair of surveys to detect a change in prevalence
#'
#' Two surveys of the same size and age mix are compared by the two-sided
#' likelihood ratio test of [anova()][anova.hiddenherd_survey]. Every animal has
#' every test, and its results are recorded together.
#'
#' The test's statistic is noncentral chi-square. Its noncentrality is the
#' statistic of the expected results, which grows in step with the animals. That
#' approximation needs some positives, so there is a warning when a survey
#' expects fewer than five true ones at the higher prevalence.
#'
#' @param sampled A numeric vector: the animals in each survey.
#' @param from,to Proportions: the population's prevalence at the first survey
#'   and at the second. `to` may be a vector.
#' @param ages A data frame of `age_from`, `age_to` and `share`: the age mix of
#'   the animals sampled.
#' @param tests A named list of up to ten [curves] or functions of age.
#' @param specificity A numeric vector named by test, or one number for all: the
#'   true specificities.
#' @param estimate_specificity `TRUE` or `FALSE`: whether the analysis will have
#'   to estimate the specificities, rather than know them.
#' @param power A numeric vector of proportions: the chance of detection wanted.
#' @param level A number between 0 and 1. The test is at one minus this.
#' @inheritParams fit_prevalence
#' @return A numeric vector: the chance of detecting the change, or the animals
#'   needed in each survey. The second is `Inf` for a change that no survey of
#'   this design could detect.
#' @examples
#' adults <- data.frame(age_from = c(1.5, 3), age_to = c(3, 7), share = 0.5)
#' rapid <- list(rapid = detect_fraction(0.25))
#' survey_power(c(10000, 50000), from = 0.005, to = 0.003, adults, rapid)
#' survey_size(from = 0.005, to = c(0.003, 0.001), adults, rapid)
#' @export
survey_power <- function(sampled, from, to, ages, tests, specificity = 1,
                         estimate_specificity = FALSE,
                         incubation = scrapie_incubation(),
                         population = hiddenherd::gb_flock_ages, level = 0.95) {
  check_given("sampled", "from", "to", "ages", "tests")
  if (!all_within(sampled, 1, limits$holdings)) {
    refuse_argument("sampled", "numbers of animals", sampled)
  }
  each <- planned_surveys(environment(), length(sampled))
  warn_few_positives(sampled * each$positives)
  ratio_power(sampled * each$noncentrality, level)
}

#' @rdname survey_power
#' @export
survey_size <- function(from, to, ages, tests, power = 0.8, specificity = 1,
                        estimate_specificity = FALSE,
                        incubation = scrapie_incubation(),
                        population = hiddenherd::gb_flock_ages, level = 0.95) {
  check_given("from", "to", "ages", "tests")
  if (!all_within(power, 1 - check_level(level) + 1e-6, 1 - 1e-6)) {
    refuse_argument("power", "above 1 - `level`, and under 1", power)
  }
  each <- planned_surveys(environment(), length(power))
  needed <- vapply(power, function(wanted) {
    gap <- function(x) ratio_power(x, level) - wanted
    stats::uniroot(gap, c(0, 400), tol = 1e-12)$root
  }, 0)
  sampled <- ceiling(needed / each$noncentrality)
  warn_few_positives(sampled * each$positives)
  sampled
}

ratio_power <- function(noncentrality, level) {
  z <- normal_quantile(level)
  stats::pnorm(sqrt(noncentrality) - z) + stats::pnorm(-sqrt(noncentrality) - z)
}

warn_few_positives <- function(expected) {
  if (any(expected < 5, na.rm = TRUE)) {
    raise_warning("approximation", paste(
      "A survey expects only {signif(min(expected, na.rm = TRUE), 2)} true",
      "positives, too few for the approximation to be trusted."
    ))
  }
}

# For each `to`: the noncentrality and the true positives, per animal sampled.
# `given` is the frame of either function, and `other` the length of its other
# vector.
planned_surveys <- function(given, other) {
  if (check_level(given$level, "level") < 0.5) {
    raise_warning("level", c(
      "{.arg level} is {given$level}, so the test is at {1 - given$level}.",
      i = "For a test at 0.05, give 0.95."
    ))
  }
  report_defaults("incubation", "population", frame = given)
  check_level(given$from, "from")
  recycles <- length(given$to) %in% c(1, other) || other == 1
  if (!all_within(given$to, 0, 1) || !recycles) {
    refuse_argument("to", paste("one proportion, or", other), given$to)
  }
  tests <- read_tests(given$tests, names(given$tests))
  check_limit(length(tests), 10, "In a plan, the number of tests")
  specificity <- read_specificity(given$specificity, names(tests), names(tests))
  if (anyNA(specificity)) {
    refuse_argument("specificity", "given for every test", given$specificity)
  }
  plan <- list(
    tests = tests, incubation = check_curve(given$incubation, "incubation"),
    population = read_age_shares(given$population, "population"),
    classes = read_age_shares(given$ages, "ages")
  )
  plan <- set_curves(plan, plan$tests, plan$incubation)
  check_curve_years(plan)
  estimated <- check_flag(given$estimate_specificity, "estimate_specificity")
  found <- vapply(given$to, function(to) {
    expected_test(plan, c(given$from, to), specificity, estimated)
  }, numeric(2))
  list(noncentrality = found[1, ], positives = found[2, ])
}

birth_logit <- function(plan, prevalence) {
  if (prevalence == 0) {
    return(-Inf)
  }
  gap <- function(logit) population_prevalence(plan, logit) - prevalence
  if (gap(12) < 0) {
    raise_error("argument", c(
      "No prevalence at birth gives one of {format_percent(prevalence)}.",
      i = "Write 1% as 0.01."
    ))
  }
  stats::uniroot(gap, c(-100, 12), tol = 1e-12)$root
}

# Fits both models to every pattern of results, weighted by its chance.
expected_test <- function(plan, prevalences, specificity, estimated) {
  patterns <- as.matrix(expand.grid(rep(list(c(0, 1)), length(specificity))))
  cells <- expand.grid(
    pattern = seq_len(nrow(patterns)), class = seq_along(plan$classes$share),
    survey = 1:2
  )
  results <- patterns[cells$pattern, , drop = FALSE]
  chance <- function(positive) {
    apply(results * positive + (1 - results) * (1 - positive), 1, prod)
  }
  logits <- vapply(prevalences, birth_logit, 0, plan = plan)
  infected <- cpp_class_prevalence(
    plan$core$ages, cells$class - 1L, logits[cells$survey]
  )
  share <- plan$classes$share[cells$class]
  true <- share * infected * chance(
    plan$core$sensitivity[cells$class, , drop = FALSE]
  )
  false <- share * (1 - infected) * chance(
    rep(1 - specificity, each = nrow(cells))
  )
  # Enough animals for the solver's thresholds, which are set for real counts.
  animals <- min(1000 / max(sum(true[cells$pattern > 1]), 1e-300), 1e10)
  kept <- true + false > 0
  plan$core <- c(plan$core, list(
    offset = c(0, 0), share = c(0.5, 0.5),
    specificity = if (estimated) NA * specificity else specificity,
    group = cells$survey[kept] - 1L, age = cells$class[kept] - 1L,
    sampled = rep(1, sum(kept)), weight = animals * (true + false)[kept],
    positives = results[kept, , drop = FALSE]
  ))
  loglik <- function(x) {
    converged_loglik(solve_survey(set_survey_design(plan, x)))
  }
  statistic <- 2 * (loglik(diag(2)) - loglik(matrix(1, 2)))
  found <- cells$pattern > 1 & cells$survey == which.max(prevalences)
  c(if (isTRUE(statistic < 1e-6)) 0 else statistic / animals, sum(true[found]))
}
