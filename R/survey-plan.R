# A survey that is still to be run, as survey_power() and survey_size() see it.

# A plan is the truth about a survey's tests, animals and herds, as the core
# takes it. `given` lists the arguments that both functions have, and `stated`
# names those that the user gave.
read_plan <- function(given, stated) {
  aged <- !is.null(given$ages)
  ages <- read_age_model(given$incubation, given$population, aged, stated)
  check_level(given$from, "from")
  tests <- planned_tests(given)
  tests <- read_tests(tests, names(tests), aged)
  if (any(vapply(tests, is_unknown, NA))) {
    raise_error("tests", "A plan needs the true sensitivity of every test.")
  }
  check_limit(length(tests), 10, "In a plan, the number of tests")
  specificity <- read_specificity(given$specificity, names(tests), names(tests))
  if (anyNA(specificity)) {
    refuse_argument("specificity", "given for every test", given$specificity)
  }
  if (!aged) check_informative(tests, specificity)
  plan <- list(tests = tests, incubation = ages$incubation)
  plan$classes <- plan$population <- ages$population
  if (aged) plan$classes <- read_age_shares(given$ages, "ages", plan$incubation)
  plan$classes$pool <- read_pool(
    rlang::quo(!!given$pool), NULL, length(plan$classes$share)
  )
  check_curve_years(plan)
  with_ages <- function(x) {
    c(x, list(ages = prevalence_rules(x, plan$incubation)))
  }
  list(
    sample = with_ages(plan$classes), population = with_ages(plan$population),
    sensitivity = class_sensitivity(plan$classes, tests, plan$incubation),
    specificity = specificity, herd_sd = given$herd_sd %||% 0,
    estimated = check_flag(given$estimate_specificity, "estimate_specificity")
  )
}

planned_tests <- function(given) {
  if (is.null(given$tests) == is.null(given$sensitivity)) {
    raise_error("argument", if (is.null(given$sensitivity)) {
      "{.arg sensitivity} or {.arg tests} is needed."
    } else {
      "Give either {.arg sensitivity} or {.arg tests}, not both."
    })
  }
  names <- names(given$sensitivity) %||% names(given$specificity) %||% "test"
  given$tests %||% constant_tests(given$sensitivity, names)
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

# The logits at birth of a plan's prevalences, if its population can have them.
planned_logits <- function(plan, prevalences) {
  logits <- birth_logits(plan, prevalences)
  if (any(logits > 12)) {
    raise_error("argument", c(
      "No prevalence at birth gives one of {format_percent(max(prevalences))}.",
      i = "Write 1% as 0.01."
    ))
  }
  logits
}

# For each column of `aims` and size `per_herd`, which are recycled: the
# `information` that a unit gives, and its chance of being a true positive.
planned_yields <- function(plan, aims, per_herd) {
  each <- cbind(seq_len(ncol(aims)), per_herd)
  kind <- group_numbers(asplit(each, 2))
  each <- each[!duplicated(kind), , drop = FALSE]
  found <- cpp_survey_plan(
    plan, aims[, each[, 1], drop = FALSE], as.double(each[, 2]),
    task_plan("Planning", nrow(each), check_threads(NULL))
  )[kind, , drop = FALSE]
  if (anyNA(found)) converged_loglik(list(converged = FALSE))
  if (any(found[, 3] > 0)) {
    raise_warning("approximation", paste(
      "Few of the herds drawn for this plan have a positive, so its size may",
      "be out by over a tenth."
    ))
  }
  list(information = found[, 1], positives = found[, 2])
}

# The yields of two surveys for each of `to`. `other` is the length of the
# caller's other vector.
planned_change <- function(given, stated, to, other) {
  if (check_level(given$level, "level") < 0.5) {
    raise_warning("level", c(
      "{.arg level} is {given$level}, so the test is at {1 - given$level}.",
      i = "For a test at 0.05, give 0.95."
    ))
  }
  plan <- read_plan(given, stated)
  if (!all_within(to, 0, 1) || !(length(to) %in% c(1, other) || other == 1)) {
    refuse_argument("to", paste("one proportion, or", other), to)
  }
  per_herd <- read_herd_plan(given, max(other, length(to)))
  if (any(per_herd > 1 & plan$herd_sd > 0 & to == 0)) {
    raise_error("argument", "With herds, {.arg to} must be above 0.")
  }
  logits <- planned_logits(plan, c(given$from, to))
  planned_yields(plan, rbind(logits[1], logits[-1]), per_herd)
}

# The yields of one survey, and the information that each `precision` needs.
planned_precision <- function(given, stated, precision, affected, above) {
  if (!all_within(precision, 1e-12, 0.5)) {
    expected <- "proportions above 0 and up to 0.5, such as 0.02"
    refuse_argument("precision", expected, precision)
  }
  if (check_level(given$level, "level") < 0.5) {
    raise_warning("level", c(
      "{.arg level} is {given$level}, so most limits would miss the truth.",
      i = "For 95% limits, give 0.95."
    ))
  }
  plan <- read_plan(given, stated)
  per_herd <- read_herd_plan(given, length(precision))
  share <- affected %||% 1
  if (!is_number(share) || !all_within(share, given$from * (1 + 1e-9), 1)) {
    refuse_argument("affected", "above `from`, and up to 1", affected)
  }
  if (!is.null(c(affected, above)) && any(plan$herd_sd == 0, per_herd < 3)) {
    raise_error("argument", "{.arg affected} and {.arg above} need a
      {.arg herd_sd} above 0, and a {.arg per_herd} of at least 3.")
  }
  logit <- planned_logits(plan, given$from / c(1, share))[1]
  median <- birth_logits(plan, given$from / share, plan$herd_sd)
  aim <- given$from
  if (!is.null(above)) {
    above <- birth_logits(plan, check_level(above))
    aim <- share * stats::pnorm(median, above, plan$herd_sd)
  }
  # A specificity of exactly 1 has no logit in which to measure information.
  most <- if (plan$estimated) 1 - 1e-4 * given$from else 1
  plan$specificity <- pmin(plan$specificity, most)
  aims <- cbind(c(logit, share, median, above %||% NA))
  needed <- (normal_quantile(given$level) * aim * (1 - aim) / precision)^2
  c(planned_yields(plan, aims, per_herd), list(needed = needed))
}
