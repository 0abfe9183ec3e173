# A survey that is still to be run, as survey_power() and survey_size() see it.

# A plan is the part of a fit that needs no results, and the truth about its
# tests and herds. `given` is the frame of either function.
read_plan <- function(given) {
  aged <- !is_missing("ages", given) && !is.null(given$ages)
  ages <- read_age_model(given, aged)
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
  c(plan, list(
    specificity = specificity, herd_sd = given$herd_sd %||% 0,
    estimated = check_flag(given$estimate_specificity, "estimate_specificity")
  ))
}

planned_tests <- function(given) {
  if (is_missing("tests", given) == is.null(given$sensitivity)) {
    raise_error("argument", if (is.null(given$sensitivity)) {
      "{.arg sensitivity} or {.arg tests} is needed."
    } else {
      "Give either {.arg sensitivity} or {.arg tests}, not both."
    })
  }
  if (is.null(given$sensitivity)) {
    return(given$tests)
  }
  names <- names(given$sensitivity) %||% names(given$specificity) %||% "test"
  constant_tests(given$sensitivity, names)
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

# A `core` with a survey at each of the `logits`, in which every pattern of
# results is weighted by its chance; the `units` that each of its surveys has;
# and the chance of a `true` positive in each.
expected_surveys <- function(plan, logits) {
  specificity <- plan$specificity
  surveys <- length(logits)
  classes <- seq_along(plan$classes$share)
  patterns <- all_patterns(length(specificity))
  cells <- expand.grid(
    pattern = seq_len(nrow(patterns)), class = classes,
    survey = seq_len(surveys)
  )
  share <- rep(plan$classes$share, surveys)
  kinds <- rep(classes - 1L, surveys)
  infected <- unit_prevalence(
    rep(logits, each = length(classes)), plan$core$ages, kinds
  )
  chances <- function(infected) {
    t(share * cpp_pattern_chances(
      patterns, infected, kinds, plan$core$sensitivity, 1 - specificity
    ))
  }
  expected <- chances(infected)
  # The part of each cell that comes from infected animals.
  true <- chances(1 + 0 * infected) * rep(infected, each = nrow(patterns))
  true <- sum_by(c(true) * (cells$pattern > 1), cells$survey, surveys)
  # Enough animals for the solver's thresholds, which are set for real counts.
  units <- min(1000 / max(sum(true), 1e-300), 1e10)
  kept <- expected > 0
  list(units = units, true = true, core = c(plan$core, list(
    offset = numeric(surveys), share = rep(1 / surveys, surveys),
    specificity = if (plan$estimated) NA * specificity else specificity,
    group = cells$survey[kept] - 1L, age = cells$class[kept] - 1L,
    sampled = rep(1, sum(kept)), weight = units * expected[kept],
    positives = 1 * patterns[cells$pattern[kept], , drop = FALSE]
  )))
}

# The plan's core with rows for so many `herds` in each of its surveys, or fewer
# if a survey would have over `most` rows. The results are still to be drawn.
planned_herds <- function(plan, per_herd, herds, most) {
  classes <- length(plan$classes$share)
  tests <- length(plan$specificity)
  surveys <- length(plan$core$share)
  alone <- tests > 1 || classes > 1
  rows <- if (alone) per_herd else 1
  if (alone) herds <- max(min(herds, most %/% per_herd), 100)
  herd <- rep(seq_len(surveys * herds) - 1L, each = rows)
  # Each herd has the same mix of ages, as nearly as whole animals allow.
  age <- findInterval(
    (seq_along(herd) * 0.618034) %% 1, cumsum(plan$classes$share)
  )
  utils::modifyList(plan$core, list(
    herd = herd, group = herd %% surveys,
    sampled = rep(per_herd / rows, length(herd)),
    age = pmin(age, classes - 1L), weight = 1 + 0 * herd,
    positives = matrix(0, length(herd), tests)
  ))
}

# The core's parameters at these logits at birth, and any `spread` of herds.
planned_point <- function(plan, logits, spread = NULL) {
  errors <- stats::qlogis(pmax(1 - plan$specificity, 1e-40))
  c(solve(plan$core$design, logits), errors, spread)
}
