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

# A curve as the core takes it. A user's own function is wrapped in its checks,
# and an `incubation` function then gives the log of its values.
core_curve <- function(curve, incubation = FALSE) {
  if (incubation && is_unknown(curve)) {
    raise_error("curve", "Only {.fn fit_cohorts} estimates an incubation period
      that is {.code NA}.")
  }
  if (!is.function(curve)) {
    return(curve)
  }
  function(age) {
    if (!incubation) {
      return(call_curve(curve, age, "The sensitivity function"))
    }
    values <- call_curve(curve, c(0, age), "The incubation function")
    if (any(diff(values[order(c(0, age))]) > 1e-9) || values[1] < 0.999) {
      raise_error("curve", c(
        "The incubation function must fall from 1 as age rises.",
        i = "It gives the chance of being still without signs at each age."
      ))
    }
    log(values[-1])
  }
}

log_survival <- function(incubation, age) {
  cpp_log_survival(core_curve(incubation, TRUE), as.double(age))
}

sensitivity_at <- function(curve, age, incubation) {
  class_sensitivity(list(from = age, to = age), list(curve), incubation)[, 1]
}

# The core's nodes for the means of curves over the `classes` of ages.
class_rules <- function(classes, tests, incubation) {
  rules <- cpp_class_rules(
    lapply(tests, core_curve), core_curve(incubation, TRUE),
    as.double(classes$from), as.double(classes$to), limits$classes
  )
  check_limit(
    rules$pieces, limits$classes, "The number of pieces of the curves"
  )
  rules
}

# The core's Units.
prevalence_rules <- function(classes, incubation) {
  rules <- class_rules(classes, list(), incubation)
  c(
    list(start = rules$start, survival = rules$values[, 1]), rules["weight"],
    classes[names(classes) == "pool"]
  )
}

# A row for each class and a column for each test.
class_sensitivity <- function(classes, tests, incubation) {
  rules <- class_rules(classes, tests, incubation)
  means <- rules$values
  if (length(rules$weight) > 0) {
    class <- rep(seq_along(classes$from), diff(rules$start))
    sums <- unname(rowsum(rules$weight * cbind(1, means), class))
    # Dividing by the weights' sum keeps a sensitivity of 1 exactly 1.
    means <- sums[, -1, drop = FALSE] / sums[, 1]
  }
  `colnames<-`(means, names(tests))
}
