size_of <- function(..., from = 0.1, precision = 0.02) {
  survey_size(from, precision = precision, ...)
}

test_that("the size for a precision is epiR's, and the formula's for pools", {
  expect_equal(size_of(sensitivity = 0.9, specificity = 0.98), 1195)
  expect_equal(size_of(sensitivity = 1, precision = c(0.02, 0.05)), c(865, 139))
  # The delta method on 1 - (1 - q)^(1 / 5).
  q <- 1 - 0.9^5
  pools <- ceiling(qnorm(0.975)^2 * q * (1 - q) / (0.02 * 5 * 0.9^4)^2)
  expect_message(
    expect_equal(size_of(sensitivity = 1, pool = 5), pools),
    paste(format(5 * pools, big.mark = ","), "animals")
  )
  expect_equal(
    size_of(sensitivity = 0.9, specificity = 0.98, estimate_specificity = TRUE),
    Inf
  )
})

test_that("a survey of herds of the planned size has about that precision", {
  skip_on_cran()
  plan <- size_of(sensitivity = 0.9, per_herd = 20, herd_sd = 1)
  expect_named(plan, c("precision", "per_herd", "herds", "sampled"))
  centre <- uniroot(function(m) {
    mean(plogis(m + qnorm(ppoints(2000)))) - 0.1
  }, c(-5, 0))$root
  withr::local_seed(1)
  widths <- replicate(30, {
    herd <- seq_len(plan$herds)
    y <- rbinom(herd, 20, 0.9 * plogis(rnorm(herd, centre)))
    found <- prevalence(fit_prevalence(y ~ (1 | herd), data.frame(y, herd), 20,
      sensitivity = 0.9, specificity = 1
    ))
    (found$upper - found$lower) / 2
  })
  expect_equal(mean(widths) / 0.02, 1, tolerance = 0.1)
})

test_that("a plan takes sensitivities in place of tests, and has one aim", {
  tests <- list(a = detect_constant(0.9), b = detect_constant(0.7))
  expect_equal(
    survey_power(900, 0.1, 0.06, sensitivity = c(a = 0.9, b = 0.7)),
    survey_power(900, 0.1, 0.06, tests = tests)
  )
  expect_refusal(size_of(tests = tests, sensitivity = 1), "argument", "either")
  expect_refusal(size_of(), "argument", "sensitivity")
  expect_refusal(size_of(tests = tests, to = 0.2), "argument", "either")
  expect_refusal(size_of(tests = tests, power = 0.9), "argument", "power")
  expect_refusal(size_of(tests = tests, precision = 2), "argument", "0.02")
})

test_that("free herds, and shares of herds, follow the formulas for herds", {
  skip_on_cran()
  # With so many animals, each herd's own prevalence is all but known.
  herds_for <- function(...) {
    size_of(
      sensitivity = 1, per_herd = 1000, herd_sd = 0.3, affected = 0.25, ...
    )$herds
  }
  needed <- function(variance) variance * (qnorm(0.975) / 0.02)^2
  expect_equal(herds_for(above = 0.01), needed(0.25 * 0.75), tolerance = 0.03)
  within <- function(m) plogis(m + 0.3 * qnorm(ppoints(2000)))
  centre <- uniroot(function(m) mean(within(m)) - 0.4, c(-5, 0))$root
  expect_equal(
    herds_for(), needed(0.25 * mean(within(centre)^2) - 0.01),
    tolerance = 0.03
  )
  expect_refusal(size_of(sensitivity = 1, affected = 0.5), "argument", "herd")
  expect_refusal(size_of(sensitivity = 1, affected = 0.05), "argument", "from")
  expect_refusal(
    survey_size(0.1, 0.2, sensitivity = 1, above = 0.1), "argument", "precision"
  )
})
