# A survey's estimates and their limits. An estimate here is a list, as for
# counts: its logits, as `observed`; their `lower` and `upper` limits; its
# `problems`; and the `fit` and `target` that it is of.

survey_profile_interval <- function(estimate, settings) {
  fit <- estimate$fit
  z <- if (knows_specificity(fit)) {
    few_positives_z(fit, estimate$target, estimate$observed, settings$level)
  }
  likelihood_limits(estimate, settings, z)
}

# This is the paper's interval, so it has no allowance for few positives.
plugin_interval <- function(estimate, settings) {
  estimate <- likelihood_limits(estimate, settings)
  # The limits would depend on which of the equal explanations was taken.
  undefined <- is.na(estimate$observed)
  estimate$lower[undefined] <- estimate$upper[undefined] <- NA
  estimate
}

likelihood_limits <- function(estimate, settings, each_z = NULL) {
  ends <- profile_logits(
    estimate$fit, estimate$target, settings, each_z = each_z
  )
  estimate[c("lower", "upper")] <- list(ends[, 1], ends[, 2])
  flag(estimate, "no_limit", rowSums(is.na(ends)) > 0)
}

survey_bootstrap_interval <- function(estimate, settings) {
  fit <- estimate$fit
  made <- !is.na(estimate$observed)
  check_draws(settings, length(made))
  warn_follow_up(fit, "the bootstrap's draws")
  plan <- task_plan(
    "Bootstrap", settings$replicates, settings$threads,
    resample = "parametric", seed = new_seed()
  )
  draws <- share_replicates(
    plan, cpp_survey_bootstrap,
    drawing_view(fit), fit$maxima[[1]]$parameters, estimate$target
  )
  # Order statistics, as infinite logits cannot be interpolated.
  tails <- level_tails(settings$level)
  ends <- apply(draws, 2, stats::quantile, tails, na.rm = TRUE, type = 1)
  ends[, !made] <- NA
  estimate[c("lower", "upper")] <- list(ends[1, ], ends[2, ])
  near <- is.infinite(estimate$observed) | is.infinite(estimate$lower)
  failed <- colSums(is.na(draws))
  flag(
    flag(estimate, "bootstrap_boundary", near), "failed_replicates",
    failed > 0 & made, count = failed, replicates = settings$replicates
  )
}

survey_intervals <- list(
  profile = new_interval(
    words = "profile likelihood", add = survey_profile_interval
  ),
  plugin = new_interval(words = "plug-in likelihood", add = plugin_interval),
  bootstrap = new_interval(
    words = "parametric bootstrap", add = survey_bootstrap_interval
  ),
  design = new_interval(words = "design-based", add = design_interval),
  normal = new_interval(words = "normal", add = NULL),
  none = new_interval(words = NULL, add = function(estimate, settings) estimate)
)

survey_settings <- function(interval, level, replicates = 2000, threads = 1,
                            fit = NULL) {
  check_choice(
    interval, setdiff(names(survey_intervals), c("design", "normal"))
  )
  shared <- interval_settings("profile", level, replicates, threads = threads)
  replace(shared, "interval", interval_record(fit, interval))
}

# The name of the record that gives this fit the interval that was asked for.
interval_record <- function(fit, interval) {
  if (interval %in% c("plugin", "bootstrap")) {
    refuse_design(
      fit, paste(survey_intervals[[interval]]$words, "interval"),
      "The default interval allows for the design."
    )
  }
  if (interval == "profile" && has_design(fit)) "design" else interval
}

# Adds `logits`, which has a row for each of the target's logits, holding its
# estimate and limits.
estimate_logits <- function(fit, target, settings) {
  logits <- target_logits(fit$maxima, target)
  estimate <- flag(
    list(observed = logits, fit = fit, target = target),
    if (fit$converged) "unidentified" else "convergence", is.na(logits)
  )
  estimate$lower <- estimate$upper <- NA * logits
  if (fit$converged) {
    record <- survey_intervals[[interval_record(fit, settings$interval)]]
    estimate <- record$add(estimate, settings)
  }
  estimate$logits <- unname(cbind(logits, estimate$lower, estimate$upper))
  estimate
}

# Moves any limit that has passed its estimate back to it. `values` has columns
# for the estimate and its two limits.
enclose <- function(values) {
  passed <- which(values[, 2] > values[, 1])
  values[passed, 2] <- values[passed, 1]
  passed <- which(values[, 3] < values[, 1])
  values[passed, 3] <- values[passed, 1]
  values
}

# Whether every specificity is given, or has a validation study.
knows_specificity <- function(fit) {
  !any(free_accuracies(fit) <= length(fit$tests))
}

# The z of each lower and upper limit. With under three positives the usual one
# leaves the upper limit short of the exact one-sided limit, so it becomes the z
# at which a Poisson count's likelihood reaches that limit; and likewise with
# few negatives. The count is that which would be as precise as the estimate.
few_positives_z <- function(fit, target, logits, level) {
  best <- fit$maxima[[1]]
  slopes <- cpp_survey_slopes(best$parameters, target)
  variance <- colSums(slopes * (survey_covariance(fit) %*% slopes))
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
  if (interval_record(fit, settings$interval) == "design") {
    return(design_limits(fit, target, settings, bounds)$ends)
  }
  likelihood_ends(fit, target, settings, bounds, each_z)
}

likelihood_ends <- function(fit, target, settings, bounds, each_z) {
  z <- normal_quantile(settings$level)
  view <- survey_view(fit)
  by_limit <- function(x) matrix(x, 2, target_size(target))
  found_limits(t(cpp_survey_limits(view, fit$maxima, target, list(
    each_z = by_limit(each_z %||% z), bounds = by_limit(bounds),
    plug_in = settings$interval == "plugin"
  ))))
}

# `values` and the result of `estimate(fit)` have columns for the estimate and
# its two limits, which are at `most` this. `refit` solves with other curves.
widen_for_curves <- function(fit, values, estimate, level, refit = NULL,
                             most = 1) {
  refit <- refit %||% function(...) solve_survey(set_curves(...))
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
        estimate(refit(fit, all[-1], all[[1]]))$logits
      })
      lowest <- pmin(moved[[1]][, 2], moved[[2]][, 2], values[, 2])
      down <- down + log(values[, 2] / lowest)^2
      highest <- pmax(moved[[1]][, 3], moved[[2]][, 3], values[, 3])
      up <- up + (highest - values[, 3])^2
    }
  }
  lower <- ifelse(values[, 2] == 0, 0, centre * exp(-sqrt(down)))
  cbind(values[, 1], lower, pmin(centre + sqrt(up), most))
}
