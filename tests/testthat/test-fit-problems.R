holdings <- synthetic_holdings()

test_that("a level with only ones is named, and its sums are NA", {
  for (level in c("east", "west")) {
    separated <- holdings
    separated$cases[separated$region == level] <- 1
    rest <- droplevels(separated[separated$region != level, ])
    for (model in every_model) {
      fit <- with_warning(
        model(cases ~ region + log(size), separated), "separation",
        paste0("region = \"", level, "\"")
      )
      expect_true(fit$converged)
      expect_true(is.na(with_warning(popsize(fit), "undefined")$estimate))
      strata <- with_warning(popsize(fit, ~region), "undefined")
      expect_match(strata$note[strata$region == level], "region")
      expect_equal(
        figures(strata[strata$region != level, ]),
        figures(popsize(model(cases ~ region + log(size), rest), ~region)),
        tolerance = 1e-6, ignore_attr = TRUE
      )
    }
  }
})

test_that("separation by a number, and upwards, is found", {
  data <- data.frame(cases = rep(1:2, each = 10), x = c(1:10, 10.001 + 0:9))
  fit <- with_warning(fit_zelterman(cases ~ x, data), "separation", "of x")
  expect_true(is.na(with_warning(popsize(fit), "undefined")$estimate))
  open <- data.frame(cases = c(1, 1, 2, "4+", "4+"), high = 1:5 > 3)
  fit <- with_warning(fit_truncated(cases ~ high, open), "separation", "high")
  strata <- with_warning(popsize(fit, ~high), "undefined")
  expect_equal(is.na(strata$estimate), c(FALSE, TRUE))
})

test_that("a level with no ones or twos has no Zelterman estimate", {
  holdings$cases[holdings$region == "west"] <- 5
  fit <- with_warning(fit_zelterman(cases ~ region, holdings), "separation")
  strata <- with_warning(popsize(fit, ~region), "undefined")
  expect_equal(is.na(strata$estimate), c(FALSE, FALSE, TRUE))
  expect_equal(attr(logLik(fit), "df"), 2)
  expect_true(is.na(predict(fit, data.frame(region = "west"))))
  chao <- with_warning(fit_chao(cases ~ region, holdings), "separation")
  expect_equal(popsize(chao, ~region)$hidden[3], 0)
})

test_that("only ones give NA, and no ones give n", {
  for (model in every_model) {
    fit <- with_warning(model(cases ~ 1, list(cases = rep(1, 9))), "separation")
    expect_true(is.na(with_warning(popsize(fit), "undefined")$estimate))
  }
  fit <- with_warning(fit_chao(cases ~ 1, list(cases = 2:5)), "separation")
  expect_equal(popsize(fit)$estimate, 4)
})

test_that("theta's boundaries are reported as such", {
  even <- data.frame(cases = rep(1:3, c(30, 40, 10)))
  fit <- with_warning(fit_truncated(cases ~ 1, even, "negbin"), "boundary")
  expect_equal(fit$boundary, "theta_infinite")
  expect_equal(fit$theta, Inf)
  expect_equal(
    figures(popsize(fit)), figures(popsize(fit_truncated(cases ~ 1, even))),
    tolerance = 1e-7
  )
  expect_match(popsize(fit)$note, "Poisson")

  skewed <- data.frame(cases = c(rep(1, 60), 2, 2, 3, 9, 40, 200))
  fit <- with_warning(fit_truncated(cases ~ 1, skewed, "negbin"), "boundary")
  expect_equal(fit$theta, 0)
  result <- with_warning(popsize(fit), "undefined", "not identified")
  expect_true(is.na(result$estimate))
  # The limit is the logarithmic series distribution.
  series <- function(p) {
    sum(skewed$cases * log(p) - log(skewed$cases) - log(-log1p(-p)))
  }
  best <- optimize(series, c(0, 1), maximum = TRUE, tol = 1e-10)
  expect_equal(fit$loglik, best$objective)
})

test_that("a fit that does not converge says so, and gives no N", {
  fit <- with_warning(
    fit_truncated(cases ~ region, holdings, max_iterations = 1), "convergence"
  )
  expect_false(fit$converged)
  expect_match(with_warning(popsize(fit), "undefined")$note, "converge")
})

test_that("a holding that dominates the hidden total is named", {
  holdings$size[17] <- 1e-7
  holdings$cases[17] <- 1
  fit <- fit_truncated(cases ~ log(size), holdings, subset = -(1:5))
  expect_match(popsize(fit)$note, "row 17 stands for")
  expect_identical(
    popsize(fit_truncated(cases ~ 1, holdings[1:3, ]))$note, NA_character_
  )
})

test_that("an offset without its log is never silent, in any model", {
  data <- data.frame(
    cases = c(1, 1, 1, 2, 1, 2, 3, 1, 2, 4),
    size = c(20, 35, 50, 60, 80, 100, 150, 170, 220, 300)
  )
  fit <- with_warning(
    fit_truncated(cases ~ offset(size), data), "underflow", "rows 1, 2.*log"
  )
  expect_true(is.na(with_warning(popsize(fit), "undefined", "0 in")$estimate))
  expect_rounds_to(
    popsize(fit_truncated(cases ~ offset(log(size)), data))$estimate, 21.1, 1
  )
  for (model in c(every_model, inflated_models, fit_mixture)) {
    expect_match(capture_warnings(model(cases ~ offset(size), data)), ".")
  }
  data$size <- data$size / 12
  absurd <- with_warning(
    popsize(fit_truncated(cases ~ offset(size), data)), "implausible"
  )
  expect_match(absurd$note, "1 in 100")
  with_warning(popsize(rep(1:2, c(900, 1)), method = "chao"), "implausible")
})

test_that("the hint about separation fits the model", {
  data <- data.frame(
    cases = c(0, 0, 0, 0, 0, 0, 1, 2, 2, 3, 4, 3, rep(0, 8)),
    region = rep(c("a", "b"), c(12, 8))
  )
  with_warning(
    fit_zero_inflated(cases ~ 1 | region, data), "separation", "no cases"
  )
  data$cases <- data$cases + 1
  with_warning(fit_truncated(cases ~ region, data), "separation", "one case")
  with_warning(fit_chao(cases ~ region, data), "separation", "none with two")
  with_warning(
    fit_one_inflated(cases ~ 1 | region, data), "separation", "excess of ones"
  )
  with_warning(
    fit_truncated(I(cases + 1) ~ region, data, min_count = 2), "separation",
    "more than two"
  )
})
