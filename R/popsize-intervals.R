interval_settings <- function(interval, level) {
  list(
    interval = check_choice(interval, c("lognormal", "wald")),
    level = check_level(level)
  )
}

# Adds `lower` and `upper` to an estimate, from its variance.
analytic_interval <- function(estimate, settings) {
  wald <- settings$interval == "wald"
  c(estimate, cpp_limits(
    estimate$observed, estimate$hidden, estimate$variance,
    normal_quantile(settings$level), wald
  ))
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
