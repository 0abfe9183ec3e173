csfs <- data.frame(cases = 1:8, n = c(84, 15, 7, 5, 2, 1, 2, 2))

point_estimates <- function(fit, method = c("mixture", "smoothed")) {
  suppressWarnings(popsize(fit, method = method, replicates = 2))$estimate
}

# The gradient function in plain R, on a fine grid.
plain_gradient <- function(fit) {
  y <- fit$design$count
  kernel <- function(rate) {
    rate <- min(max(rate, 1e-12), 1e9)
    ifelse(
      fit$design$open, ppois(y - 1, rate, FALSE), dpois(y, rate)
    ) / -expm1(-rate)
  }
  fitted <- matrix(
    sapply(fit$components$rate, kernel), length(y)
  ) %*% fit$components$weight
  vapply(seq(0, sqrt(2 * max(y) + 30), length.out = 1500)^2, function(rate) {
    weighted.mean(kernel(rate) / fitted, fit$design$weight)
  }, 0)
}

plain_em <- function(y, n, rates, iterations) {
  w <- rep(1 / length(rates), length(rates))
  for (i in seq_len(iterations)) {
    joint <- t(w * outer(rates, y, function(r, y) dpois(y, r) / -expm1(-r)))
    share <- n * joint / rowSums(joint)
    w <- colSums(share) / sum(n)
    rates <- pmax(colSums(share * y) / colSums(share) * -expm1(-rates), 1e-9)
  }
  sum(n * log(rowSums(joint)))
}

test_that("the CSFS mixtures reach the values from EM", {
  one <- fit_mixture(cases ~ 1, csfs, 1, n)
  expect_rounds_to(logLik(one), -155.8941, 4)
  expect_rounds_to(point_estimates(one), c(170.35, 170.35), 2)
  two <- fit_mixture(cases ~ 1, csfs, weights = n)
  expect_rounds_to(logLik(two), -126.8593, 4)
  expect_rounds_to(two$components$rate[1], 0.30011, 5)
  expect_rounds_to(
    unlist(two$components[1:2])[-1], c(3.9583, 0.8103, 0.1897), 4
  )
  expect_rounds_to(point_estimates(two), c(391.63, 310.43), 2)
  expect_equal(BIC(two), min(two$path$bic))
  npmle <- update(two, components = "npmle")
  expect_gte(round(npmle$loglik, 4), -126.3873)
  expect_rounds_to(point_estimates(npmle, "smoothed"), 319.6, 1)
  expect_message(update(two, components = 7), "3 components")
  expect_warning(
    unstable <- popsize(
      npmle, method = "mixture", resample = "population", replicates = 2
    ),
    class = "hiddenherd_warning"
  ) |> suppressWarnings()
  expect_match(unstable$note, "zero")
})

test_that("the farms' mixtures reach the values from EM", {
  farms <- as.data.frame(
    table(cases = reference_data("farm_submissions.csv")$TOTAL_SUB)
  )
  fit <- function(components) fit_mixture(cases ~ 1, farms, components, Freq)
  fits <- lapply(c(2, 4, 5, 6), fit)
  loglik <- round(vapply(fits, `[[`, 0, "loglik"), 4)
  expect_true(
    all(loglik >= c(-19175.7092, -18570.5075, -18560.8381, -18558.7791))
  )
  expect_rounds_to(
    sapply(fits[1:3], point_estimates),
    c(17406.55, 16837.03, 22212.91, 18281.16, 22534.28, 18292.17), 2
  )
  expect_rounds_to(point_estimates(fits[[4]])[2], 18297.0, 1)
  expect_equal(nrow(fit("bic")$components), 5)
  npmle <- fit("npmle")
  expect_lte(npmle$certificate, 1 + 1e-6)
  expect_lte(max(plain_gradient(npmle)), 1 + 1e-6)
})

test_that("the certificate holds on a fine grid, and EM does no better", {
  skip_on_cran()
  withr::local_seed(1)
  for (i in 1:20) {
    y <- rnbinom(
      sample(c(20, 200, 5000), 1), runif(1, 0.3, 3), mu = runif(1, 1, 6)
    )
    data <- as.data.frame(table(y = y[y > 0]), stringsAsFactors = FALSE)
    counts <- as.double(data$y)
    three <- suppressMessages(fit_mixture(y ~ 1, data, 3, Freq))
    best <- replicate(
      2, plain_em(counts, data$Freq, sort(runif(3, 0.1, max(y))), 200)
    )
    expect_gte(three$loglik, max(best, na.rm = TRUE) - 1e-6)
    if (i %% 2 == 0) data$y[counts >= 8] <- "8+"
    fit <- fit_mixture(y ~ 1, data, "npmle", Freq)
    expect_true(fit$converged)
    expect_lte(max(plain_gradient(fit)), 1 + 1e-6)
  }
  two <- fit_mixture(cases ~ 1, csfs, 2, n)
  expect_equal(two$certificate, max(plain_gradient(two)), tolerance = 1e-5)
})

