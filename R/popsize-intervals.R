resample_kinds <- c("conditional", "population", "parametric")

interval_settings <- function(interval, level, replicates = 2000,
                              resample = "conditional", threads = 1) {
  list(
    interval = check_choice(interval, names(intervals)),
    level = check_level(level),
    replicates = check_whole(replicates, 2, limits$replicates),
    resample = check_choice(resample, resample_kinds),
    threads = check_threads(threads)
  )
}

# The settings that both ways into popsize() share, given the records of the
# methods and the arguments that were `stated`. `strata` are those of one fit.
method_settings <- function(estimators, stated, interval, heterogeneity,
                            min_count, strata = 1) {
  taken <- unlist(lapply(estimators, `[[`, "arguments"))
  for (name in c("heterogeneity", "min_count")) {
    if (!name %in% taken && name %in% stated) {
      raise_error(
        "argument", "{.arg {name}} is for {.code method = \"bounded\"}."
      )
    }
  }
  asked <- if ("interval" %in% stated) interval
  c(
    list(intervals = choose_intervals(asked, estimators, strata)),
    if (length(taken) > 0) range_settings(heterogeneity, min_count)
  )
}

# Each method's interval: the one `asked` for, or else its default.
choose_intervals <- function(asked, estimators, strata = 1) {
  vapply(names(estimators), function(method) {
    has <- estimators[[method]]$intervals
    if (strata > 1) has <- has[vapply(intervals[has], `[[`, NA, "strata")]
    if (!is.null(asked) && !asked %in% has) {
      raise_error("interval", c(
        if (asked %in% estimators[[method]]$intervals) {
          "The {asked} interval is for a fit's total N, not for its strata."
        } else {
          "{.val {method}} has no {intervals[[asked]]$words} interval."
        },
        i = "The intervals available are {.val {has}}."
      ))
    }
    asked %||% has[1]
  }, "")
}

add_interval <- function(estimate, settings) {
  if (all(is.na(estimate$hidden)) && is.null(estimate$ends)) {
    return(estimate)
  }
  estimate <- intervals[[settings$interval]]$add(estimate, settings)
  # Percentiles, and the profile of a tiny table, can miss the estimate itself.
  total <- estimate$observed + estimate$hidden
  estimate$lower <- pmin.int(estimate$lower, replace(total, is.na(total), Inf))
  estimate$upper <- pmin.int(
    pmax.int(estimate$upper, replace(total, is.na(total), -Inf)),
    estimate$most %||% Inf
  )
  estimate
}

# Treats the hidden number as log-normal.
lognormal_interval <- function(estimate, settings) {
  hidden <- estimate$hidden
  spread <- sqrt(log1p(estimate$variance / hidden / hidden))
  factor <- exp(normal_quantile(settings$level) * spread)
  factor[hidden == 0] <- 1
  estimate$lower <- estimate$observed + hidden / factor
  estimate$upper <- estimate$observed + hidden * factor
  estimate
}

# The papers give Chao's estimator a variance of its own here, and Zelterman's
# completeness the limits of its rate.
wald_interval <- function(estimate, settings) {
  z <- normal_quantile(settings$level)
  total <- estimate$observed + estimate$hidden
  estimate$variance <- estimate$wald_variance %||% estimate$variance
  rate <- log1p(estimate$observed / estimate$hidden)
  margin <- z * (estimate$log_rate_error %||% NA)
  c(estimate, list(
    lower = total - z * sqrt(estimate$variance),
    upper = total + z * sqrt(estimate$variance),
    completeness_lower = -expm1(-rate * pmax(1 - margin, 0)),
    completeness_upper = -expm1(-rate * (1 + margin))
  ))
}

profile_interval <- function(estimate, settings) {
  found <- estimate$observed + estimate$profile(
    estimate$hidden, sqrt(estimate$variance), normal_quantile(settings$level)
  )
  estimate[c("lower", "upper")] <- replace(found, is.na(found), NA)
  estimate <- flag(estimate, "no_upper_limit", found[2] == Inf)
  flag(estimate, "no_limit", anyNA(found))
}
