# How precisely a planned survey would estimate its prevalence.

# As size_for_change(), for the frame of survey_size() that is `given`.
size_for_precision <- function(given) {
  precision <- given$precision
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
  plan <- read_plan(given)
  per_herd <- read_herd_plan(given, length(precision))
  plan <- read_free_plan(plan, given, per_herd)
  if (plan$estimated) {
    # A specificity of exactly 1 has no logit in which to measure information.
    plan$specificity <- pmin(plan$specificity, 1 - 1e-4 * given$from)
  }
  logit <- planned_logits(plan, given$from)
  expected <- expected_surveys(plan, logit)
  plan$core <- expected$core
  plan <- set_survey_design(plan, list(infection = matrix(1)))
  point <- planned_point(plan, logit)
  hessian <- cpp_survey_evaluate(survey_view(plan$core), point)$hessian
  singly <- logit_variance(plan, point, -hessian / expected$units)
  variance <- on_distinct(per_herd, vapply, FUN.VALUE = 0, function(size) {
    together <- size * max(plan$classes$pool, 1)
    if (!is.na(plan$above)) {
      return(herd_variance(plan, size))
    }
    if (together == 1 || plan$herd_sd == 0 || singly == Inf) {
      return(singly)
    }
    max(herd_variance(plan, size), singly)
  })
  scale <- normal_quantile(given$level) * plan$aim * (1 - plan$aim)
  list(
    units = variance * (scale / precision)^2, positives = expected$true,
    aim = list(precision = precision)
  )
}

# Adds the share of herds `affected`; the `median` affected herd's logit; the
# logit `above` which herds are counted, or NA; and the `aim`, a share.
read_free_plan <- function(plan, given, per_herd) {
  plan$affected <- given$affected %||% 1
  if (!is_number(plan$affected) ||
    !all_within(plan$affected, given$from * (1 + 1e-9), 1)) {
    refuse_argument("affected", "above `from`, and up to 1", given$affected)
  }
  if (!is.null(c(given$affected, given$above)) &&
    (plan$herd_sd == 0 || any(per_herd < 3))) {
    raise_error("argument", "{.arg affected} and {.arg above} need a
      {.arg herd_sd} above 0, and a {.arg per_herd} of at least 3.")
  }
  within <- given$from / plan$affected
  planned_logits(plan, within)
  plan$median <- birth_logits(plan, within, plan$herd_sd)
  if (is.null(given$above)) {
    return(c(plan, list(above = NA_real_, aim = given$from)))
  }
  above <- birth_logits(plan, check_level(given$above, "above"))
  over <- stats::pnorm(plan$median, above, plan$herd_sd)
  c(plan, list(above = above, aim = plan$affected * over))
}

# The variance of the logit of the plan's aim, given the `information` at a
# `point`. It is infinite if the survey cannot estimate that.
logit_variance <- function(plan, point, information, spread = FALSE) {
  blocks <- survey_blocks(plan)
  free <- c(
    blocks$infection, if (plan$estimated) blocks$errors,
    if (spread) c(blocks$spread, blocks$affected)
  )
  above <- if (spread) plan$above else NA_real_
  target <- share_target(plan, birth_target(plan), above, weights = 1)
  slopes <- cpp_survey_slopes(point, target)[free]
  information <- information[free, free, drop = FALSE]
  if (!isTRUE(all(diag(information) > 0))) {
    return(Inf)
  }
  axes <- eigen(stats::cov2cor(information), symmetric = TRUE)
  if (min(axes$values) < 1e-8) {
    return(Inf)
  }
  sum(crossprod(axes$vectors, slopes / sqrt(diag(information)))^2 / axes$values)
}

# That variance for each unit sampled in herds. The information is the variance
# of the herds' scores in one large survey, drawn from a fixed seed.
herd_variance <- function(plan, per_herd) {
  point <- planned_point(plan, plan$median, cpp_spread_parameter(plan$herd_sd))
  plan$core <- planned_herds(plan, per_herd, 4e4, 4e5)
  if (plan$affected < 1) {
    plan$core$affected <- matrix(1)
    place <- survey_blocks(plan)$affected
    point <- append(point, stats::qlogis(plan$affected), place - 1)
  }
  core <- survey_view(plan$core)
  core$positives <- cpp_survey_draw(core, point, c(1, 1))$positives
  if (length(unique(core$herd[rowSums(core$positives) > 0])) < 400) {
    raise_warning("approximation", paste(
      "Few of the herds drawn for this plan have a positive, so its size may",
      "be out by over a tenth."
    ))
  }
  scores <- cpp_survey_herds(core, point)$scores
  # One pool from each herd says nothing of the spread, which is taken as known.
  logit_variance(
    plan, point, crossprod(scores) / sum(core$sampled), spread = per_herd > 1
  )
}
