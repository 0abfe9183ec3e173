# How well two planned surveys would show a change in prevalence.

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
  plan <- read_plan(given)
  recycles <- length(given$to) %in% c(1, other) || other == 1
  if (!all_within(given$to, 0, 1) || !recycles) {
    refuse_argument("to", paste("one proportion, or", other), given$to)
  }
  per_herd <- read_herd_plan(given, max(other, length(given$to)))
  found <- mapply(to = given$to, size = per_herd, function(to, size) {
    expected_test(plan, c(given$from, to), size)
  })
  list(noncentrality = found[1, ], positives = found[2, ])
}

# Fits both models to the results that are expected.
expected_test <- function(plan, prevalences, per_herd) {
  logits <- planned_logits(plan, prevalences)
  expected <- expected_surveys(plan, logits)
  plan$core <- expected$core
  apart <- set_survey_design(plan, list(infection = diag(2)))
  alike <- set_survey_design(plan, list(infection = matrix(1, 2)))
  loglik <- function(plan) converged_loglik(solve_survey(plan))
  statistic <- 2 * (loglik(apart) - loglik(alike))
  if (per_herd > 1 && plan$herd_sd > 0 && isTRUE(statistic > 1e-6)) {
    statistic <- statistic * herd_efficiency(apart, logits, per_herd)
  }
  c(
    if (isTRUE(statistic < 1e-6)) 0 else statistic / expected$units,
    expected$true[which.max(prevalences)]
  )
}

# The Wald statistic in herds, over that of the same animals taken singly. The
# information is that of one large survey of each kind, drawn from a fixed seed.
herd_efficiency <- function(plan, logits, per_herd) {
  if (!all(is.finite(logits))) {
    raise_error("argument", "With herds, {.arg to} must be above 0.")
  }
  drawn <- planned_herds(plan, per_herd, 4000, 2e5)
  wald <- function(core, links, others, draw) {
    point <- planned_point(plan, links, others)
    core <- survey_view(core)
    if (draw) core$positives <- cpp_survey_draw(core, point, c(1, 1))$positives
    free <- c(TRUE, TRUE, logical(length(plan$specificity)), others > 0)
    information <- -cpp_survey_evaluate(core, point)$hessian[free, free]
    contrast <- c(core$design[2, ] - core$design[1, ], numeric(sum(free) - 2))
    diff(links)^2 / sum(contrast * solve(information, contrast)) /
      sum(core$weight * core$sampled)
  }
  means <- population_prevalence(plan, logits)
  medians <- birth_logits(plan, means, plan$herd_sd)
  spread <- cpp_spread_parameter(plan$herd_sd)
  singly <- wald(plan$core, logits, NULL, FALSE)
  min(wald(drawn, medians, spread, TRUE) / singly, 1)
}
