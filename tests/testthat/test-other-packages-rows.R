# What other packages are handed must line up with the holdings that were
# fitted, in every model. The records are synthetic.
holdings <- synthetic_holdings()
holdings$parish <- rep_len(1:25, nrow(holdings))
all_models <- c(every_model, inflated_models, list(
  ones_excluded = function(...) fit_truncated(..., min_count = 2)
))

test_that("vcovBS() resamples the holdings in the likelihood", {
  skip_if_not_installed("sandwich")
  seeded <- function(fit, ...) with_seed(1, sandwich::vcovBS(fit, R = 30, ...))
  holdings$size[5:9] <- NA
  fit <- suppressMessages(
    fit_chao(cases ~ log(size), holdings, subset = region != "east")
  )
  low <- na.omit(holdings[holdings$cases <= 2 & holdings$region != "east", ])
  peer <- glm(cases == 2 ~ log(size), binomial, low, epsilon = 1e-14)
  expect_equal(seeded(fit), seeded(peer), tolerance = 1e-6)
  for (cluster in list(~parish, holdings$parish, holdings$parish[fit$rows])) {
    expect_equal(
      seeded(fit, cluster), seeded(peer, low$parish), tolerance = 1e-6
    )
  }
  expect_refusal(seeded(fit, 1:7), "argument", "each row")
  if (utils::packageVersion("sandwich") >= "3.1") {
    jackknife <- getExportedValue("sandwich", "vcovJK")
    expect_equal(jackknife(fit), jackknife(peer), tolerance = 1e-6)
  }
  expect_refusal(seeded(fit_abattoir()), "argument", "survey")
  expect_refusal(seeded(fit_mixture(cases ~ 1, holdings)), "mixture")
})

test_that("vcovBS() treats weights as repeats, in every model", {
  skip_if_not_installed("sandwich")
  short <- data.frame(cases = 0:6, n = c(200, 150, 60, 40, 25, 15, 12))
  for (name in names(all_models)) {
    own <- short[short$cases > 0 | name == "zero_inflated", ]
    long <- own[rep(seq_along(own$n), own$n), ]
    found <- function(...) {
      fit <- all_models[[name]](cases ~ 1, ...)
      suppressWarnings(with_seed(1, sandwich::vcovBS(fit, R = 10)))
    }
    expect_equal(found(own, weights = n), found(long), tolerance = 1e-5)
  }
  rare <- data.frame(cases = c(1, 1, 1, 1, 2))
  with_warning(
    with_seed(1, sandwich::vcovBS(fit_chao(cases ~ 1, rare), R = 30)),
    "interval", "do not determine"
  )
})

test_that("augment() keeps incomplete rows under na.exclude", {
  holdings$size[c(3, 40)] <- NA
  holdings$cases[7] <- NA
  chosen <- holdings[-(1:2), ]
  for (model in c(all_models, fit_mixture)) {
    fit <- suppressWarnings(suppressMessages(
      model(
        cases ~ log(size), holdings, subset = -(1:2), na.action = na.exclude
      )
    ))
    rows <- augment(fit)
    expect_identical(rows[names(chosen)], chosen)
    expect_equal(which(is.na(rows$.fitted)), c(1, 5, 38))
    expect_true(all(is.na(rows$.hidden[c(1, 5, 38)])))
    expect_equal(rows$.resid, unname(residuals(fit)))
  }
  data <- abattoir_1998
  data$age_from[2] <- NA
  rows <- augment(fit_abattoir(data = data, na.action = na.exclude))
  expect_identical(rows[names(data)], data)
  expect_equal(which(is.na(rows$.prevalence)), 2)
})

test_that("emmeans reads labelled covariates as the fit did", {
  skip_if_not_installed("emmeans")
  skip_if_not_installed("haven")
  coded <- holdings
  coded$region <- haven::labelled(
    as.integer(holdings$region), c(east = 1L, north = 2L, west = 3L)
  )
  coded$size <- haven::labelled(holdings$size, c(small = 20))
  means <- function(fit, ...) {
    as.data.frame(emmeans::emmeans(fit, ~region, ...))[1:3]
  }
  for (model in all_models) {
    fit <- function(data) suppressWarnings(model(cases ~ region + size, data))
    expect_equal(means(fit(coded)), means(fit(holdings)))
  }
  fit <- function(data) fit_zero_inflated(I(cases - 1) ~ 1 | region, data)
  expect_equal(
    means(fit(coded), part = "inflation"),
    means(fit(holdings), part = "inflation")
  )
  expect_equal(
    means(fit_chao(cases ~ factor(region), coded))$emmean,
    means(fit_chao(cases ~ region, holdings))$emmean
  )
})
