skip_if_not_installed("numDeriv")

# Open classes near and far, and counts on both sides of the switch to
# Stirling's series.
awkward <- synthetic_holdings(2, 300, theta = 10)
awkward$cases[1:3] <- c(31, 32, 70)
awkward$cases[4:8] <- c("3+", "5+", "8+", "14+", "40+")
awkward$holdings <- c(rep(1, 8), rep_len(2:4, nrow(awkward) - 8))

fits <- lapply(every_model, function(model) {
  model(cases ~ region + offset(0.3 * log(size)), awkward, weights = holdings)
})
for (family in count_families) {
  theta <- c(poisson = 1e6, geometric = 1, negbin = 3)[[family]]
  dispersion <- if (family == "negbin") ~z
  for (model in c(names(inflated_models), "ones_excluded")) {
    data <- inflated_holdings(model, theta = theta)
    data$cases[data$cases >= 9] <- "9+"
    fits[[paste(model, family)]] <- if (model == "ones_excluded") {
      fit_truncated(cases ~ x, data, family, 2, dispersion = dispersion)
    } else {
      inflated_models[[model]](
        cases ~ x + offset(z / 9) | z + offset(x / 7), data, family,
        dispersion = dispersion
      )
    }
  }
}

for (name in names(fits)) {
  fit <- fits[[name]]
  reference <- reference_model(fit)
  map <- coefficient_map(fit)

  test_that(paste(name, "has the right likelihood and derivatives"), {
    plain <- function(point) reference$loglik(drop(map %*% point))
    for (shift in c(0, -0.4, 0.3)) {
      point <- fit$solution$parameters + shift
      expect_equal(
        cpp_evaluate(core_view(fit), point)$value, plain(point),
        tolerance = 1e-12
      )
      expect_derivatives(function(x) cpp_evaluate(core_view(fit), x), point)
    }
  })

  test_that(paste(name, "has the Horvitz-Thompson variance"), {
    beta <- unname(coef(fit))
    w <- fit$design$weight
    sign <- if (fit$spec$model == "zero_inflated") -1 else 1
    h <- reference$hidden(beta)
    g <- numDeriv::grad(function(b) sum(w * reference$hidden(b)), beta)
    v <- solve(-numDeriv::hessian(reference$loglik, beta))
    result <- popsize(fit)
    expect_equal(unname(vcov(fit)), v, tolerance = 1e-5)
    expect_equal(result$hidden, sum(w * h))
    expect_equal(
      result$std_error^2, sum(w * h * (1 + sign * h)) + drop(g %*% v %*% g),
      tolerance = 1e-5
    )
  })

  test_that(paste(name, "has the right derivatives of predictions"), {
    for (type in c("link", "rate", "response", "detection", "probability")) {
      run <- function(fit, ...) {
        predict(fit, fit$data[1:4, ], type, counts = 2:3, ...)
      }
      slopes <- numDeriv::jacobian(function(point) {
        fit$solution$parameters <- point
        as.vector(run(fit))
      }, fit$solution$parameters)
      expect_equal(
        as.vector(run(fit, se.fit = TRUE)$se.fit),
        sqrt(rowSums(slopes %*% fit$solution$covariance * slopes)),
        tolerance = 1e-6
      )
    }
  })
}

test_that("the negative binomial is right from tiny to huge theta", {
  data <- data.frame(cases = c(1, 2, 5, 33, 150, "3+", "60+"))
  fit <- suppressWarnings(fit_truncated(cases ~ 1, data, "negbin"))
  working <- function(beta) solve(coefficient_map(fit), beta)
  for (log_theta in c(-12, -4, 0, 5, 11)) {
    point <- working(c(3, log_theta))
    found <- cpp_evaluate(core_view(fit), point)
    expect_equal(
      found$value, reference_model(fit)$loglik(c(3, log_theta)),
      tolerance = 1e-9
    )
    value <- function(point) cpp_evaluate(core_view(fit), point)$value
    expect_equal(found$gradient, numDeriv::grad(value, point), tolerance = 1e-6)
  }
  poisson <- fit_truncated(cases ~ 1, data)
  expect_equal(
    cpp_evaluate(core_view(fit), working(c(3, 40)))$value,
    reference_model(poisson)$loglik(3)
  )
})
