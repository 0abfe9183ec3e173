# The values of sensitivity curves and incubation periods at any age.

is_incubation <- function(curve) {
  curve$kind %in% c("lognormal", "gamma", "weibull")
}

check_curve <- function(x, name) {
  wanted <- name == "incubation"
  if (!is.function(x) &&
    !(inherits(x, "hiddenherd_curve") && is_incubation(x) == wanted)) {
    example <- if (wanted) "incubation_lognormal()" else "detect_window()"
    expected <- paste("a function of age, or a curve such as", example)
    refuse_argument(name, expected, x)
  }
  x
}

# A function that is not vectorised is called once for each age.
call_curve <- function(curve, age, what) {
  values <- tryCatch(curve(age), error = function(cause) NULL)
  if (length(values) != length(age)) {
    values <- with_cause(unlist(lapply(age, curve)), fold_case(what))
  }
  if (is.logical(values)) values <- as.double(values)
  if (length(values) != length(age) || !all_within(values, 0, 1)) {
    raise_error("curve", "{what} must give a probability at every age.")
  }
  as.double(values)
}

log_survival <- function(incubation, age) {
  if (is.null(incubation)) {
    return(0 * age)
  }
  if (is.function(incubation)) {
    values <- call_curve(incubation, c(0, age), "The incubation function")
    if (any(diff(values[order(c(0, age))]) > 1e-9) || values[1] < 0.999) {
      raise_error("curve", c(
        "The incubation function must fall from 1 as age rises.",
        i = "It gives the chance of being still without signs at each age."
      ))
    }
    return(log(values[-1]))
  }
  tail <- switch(incubation$kind,
    lognormal = stats::plnorm,
    gamma = stats::pgamma,
    weibull = stats::pweibull
  )
  values <- incubation$parameters
  tail(age, values[[1]], values[[2]], lower.tail = FALSE, log.p = TRUE)
}

sensitivity_at <- function(curve, age, incubation) {
  if (is.function(curve)) {
    return(call_curve(curve, age, "The sensitivity function"))
  }
  value <- curve$parameters[[1]]
  onset_by <- function(later) {
    drop <- log_survival(incubation, later) - log_survival(incubation, age)
    # Where no infected animal is left, the value is never used.
    -expm1(pmin(replace(drop, is.na(drop), -Inf), 0))
  }
  switch(curve$kind,
    window = onset_by(age + value),
    fraction = if (value == 1) 1 + 0 * age else onset_by(age / (1 - value)),
    logistic = stats::plogis(value * (age - curve$parameters[[2]])),
    constant = rep(value, length(age))
  )
}
