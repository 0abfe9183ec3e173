# Synthetic herds, of which a few animals each are tested.
herds <- with_seed(1, local({
  x <- round(rnorm(900), 1)
  m <- sample(c(1:6, 12, 200), 900, TRUE)
  data.frame(cases = rbinom(900, m, plogis(-1.2 + 0.5 * x)), x, m)
}))
seen <- herds[herds$cases > 0, ]
binomial_fit <- function(..., model = fit_truncated) {
  model(..., family = "binomial")
}
fit <- fit_truncated(cases ~ x, seen, "binomial", tested = m)

test_that("the expected table of a quarter infected gives that back", {
  table <- data.frame(cases = 1:5, n = c(1978, 1318, 439, 73, 5))
  fit <- binomial_fit(cases ~ 1, table, weights = n, tested = 5)
  expect_rounds_to(plogis(coef(fit)), 0.249899, 6)
  expect_rounds_to(fit$loglik, -3969.2598, 4)
  expect_rounds_to(popsize(fit)$estimate, 5000.43, 2)
  expect_equal(
    figures(popsize(cases ~ 1, table, "binomial", weights = n, tested = 5)),
    figures(popsize(fit))
  )
  expect_equal(goodness_of_fit(fit)$tests$df, c(2, 2))
  expect_equal(
    predict(fit, table[1, ], "rate")[[1]], 5 * plogis(coef(fit)[[1]])
  )
})

test_that("the fit is VGAM's posbinomial", {
  skip_if_not_installed("VGAM")
  # It warns that its own N needs equal numbers tested.
  peer <- suppressWarnings(VGAM::vglm(
    cbind(cases, m - cases) ~ x, VGAM::posbinomial, seen[seen$m > 1, ],
    epsilon = 1e-13
  ))
  expect_equal(coef(fit), VGAM::coef(peer), tolerance = 1e-7)
  expect_equal(vcov(fit), VGAM::vcov(peer), tolerance = 1e-5)
  expect_equal(fit$loglik, VGAM::logLik(peer))
})

test_that("predictions are those of dbinom()", {
  p <- plogis(unname(predict(fit)))
  found <- 1 - (1 - p)^seen$m
  mean <- seen$m * p / found
  expect_equal(unname(fitted(fit)), mean)
  expect_equal(popsize(fit)$estimate, sum(1 / found))
  variance <- mean * (1 - p + seen$m * p) - mean^2
  expect_equal(
    unname(residuals(fit))[seen$m > 1],
    ((seen$cases - mean) / sqrt(abs(variance)))[seen$m > 1]
  )
  new <- data.frame(x = 0, m = 3)
  p <- plogis(coef(fit)[[1]])
  expect_equal(
    c(predict(fit, new, "probability", counts = 1:5)),
    dbinom(1:5, 3, p) / (1 - (1 - p)^3)
  )
  drawn <- as.matrix(simulate(fit, 50, seed = 1))
  expect_true(all(drawn >= 1 & drawn <= seen$m))
  expect_equal(mean(drawn), mean(mean), tolerance = 0.005)
})

test_that("it has every method and interval, which agree", {
  usual <- popsize(fit)
  expect_lt(abs(usual$estimate - 900), 2 * usual$std_error)
  for (resample in c("profile", resample_kinds)) {
    other <- with_seed(1, if (resample == "profile") {
      popsize(fit, interval = "profile")
    } else {
      popsize(fit, interval = "bootstrap", resample = resample)
    })
    expect_equal(figures(other), figures(usual), tolerance = 0.02)
  }
  expect_equal(confint(fit, method = "profile"), confint(fit), tolerance = 0.01)
  expect_equal(anova(update(fit, . ~ 1), fit)$LRT[2], drop1(fit)$LRT[2])
  expect_equal(
    popsize_influence(fit)$change[1],
    popsize(update(fit, subset = -1))$estimate - usual$estimate,
    tolerance = 1e-6
  )
  expect_equal(sum(hatvalues(fit)), 2)
  expect_equal(sum(popsize(fit, ~m)$estimate), usual$estimate)
  expect_output(print(summary(fit)), "binomial model.*Log odds of a case")
  expect_s3_class(ggplot2::ggplotGrob(plot(fit, "residuals")), "gtable")
  study <- with_seed(1, simulation_study(fit, NULL, NULL, NULL, 400, "wald"))
  expect_gt(study$coverage, 0.92)
})

test_that("open classes, excess ones and zeros have the right likelihood", {
  chances <- function(fit, data, y = data$cases, tail = dbinom) {
    tail(y, data$m, plogis(unname(predict(fit))))
  }
  beyond <- function(y, ...) pbinom(y - 1, ..., lower.tail = FALSE)
  label <- ifelse(seen$cases > 3, "4+", seen$cases)
  open <- binomial_fit(label ~ x, seen, tested = m)
  expect_equal(open$loglik, sum(log(ifelse(
    seen$cases > 3, chances(open, seen, 4, beyond), chances(open, seen)
  ) / chances(open, seen, 1, beyond))))
  twos <- binomial_fit(cases ~ x, seen, tested = m, min_count = 2)
  expect_equal(twos$loglik, sum(log(
    chances(twos, seen) / chances(twos, seen, 2, beyond)
  )[seen$cases > 1]))
  all <- rbind(herds, transform(herds, cases = 0))
  zeros <- binomial_fit(cases ~ x, all, tested = m, model = fit_zero_inflated)
  expect_equal(zeros$loglik, sum(log(
    zeros$omega * (all$cases == 0) + (1 - zeros$omega) * chances(zeros, all)
  )))
  skip_if_not_installed("numDeriv")
  for (each in list(open, twos, zeros)) {
    expect_derivatives(
      function(x) cpp_evaluate(core_view(each), x),
      each$solution$parameters + 0.1
    )
  }
})

test_that("the number tested is read like any column, and checked", {
  outside <- function(animals) binomial_fit(cases ~ x, seen, tested = animals)
  expect_same_fit(outside(seen$m), fit)
  gaps <- replace(seen, "m", list(replace(seen$m, 1:3, NA)))
  expect_message(partial <- update(fit, data = gaps), "3 holdings lacking `m`")
  expect_equal(popsize(partial)$observed, nrow(seen))
  large <- data.frame(cases = c(3, 900000), m = 1e6, g = c("a", "b"))
  expect_equal(
    fitted(binomial_fit(cases ~ g, large, tested = m)), c(`1` = 3, `2` = 9e5)
  )
  expect_refusal(update(fit, tested = 3), "tested", "number of cases.*rows")
  expect_refusal(update(fit, tested = m + 0.5), "tested", "whole")
  expect_refusal(update(fit, tested = NULL), "argument", "tested")
  expect_refusal(update(fit, family = "poisson"), "argument", "binomial")
  expect_refusal(predict(fit, data.frame(x = 0, m = 0)), "tested")
  expect_refusal(predict(fit, data.frame(x = 0)), "newdata", "`m`")
  expect_refusal(popsize(fit, method = "smoothed"), "argument")
})
