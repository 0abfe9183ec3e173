# Herds that may be free. All the data are synthetic.
herds <- read.csv(test_path("fixtures", "synthetic_free_herds.csv"))
fit_free <- function(formula = positive ~ (1 | herd), affected = ~1,
                     data = herds, ...) {
  fit_prevalence(formula, data, 30, ...,
    sensitivity = 0.9, specificity = 0.99, affected = affected
  )
}
shares <- function(...) percentages(prevalence(...)) / 100
fit <- fit_free()

# The likelihood in plain R, by a fine grid over the herd's effect.
plain_loglik <- function(affected, logit, sd) {
  z <- seq(-8, 8, 0.1)
  chance <- 0.01 + 0.89 * plogis(logit + sd * z)
  within <- outer(herds$positive, chance, dbinom, size = 30) %*% dnorm(z) / 10
  sum(log(
    affected * within + (1 - affected) * dbinom(herds$positive, 30, 0.01)
  ))
}

test_that("free herds match the reference fits", {
  perfect <- fit_prevalence(infected ~ (1 | herd), herds, tested,
    sensitivity = 1, specificity = 1, affected = ~1
  )
  expect_rounds_to(
    c(plogis(coef(perfect)[2]), coef(perfect)[1], sqrt(VarCorr(perfect)$herd)),
    c(0.41313, -0.88432, 0.50945), 5
  )
  expect_rounds_to(logLik(perfect), -145.377, 3)
  expect_rounds_to(logLik(fit), -178.234, 3)
  expect_rounds_to(shares(fit, of = "herds"), c(0.42933, 0.31892, 0.54767), 5)
  expect_equal(shares(fit), c(0.127007, 0.091845, 0.168751), tolerance = 1e-5)
  expect_match(prevalence(fit, of = "herds")$note, "normal shape")
  expect_equal(
    unname(plogis(confint(fit)[2, ])), shares(fit, of = "herds")[2:3],
    tolerance = 1e-5
  )
})

test_that("the share over a threshold has the limits of plain R", {
  found <- shares(fit, of = "herds", above = 0.2)
  over <- function(logit, sd) pnorm((logit - qlogis(0.2)) / sd)
  at <- c(coef(fit)[[1]], sqrt(VarCorr(fit)$herd))
  expect_equal(
    found[1], plogis(coef(fit)[[2]]) * over(at[1], at[2]), tolerance = 1e-4
  )
  for (limit in found[2:3]) {
    top <- optim(at, control = list(fnscale = -1, reltol = 1e-12), function(x) {
      plain_loglik(min(limit / over(x[1], x[2]), 1), x[1], x[2])
    })
    expect_equal(fit$loglik - top$value, qchisq(0.95, 1) / 2, tolerance = 1e-3)
  }
})

test_that("each herd has its chance of being affected", {
  chance <- ranef(fit)$herd$affected
  expect_equal(unname(predict(fit, type = "affected")), chance)
  # The score of the share affected is zero at the maximum.
  expect_equal(mean(chance), shares(fit, of = "herds")[1], tolerance = 1e-6)
  expect_false(is.unsorted(round(chance[order(herds$positive)], 9)))
  expect_equal(predict(fit, data.frame(x = 1))[[1]], shares(fit)[1])
  drawn <- as.matrix(simulate(fit, 200, seed = 1))
  expect_equal(mean(drawn) / 30, 0.01 + 0.89 * shares(fit)[1], tolerance = 0.03)
  expect_s3_class(ggplot2::ggplot_build(plot(fit))$data[[2]], "data.frame")
  expect_output(print(summary(fit)), "affected_")
})

test_that("the fit warns of free herds, and of nothing where all are normal", {
  normal <- with_warning(fit_free(affected = NULL), "free_herds", "affected")
  expect_lt(anova(normal, fit)[2, "Pr(>Chi)"], 0.001)
  expect_refusal(prevalence(normal, of = "herds"), "argument", "affected")
  set.seed(1)
  data <- data.frame(herd = 1:200)
  data$positive <- rbinom(200, 30, 0.01 + 0.89 * plogis(rnorm(200, -2, 1.5)))
  expect_silent(fit_free(affected = NULL, data = data))
})

test_that("regions add up, and give a national figure", {
  both <- fit_free(positive ~ stratum + (1 | herd), ~stratum)
  regions <- data.frame(stratum = c("large", "small"), animals = c(1, 3))
  for (of in c("animals", "herds")) {
    each <- prevalence(both, regions, of = of)
    whole <- prevalence(both, regions, of = of, weights = animals)
    expect_equal(whole$estimate, sum(each$estimate * c(0.25, 0.75)))
    expect_lt(whole$upper, sum(each$upper * c(0.25, 0.75)))
    expect_equal(
      shares(both, regions, of = of, weights = c(0, 7)),
      percentages(each[2, ]) / 100
    )
  }
  expect_identical(rownames(drop1(both))[-1], c("stratum", "affected_stratum"))
  skip_if_not_installed("numDeriv")
  expect_derivatives(function(at) core_at(both, at), c(-1, 0.2, -4, 0.7, 0, 1))
})

test_that("a weighted mean has the profile limits of plain R", {
  data <- data.frame(region = c("a", "b"), y = c(12, 60), animals = c(9, 1))
  plain <- fit_prevalence(y ~ region, data, 200,
    sensitivity = 1, specificity = 1
  )
  found <- shares(plain, data, weights = animals)
  expect_equal(found[1], 0.9 * 0.06 + 0.1 * 0.3)
  for (limit in found[2:3]) {
    top <- optimize(maximum = TRUE, interval = c(0.1, 0.5), function(b) {
      sum(dbinom(data$y, 200, c((limit - 0.1 * b) / 0.9, b), log = TRUE))
    })
    expect_equal(plain$loglik - top$objective, 1.920729, tolerance = 1e-4)
  }
  for (weights in list(c(1, -1), c(1, NA), c(0, 0))) {
    expect_refusal(prevalence(plain, data, weights = weights), "weights")
  }
})

test_that("if every herd is affected, or none, there is one limit", {
  set.seed(1)
  every <- data.frame(herd = 1:20, positive = 5 + rbinom(20, 20, runif(20)))
  expect_message(all <- fit_free(data = every), "100%")
  expect_equal(
    shares(all, of = "herds"), c(1, 0.05^(1 / 20), 1), tolerance = 1e-3
  )
  none <- fit_free(data = transform(every, positive = 0))
  expect_identical(shares(none, of = "herds")[1:2], c(0, 0))
  over <- shares(none, of = "herds", above = 0.2)
  expect_identical(over[1:2], c(0, 0))
  expect_equal(over[3], 1 - 0.05^(1 / 20), tolerance = 0.05)
  apart <- transform(every, region = gl(2, 10))
  apart$positive[1:10] <- 0
  for (formula in c(positive ~ (1 | herd), positive ~ region + (1 | herd))) {
    each <- expect_silent(suppressMessages(fit_free(formula, ~region, apart)))
    expect_identical(prevalence(each, of = "herds")$estimate, c(0, 1))
    expect_identical(prevalence(each)$lower[1], 0)
  }
})

test_that("a share of herds that has no meaning is refused", {
  expect_refusal(fit_free(positive ~ 1), "formula", "needs herds")
  twice <- rbind(cbind(herds, visit = 1), cbind(herds[3, ], visit = 2))
  expect_refusal(
    fit_free(affected = ~visit, data = twice), "formula", "visit.*within.*3"
  )
  expect_refusal(prevalence(fit, above = 0.1), "argument", "herds")
  expect_refusal(prevalence(fit, of = "herds", above = 10), "argument", "above")
})