test_that("one holding, only ones and one huge count are handled", {
  fit <- function(cases) fit_mixture(cases ~ 1, components = "npmle")
  expect_equal(
    point_estimates(fit(3)), rep(popsize(3, method = "poisson")$estimate, 2)
  )
  ones <- fit(rep(1, 20))
  expect_equal(ones$components$rate, 0)
  expect_true(is.na(with_warning(popsize(ones), "undefined", "zero")$estimate))
  plain <- rep(csfs$cases, csfs$n)
  huge <- fit(c(plain, 1e6))
  expect_equal(max(huge$components$rate), 1e6)
  expect_equal(
    point_estimates(huge, "smoothed"),
    point_estimates(fit(plain), "smoothed") + 1,
    tolerance = 1e-6
  )
})

test_that("covariates and offsets are recovered, with right derivatives", {
  skip_if_not_installed("numDeriv")
  withr::local_seed(2)
  data <- data.frame(
    x = sample(-2:2, 6000, TRUE), size = sample(1:3, 6000, TRUE)
  )
  rate <- sample(
    c(0.5, 4), 6000, TRUE, c(0.7, 0.3)
  ) * data$size * exp(0.3 * data$x)
  data$cases <- qpois(runif(6000, exp(-rate), 1), rate)
  data$cases[data$cases >= 20] <- "20+"
  fit <- fit_mixture(cases ~ x + offset(log(size)), data)
  truth <- c(log(0.5), log(4), 0.3, log(3 / 7))
  expect_lt(max(abs(coef(fit) - truth) / sqrt(diag(vcov(fit)))), 3.5)
  y <- fit$design$count
  loglik <- function(b) {
    part <- function(a) {
      r <- exp(a + b[3] * data$x) * data$size
      ifelse(y == 20, ppois(19, r, FALSE), dpois(y, r)) / -expm1(-r)
    }
    sum(log(plogis(-b[4]) * part(b[1]) + plogis(b[4]) * part(b[2])))
  }
  expect_equal(fit$loglik, loglik(unname(coef(fit))))
  expect_equal(
    unname(vcov(fit)), solve(-numDeriv::hessian(loglik, unname(coef(fit)))),
    tolerance = 1e-5
  )
  point <- mixture_point(fit) + 0.2
  expect_equal(
    cpp_evaluate(core_view(fit), point)$hessian,
    numDeriv::jacobian(
      function(x) cpp_evaluate(core_view(fit), x)$gradient, point
    ),
    tolerance = 1e-7
  )
  expect_equal(logLik(update(fit, . ~ . - x + I(1e4 * x + 2e6))), logLik(fit))
  expect_lt(drop1(fit)["x", "Pr(>Chi)"], 1e-10)
  expect_gt(ks.test(residuals(fit, "quantile"), "pnorm")$p.value, 0.01)
  expect_equal(sd(residuals(fit), na.rm = TRUE), 1, tolerance = 0.1)
})

test_that("one component is the truncated Poisson, in every method", {
  holdings <- synthetic_holdings()
  one <- fit_mixture(cases ~ log(size) + region, holdings, 1)
  plain <- fit_truncated(cases ~ log(size) + region, holdings)
  expect_equal(unname(confint(one)), unname(confint(plain)), tolerance = 1e-7)
  for (type in c("link", "response", "detection")) {
    expect_equal(
      predict(one, holdings[1:3, ], type, TRUE),
      predict(plain, holdings[1:3, ], type, TRUE),
      tolerance = 1e-6
    )
  }
  expect_equal(
    goodness_of_fit(one)$tests, goodness_of_fit(plain)$tests, tolerance = 1e-7
  )
  expect_refusal(popsize_influence(one), "mixture")
  expect_refusal(anova(one, update(one, components = 2)), "comparison", "BIC")
  expect_refusal(fit_mixture(cases ~ 0 + size, holdings), "formula")
  holdings$cases[holdings$region == "west"] <- 1
  separated <- with_warning(
    update(one, data = holdings, components = 2), "separation", "west"
  )
  strata <- suppressWarnings(popsize(separated, ~region, replicates = 5))
  expect_equal(is.na(strata$estimate), c(FALSE, FALSE, TRUE))
})

test_that("a mixture prints and plots", {
  withr::local_pdf(NULL)
  fit <- fit_mixture(cases ~ 1, confirmed_2002(), "npmle", holdings)
  expect_output(print(summary(fit, replicates = 20)), "No other mixture")
  for (type in c("mixing", "gradient", "rootogram", "residuals")) {
    expect_silent(print(plot(fit, type)))
  }
})
