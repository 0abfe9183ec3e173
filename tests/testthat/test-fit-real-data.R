expect_model <- function(fit, loglik, coefficients, total, error) {
  expect_true(fit$converged)
  expect_rounds_to(logLik(fit), loglik, 4)
  expect_rounds_to(coef(fit), coefficients, 5)
  expect_rounds_to(popsize(fit)$estimate, total, 2)
  expect_rounds_to(popsize(fit)$std_error, error, 2)
}

test_that("the five models match other software on the farms", {
  farms <- reference_data("farm_submissions.csv")
  fits <- lapply(every_model, function(model) model(farm_formula, farms))
  expect_model(
    fits$poisson, -19939.4229, c(-2.14094, 0.51472, -0.04403, 0.58925),
    18345.75, 211.19
  )
  expect_model(
    fits$geometric, -17306.7109, c(-2.84613, 0.61748, -0.07372, 0.63836),
    30907.12, 583.73
  )
  expect_model(
    fits$negbin, -17264.3659, c(-3.17075, 0.63942, -0.07985, 0.65965, -0.58193),
    41020.34, 1887.71
  )
  local <- c(-2.73210, 0.33265, -0.00401, 0.28647)
  expect_model(fits$zelterman, -5143.8457, local, 22789.96, 442.75)
  expect_model(fits$chao, -5143.8457, local, 21656.63, 393.53)
})

test_that("the models match other software on the Dutch records", {
  dutch <- reference_data("netherlands_immigrants.csv")
  formula <- capture ~ gender + age + nation
  poisson <- fit_truncated(formula, dutch)
  expect_rounds_to(logLik(poisson), -848.4504, 4)
  result <- popsize(poisson)
  expect_rounds_to(
    c(result$estimate, result$std_error), c(12690.35, 2808.17), 2
  )
  expect_rounds_to(c(result$lower, result$upper), c(8431.3, 19718.3), 1)
  expect_rounds_to(logLik(fit_zelterman(formula, dutch)), -557.8741, 4)
  expect_rounds_to(popsize(formula, dutch)$estimate, c(16129.39, 15983.83), 2)
  for (family in c("geometric", "negbin")) {
    fit <- suppressWarnings(fit_truncated(formula, dutch, family))
    best <- optim(
      numeric(fit$df), reference_model(fit)$loglik,
      method = "BFGS", control = list(fnscale = -1, maxit = 300)
    )
    expect_gte(fit$loglik, best$value - 1e-6)
  }
})
