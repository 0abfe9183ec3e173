# Pooled samples. All the data are synthetic.
fit_pools <- function(data, formula = positive ~ 1, accuracy = c(1, 1), ...) {
  fit_prevalence(formula, data, !!quote(pools), ...,
    tests = list(positive = detect_constant(accuracy[1])),
    specificity = accuracy[2], pool = !!quote(pool_size)
  )
}
pools_of <- function(pool_size, positive, pools, ...) {
  data.frame(pool_size, positive, pools, ...)
}
shares <- function(fit, ...) percentages(prevalence(fit, ...)) / 100

test_that("equal and unequal pools give binGroup's estimates and limits", {
  expect_equal(
    shares(fit_pools(pools_of(7, 3, 24))), c(0.0188951, 0.00473009, 0.048318),
    tolerance = 1e-5
  )
  mixed <- pools_of(c(5, 1), c(20, 2), c(40, 10))
  expect_rounds_to(shares(fit_pools(mixed)), c(0.133901, 0.087069, 0.193048), 6)
  expect_rounds_to(
    shares(fit_pools(mixed, accuracy = c(0.9, 0.98))),
    c(0.149746, 0.093614, 0.225192), 6
  )
})

test_that("pools in herds match lme4 and plain R", {
  data <- read.csv(test_path("fixtures", "synthetic_herd_pools.csv"))
  parameters <- function(fit) c(coef(fit), sqrt(VarCorr(fit)$herd))
  perfect <- fit_pools(data, positive ~ (1 | herd))
  expect_rounds_to(parameters(perfect), c(-3.0650, 0.8576), 4)
  expect_rounds_to(logLik(perfect), -112.0873, 4)
  imperfect <- fit_pools(data, positive ~ (1 | herd), c(0.9, 0.99))
  expect_rounds_to(parameters(imperfect), c(-2.9750, 0.9852), 4)
  expect_rounds_to(shares(imperfect)[1], 0.070164, 6)
  expect_output(print(imperfect), "pools")
  skip_if_not_installed("numDeriv")
  expect_derivatives(function(at) core_at(imperfect, at), c(-2, -3, 0.6))
})

test_that("predictions and draws tell animals from pools", {
  data <- pools_of(c(10, 2), c(300, 100), 1000, x = 0:1)
  fit <- fit_pools(data, positive ~ x)
  animals <- 1 - (1 - c(0.3, 0.1))^(1 / c(10, 2))
  expect_equal(unname(predict(fit)), animals)
  expect_equal(c(fitted(fit)), c(300, 100))
  other <- pools_of(4, 0, 50, x = 0)
  expect_equal(
    c(predict(fit, other, "positives")), 50 * (1 - (1 - animals[1])^4)
  )
  expect_equal(
    unname(rowMeans(as.matrix(simulate(fit, 200, seed = 1)))), c(300, 100),
    tolerance = 0.01
  )
  set.seed(1)
  expect_equal(
    shares(fit, interval = "bootstrap", replicates = 500), shares(fit),
    tolerance = 0.03
  )
})

test_that("if every pool is positive, only the lower limit is known", {
  for (size in c(1, 5, 100, 10000)) {
    found <- prevalence(fit_pools(pools_of(size, 20, 20)))
    expect_identical(c(found$estimate, found$upper), c(1, 1))
    expect_equal(
      found$lower, 1 - (1 - 0.05^(1 / 20))^(1 / size), tolerance = 1e-5
    )
    expect_match(found$note, "smaller pools")
  }
  apart <- pools_of(50, c(0, 4, 10), 10, area = c("a", "b", "c"))
  expect_equal(
    prevalence(fit_pools(apart, positive ~ area))$estimate,
    c(0, 1 - 0.6^(1 / 50), 1)
  )
})

test_that("a pool's size is a whole number, at least 1", {
  for (size in c(NA, 2.5, 0)) {
    expect_refusal(fit_pools(pools_of(c(5, size), 1, 9)), "pool", "row 2")
  }
})

test_that("a plan in pools is that of two proportions of pools", {
  positive <- 1 - (1 - c(0.02, 0.01))^10
  expect_message(
    size <- survey_size(0.02, 0.01,
      tests = list(pcr = detect_constant(1)), pool = 10
    ),
    class = "hiddenherd_message_pools"
  )
  expect_equal(
    size, power.prop.test(NULL, positive[1], positive[2], power = 0.8)$n,
    tolerance = 0.02
  )
})
