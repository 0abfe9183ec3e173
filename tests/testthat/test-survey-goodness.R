perfect_fit <- function(formula, data, ...) {
  fit_prevalence(formula, data, ..., sensitivity = 1, specificity = 1)
}

even_rows <- data.frame(y = c(11, 14, 9, 12, 17, 10, 8, 13), n = 60, x = 1:8)

test_that("large rows give glm()'s statistics and degrees of freedom", {
  result <- goodness_of_fit(perfect_fit(y ~ x, even_rows, n))
  peer <- glm(cbind(y, n - y) ~ x, binomial, even_rows)
  statistic <- c(sum(residuals(peer, "pearson")^2), deviance(peer))
  expect_s3_class(result, "hiddenherd_goodness")
  expect_equal(tolerance = 1e-6, result$tests, data.frame(
    test = c("chi_square", "g"), statistic = statistic, df = 6,
    p_value = pchisq(statistic, 6, lower.tail = FALSE)
  ))
  expect_equal(
    as.data.frame(result)$fitted, 60 * unname(fitted(peer)), tolerance = 1e-6
  )
  expect_output(print(result), "row 5, x 5.*on 6 df")
  expect_s3_class(ggplot2::ggplot_build(plot(result))$plot, "ggplot")
  expect_refusal(plot(result, "age"), "argument", "no ages")
})

test_that("weights are repeats, and the order of the rows does not matter", {
  table <- data.frame(
    y = c(0:3, 20, 26), n = rep(c(10, 200), c(4, 2)), w = c(40, 35, 20, 5, 2, 3)
  )
  weighted <- goodness_of_fit(perfect_fit(y ~ 1, table, n, weights = w))$tests
  expect_identical(weighted$test[3], "dispersion")
  expect_equal(weighted$df[1], 5)
  long <- table[withr::with_seed(1, sample(rep(1:6, table$w))), ]
  expect_equal(goodness_of_fit(perfect_fit(y ~ 1, long, n))$tests, weighted)
})

test_that("the dispersion has mean 0 and variance 1 over a row's outcomes", {
  at <- function(y, n, chance) {
    fit <- despite_misfit(perfect_fit(y ~ 1, data.frame(y = y), n))
    fit$maxima[[1]]$parameters[1] <- qlogis(chance)
    survey_classes(fit, 5)$statistics[, 3]
  }
  z <- vapply(0:7, function(y) at(y, 7, 0.2)[1], 0)
  expect_equal(colSums(dbinom(0:7, 7, 0.2) * cbind(z, z^2)), c(z = 0, 1))
  expect_gt(exp(at(rep(0, 5), 10, 1e-4)[2]), 0.5)
})

test_that("two streams at the same ages are named, and the seed is untouched", {
  rows <- data.frame(
    age = 2:4, y = c(30, 21, 9, 95, 160, 33), n = 10000
  )
  fit <- function(rows) {
    fit_prevalence(y ~ 1, rows, n, age,
      incubation = incubation_lognormal(1.2, 0.4), sensitivity = 0.9,
      specificity = 1, population = gb_flock_ages
    )
  }
  expect_no_warning(fit(rows[1:3, ]))
  withr::local_seed(1)
  before <- .Random.seed
  expect_warning(
    pooled <- fit(rows), "row 5.*streams.*curves",
    class = "hiddenherd_warning_misfit"
  )
  expect_identical(.Random.seed, before)
  expect_match(prevalence(pooled)$note, "rows do not fit")
  result <- goodness_of_fit(pooled)
  expect_lt(result$tests$p_value[1], 1e-10)
  expect_equal(plot(result)$data$place, rep(2:4, each = 2))
  expect_null(misfit_problem(pooled))
})

test_that("small herds that differ warn, until they have an effect", {
  herds <- data.frame(herd = 1:60, y = rep(c(0:2, 4, 7), c(38, 10, 6, 4, 2)))
  expect_warning(
    perfect_fit(y ~ 1, herds, 12), "row 59.*\\(1 \\| herd\\)",
    class = "hiddenherd_warning_misfit"
  )
  fit <- expect_no_warning(perfect_fit(y ~ (1 | herd), herds, 12))
  result <- goodness_of_fit(fit, replicates = 19, seed = 1)
  expect_identical(is.na(result$tests$p_value), c(TRUE, TRUE, FALSE))
  expect_identical(result, goodness_of_fit(fit, replicates = 19, seed = 1))
  expect_refusal(goodness_of_fit(fit, replicates = -1), "argument", "whole")
})

test_that("single animals are grouped by tenths of a covariate", {
  withr::local_seed(2)
  animals <- data.frame(x = seq(-2, 2, length.out = 1000))
  animals$y <- rbinom(1000, 1, plogis(animals$x^2 + animals$x / 2 - 2))
  fit <- with_warning(perfect_fit(y ~ x, animals), "misfit")
  result <- goodness_of_fit(fit, replicates = 0)
  expect_equal(result$frequencies$observed, colSums(matrix(animals$y, 100)))
  expect_identical(result$tests$test, c("chi_square", "g"))
  mixed <- with_warning(perfect_fit(y ~ x, animals[sample(1000), ]), "misfit")
  expect_equal(
    goodness_of_fit(mixed, replicates = 0)$frequencies, result$frequencies
  )
  curved <- goodness_of_fit(perfect_fit(y ~ poly(x, 2), animals), 5, 0)
  expect_equal(plot(curved)$data$place, 1:10)
})

