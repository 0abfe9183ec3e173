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
#' With `per_herd` and `herd_sd`, each survey samples its own herds, and the
#' prevalences are means over herds. The noncentrality is scaled by the loss of
#' information, which is measured on thousands of herds drawn from a fixed seed,
#' to within a few percent. Doubt about an accuracy that both surveys share
#' matters little to their comparison, so a plan takes no validation study.
#'
#' @param per_herd `NULL`, or a vector of whole numbers: the animals sampled in
#'   each herd.
#' @param herd_sd `NULL`, or a number: the standard deviation of the logit of
#'   prevalence between herds, as `summary()` of an earlier survey gives it.
#' @param sampled A numeric vector: the animals in each survey.
#' @param pool `NULL`, or a whole number: the animals in each pool. `sampled`,
#'   `per_herd` and the size that is returned then count pools.
#' @param from,to Proportions: the population's prevalence at the first survey
#'   and at the second. `to` may be a vector.
#' @param ages A data frame of `age_from`, `age_to` and `share`: the age mix of
#'   the animals sampled. Leave it out for a survey without ages.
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
#'   this design could detect. With `per_herd`, `survey_size()` gives a data
#'   frame of `to`, `power`, `per_herd`, and the `herds` and animals `sampled`.
#' @examples
#' adults <- data.frame(age_from = c(1.5, 3), age_to = c(3, 7), share = 0.5)
#' rapid <- list(rapid = detect_fraction(0.25))
#' survey_power(c(10000, 50000), from = 0.005, to = 0.003, adults, rapid)
#' survey_size(from = 0.005, to = c(0.003, 0.001), adults, rapid)
#' @export
survey_power <- function(sampled, from, to, ages, tests, specificity = 1,
                         estimate_specificity = FALSE,
                         incubation = scrapie_incubation(),
                         population = hiddenherd::gb_flock_ages, level = 0.95,
                         per_herd = NULL, herd_sd = NULL, pool = NULL) {
  check_given("sampled", "from", "to", "tests")
  if (!all_within(sampled, 1, limits$holdings)) {
    refuse_argument("sampled", "numbers of animals", sampled)
  }
  each <- planned_surveys(environment(), length(sampled))
  warn_few_positives(sampled * each$positives)
  warn_few_herds(sampled / per_herd)
  ratio_power(sampled * each$noncentrality, level)
}

