separated <- synthetic_holdings()
separated$cases[separated$region == "west"] <- 1

test_that("for a factor, the penalty adds a half to the ones and twos", {
  fit <- expect_silent(
    fit_zelterman(cases ~ 0 + region, separated, penalty = "firth")
  )
  table <- table(separated$region, separated$cases)
  expect_equal(
    unname(coef(fit)), unname(log((table[, 2] + 0.5) / (table[, 1] + 0.5)))
  )
  expect_match(popsize(fit)$note, "Firth")
})

test_that("the estimate maximises the penalised likelihood", {
  skip_if_not_installed("numDeriv")
  for (model in every_model[c("poisson", "chao")]) {
    with_warning(model(cases ~ region, separated), "separation", "firth")
    fit <- model(cases ~ log(size) + region, separated, penalty = "firth")
    x <- model.matrix(fit)
    information <- function(beta) {
      mu <- exp(drop(x %*% beta))
      mean <- mu / -expm1(-mu)
      variance <- if (fit$spec$model == "chao") {
        (separated$cases <= 2) * mu / (1 + mu)^2
      } else {
        mean * (1 + mu - mean)
      }
      crossprod(x, variance * x)
    }
    penalised <- function(beta) {
      reference_model(fit)$loglik(beta) + log(det(information(beta))) / 2
    }
    expect_lt(max(abs(numDeriv::grad(penalised, coef(fit)))), 1e-6)
    expect_equal(vcov(fit), solve(information(coef(fit))))
    expect_equal(fit$loglik, reference_model(fit)$loglik(coef(fit)))
    expect_derivatives(
      function(x) cpp_evaluate(core_view(fit), x), fit$solution$parameters + 0.2
    )
    lower <- confint(fit, "regionwest", method = "profile")[1]
    best <- optim(coef(fit)[1:3], function(beta) penalised(c(beta, lower)),
      method = "BFGS", control = list(fnscale = -1, reltol = 1e-13)
    )
    expect_equal(
      2 * (penalised(coef(fit)) - best$value), qchisq(0.95, 1),
      tolerance = 1e-5
    )
  }
})

test_that("a penalised fit keeps every replicate finite", {
  withr::local_seed(1)
  fit <- fit_truncated(cases ~ region, separated, penalty = "firth")
  draws <- bootstrap_replicates(popsize(fit, interval = "bootstrap"))
  expect_true(all(is.finite(draws$estimate)))
  expect_gt(popsize(fit, interval = "profile")$upper, popsize(fit)$estimate)
  plain <- suppressWarnings(update(fit, penalty = "none"))
  expect_equal(anova(fit), anova(plain))
  expect_refusal(update(fit, family = "geometric"), "argument", "Firth")
})
