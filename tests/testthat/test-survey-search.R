# Synthetic surveys whose likelihoods have several maxima or long flat reaches.
# At age zero the prevalence is that at birth, so a perfect test's positives are
# binomial.
fit_newborns <- function(formula, data, specificity = NULL) {
  suppressMessages(fit_prevalence(formula, data,
    sampled = data$n, age = numeric(nrow(data)),
    tests = list(y = detect_constant(1)), specificity = specificity
  ))
}

test_that("positives at one end of a covariate are found to be infections", {
  data <- data.frame(x = 1:5, y = c(4, 1, 3, 3, 3), n = 300)
  # The first row has a rate of its own, and the rest are all errors.
  rates <- c(4 / 300, rep(10 / 1200, 4))
  expect_equal(
    fit_newborns(y ~ x, data)$loglik,
    sum(dbinom(data$y, 300, rates, log = TRUE))
  )
})

test_that("under separation, an untested gap can have any prevalence", {
  data <- data.frame(
    x = c(-1.5, -0.2, 0.2, 1.3), y = c(0, 0, 0, 1), n = c(3000, 1000, 1000, 1)
  )
  fit <- fit_newborns(y ~ x, data)
  # A step anywhere between the last two rows fits perfectly.
  between <- prevalence(fit, data.frame(x = c(0.5, 1)))
  expect_identical(c(between$lower, between$upper), c(0, 0, 1, 1))
})

test_that("groups of very different sizes, with no positives, have limits", {
  data <- data.frame(group = c("a", "b"), y = 0, n = c(600, 1e5))
  fit <- fit_newborns(y ~ group, data)
  found <- prevalence(fit)
  drop <- qchisq(0.95, 1) / 2
  # The flock's prevalence follows from that at birth.
  birth <- qlogis(-expm1(-drop / data$n))
  expect_equal(found$upper, c(population_prevalence(fit, cbind(birth))))
})
