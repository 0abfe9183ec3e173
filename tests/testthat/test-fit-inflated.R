test_that("the zero-inflated fits are pscl's, on its own data", {
  skip_if_not_installed("pscl")
  data <- pscl::bioChemists
  formula <- art ~ fem + kid5 + offset(log(phd)) | ment + offset(kid5 / 4)
  for (family in count_families) {
    peer <- pscl::zeroinfl(formula, data, dist = family, reltol = 1e-15)
    fit <- fit_zero_inflated(formula, data, family)
    shared <- !startsWith(names(coef(fit)), "dispersion")
    expect_equal(fit$loglik, peer$loglik)
    expect_equal(
      unname(coef(fit)[shared]), unname(coef(peer)), tolerance = 1e-4
    )
    expect_equal(
      unname(vcov(fit)[shared, shared]), unname(vcov(peer)),
      tolerance = 1e-3
    )
    expect_equal(residuals(fit), residuals(peer), tolerance = 1e-5)
    expect_equal(
      predict(fit, type = "inflation"), predict(peer, type = "zero"),
      tolerance = 1e-4
    )
  }
})

test_that("covariates of theta give glmmTMB's fits", {
  skip_on_cran()
  skip_if_not_installed("glmmTMB")
  data <- glmmTMB::Salamanders
  seen <- data[data$count > 0, ]
  peer <- glmmTMB::glmmTMB(count ~ mined + cover, seen,
    glmmTMB::truncated_nbinom2,
    dispformula = ~Wtemp
  )
  fit <- fit_truncated(
    count ~ mined + cover, seen, "negbin", dispersion = ~Wtemp
  )
  expect_equal(fit$loglik, as.numeric(logLik(peer)))
  expect_equal(unname(coef(fit)), unname(peer$fit$par), tolerance = 1e-4)
  peer <- glmmTMB::glmmTMB(count ~ cover, data, glmmTMB::nbinom2,
    ziformula = ~mined, dispformula = ~Wtemp
  )
  fit <- with_warning(
    fit_zero_inflated(
      count ~ cover | mined, data, "negbin", dispersion = ~Wtemp
    ),
    "boundary", "For some holdings"
  )
  expect_equal(fit$loglik, as.numeric(logLik(peer)))
  expect_refusal(
    fit_truncated(count ~ 1, seen, dispersion = ~cover), "argument"
  )
})

for (name in names(inflated_models)) {
  fit_with <- inflated_models[[name]]

  test_that(paste(name, "recovers known parameters and N"), {
    data <- inflated_holdings(name, population = 40000)
    fit <- fit_with(cases ~ x | z, data, "negbin")
    truth <- c(0.9, 0.5, log(4), -0.8, 0.7)
    expect_lt(max(abs(coef(fit) - truth) / sqrt(diag(vcov(fit)))), 3.5)
    total <- popsize(fit)
    expect_lt(abs(total$estimate - attr(data, "truth")), 3.5 * total$std_error)
  })

  data <- inflated_holdings(name, population = 6000, theta = 1e6)
  data$x[1:400] <- NA
  fit <- suppressMessages(fit_with(cases ~ x | z, data))

  test_that(paste(name, "has every interval, and they agree"), {
    withr::local_seed(1)
    exact <- popsize(fit)
    spread <- function(result) c(result$lower, result$upper) - result$estimate
    expect_equal(
      spread(popsize(fit, interval = "profile")), spread(exact),
      tolerance = 0.08
    )
    for (kind in resample_kinds) {
      result <- popsize(fit, interval = "bootstrap", resample = kind)
      expect_equal(spread(result), spread(exact), tolerance = 0.08)
    }
    expect_equal(
      confint(fit, method = "profile"), confint(fit), tolerance = 0.01
    )
    study <- simulation_study(fit, interval = "lognormal", replicates = 300)
    expect_equal(study$rmse, exact$std_error, tolerance = 0.15)
  })

  test_that(paste(name, "has the methods and properties of the others"), {
    refit <- function(...) suppressMessages(fit_with(cases ~ x | z, ...))
    grouped <- as.data.frame(
      table(data, useNA = "ifany"), stringsAsFactors = FALSE
    )
    grouped$x <- as.double(grouped$x)
    expect_same_fit(refit(grouped, weights = Freq), fit)
    expect_equal(sum(popsize(fit, ~z)$estimate), popsize(fit)$estimate)
    influence <- popsize_influence(fit)
    lacking <- match(0:2, data$cases, 1)
    for (row in c(lacking, 400 + match(0:2, data$cases[-1:-400], 1))) {
      expect_equal(
        influence$change[row],
        popsize(refit(data[-row, ]))$estimate - popsize(fit)$estimate,
        tolerance = 1e-6
      )
    }
    expect_equal(
      drop1(fit)["inflation_z", "LRT"],
      anova(suppressMessages(update(fit, . ~ . | 1, data = data)), fit)$LRT[2]
    )
    chances <- predict(fit, type = "probability", counts = 0:60)
    expect_equal(drop(chances %*% 0:60), fitted(fit))
    drawn <- simulate(fit, 5, seed = 1)
    expect_equal(mean(as.matrix(drawn)), mean(fitted(fit)), tolerance = 0.02)
    expect_gt(goodness_of_fit(fit)$tests$p_value[1], 0.001)
    expect_output(print(summary(fit)), "Omega is the chance that")
  })
}

