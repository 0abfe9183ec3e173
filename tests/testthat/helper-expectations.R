# Agreement with a figure that was printed to so many decimal places.
expect_rounds_to <- function(actual, printed, digits) {
  expect_length(actual, length(printed))
  expect_lte(max(abs(unname(actual) - printed)), 0.5001 * 10^-digits)
}

expect_refusal <- function(code, class, pattern = NULL) {
  error <- expect_error(code, class = paste0("hiddenherd_error_", class))
  expect_s3_class(error, "hiddenherd_error")
  if (!is.null(pattern)) {
    expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern)
  }
}

# Expects exactly one warning of the class, and returns the code's value.
with_warning <- function(code, class, pattern = NULL) {
  seen <- list()
  value <- withCallingHandlers(code, warning = function(warning) {
    seen <<- c(seen, list(warning))
    invokeRestart("muffleWarning")
  })
  expect_length(seen, 1)
  expect_s3_class(seen[[1]], paste0("hiddenherd_warning_", class))
  expect_s3_class(seen[[1]], "hiddenherd_warning")
  if (!is.null(pattern)) {
    expect_match(gsub("\\s+", " ", conditionMessage(seen[[1]])), pattern)
  }
  value
}

figures <- function(result) {
  as.matrix(result[c("observed", "estimate", "std_error", "lower", "upper")])
}

expect_same_fit <- function(a, b, tolerance = 1e-8) {
  expect_equal(unname(coef(a)), unname(coef(b)), tolerance = tolerance)
  expect_equal(unname(vcov(a)), unname(vcov(b)), tolerance = tolerance)
  expect_equal(logLik(a), logLik(b), tolerance = tolerance)
  expect_equal(figures(popsize(a)), figures(popsize(b)), tolerance = tolerance)
}

# `at(point)` gives a `value` with its analytic `gradient` and `hessian`.
expect_derivatives <- function(at, point) {
  expect_equal(
    at(point)$gradient, numDeriv::grad(function(x) at(x)$value, point),
    tolerance = 1e-6
  )
  expect_equal(
    at(point)$hessian, numDeriv::jacobian(function(x) at(x)$gradient, point),
    tolerance = 1e-7
  )
}

# For surveys with ages that differ by year, where that is not what is tested.
without_cohort_warnings <- function(code) {
  suppressWarnings(
    code, paste0("hiddenherd_warning_", c("cohorts", "wide_class"))
  )
}
