constant_tests <- lapply(c(a = 0.7, b = 0.4, c = 0.9), detect_constant)

fit_rows <- function(data, ...) {
  suppressWarnings(suppressMessages(fit_prevalence(
    cbind(a, b, c) ~ 1, data, data$n, 0, constant_tests, ...
  )))
}

test_that("the likelihood is that of listing every outcome", {
  specificity <- c(0.9, 0.8, 0.95)
  patterns <- as.matrix(expand.grid(0:1, 0:1, 0:1))
  chance <- function(p) apply(patterns, 1, function(y) prod(dbinom(y, 1, p)))
  one <- 0.3 * chance(c(0.7, 0.4, 0.9)) + 0.7 * chance(1 - specificity)
  outcomes <- as.matrix(expand.grid(rep(list(1:8), 4)))
  chances <- apply(outcomes, 1, function(k) prod(one[k]))
  totals <- t(apply(outcomes, 1, function(k) colSums(patterns[k, ])))
  for (found in list(
    c(0, 0, 0), c(2, 0, 0), c(1, 3, 2), c(4, 4, 4), c(2, NA, 1)
  )) {
    fit <- fit_rows(data.frame(a = found[1], b = found[2], c = found[3], n = 4))
    matches <- colSums(t(totals) != found, na.rm = TRUE) == 0
    expect_equal(
      survey_at(fit, 0.3, specificity)$value, log(sum(chances[matches]))
    )
  }
})

test_that("large batches agree with the sums in full", {
  for (n in c(170, 400, 3000)) {
    found <- round(n * c(0.23, 0.14))
    fit <- fit_rows(data.frame(a = found[1], b = found[2], c = NA, n = n))
    test <- function(found, sensitivity, error) {
      vapply(0:n, function(i) {
        sum(dbinom(0:found, i, sensitivity) * dbinom(found:0, n - i, error))
      }, 0)
    }
    terms <- test(found[1], 0.7, 0.02) * test(found[2], 0.4, 0.03)
    expect_equal(
      survey_at(fit, 0.3, c(0.98, 0.97, 1))$value,
      log(sum(dbinom(0:n, n, 0.3) * terms)),
      tolerance = 1e-10
    )
  }
})

test_that("one test is a binomial, even for millions of animals", {
  huge <- transform(abattoir_1998, sampled = 1000 * sampled, saf = 1500 * saf)
  for (data in list(abattoir_1998, huge)) {
    fit <- despite_misfit(fit_abattoir("saf", data = data))
    infected <- unit_prevalence(rep(qlogis(0.2), 18), row_units(fit))
    chance <- infected * predict(
      fit, type = "sensitivity"
    ) + (1 - infected) * 0.003
    expect_equal(
      survey_at(fit, 0.2, 0.997)$value,
      sum(dbinom(data$saf, data$sampled, chance, log = TRUE))
    )
  }
})

test_that("the prevalence by age solves the differential equation", {
  slope <- function(age, p) {
    -dlnorm(age, 1.052, 0.365) / plnorm(age, 1.052, 0.365, FALSE) * p * (1 - p)
  }
  fit <- fit_prevalence(
    a ~ 1, list(a = 280), 1000, 0, constant_tests, specificity = 1
  )
  p <- 0.4
  for (age in seq(0, 5.99, 0.01)) {
    k1 <- slope(age, p[1])
    k2 <- slope(age + 0.005, p[1] + 0.005 * k1)
    k3 <- slope(age + 0.005, p[1] + 0.005 * k2)
    k4 <- slope(age + 0.01, p[1] + 0.01 * k3)
    p <- c(p[1] + 0.01 * (k1 + 2 * k2 + 2 * k3 + k4) / 6, p)
  }
  expect_equal(
    unname(predict(fit, age = 0:600 / 100)), rev(p), tolerance = 1e-8
  )
})

test_that("the derivatives are right", {
  skip_if_not_installed("numDeriv")
  data <- transform(
    abattoir_1998,
    year = group %% 2, histopathology = pmin(sampled, 2) * (age_from > 2)
  )
  data[1, c("sampled", "saf", "tonsil_ihc")] <- c(30000, 200, 2500)
  fit <- despite_misfit(suppressMessages(fit_prevalence(
    cbind(
      histopathology, saf, brain_ihc, tonsil_ihc
    ) ~ year + offset(group / 9),
    data, sampled, cbind(age_from, age_to)
  )))
  at <- function(point) core_at(fit, point)
  point <- c(-1.5, 0.3, -4, -5, -6, -3)
  expect_derivatives(at, point)
})

test_that("class means hold for steps and very short incubation", {
  classes <- list(from = c(0, 1), to = c(11, 1))
  step <- list(function(age) if (age > pi) 1 else 0)
  expect_equal(class_sensitivity(classes, step, NULL)[, 1], c(1 - pi / 11, 0))
  rules <- prevalence_rules(classes, incubation_gamma(0.5, 100))
  expect_equal(
    unit_prevalence(-20, list(ages = rules, age = 0L)) / plogis(-20),
    0.005 / 11,
    tolerance = 1e-6
  )
  # Lobatto's rule is exact to this power, so it needs only its seven nodes.
  rules <- class_rules(list(from = 0, to = 1), list(function(a) a^11), NULL)
  expect_length(rules$weight, 7)
  expect_equal(sum(rules$weight * rules$values), 1 / 12)
})

test_that("no start of a general optimiser beats the fit", {
  withr::local_seed(2)
  for (i in 1:25) {
    data <- data.frame(
      n = sample(c(3, 30, 300), 3, TRUE), age = runif(3, 0.2, 5)
    )
    for (test in abattoir_tests[c(2, 4)]) {
      data[[test]] <- rbinom(3, data$n, runif(1)^3 / 3)
    }
    fit <- suppressWarnings(suppressMessages(
      fit_prevalence(cbind(saf, tonsil_ihc) ~ 1, data, n, age)
    ))
    best <- replicate(5, optim(
      rnorm(3, -3, 3), function(x) core_at(fit, x)$value,
      control = list(fnscale = -1)
    )$value)
    expect_true(fit$converged)
    expect_gte(fit$loglik, max(best) - 1e-6)
  }
})
