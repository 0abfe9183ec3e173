holdings <- synthetic_holdings()
model <- cases ~ log(size) + region

test_that("Zelterman's regression is glm()'s on the ones and twos", {
  fit <- fit_zelterman(cases ~ region + offset(log(size)), holdings)
  peer <- glm(cases == 2 ~ region + offset(log(size)), binomial, holdings,
    subset = cases <= 2, control = list(epsilon = 1e-14)
  )
  expect_equal(coef(fit), coef(peer))
  expect_equal(vcov(fit), vcov(peer), tolerance = 1e-6)
  expect_equal(BIC(fit), BIC(peer))
  expect_equal(
    residuals(fit, "deviance")[holdings$cases <= 2], residuals(peer),
    tolerance = 1e-7
  )
})

test_that("the truncated Poisson is VGAM's", {
  skip_if_not_installed("VGAM")
  formula <- cases ~ log(size) * region
  peer <- VGAM::vglm(formula, VGAM::pospoisson, holdings, epsilon = 1e-12)
  fit <- fit_truncated(formula, holdings)
  expect_equal(coef(fit), VGAM::coef(peer), tolerance = 1e-7)
  expect_equal(vcov(fit), VGAM::vcov(peer), tolerance = 1e-5)
  expect_equal(unname(fitted(fit)), as.vector(peer@fitted.values))
})

test_that("without covariates the regressions are the simple estimators", {
  for (name in c("zelterman", "chao", "poisson")) {
    simple <- popsize(cases ~ 1, holdings, name, interval = "lognormal")
    fitted <- popsize(every_model[[name]](cases ~ 1, holdings))
    expect_equal(figures(fitted), figures(simple))
  }
  expect_equal(
    popsize(fit_zelterman(cases ~ 1, holdings), interval = "wald"),
    popsize(cases ~ 1, holdings, "zelterman", interval = "wald"),
    ignore_attr = TRUE
  )
})

for (name in names(every_model)) {
  fit_with <- every_model[[name]]
  fit <- fit_with(model, holdings)

  test_that(paste(name, "is the same for weights, and in any row order"), {
    grouped <- aggregate(list(n = rep(1, nrow(holdings))), holdings, sum)
    expect_same_fit(fit_with(model, grouped, weights = n), fit)
    expect_same_fit(fit_with(model, holdings[order(holdings$cases), ]), fit)
  })

  test_that(paste(name, "does not depend on the covariates' scale"), {
    plain <- fit_with(cases ~ poly(size, 2), holdings)
    large <- transform(holdings, size = 1000 * size + 1e6)
    raw <- fit_with(cases ~ size + I(size^2), large)
    expect_equal(logLik(raw), logLik(plain))
    expect_equal(
      figures(popsize(raw)), figures(popsize(plain)), tolerance = 1e-7
    )
  })

  test_that(paste(name, "has strata that add up"), {
    strata <- popsize(fit, by = ~ region + (size > 100))
    expect_equal(sum(strata$estimate), popsize(fit)$estimate)
    expect_true(all(strata$lower >= strata$observed))
  })
}

test_that("a saturated factor gives the separate analyses", {
  for (name in c("poisson", "geometric", "zelterman", "chao")) {
    expect_equal(
      figures(popsize(every_model[[name]](cases ~ region, holdings), ~region)),
      figures(popsize(cases ~ 1, holdings, name, by = ~region))
    )
  }
})

test_that("by on a formula with covariates fits each stratum apart", {
  result <- popsize(cases ~ log(size), holdings, "negbin", by = ~region)
  west <- fit_truncated(cases ~ log(size), holdings, "negbin",
    subset = region == "west"
  )
  expect_equal(figures(result)[3, ], figures(popsize(west))[1, ])
  expect_refusal(popsize(model, holdings, "ace"), "method", "covariates")
  expect_equal(
    popsize(formula = model, data = holdings, method = "all")$method,
    c("zelterman", "chao", "poisson")
  )
})

test_that("collinear columns get NA, as in glm()", {
  holdings$twice <- 2 * log(holdings$size)
  fit <- fit_truncated(cases ~ log(size) + twice + region, holdings)
  expect_equal(names(which(is.na(coef(fit)))), "twice")
  expect_equal(logLik(fit), logLik(fit_truncated(model, holdings)))
  with_warning(predict(fit, holdings[1, ]), "collinear")
})

test_that("extreme counts, weights and rates are right", {
  big <- data.frame(cases = c(999000, 1e6, 998500))
  fit <- fit_truncated(cases ~ 1, big)
  expect_equal(exp(coef(fit)[[1]]), mean(big$cases), tolerance = 1e-12)
  expect_equal(fit$loglik, sum(dpois(big$cases, mean(big$cases), log = TRUE)))
  expect_equal(popsize(fit)$estimate, 3)

  rare <- data.frame(cases = c(rep(1, 20), 2), n = c(rep(1e9, 20), 1))
  for (name in c("poisson", "zelterman")) {
    fit <- expect_silent(every_model[[name]](cases ~ 1, rare, weights = n))
    expect_equal(predict(fit, type = "rate")[[1]] * 1e10, 1, tolerance = 1e-5)
    total <- with_warning(popsize(fit), "implausible")
    expect_equal(total$estimate, 2e20, tolerance = 1e-5)
  }

  mixed <- data.frame(
    cases = c(1e6, 999990, 1, 1, 2), n = c(1e9, 1e9, 1, 1, 1),
    group = c("a", "a", "b", "b", "b")
  )
  fit <- expect_silent(fit_truncated(cases ~ group, mixed, weights = n))
  expect_equal(
    popsize(fit, ~group)$estimate[2],
    popsize(c(1, 1, 2), method = "poisson")$estimate,
    tolerance = 1e-6
  )
})

test_that("a fit survives saveRDS()", {
  file <- withr::local_tempfile()
  fit <- fit_truncated(model, holdings, "negbin")
  saveRDS(fit, file)
  expect_equal(popsize(readRDS(file), ~region), popsize(fit, ~region))
  expect_identical(readRDS(file)$format, 2L)
})

test_that("a far holding that fits badly counts in full", {
  data <- data.frame(
    cases = c(1, 2, 1), x = c(-0.4, 0.5, 25), n = c(1e6, 1e6, 1)
  )
  fit <- fit_truncated(cases ~ x, data, "geometric", weights = n)
  eta <- unname(predict(fit))
  expect_gt(eta[3], 200)
  each <- plogis(
    -eta, log.p = TRUE
  ) + (data$cases - 1) * plogis(eta, log.p = TRUE)
  expect_equal(fit$loglik, sum(data$n * each), tolerance = 1e-12)
})

test_that("sums and the row at fault are right far down a long table", {
  withr::local_seed(1)
  data <- data.frame(x = runif(3000), area = sample(letters[1:3], 3000, TRUE))
  data$cases <- qpois(runif(3000, exp(-exp(2 * data$x)), 1), exp(2 * data$x))
  data[2500, c("x", "cases")] <- list(-4, 1)
  fit <- fit_truncated(cases ~ x, data)
  each <- reference_model(fit)$hidden(coef(fit))
  expect_equal(popsize(fit)$hidden, sum(each))
  expect_match(popsize(fit)$note, "row 2500 ")
  by_area <- popsize(fit, ~area)
  expect_equal(by_area$hidden, as.vector(tapply(each, data$area, sum)))
  expect_match(by_area$note[by_area$area == data$area[2500]], "row 2500 ")
})
