survey_intervals <- c(
  profile = "profile likelihood", plugin = "plug-in likelihood",
  bootstrap = "parametric bootstrap", none = ""
)

survey_settings <- function(interval, level, replicates = 2000, threads = 1) {
  list(
    interval = check_choice(interval, names(survey_intervals)),
    level = check_level(level), threads = check_threads(threads),
    replicates = check_whole(replicates, 2, limits$replicates)
  )
}

# `logits` has a row for each of the target's, holding its estimate and limits.
estimate_logits <- function(fit, target, settings) {
  estimate <- target_logits(fit$maxima, target)
  made <- !is.na(estimate)
  code <- if (fit$converged) "unidentified" else "convergence"
  out <- flag(list(observed = estimate), code, !made)
  ends <- matrix(NA_real_, length(estimate), 2)
  if (fit$converged && settings$interval == "bootstrap") {
    found <- bootstrap_logits(fit, target, settings)
    ends[made, ] <- found$ends[made, ]
    near <- is.infinite(estimate) | is.infinite(ends[, 1])
    out <- flag(out, "bootstrap_boundary", near)
    out <- flag(out, "failed_replicates", found$failed > 0 & made,
      count = found$failed, replicates = settings$replicates
    )
  } else if (fit$converged && settings$interval != "none") {
    # The plug-in interval is the paper's, and is left as the paper had it.
    widen <- settings$interval == "profile" && knows_specificity(fit$core)
    z <- if (widen) few_positives_z(fit, target, estimate, settings$level)
    ends <- profile_logits(fit, target, settings, each_z = z)
    out <- flag(out, "no_limit", rowSums(is.na(ends)) > 0)
    # The plug-in interval would depend on which equal explanation was taken.
    if (settings$interval == "plugin") ends[!made, ] <- NA
  }
  list(logits = unname(cbind(estimate, ends)), note = problem_notes(out))
}

# Whether every specificity is given, or has a validation study.
knows_specificity <- function(core) {
  !any(free_accuracies(core) <= length(core$specificity))
}

# The z of each lower and upper limit. With under three positives the usual one
# leaves the upper limit short of the exact one-sided limit, so it becomes the z
# at which a Poisson count's likelihood reaches that limit; and likewise with
# few negatives. The count is that which would be as precise as the estimate.
few_positives_z <- function(fit, target, logits, level) {
  best <- fit$maxima[[1]]
  slopes <- cpp_survey_slopes(best$parameters, target)
  variance <- colSums(slopes * (best$covariance %*% slopes))
  count <- 1 / (variance * stats::plogis(abs(logits))^2)
  count <- ifelse(is.infinite(logits), 1e-12, pmin(count, 100))
  exact <- stats::qgamma(level, count + 1)
  z <- sqrt(2 * (exact - count - count * log(exact / count)))
  pmax(rbind(z * (logits > 0), z * (logits < 0)), normal_quantile(level),
    na.rm = TRUE
  )
}

# Beyond logits of 30 either way, a chance is taken to be 0 or 1.
profile_logits <- function(fit, target, settings, bounds = c(-30, 30),
                           each_z = NULL) {
  z <- normal_quantile(settings$level)
  by_limit <- function(x) matrix(x, 2, length(target$offsets))
  found_limits(t(cpp_survey_limits(fit$core, fit$maxima, target, list(
    z = z, each_z = by_limit(each_z %||% z), bounds = by_limit(bounds),
    plug_in = settings$interval == "plugin"
  ))))
}

# The core with each row repeated as its weight says, ready for new draws.
unweighted_core <- function(fit) {
  core <- fit$core
  check_limit(
    sum(core$weight) * length(fit$tests), limits$cells,
    "The number of results to draw"
  )
  rows <- rep.int(seq_along(core$weight), core$weight)
  c(survey_rows(core, rows), list(rows = rows))
}

bootstrap_logits <- function(fit, target, settings) {
  check_draws(settings, length(target$offsets))
  warn_follow_up(fit, "the bootstrap's draws")
  plan <- task_plan(
    "Bootstrap", settings$replicates, settings$threads,
    resample = "parametric", seed = new_seed()
  )
  draws <- share_replicates(
    plan, cpp_survey_bootstrap,
    unweighted_core(fit), fit$maxima[[1]]$parameters, target
  )
  # Order statistics, as infinite logits cannot be interpolated.
  tails <- level_tails(settings$level)
  list(
    ends = t(apply(draws, 2, stats::quantile, tails, na.rm = TRUE, type = 1)),
    failed = colSums(is.na(draws))
  )
}

# `values` and the result of `estimate(fit)` have columns for the estimate and
# its two limits.
widen_for_curves <- function(fit, values, estimate, level) {
  curves <- c(list(fit$incubation), fit$tests)
  axes <- lapply(curves, moved_curves, normal_quantile(level))
  if (sum(lengths(axes)) == 0) {
    raise_error("argument", c(
      "None of this fit's curves states its uncertainty.",
      i = "Give them {.arg uncertainty}, or fit them to data."
    ))
  }
  centre <- ifelse(is.na(values[, 1]), values[, 3], values[, 1])
  down <- log(centre / values[, 2])^2
  up <- (values[, 3] - centre)^2
  for (k in seq_along(curves)) {
    for (pair in axes[[k]]) {
      moved <- lapply(pair, function(curve) {
        all <- replace(curves, k, list(curve))
        estimate(solve_survey(set_curves(fit, all[-1], all[[1]])))$logits
      })
      lowest <- pmin(moved[[1]][, 2], moved[[2]][, 2], values[, 2])
      down <- down + log(values[, 2] / lowest)^2
      highest <- pmax(moved[[1]][, 3], moved[[2]][, 3], values[, 3])
      up <- up + (highest - values[, 3])^2
    }
  }
  lower <- ifelse(values[, 2] == 0, 0, centre * exp(-sqrt(down)))
  cbind(values[, 1], lower, pmin(centre + sqrt(up), 1))
}