test_that("a confirmatory test is compared among the positives retested", {
  rows <- data.frame(elisa = c(30, 0, 24, 27), blot = c(20, NA, NA, 19))
  rows$n <- c(300, 5, 300, 300)
  fit <- fit_prevalence(cbind(elisa, blot) ~ 1, rows, n,
    sensitivity = 0.9, specificity = 0.98, confirms = c(blot = "elisa")
  )
  found <- goodness_of_fit(fit, replicates = 9)$frequencies
  p <- prevalence(fit)$estimate
  confirmed <- (0.81 * p + 4e-4 * (1 - p)) / (0.9 * p + 0.02 * (1 - p))
  expect_equal(found$fitted[found$test == "blot"], c(30, 27) * confirmed)
})

test_that("the plot marks only rows that chance does not explain", {
  rows <- data.frame(y = c(1, 100, 100, 100, 140), n = c(2, rep(1000, 4)))
  fit <- suppressWarnings(perfect_fit(y ~ 1, rows, n))
  marks <- plot(goodness_of_fit(fit, replicates = 0))$data$series
  expect_identical(grep("outside", marks), 5L)
})

test_that("the abattoir survey's totals fit, but SAF's positives cluster", {
  fit <- expect_no_warning(fit_abattoir(specificity = c(tonsil_ihc = 1)))
  result <- goodness_of_fit(fit, replicates = 49, seed = 1)
  expect_gt(min(result$tests$p_value[1:2]), 0.05)
  expect_lt(result$tests$p_value[3], 0.05)
  # Every SAF positive is in a row whose tonsils were examined.
  saf <- with(abattoir_1998, {
    rowsum(cbind(saf, sampled - saf), is.na(tonsil_ihc))
  })
  expect_lt(fisher.test(saf)$p.value, 0.001)
})

test_that("simulated p-values are even, though two tests are correlated", {
  skip_on_cran()
  withr::local_seed(3)
  p_values <- replicate(60, {
    ill <- rbinom(6, 80, 0.3)
    test <- function() rbinom(6, ill, 0.97) + rbinom(6, 80 - ill, 0.01)
    fit <- suppressWarnings(fit_prevalence(
      cbind(a, b) ~ 1, data.frame(a = test(), b = test()), 80,
      sensitivity = 0.97, specificity = 0.99
    ))
    goodness_of_fit(fit, replicates = 9)$tests$p_value[1]
  })
  # The mean of 0.1, ..., 1 is 0.55, with a standard error of 0.037.
  expect_lt(abs(mean(p_values) - 0.55), 0.11)
})

test_that("a design's clusters may differ, and its fit is refused", {
  skip_if_not_installed("survey")
  herds <- data.frame(herd = 1:20, y = c(2, 25), n = 50, weight = 10)
  expect_warning(
    perfect_fit(y ~ 1, herds, n), class = "hiddenherd_warning_misfit"
  )
  plan <- survey::svydesign(~herd, weights = ~weight, data = herds)
  fit <- expect_no_warning(perfect_fit(y ~ 1, NULL, n, design = plan))
  expect_refusal(goodness_of_fit(fit), "argument", "design")
})

test_that("thousands of herds from the model itself show no misfit", {
  withr::local_seed(1)
  chance <- plogis(rnorm(60000, -5, 3))
  herds <- data.frame(herd = 1:60000, elisa = rbinom(60000, 3, 0.9 * chance))
  fit <- expect_silent(fit_prevalence(elisa ~ (1 | herd), herds, 3,
    sensitivity = 0.9, specificity = 1
  ))
  # Without an allowance, the expected total is too far out to pass.
  found <- sum(herds$elisa)
  expect_gt(abs(sum(fitted(fit)) - found), 5 * sqrt(found))
})

test_that("simulated p-values redraw the validation study", {
  skip_on_cran()
  # A small study says 75% and a large survey 90%. If the study were held,
  # every simulated survey would be at odds with it too, and look no better.
  animals <- data.frame(a = c(0, 1, 0, 1), b = c(0, 0, 1, 1))
  animals$n <- 100 * c(100, 0, 10, 90)
  fit <- suppressWarnings(fit_prevalence(cbind(a, b) ~ 1, animals,
    weights = n, sensitivity = c(a = 0.9, b = 1), specificity = 1,
    validation = data.frame(
      test = "a", status = "infected", tested = 100, positive = 75
    )
  ))
  found <- goodness_of_fit(fit, replicates = 999, seed = 1)
  expect_lt(found$tests$p_value[1], 0.01)
})
