holdings <- synthetic_holdings()
fit <- fit_truncated(cases ~ log(size) + region, holdings, "negbin")

test_that("predictions follow from R's own distribution functions", {
  mu <- exp(drop(model.matrix(fit) %*% coef(fit)[1:4]))
  seen <- 1 - dnbinom(0, fit$theta, mu = mu)
  expect_equal(predict(fit), log(mu))
  expect_equal(predict(fit, type = "rate"), mu)
  expect_equal(predict(fit, type = "detection"), seen)
  expect_equal(fitted(fit), mu / seen)
  chances <- predict(fit, type = "probability", counts = 0:200)
  expect_equal(chances[, "3"], dnbinom(3, fit$theta, mu = mu) / seen)
  expect_equal(unname(rowSums(chances)), rep(1, nrow(holdings)))
  spread <- drop(chances %*% (0:200)^2) - fitted(fit)^2
  expect_equal(residuals(fit), (holdings$cases - fitted(fit)) / sqrt(spread))
  expect_equal(residuals(fit, "response"), holdings$cases - fitted(fit))
})

test_that("prediction intervals surround the estimate, within range", {
  link <- predict(fit, holdings[1:2, ], interval = "confidence", level = 0.9)
  expect_equal(link$upper, link$estimate + qnorm(0.95) * link$std_error)
  long <- predict(fit, holdings[1:2, ], "probability", TRUE, counts = 1:3)
  expect_equal(long$count, c(1:3, 1:3))
  expect_true(all(0 < long$lower & long$lower < long$estimate & long$upper < 1))
})

test_that("one new row gets the training transformation", {
  skip_if_not_installed("splines")
  for (formula in c(
    cases ~ poly(size, 2) * region, cases ~ splines::ns(size, 3),
    cases ~ scale(size) + offset(log(size)), cases ~ ordered(region)
  )) {
    each <- fit_truncated(formula, holdings)
    row <- transform(holdings[7, -1], region = as.character(region))
    expect_equal(predict(each, row, "response"), fitted(each)[7])
  }
})

test_that("bad new rows are refused, and missing ones are NA", {
  run <- function(...) predict(fit, data.frame(...))
  expect_refusal(run(size = 1, region = "south"), "newdata", "south")
  expect_refusal(run(region = "west"), "newdata", "size")
  expect_refusal(run(size = 0, region = "west"), "covariate", "row 1")
  expect_equal(is.na(run(size = c(NA, 5), region = "west")), c(TRUE, FALSE),
    ignore_attr = TRUE
  )
  centred <- fit_truncated(cases ~ I(size - mean(size)), holdings)
  expect_refusal(predict(centred, holdings[1, ]), "newdata", "other rows")
  expect_true(is.na(run(size = NA, region = "west")))
})

test_that("anova() and drop1() agree with glm()'s", {
  local <- fit_zelterman(cases ~ log(size) * region + I(size > 50), holdings)
  peer <- glm(
    cases == 2 ~ log(size) * region + I(size > 50), binomial, holdings,
    subset = cases <= 2
  )
  ours <- anova(local)
  theirs <- anova(peer, test = "Chisq")
  expect_equal(rownames(ours), rownames(theirs))
  expect_equal(ours[["Pr(>Chi)"]], theirs[["Pr(>Chi)"]], tolerance = 1e-6)
  columns <- c("Df", "AIC", "LRT", "Pr(>Chi)")
  expect_equal(
    as.matrix(drop1(local)[columns]),
    as.matrix(drop1(peer, test = "Chisq")[columns]),
    tolerance = 1e-6
  )
  expect_equal(confint(local), confint.default(peer), tolerance = 1e-4)
  expect_equal(rownames(drop1(fit, ~region)), c("<none>", "region"))
})

test_that("anova() compares only nested fits of the same data", {
  poisson <- update(fit, family = "poisson")
  statistic <- 2 * (fit$loglik - poisson$loglik)
  expect_equal(
    anova(poisson, fit)[2, "Pr(>Chi)"],
    pchisq(statistic, 1, lower.tail = FALSE) / 2
  )
  offset <- update(poisson, . ~ region + offset(log(size)))
  expect_equal(anova(poisson, offset)$Df[2], -1)
  expect_refusal(anova(poisson, update(fit, . ~ size)), "comparison", "special")
  expect_refusal(anova(poisson, update(poisson, subset = -1)), "comparison")
  expect_refusal(anova(poisson, fit_chao(cases ~ 1, holdings)), "comparison")
})

test_that("simulated counts have the fitted distribution", {
  skip_on_cran()
  one <- data.frame(cases = c(1, 2, 3, 9), n = c(4000, 3000, 2000, 1000))
  for (scale in c(1, 40)) {
    for (family in c("poisson", "geometric", "negbin")) {
      each <- fit_truncated(I(scale * cases) ~ 1, one, family, weights = n)
      drawn <- simulate(each, seed = 1)$sim_1
      chances <- predict(each, one[1, ], "probability", counts = 1:3000)
      distance <- max(abs(ecdf(drawn)(1:3000) - cumsum(chances)))
      expect_length(drawn, 10000)
      expect_lt(distance, 1.95 / sqrt(10000))
    }
  }
  expect_identical(simulate(fit, 2, seed = 3), simulate(fit, 2, seed = 3))
})

test_that("the extractors describe the fit", {
  expect_equal(nobs(fit), nrow(holdings))
  expect_equal(formula(fit), cases ~ log(size) + region, ignore_attr = TRUE)
  expect_equal(labels(terms(fit)), c("log(size)", "region"))
  expect_named(model.frame(fit), c("cases", "log(size)", "region"))
  expect_equal(names(coef(fit))[5], "dispersion_(Intercept)")
  expect_equal(fit$theta, exp(coef(fit)[[5]]))
})

test_that("summary() ends with the estimate and its assumption", {
  shown <- capture.output(summary(fit))
  expect_match(shown, format_size(popsize(fit)$estimate), all = FALSE)
  expect_match(paste(tail(shown, 2), collapse = " "), "Assumes negative")
  expect_output(print(fit), "Theta")
  expect_output(print(popsize(fit)[c("method", "lower")]), "negbin")
})

test_that("new data of another kind than was fitted are refused", {
  fit <- fit_truncated(y ~ x, data.frame(y = c(1, 2, 1, 3, 1, 2), x = 1:6))
  expect_refusal(
    predict(fit, data.frame(x = TRUE)), "newdata", "must be numeric"
  )
  expect_refusal(predict(fit, data.frame(x = numeric())), "newdata")
})
