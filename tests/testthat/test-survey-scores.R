# All the data here are synthetic.
skip_if_not_installed("sandwich")
set.seed(1)
herds <- data.frame(herd = 1:30, x = 1000 * rnorm(30), n = 25, times = 1:2)
herds$y <- rbinom(30, 25, plogis(rnorm(30, herds$x / 2000 - 1)))
fit_scores <- function(formula, sensitivity = 1, specificity = 1, ...) {
  despite_misfit(fit_prevalence(formula, herds, herds$n, ...,
    tests = list(y = detect_constant(sensitivity)), specificity = specificity
  ))
}

test_that("with a perfect test, the sandwich is that of glm()", {
  ours <- fit_scores(y ~ x, weights = herds$times)
  repeated <- herds[rep(1:30, herds$times), ]
  theirs <- glm(cbind(y, n - y) ~ x, binomial, repeated, epsilon = 1e-14)
  expect_equal(
    unname(sandwich::estfun(ours)), unname(sandwich::estfun(theirs)),
    tolerance = 1e-6, ignore_attr = TRUE
  )
  expect_equal(
    sandwich::sandwich(ours), sandwich::sandwich(theirs), tolerance = 1e-6
  )
})

test_that("a herd's score is the slope of its own integral", {
  skip_if_not_installed("numDeriv")
  fit <- fit_scores(y ~ x + (1 | herd), 0.9, 0.98)
  each <- function(at) {
    mapply(x = herds$x, y = herds$y, function(x, y) {
      log(integrate(rel.tol = 1e-11, lower = -9, upper = 9, function(z) {
        infected <- plogis(at[1] + at[2] * x + at[3] * z)
        dbinom(y, 25, 0.02 + 0.88 * infected) * dnorm(z)
      })$value)
    })
  }
  at <- c(coef(fit), sqrt(c(VarCorr(fit)$herd)))
  scores <- sandwich::estfun(fit)
  expect_identical(colnames(scores), c("(Intercept)", "x", "sd(herd)"))
  expect_equal(unname(scores), numDeriv::jacobian(each, at), tolerance = 1e-5)
  hessian <- numDeriv::hessian(function(at) sum(each(at)), at)
  expect_equal(
    unname(sandwich::bread(fit)), -30 * solve(hessian), tolerance = 1e-4
  )
})

test_that("a validation study's variance is not dropped in silence", {
  study <- data.frame(test = "y", status = "healthy", tested = 99, positive = 1)
  fit <- fit_scores(y ~ 1, validation = study)
  expect_refusal(sandwich::sandwich(fit), "argument", "validation")
})
