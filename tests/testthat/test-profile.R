holdings <- synthetic_holdings(population = 200)
cut_off <- qchisq(0.95, 1) / 2

highest <- function(f, start) {
  control <- list(fnscale = -1, reltol = 1e-14, maxit = 500)
  optim(start, f, method = "BFGS", control = control)$value
}

# Twice the fall in a profile from its peak to each limit.
expect_profile_limits <- function(profile, result) {
  ends <- c(result$lower, result$upper)
  top <- optimize(profile, ends, maximum = TRUE, tol = 1e-3)$objective
  expect_equal(
    top - vapply(ends, profile, 0), rep(cut_off, 2), tolerance = 1e-4
  )
}

test_that("without covariates, the limits are the full likelihood's", {
  y <- holdings$cases
  n <- length(y)
  for (family in count_families) {
    fit <- fit_truncated(cases ~ 1, holdings, family)
    profile <- function(size) {
      highest(function(beta) {
        theta <- switch(family, poisson = Inf, geometric = 1, exp(beta[2]))
        log_p <- function(k) dnbinom(k, theta, mu = exp(beta[1]), log = TRUE)
        lgamma(size + 1) - lgamma(size - n + 1) + (size - n) * log_p(0) +
          sum(log_p(y))
      }, coef(fit))
    }
    result <- popsize(fit, interval = "profile")
    expect_profile_limits(profile, result)
    expect_equal(
      figures(popsize(y, method = family, interval = "profile")),
      figures(result)
    )
  }
})

test_that("with covariates, the limits are the empirical likelihood's", {
  for (lacking in c(0, 25)) {
    data <- holdings
    data$size[seq_len(lacking)] <- NA
    fit <- suppressMessages(fit_truncated(cases ~ log(size), data))
    y <- fit$design$count
    n <- nrow(data)
    at_alpha <- function(alpha, zero, size) {
      gap <- zero - alpha
      ends <- -1 / range(gap) * (1 - 1e-9)
      xi <- uniroot(function(xi) sum(gap / (1 + xi * gap)), ends, tol = 1e-13)
      (size - n) * log(alpha) + lacking * log(1 - alpha) -
        sum(log(1 + xi$root * gap))
    }
    profile <- function(size) {
      ways <- lgamma(size + 1) - lgamma(size - n + 1)
      ways + optim(coef(fit), function(beta) {
        rate <- exp(drop(model.matrix(fit) %*% beta))
        zero <- exp(-rate)
        sum(dpois(y, rate, log = TRUE)) + optimize(
          at_alpha, range(zero), zero, size,
          maximum = TRUE, tol = 1e-8
        )$objective
      }, control = list(fnscale = -1, reltol = 1e-11))$value
    }
    expect_profile_limits(profile, popsize(fit, interval = "profile"))
  }
})

test_that("the full likelihood has the right derivatives", {
  skip_if_not_installed("numDeriv")
  fit <- fit_truncated(cases ~ log(size) + region, holdings, "negbin")
  at <- function(point) cpp_evaluate(core_view(fit, incomplete = 12), point, 90)
  point <- fit$solution$parameters + 0.1
  expect_derivatives(at, point)
})

test_that("limits may be n or infinite", {
  skewed <- data.frame(cases = rep(1:6, c(22, 8, 4, 2, 1, 1)))
  fit <- fit_truncated(cases ~ 1, skewed, "negbin")
  result <- popsize(fit, interval = "profile")
  expect_equal(c(result$upper, result$completeness_lower), c(Inf, 0))
  expect_match(result$note, "no upper limit")
  many <- popsize(c(5, 6, 9, 7), method = "poisson", interval = "profile")
  expect_equal(many$lower, 4)
  expect_gt(many$upper, many$estimate)
})

test_that("theta comes back from infinity along the profile", {
  even <- data.frame(cases = rep(1:4, c(40, 25, 10, 2)))
  poisson <- fit_truncated(cases ~ 1, even)
  negbin <- suppressWarnings(update(poisson, family = "negbin"))
  expect_equal(negbin$theta, Inf)
  expect_gt(
    popsize(negbin, interval = "profile")$upper,
    popsize(poisson, interval = "profile")$upper + 1
  )
})

test_that("elsewhere, the error names the intervals available", {
  available <- "lognormal.*wald.*bootstrap"
  expect_refusal(popsize(1:3, interval = "profile"), "interval", available)
  expect_refusal(
    popsize(fit_chao(cases ~ 1, holdings), interval = "profile"), "interval"
  )
  expect_refusal(
    popsize(fit_truncated(cases ~ 1, holdings), ~region, "profile"),
    "interval", available
  )
})

test_that("profile limits of coefficients lower the likelihood rightly", {
  for (model in every_model) {
    fit <- model(cases ~ log(size), holdings)
    found <- confint(fit, "log(size)", method = "profile")
    drops <- vapply(found, function(slope) {
      holdings$fixed <- slope * log(holdings$size)
      fit$loglik - model(cases ~ offset(fixed), holdings)$loglik
    }, 0)
    expect_equal(drops, rep(cut_off, 2), tolerance = 1e-6)
  }
  one <- fit_zelterman(cases ~ 1, list(cases = rep(1:2, c(9, 3))))
  chance <- plogis(confint(one, interval = "profile"))
  expect_equal(
    dbinom(3, 12, 0.25, log = TRUE) - dbinom(3, 12, c(chance), log = TRUE),
    rep(cut_off, 2),
    tolerance = 1e-6
  )
  near <- fit_truncated(cases ~ 1, synthetic_holdings(4, 120, 8), "negbin")
  expect_equal(confint(near, 2, method = "profile")[2], Inf)
})
