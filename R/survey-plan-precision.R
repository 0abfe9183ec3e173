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
    if (together == 1 || plan$herd_sd == 0 || singly == Inf) {
      return(singly)
    }
    max(herd_variance(plan, given$from, size), singly)
  })
  scale <- normal_quantile(given$level) * given$from * (1 - given$from)
  list(
    units = variance * (scale / precision)^2, positives = expected$true,
    aim = list(precision = precision)
  )
}

# The variance of the logit of the population's prevalence, given the
# `information` at a `point`. It is infinite if the survey cannot estimate that.
logit_variance <- function(plan, point, information, spread = FALSE) {
  blocks <- survey_blocks(plan)
  free <- c(
    blocks$infection, if (plan$estimated) blocks$errors,
    if (spread) blocks$spread
  )
  target <- share_target(plan, birth_target(plan), weights = 1)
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
herd_variance <- function(plan, prevalence, per_herd) {
  point <- planned_point(
    plan, birth_logits(plan, prevalence, plan$herd_sd),
    cpp_spread_parameter(plan$herd_sd)
  )
  plan$core <- planned_herds(plan, per_herd, 4e4, 4e5)
  core <- survey_view(plan$core)
  core$positives <- cpp_survey_draw(core, point, c(1, 1))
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
