# Simulation from a fit: its own model, refitted to populations drawn from it.

read_fit_scenario <- function(fit, options) {
  fit <- as_regression(fit, "Simulation from a fit is")
  needed_estimate(fit, "draw")
  kinds <- intersect(names(intervals), fit_estimators(fit)[[1]]$intervals)
  interval <- check_choice(
    options$interval %||% kinds, kinds, "interval",
    several = TRUE
  )
  options$interval <- unlist(lapply(interval, function(each) {
    if (each == "bootstrap") options$resample else each
  }))
  fit$data <- NULL
  c(options, list(run = simulate_fit, fit = fit))
}

simulate_fit <- function(scenario) {
  settings <- lapply(scenario$interval, function(kind) {
    resampled <- kind %in% resample_kinds
    c(list(incomplete = "scale"), interval_settings(
      if (resampled) "bootstrap" else kind, scenario$level, scenario$inner,
      if (resampled) kind else "conditional", scenario$threads
    ))
  })
  fields <- c("truth", "observed", "hidden", "lower", "upper")
  found <- array(NA_real_, c(scenario$replicates, 5, length(settings)))
  for (i in cli::cli_progress_along(found[, 1, 1], "Simulating")) {
    found[i, , ] <- estimate_drawn(scenario$fit, settings, fields)
  }
  lapply(seq_along(settings), function(j) {
    trial <- stats::setNames(lapply(1:5, function(k) found[, k, j]), fields)
    method <- method_name(scenario$fit$spec)
    c(trial, list(method = method, interval = scenario$interval[j]))
  })
}

# Draws one population from the fit and refits it. Returns the `fields` of the
# estimate, in a column for each of the intervals in `settings`.
estimate_drawn <- function(fit, settings, fields) {
  tally <- tally_holdings(fit)
  view <- core_view(fit, incomplete = tally$added)
  drawn <- cpp_draw_population(view, new_seed())
  others <- list(weight = drawn$incomplete, count = 0)
  observed <- sum(drawn$weight) + drawn$incomplete
  if (sees_zeros(fit$spec)) {
    kept <- tally$observed - sum(fit$design$weight[fit$design$count > 0])
    others <- list(weight = c(drawn$incomplete, kept), count = 0:1)
    observed <- sum(drawn$weight[drawn$count > 0]) + kept
  }
  truth <- observed + drawn$hidden
  if (length(drawn$rows) == 0) {
    return(c(truth, observed, NA, NA, NA))
  }
  design <- subset_design(fit$design, drawn$rows)
  design[c("count", "weight")] <- drawn[c("count", "weight")]
  design$open <- drawn$open == 1
  # Only the numbers are wanted, so the refit is not given a description.
  refit <- fit_design(fit$spec, design, fit$max_iterations)
  refit$incomplete <- others
  vapply(settings, function(each) {
    estimate <- add_interval(estimate_fit(refit, list(size = 1L), each), each)
    estimate$truth <- truth
    vapply(fields, function(field) estimate[[field]] %||% NA_real_, 0)
  }, numeric(5))
}
