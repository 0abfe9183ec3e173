holdings <- synthetic_holdings()
holdings$size[seq(3, 120, by = 4)] <- NA
complete <- holdings[!is.na(holdings$size), ]
model <- cases ~ log(size) + region
fit <- suppressMessages(fit_truncated(model, holdings))

test_that("the user is told how many holdings lack a covariate", {
  expect_message(
    fit_truncated(model, holdings), "30 holdings",
    class = "hiddenherd_message_incomplete"
  )
  expect_match(popsize(fit)$note, "Includes 30 holdings")
  expect_match(popsize(fit, incomplete = "drop")$note, "Leaves out 30")
})

test_that("drop is the fit to the complete holdings", {
  expected <- figures(popsize(fit_truncated(model, complete)))
  expect_equal(figures(popsize(fit, incomplete = "drop")), expected)
  dropped <- suppressMessages(update(fit, incomplete = "drop"))
  expect_equal(figures(popsize(dropped)), expected)
})

test_that("scale has the stated estimate and variance", {
  n <- nrow(holdings)
  ratio <- n / nrow(complete)
  h <- reference_model(fit)$hidden(coef(fit))
  own <- sum(h * (1 + h))
  shared <- popsize(fit, incomplete = "drop")$std_error^2 - own
  result <- popsize(fit)
  expect_equal(result$observed, n)
  expect_equal(result$estimate, ratio * sum(1 + h))
  expect_equal(
    result$std_error^2, ratio * own + ratio^2 * shared + 30 * ratio * var(h)
  )
})

test_that("strata add up, even one with no complete holding", {
  for (by in c(~region, ~size, ~ is.na(size) + region)) {
    strata <- popsize(fit, by = by)
    expect_equal(sum(strata$observed), nrow(holdings))
    expect_equal(sum(strata$estimate), popsize(fit)$estimate)
    expect_true(all(strata$lower >= strata$observed))
  }
})

test_that("a stratum is scaled by its own holdings, not the nation's", {
  data <- data.frame(
    area = rep(c("a", "b"), each = 4), cases = 1:2, x = c(1, 1, NA, NA),
    n = c(80, 10, 40, 5, 30, 60, 15, 30)
  )
  fit <- suppressMessages(fit_zelterman(cases ~ area + x, data, weights = n))
  expect_equal(
    popsize(fit, ~area)$estimate,
    popsize(cases ~ 1, data, "zelterman", ~area, n)$estimate
  )
})

test_that("a formula's strata keep their own incomplete holdings", {
  result <- suppressMessages(
    popsize(cases ~ log(size), holdings, "chao", by = ~region)
  )
  expect_equal(result$observed, as.vector(table(holdings$region)))
  none <- with_warning(suppressMessages(
    popsize(cases ~ log(size), holdings, "chao", by = ~ is.na(size))
  ), "undefined", "lacks a covariate")
  expect_equal(none$observed[2], 30)
})

test_that("na.action pads, omits or stops", {
  padded <- suppressMessages(update(fit, na.action = na.exclude))
  expect_length(residuals(fit), nrow(complete))
  expect_equal(unname(is.na(residuals(padded))), is.na(holdings$size))
  expect_equal(predict(padded), predict(padded, holdings))
  expect_refusal(update(fit, na.action = "na.fail"), "missing", "rows 3, 7")
})

test_that("poly() copes with missing values", {
  expect_equal(
    logLik(suppressMessages(fit_truncated(cases ~ poly(size, 2), holdings))),
    logLik(fit_truncated(cases ~ poly(size, 2), complete))
  )
})
