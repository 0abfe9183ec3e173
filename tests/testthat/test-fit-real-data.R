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

test_that("the models of excess ones match on the farms", {
  farms <- reference_data("farm_submissions.csv")
  expect_model(
    fit_truncated(farm_formula, farms, min_count = 2), -11197.1080,
    c(-1.31439, 0.41998, -0.03347, 0.50612), 13782.92, 160.73
  )
  expect_model(
    fit_truncated(farm_formula, farms, "geometric", 2), -9737.5387,
    c(-2.60802, 0.58498, -0.06793, 0.61081), 29087.97, 1954.92
  )
  fit <- function(...) fit_one_inflated(farm_formula, farms, ...)
  expect_model(
    fit(), -18797.5515, c(-1.50077, 0.45393, -0.04125, 0.55356, -0.79572),
    15363.20, 141.52
  )
  expect_model(
    fit("poisson", "population"), -18784.3435,
    c(-1.36494, 0.43753, -0.04096, 0.51470, -0.85547), 13754.77, 77.76
  )
  expect_model(
    fit("geometric"), -17284.4261,
    c(-2.74013, 0.61247, -0.07429, 0.63505, -2.61997), 29485.15, 585.81
  )
  expect_model(
    fit("geometric", "population"), -17286.6316,
    c(-2.57138, 0.58321, -0.07205, 0.61182, -3.11272), 25940.45, 652.98
  )
})

test_that("the zero-inflated models match pscl's on the farms", {
  farms <- reference_data("farm_submissions.csv")
  fit <- fit_zero_inflated(I(TOTAL_SUB - 1) ~ log_size + C_TYPE | 1, farms)
  expect_rounds_to(logLik(fit), -19279.6207, 4)
  expect_rounds_to(coef(fit), c(-2.62292, 0.51282, 0.65597, -0.57910), 5)
  fit <- with_warning(update(fit, family = "negbin"), "boundary", "Omega")
  expect_rounds_to(logLik(fit), -17268.2169, 4)
  expect_rounds_to(fit$theta, 0.77196, 5)
  expect_identical(fit$omega, 0)
})

test_that("the models of size match VGAM's on the farms", {
  farms <- reference_data("farm_submissions.csv")
  result <- proportionality(TOTAL_SUB ~ 1, farms, size = exp(log_size))
  table <- as.data.frame(result)
  expect_rounds_to(table$loglik, c(-22072.2958, -20500.4873, -20458.7150), 4)
  expect_rounds_to(table$estimate, c(32593.69, 17186.74, 19846.23), 2)
  expect_rounds_to(
    unlist(lapply(result$fits, coef)),
    c(-5.15444, -2.62337, 0.59152, -4.12658, 1.09982, -0.04194), 5
  )
  expect_match(result$verdict, "does not turn")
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
