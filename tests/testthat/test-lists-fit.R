# Log-linear models for overlapping lists.

# Synthetic counts of every history of four lists.
four_lists <- function(seed = 1) {
  withr::local_seed(seed)
  data <- data.frame(history_matrix(letters[1:4]))
  data$units <- 1 + stats::rpois(15, 150 * 0.35^rowSums(data))
  data
}

test_that("real tables match Rcapture's figures", {
  tables <- reference_data("overlapping_lists.csv")
  each <- lapply(split(tables, tables$data), as_lists)
  check <- function(data, dependence, estimate, limits) {
    fit <- fit_lists(cbind(on) ~ 1, data, units, dependence)
    expect_rounds_to(popsize(fit)$estimate, estimate, 2)
    expect_rounds_to(n_limits(popsize(fit))[-1], limits, 1)
    fit
  }
  hiv <- check(each$hiv, NULL, 11124.58, c(9531.7, 13114.1))
  expect_rounds_to(deviance(hiv), 13.026, 3)
  expect_rounds_to(popsize(hiv)$std_error, 904.75, 2)
  check(each$hiv, ~ V1:V2, 12318.47, c(10266.0, 14992.3))
  check(each$diabetes, NULL, 2250.60, c(2215.2, 2288.1))
  check(each$diabetes, ~ V1:V3 + V2:V4 + V3:V4, 2472.25, c(2374.5, 2584.4))
})

test_that("the methods match glm()", {
  for (dependence in c(~1, ~ a:b, ~ a * c + b:d, ~ .^2, ~ a * b * c)) {
    data <- four_lists(nchar(deparse(dependence)))
    fit <- fit_lists(cbind(a, b, c, d) ~ 1, data, units, dependence)
    terms <- c(letters[1:4], labels(terms(dependence, data = data[1:4])))
    peer <- glm(reformulate(terms, "units"), poisson, data, epsilon = 1e-13)
    expect_equal(coef(fit), coef(peer))
    expect_equal(vcov(fit), vcov(peer), tolerance = 1e-6)
    for (method in c(AIC, deviance, df.residual, fitted, residuals, predict)) {
      expect_equal(unname(method(fit)), unname(method(peer)))
    }
    expect_equal(
      unname(residuals(fit, "pearson")), unname(residuals(peer, "pearson"))
    )
    new <- data.frame(a = 0:1, b = 0, c = 0:1, d = 0)
    expect_equal(
      predict(fit, new, "response", TRUE),
      predict(peer, new, "response", TRUE)[1:2], tolerance = 1e-6
    )
    expect_equal(popsize(fit)$hidden, exp(coef(peer)[[1]]))
    expect_equal(
      confint(fit, method = "wald"), confint.default(peer), tolerance = 1e-6
    )
    # At a profile limit the deviance has risen by the chi-square quantile.
    x <- model.matrix(peer)
    for (limit in confint(fit, "b")) {
      held <- glm.fit(x[, -3], data$units, offset = limit * x[, 3],
        family = poisson()
      )
      expect_equal(held$deviance - deviance(peer), qchisq(0.95, 1),
        tolerance = 1e-5
      )
    }
    expect_equal(anova(fit)$LRT[-1], anova(peer)$Deviance[-(1:5)])
  }
})

test_that("fits are updated, compared, tidied and saved", {
  data <- four_lists()
  apart <- fit_lists(cbind(a, b, c, d) ~ 1, data, units)
  one <- update(apart, dependence = ~ b:a)
  two <- update(one, dependence = ~ . + c:d)
  expect_named(coef(two)[6:7], c("a:b", "c:d"))
  expect_equal(coef(update(two, . ~ . - c:d)), coef(one))
  expect_equal(coef(update(two, dependence = NULL)), coef(apart))
  expect_length(coef(update(two, dependence = ~ .^2)), 11)
  turned <- update(two, cbind(d, c, b, a) ~ .)
  expect_equal(anova(one, turned)$LRT[2], deviance(one) - deviance(two))
  table <- compare_models(list(apart, one, turned))
  expect_equal(table$model[1:2], c("independent", "a:b"))
  expect_equal(table$aic, c(AIC(apart), AIC(one), AIC(two)))
  expect_equal(popsize(table)$estimate, sum(table$weight * table$estimate))
  for (shown in list(one, summary(one), popsize(one), table, popsize(table))) {
    text <- gsub("\\s+", " ", capture_output(print(shown)))
    expect_match(text, "rest on the model.*bounded range")
  }
  expect_equal(tidy(one, TRUE)$conf.low, unname(confint(one)[, 1]))
  expect_equal(sum(plot(one)$data$holdings), sum(data$units))
  expect_equal(glance(one)$nobs, sum(data$units))
  expect_equal(popsize(one, census = nobs(one) + 1)$upper, nobs(one) + 1)
  expect_refusal(anova(one, update(one, dependence = ~ c:d)), "comparison")
  other <- update(one, data = four_lists(2))
  expect_refusal(anova(apart, other), "comparison", "same lists")
  expect_true(anyNA(with_warning(compare_models(one, other), "comparison")$aic))
  data$units[1] <- 3
  with_warning(update(one), "changed")
  one$format <- 99L
  expect_refusal(coef(one), "format", "Update")
})

test_that("a dependence that cannot be identified is refused by its cause", {
  data <- data.frame(history_matrix(c("a", "b", "c c")), check.names = FALSE)
  fit <- function(dependence, empty = 0) {
    data$units <- replace(c(30, 20, 8, 25, 6, 5, 2), empty, 0)
    fit_lists(cbind(a, b, `c c`) ~ 1, data, units, dependence)
  }
  expect_refusal(fit(~ a:b:`c c`), "dependence", "all of its lists")
  expect_refusal(fit(~ a:z), "dependence", "z.* not among")
  expect_refusal(fit(~ a:log(b)), "dependence", "log")
  expect_refusal(fit("a:b"), "argument", "formula")
  expect_refusal(fit(~ a:b + a:`c c`, 6), "dependence", "b & c c.*infinite")
  expect_refusal(fit(~ .^2, c(3, 7)), "dependence", "Any number")
  # With no holding on both a and b, their term is infinite and N is not.
  edge <- with_warning(fit(~ a:b, c(3, 7)), "separation", "a:b")
  expect_equal(popsize(edge)$hidden, 25 * 50 / 11, tolerance = 1e-6)
  apart <- with_warning(fit(NULL, c(3, 5:7)), "separation", "identifiers")
  total <- with_warning(popsize(apart), "undefined", "identifiers")
  expect_identical(n_limits(total)[-2], c(NA, Inf))
  expect_gt(total$lower, 75)
})

test_that("which histories are empty decides a boundary, at any scale", {
  data <- data.frame(history_matrix(letters[1:3]))
  # Under this dependence the number missed is n010 * n001 / n011.
  missed <- function(n010, n001, n011) {
    data$units <- c(3, n010, 2, n001, 1, n011, 4)
    fit <- fit_lists(cbind(a, b, c) ~ 1, data, units, ~ a:b + a:c)
    popsize(fit)$hidden
  }
  for (size in c(1, 1e3, 1e8)) {
    expect_equal(missed(size, 6, 3), 2 * size, tolerance = 1e-6)
    expect_identical(suppressWarnings(missed(size, 0, 3)), 0)
    expect_refusal(missed(size, 6, 0), "dependence", "infinite")
    expect_refusal(missed(size, 0, 0), "dependence", "Any number")
  }
})