#' @rdname survey_power
#' @export
survey_size <- function(from, to, ages, tests, power = 0.8, specificity = 1,
                        estimate_specificity = FALSE,
                        incubation = scrapie_incubation(),
                        population = hiddenherd::gb_flock_ages, level = 0.95,
                        per_herd = NULL, herd_sd = NULL, pool = NULL) {
  check_given("from", "to", "tests")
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
  if (!is.null(pool)) {
    raise_message("pools", "These sizes count pools, not animals.")
  }
  if (is.null(per_herd)) {
    return(sampled)
  }
  herds <- ceiling(sampled / per_herd)
  warn_few_herds(herds)
  data.frame(to, power, per_herd, herds, sampled = herds * per_herd)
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

warn_few_herds <- function(herds) {
  if (any(herds < 10, na.rm = TRUE)) {
    raise_warning(
      "approximation", "The approximation needs at least 10 herds in a survey."
    )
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
  aged <- !is_missing("ages", given) && !is.null(given$ages)
  ages <- read_age_model(given, aged)
  check_level(given$from, "from")
  recycles <- length(given$to) %in% c(1, other) || other == 1
  if (!all_within(given$to, 0, 1) || !recycles) {
    refuse_argument("to", paste("one proportion, or", other), given$to)
  }
  per_herd <- read_herd_plan(given, max(other, length(given$to)))
  tests <- read_tests(given$tests, names(given$tests), aged)
  if (any(vapply(tests, is_unknown, NA))) {
    raise_error("tests", "A plan needs the true sensitivity of every test.")
  }
  check_limit(length(tests), 10, "In a plan, the number of tests")
  specificity <- read_specificity(given$specificity, names(tests), names(tests))
  if (anyNA(specificity)) {
    refuse_argument("specificity", "given for every test", given$specificity)
  }
  if (!aged) check_informative(tests, specificity)
  plan <- list(
    tests = tests, incubation = ages$incubation, population = ages$population,
    classes = ages$population
  )
  if (aged) plan$classes <- read_age_shares(given$ages, "ages", plan$incubation)
  plan$classes$pool <- read_pool(
    rlang::quo(!!given$pool), NULL, length(plan$classes$share)
  )
  plan <- set_curves(plan, plan$tests, plan$incubation)
  check_curve_years(plan)
  estimated <- check_flag(given$estimate_specificity, "estimate_specificity")
  found <- mapply(to = given$to, size = per_herd, function(to, size) {
    expected_test(
      plan, c(given$from, to), specificity, estimated, size, given$herd_sd
    )
  })
  list(noncentrality = found[1, ], positives = found[2, ])
}

read_herd_plan <- function(given, others) {
  size <- given$per_herd
  if (is.null(c(size, given$herd_sd))) {
    return(1)
  }
  if (!is_number(given$herd_sd) || !all_within(given$herd_sd, 0, 5)) {
    refuse_argument("herd_sd", "a number from 0 to 5", given$herd_sd)
  }
  if (!all_within(size, 1, 1e4) || any(size != round(size)) ||
    !(length(size) %in% c(1, others) || others == 1)) {
    expected <-
      "whole numbers up to 10,000: one, or as many as the other vectors"
    refuse_argument("per_herd", expected, size)
  }
  size
}

# The median herd's logit at birth that gives each mean prevalence.
birth_logits <- function(plan, prevalences, sigma = 0) {
  cpp_median_logits(plan$population, stats::qlogis(prevalences), sigma)
}

# Fits both models to every pattern of results, weighted by its chance.
expected_test <- function(plan, prevalences, specificity, estimated,
                          per_herd, herd_sd) {
  patterns <- all_patterns(length(specificity))
  cells <- expand.grid(
    pattern = seq_len(nrow(patterns)), class = seq_along(plan$classes$share),
    survey = 1:2
  )
  logits <- birth_logits(plan, prevalences)
  if (any(logits > 12)) {
    raise_error("argument", c(
      "No prevalence at birth gives one of {format_percent(max(prevalences))}.",
      i = "Write 1% as 0.01."
    ))
  }
  share <- rep(plan$classes$share, 2)
  kinds <- rep(seq_along(plan$classes$share) - 1L, 2)
  infected <- unit_prevalence(
    rep(logits, each = length(kinds) / 2), plan$core$ages, kinds
  )
  chances <- function(infected) {
    t(share * cpp_pattern_chances(
      patterns, infected, kinds, plan$core$sensitivity, 1 - specificity
    ))
  }
  expected <- chances(infected)
  # The part of each cell that comes from infected animals.
  true <- chances(1 + 0 * infected) * rep(infected, each = nrow(patterns))
  # Enough animals for the solver's thresholds, which are set for real counts.
  animals <- min(1000 / max(sum(true[cells$pattern > 1]), 1e-300), 1e10)
  kept <- expected > 0
  plan$core <- c(plan$core, list(
    offset = c(0, 0), share = c(0.5, 0.5),
    specificity = if (estimated) NA * specificity else specificity,
    group = cells$survey[kept] - 1L, age = cells$class[kept] - 1L,
    sampled = rep(1, sum(kept)), weight = animals * expected[kept],
    positives = 1 * patterns[cells$pattern[kept], , drop = FALSE]
  ))
  loglik <- function(x) {
    plan <- set_survey_design(plan, list(infection = x))
    converged_loglik(solve_survey(plan))
  }
  statistic <- 2 * (loglik(diag(2)) - loglik(matrix(1, 2)))
  if (per_herd > 1 && herd_sd > 0 && isTRUE(statistic > 1e-6)) {
    statistic <- statistic * herd_efficiency(
      plan, logits, specificity, per_herd, herd_sd
    )
  }
  found <- cells$pattern > 1 & cells$survey == which.max(prevalences)
  c(if (isTRUE(statistic < 1e-6)) 0 else statistic / animals, sum(true[found]))
}

# The Wald statistic in herds, over that of the same animals taken singly. The
# information is that of one large survey of each kind, drawn from a fixed seed.
herd_efficiency <- function(plan, logits, specificity, per_herd, herd_sd) {
  if (!all(is.finite(logits))) {
    raise_error("argument", "With herds, {.arg to} must be above 0.")
  }
  herds <- 4000
  classes <- length(plan$classes$share)
  # Each herd has the same mix of ages, as nearly as whole animals allow.
  age <- function(n) {
    findInterval((n * 0.618034) %% 1, cumsum(plan$classes$share))
  }
  core <- set_survey_design(plan, list(infection = diag(2)))$core
  alone <- length(specificity) > 1 || classes > 1
  rows <- if (alone) per_herd else 1
  if (alone) herds <- max(min(herds, 2e5 %/% per_herd), 100)
  herd <- rep(seq_len(2 * herds) - 1L, each = rows)
  drawn <- utils::modifyList(core, list(
    herd = herd, group = herd %% 2L,
    sampled = rep(per_herd / rows, length(herd)),
    age = pmin(age(seq_along(herd)), classes - 1L), weight = 1 + 0 * herd,
    positives = matrix(0, length(herd), length(specificity))
  ))
  wald <- function(core, links, others, draw) {
    point <- c(
      solve(core$design, links), stats::qlogis(pmax(1 - specificity, 1e-40)),
      others
    )
    core <- survey_view(core)
    if (draw) core$positives <- cpp_survey_draw(core, point, c(1, 1))
    free <- c(TRUE, TRUE, logical(length(specificity)), others > 0)
    information <- -cpp_survey_evaluate(core, point)$hessian[free, free]
    contrast <- c(core$design[2, ] - core$design[1, ], numeric(sum(free) - 2))
    diff(links)^2 / sum(contrast * solve(information, contrast)) /
      sum(core$weight * core$sampled)
  }
  medians <- birth_logits(plan, population_prevalence(plan, logits), herd_sd)
  spread <- cpp_spread_parameter(herd_sd)
  min(wald(drawn, medians, spread, TRUE) / wald(core, logits, NULL, FALSE), 1)
}
