sheep <- withr::with_seed(1, {
  onset <- rweibull(300, 3, 3.2)
  left <- runif(300, 1, 7)
  data.frame(age = pmin(onset, left), ill = onset < left, n = rep(1:2, 150))
})

test_that("incubation periods are survreg()'s", {
  skip_if_not_installed("survival")
  for (distribution in c("lognormal", "weibull")) {
    formula <- survival::Surv(age, ill) ~ 1
    peer <- survival::survreg(formula, sheep, n, dist = distribution)
    ours <- fit_incubation(formula, sheep, distribution, weights = n)
    errors <- unname(sqrt(diag(vcov(peer))))
    expected <- c(coef(peer)[[1]], peer$scale)
    errors[2] <- errors[2] * peer$scale
    if (distribution == "weibull") {
      errors <- c(errors[2] / peer$scale^2, errors[1] * exp(expected[1]))
      expected <- c(1 / peer$scale, exp(expected[1]))
    }
    expect_equal(unname(coef(ours)), expected, tolerance = 1e-7)
    expect_equal(unname(sqrt(diag(vcov(ours)))), errors, tolerance = 1e-6)
    expect_equal(ours$loglik, peer$loglik[1])
  }
})

test_that("the gamma fit is the top of its likelihood", {
  skip_if_not_installed("numDeriv")
  fit <- fit_incubation(age ~ 1, sheep, "gamma", censored = !ill)
  loglik <- function(x) {
    sum(ifelse(
      sheep$ill, dgamma(sheep$age, x[1], x[2], log = TRUE),
      pgamma(sheep$age, x[1], x[2], lower.tail = FALSE, log.p = TRUE)
    ))
  }
  expect_equal(as.numeric(logLik(fit)), loglik(coef(fit)))
  expect_lt(max(abs(numDeriv::grad(loglik, coef(fit)))), 1e-6)
  expect_equal(
    unname(vcov(fit)), solve(-numDeriv::hessian(loglik, coef(fit))),
    tolerance = 1e-6
  )
})

test_that("a detection curve is glm()'s, and can be used as a test", {
  biopsies <- data.frame(age = 1:6 / 4, found = c(0, 1, 3, 6, 7, 8))
  formula <- cbind(found, 8 - found) ~ age
  peer <- glm(formula, binomial, biopsies, epsilon = 1e-14)
  curve <- fit_detection(formula, biopsies)
  expect_equal(predict(curve, biopsies$age), unname(fitted(peer)))
  expect_equal(AIC(curve), AIC(peer))
  midpoint <- c(1, coef(curve)[["midpoint"]]) / coef(peer)[[2]]
  expect_equal(
    unname(diag(vcov(curve))),
    c(vcov(peer)[2, 2], midpoint %*% vcov(peer) %*% midpoint),
    tolerance = 1e-6
  )
  fit <- fit_prevalence(
    tonsil_ihc ~ 1, abattoir_1998, sampled, cbind(age_from, age_to),
    list(tonsil_ihc = curve), fit_incubation(age ~ 1, sheep, censored = !ill),
    specificity = 1
  )
  expect_gt(prevalence(fit, uncertainty = TRUE)$upper, prevalence(fit)$upper)
  expect_equal(nrow(ggplot2::layer_data(plot(fit), 3)), 6)
  expect_refusal(fit_detection(age > 0.8 ~ age, biopsies), "curve", "overlap")
})

test_that("curves have their stated values, and refuse nonsense", {
  exponential <- incubation_weibull(1, 2)
  expect_equal(predict(exponential, 3), exp(-1.5))
  expect_equal(predict(detect_window(0.5), 3, exponential), 1 - exp(-0.25))
  expect_equal(predict(detect_fraction(0.25), 3, exponential), 1 - exp(-0.5))
  expect_output(print(scrapie_incubation()), "Standard errors")
  expect_refusal(detect_constant(80), "argument", "proportion")
  expect_refusal(
    detect_window(1, list(years = c(2, 3))), "argument", "either side"
  )
  expect_refusal(
    incubation_gamma(1, 1, matrix(1:4, 2)), "argument", "covariance"
  )
  expect_refusal(fit_incubation(age ~ 1, list(age = c(2, 2))), "curve")
  expect_refusal(fit_incubation(age ~ 1, list(age = c(2, -1))), "age", "row 2")
  expect_refusal(fit_incubation(log(age + 1) ~ 1, sheep), "formula")
  expect_refusal(fit_detection(ill ~ log(age), sheep), "formula")
  expect_refusal(fit_detection(ill ~ 0 + age, sheep), "formula")
  expect_refusal(fit_incubation(age ~ ill, sheep), "formula")
})

test_that("a curve taken in pieces is the curve taken whole", {
  age <- seq(0, 1, length.out = 250003)
  expect_identical(sensitivity_at(function(age) age^2, age, NULL), age^2)
})

test_that("the core's incubation periods are R's own distributions", {
  age <- c(0, 10^seq(-3, 2, 0.25))
  for (values in list(c(0.3, 0.4), c(1, 1), c(3, 2.5), c(400, 90))) {
    theirs <- list(lognormal = plnorm, gamma = pgamma, weibull = pweibull)
    for (kind in names(theirs)) {
      curve <- get(paste0("incubation_", kind))(values[1], values[2])
      right <- theirs[[kind]](
        age, values[1], values[2], lower.tail = FALSE, log.p = TRUE
      )
      gap <- abs(log_survival(curve, age) - right) / pmax(-right, 1e-200)
      expect_lt(max(gap), 1e-9)
    }
  }
})