test_that("the zeros' profile is the binomial one without covariates", {
  y <- rep(0:4, c(60, 14, 12, 7, 4))
  profile <- function(hidden) {
    size <- 37 + hidden
    lchoose(97, 37) + lgamma(61) - lgamma(hidden + 1) - lgamma(61 - hidden) +
      size * log(size / 97) + (97 - size) * log1p(-size / 97) +
      sum(y) * log(sum(y) / size) - sum(y)
  }
  result <- popsize(fit_zero_inflated(y ~ 1), interval = "profile")
  ends <- c(result$lower, result$upper) - 37
  top <- optimize(profile, ends, maximum = TRUE, tol = 1e-8)$objective
  expect_equal(
    2 * (top - profile(ends)), rep(qchisq(0.95, 1), 2), tolerance = 1e-6
  )
})

test_that("without covariates, ignoring the ones is inflating them", {
  data <- inflated_holdings("one_inflated_population")
  expect_equal(
    popsize(fit_truncated(cases ~ 1, data, min_count = 2))$estimate,
    popsize(fit_one_inflated(cases ~ 1, data, inflate = "population"))$estimate
  )
})

test_that("omega = 0 is a boundary, and its test has the right size", {
  skip_on_cran()
  even <- data.frame(cases = rep(1:3, c(30, 40, 10)))
  fit <- with_warning(fit_one_inflated(cases ~ 1, even), "boundary", "Omega")
  plain <- fit_truncated(cases ~ 1, even)
  expect_equal(c(fit$omega, test_inflation(fit)$p_value), c(0, 1))
  expect_equal(figures(popsize(fit)), figures(popsize(plain)), tolerance = 1e-6)
  withr::local_seed(1)
  p <- replicate(600, {
    y <- rpois(300, 1.5)
    test_inflation(suppressWarnings(fit_zero_inflated(y ~ 1)))$p_value
  })
  expect_lt(abs(mean(p < 0.1) - 0.1), 3 * sqrt(0.09 / 600))
  expect_equal(mean(p == 1), 0.5, tolerance = 0.15)

  data <- inflated_holdings("one_inflated_observed", population = 60)
  fit <- fit_one_inflated(cases ~ 1, data)
  plain <- fit_truncated(cases ~ 1, data)
  expect_equal(anova(plain, fit)[2, "Pr(>Chi)"], test_inflation(fit)$p_value)
  expect_refusal(anova(plain, update(fit, . ~ . | x)), "comparison", "constant")
  expect_refusal(test_inflation(plain), "argument")
})

test_that("no start of a general optimiser beats the fit", {
  withr::local_seed(7)
  for (seed in 1:12) {
    name <- names(inflated_models)[1 + seed %% 3]
    data <- inflated_holdings(name, seed, population = 60, theta = 1)
    fit <- suppressWarnings(inflated_models[[name]](cases ~ x | x, data))
    loglik <- reference_model(fit)$loglik
    best <- replicate(4, optim(
      rnorm(4, sd = 2), function(beta) max(loglik(beta), -1e10, na.rm = TRUE),
      control = list(fnscale = -1)
    )$value)
    expect_gte(fit$loglik, max(best) - 1e-6)
  }
})

test_that("quantile residuals are standard normal under the model", {
  withr::local_seed(1)
  for (name in names(inflated_models)) {
    data <- inflated_holdings(name)
    data$cases[data$cases >= 5] <- "5+"
    fit <- inflated_models[[name]](cases ~ x | z, data, "negbin")
    expect_gt(ks.test(residuals(fit, "quantile"), "pnorm")$p.value, 0.01)
  }
  wrong <- fit_truncated(cases ~ 1, list(cases = c(rep(1, 50), 500)))
  expect_gt(residuals(wrong, "quantile")[51], 30)
  expect_true(all(is.finite(residuals(wrong, "quantile"))))
  excluded <- fit_truncated(cases ~ x, data, min_count = 2)
  expect_equal(
    unname(is.na(residuals(excluded, "quantile"))), data$cases == "1"
  )
  withr::local_pdf(NULL)
  expect_silent(print(plot(excluded, "residuals")))
})
