test_that("JABES Table 6 is reproduced", {
  withr::local_seed(1)
  grid <- data.frame(population = 100, mu = c(0.5, 1, 2, 3, 4))
  grid$rates <- lapply(grid$mu, c, 0.5)
  found <- simulation_study(grid,
    method = c("zelterman", "zelterman_r", "chao", "turing", "ace"),
    replicates = 20000
  )
  means <- c(
    114.3, 111.5, 113.7, 109.1, 115.4, 101.2, 96.6, 100.1, 95.6, 100.7,
    93.4, 85.2, 89.2, 82.4, 87.2, 95.7, 83.1, 86.5, 77.5, 82.1,
    105.9, 84.8, 87.4, 75.2, 79.5
  )
  # The figures are rounded, and come from 100,000 populations of their own.
  expect_true(all(abs(found$mean - means) < 0.05 + 4 * found$mean_se))
  expect_equal(
    unique(found$observed), c(39.35, 51.28, 62.91, 67.18, 68.76),
    tolerance = 0.002
  )
})

test_that("coverage matches an independent simulation", {
  withr::local_seed(2)
  check <- function(expected, ...) {
    found <- simulation_study(...,
      method = c("zelterman", "chao", "poisson"), replicates = 2000,
      interval = c("wald", "lognormal")
    )$coverage[c(1, 2, 4, 5)]
    error <- sqrt(expected * (1 - expected) * (1 / 2000 + 1 / 4000))
    expect_true(all(abs(found - expected) <= 0.005 + 3.5 * error))
  }
  check(c(.92, .94, .94, .93), 100, 0.5)
  check(c(.95, .95, .95, .95), 300, 1)
  check(c(.72, .86, .65, .01), 300, c(0.5, 2))
  check(c(.93, .95, .50, .00), 300, c(0.5, 4))
  check(c(.48, .65, .36, .00), function() rgeom(300, 0.5))
  check(c(.33, .52, .08, .00), function() rnbinom(300, 0.5, mu = 1.5))
})

test_that("the summaries are those of the estimates, with failures counted", {
  samples <- list(c(0, 1, 1, 2), c(1, 2, 2, 0), c(1, 1, 0, 0), c(1, 2, 0, 0))
  drawn <- 0
  found <- simulation_study(function() {
    drawn <<- drawn + 1
    samples[[drawn]]
  }, method = "chao", replicates = 4)
  estimates <- c(5, 3.25, 2.5)
  expect_equal(found$failed, 1)
  expect_equal(found$mean, mean(estimates))
  expect_equal(found$variance, var(estimates))
  expect_equal(found$bias, mean(estimates) - 4)
  expect_equal(found$rmse, sqrt(mean((estimates - 4)^2)))
  expect_equal(found$mean_se, sd(estimates) / sqrt(3))
})

test_that("a fit gives the coverage of each kind of interval", {
  withr::local_seed(3)
  data <- synthetic_holdings(theta = 1e6)
  data$size[1:30] <- NA
  fit <- suppressMessages(fit_truncated(cases ~ log(size), data))
  found <- simulation_study(fit, replicates = 300, bootstrap_replicates = 79)
  expect_equal(
    found$interval, c("lognormal", "wald", "profile", resample_kinds)
  )
  expect_equal(found$population, rep(round(popsize(fit)$estimate), 6))
  expect_lt(max(abs(found$coverage - 0.95)), 3.5 * sqrt(0.95 * 0.05 / 300))
  expect_equal(
    sqrt(found$variance[1]), popsize(fit)$std_error, tolerance = 0.15
  )
})

test_that("bad scenarios are refused", {
  expect_refusal(simulation_study(100), "argument", "rates")
  expect_refusal(simulation_study(100, c(1, -1)), "argument", "rates")
  expect_refusal(simulation_study(100, 1:2, c(0.5, 0.6)), "argument", "shares")
  expect_refusal(simulation_study(100, 1, interval = "profile"), "argument")
  expect_refusal(simulation_study(function() 1.5), "count")
  expect_refusal(simulation_study(data.frame(rates = 1)), "argument")
  expect_refusal(simulation_study(100, 1, replicates = 1e7), "limit")
  expect_equal(simulation_study(5, 0, replicates = 3)$failed, c(3, 3))
})
