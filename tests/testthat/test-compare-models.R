holdings <- synthetic_holdings()
poisson <- fit_truncated(cases ~ log(size), holdings)
geometric <- update(poisson, family = "geometric")
negbin <- update(poisson, family = "negbin")

test_that("the average's variance includes the spread between models", {
  result <- compare_models(poisson, geometric, wide = negbin)
  expect_equal(result$model, c("poisson", "geometric", "wide"))
  support <- exp(-(AIC(poisson, geometric, negbin)$AIC - AIC(negbin)) / 2)
  expect_equal(result$weight, support / sum(support))
  mean <- weighted.mean(result$estimate, support)
  total <- popsize(result)
  expect_equal(total$estimate, mean)
  expect_equal(
    total$std_error^2,
    weighted.mean(result$std_error^2 + result$estimate^2, support) - mean^2
  )
  expect_output(print(result), "AIC-weighted N")
  expect_equal(
    compare_models(list(poisson, negbin))$model, c("poisson", "negbin")
  )
})

test_that("likelihoods of different data are not ranked", {
  holdings$first <- replace(holdings$size, which(holdings$cases == 1)[1], NA)
  holdings$second <- replace(holdings$size, which(holdings$cases == 1)[2], NA)
  gaps <- suppressMessages(
    lapply(c(cases ~ first, cases ~ second), fit_truncated, holdings)
  )
  for (fits in list(
    list(poisson, fit_zelterman(cases ~ 1, holdings)),
    list(poisson, update(poisson, min_count = 2)), gaps
  )) {
    result <- with_warning(compare_models(fits), "comparison")
    expect_true(all(is.na(result$weight) & is.na(result$aic)))
    expect_false(anyNA(result$estimate))
    expect_refusal(popsize(result), "comparison")
  }
  expect_refusal(compare_models(poisson), "argument", "two")
})

test_that("a model with no N leaves no average", {
  skewed <- data.frame(cases = c(rep(1, 60), 2, 2, 3, 9, 40, 200))
  fits <- suppressWarnings(lapply(count_families, function(family) {
    fit_truncated(cases ~ 1, skewed, family)
  }))
  total <- with_warning(popsize(compare_models(fits)), "undefined", "negbin")
  expect_true(is.na(total$estimate))
})

test_that("fits of different holdings print without an average", {
  counts <- data.frame(cases = rep(1:4, c(40, 15, 6, 2)))
  table <- suppressWarnings(compare_models(
    all = fit_truncated(cases ~ 1, counts),
    fewer = fit_truncated(cases ~ 1, counts[-(1:5), , drop = FALSE])
  ))
  printed <- capture_output(print(table))
  expect_match(printed, "Not averaged")
  expect_no_match(printed, "AIC")
})
