interval_names <- c(
  lognormal = "log-normal", wald = "Wald", profile = "profile likelihood",
  bootstrap = "bootstrap"
)

resample_kinds <- c("conditional", "population", "parametric")

interval_settings <- function(interval, level, replicates = 2000,
                              resample = "conditional", threads = 1) {
  list(
    interval = check_choice(interval, names(interval_names)),
    level = check_level(level),
    replicates = check_whole(replicates, 2, limits$replicates),
    resample = check_choice(resample, resample_kinds),
    threads = check_threads(threads)
  )
}

# Adds `lower` and `upper` to an estimate. `engine` has two functions that know
# the estimator: `profile(hidden, error, z)` and `bootstrap(plan)`.
add_interval <- function(estimate, settings, engine) {
  if (all(is.na(estimate$hidden))) {
    return(estimate)
  }
  switch(settings$interval,
    profile = profile_interval(estimate, settings, engine$profile),
    bootstrap = bootstrap_interval(estimate, settings, engine$bootstrap),
    analytic_interval(estimate, settings)
  )
}

analytic_interval <- function(estimate, settings) {
  wald <- settings$interval == "wald"
  c(estimate, cpp_limits(
    estimate$observed, estimate$hidden, estimate$variance,
    normal_quantile(settings$level), wald
  ))
}

profile_interval <- function(estimate, settings, profile) {
  found <- estimate$observed + profile(
    estimate$hidden, sqrt(estimate$variance), normal_quantile(settings$level)
  )
  estimate$note <- add_note(
    estimate$note, identical(found[2], Inf),
    "The likelihood sets no upper limit on N."
  )
  estimate$doubtful <- anyNA(found)
  estimate$note <- add_note(
    estimate$note, anyNA(found), "A profile limit could not be found."
  )
  found[is.na(found)] <- NA
  c(estimate, list(lower = found[1], upper = found[2]))
}

check_profile <- function(settings, methods, strata = 1) {
  if (settings$interval != "profile") {
    return(invisible())
  }
  without <- intersect(
    methods, setdiff(c(frequency_methods, smoothing_methods), "poisson")
  )
  if (length(without) > 0 || strata > 1) {
    raise_error("interval", c(
      if (strata > 1) {
        "The profile interval is for a fit's total N, not for its strata."
      } else {
        "{.val {without}} {?has/have} no likelihood for N to profile."
      },
      i = paste(
        "The intervals available are",
        "{.val {setdiff(names(interval_names), 'profile')}}."
      )
    ))
  }
}

completeness_limits <- function(estimate, settings) {
  observed <- estimate$observed
  lower <- observed / estimate$upper
  upper <- observed / pmax(estimate$lower, observed)
  # The papers give Zelterman's completeness the Wald limits of its rate.
  own <- which(settings$interval == "wald" & !is.na(estimate$log_rate_error))
  rate <- log1p(observed[own] / estimate$hidden[own])
  margin <- normal_quantile(settings$level) * estimate$log_rate_error[own]
  lower[own] <- -expm1(-rate * pmax(1 - margin, 0))
  upper[own] <- -expm1(-rate * (1 + margin))
  list(completeness_lower = lower, completeness_upper = upper)
}
