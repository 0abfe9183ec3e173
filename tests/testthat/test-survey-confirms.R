# Accuracies as numbers, and confirmatory tests. All the data are synthetic.
totals <- data.frame(n = c(4000, 2000), elisa = c(810, 390), blot = c(660, 345))
fit_both <- function(data, ..., confirms = c(blot = "elisa")) {
  fit_prevalence(cbind(elisa, blot) ~ 1, data, ...,
    sensitivity = c(elisa = 0.88, blot = 0.95),
    specificity = c(elisa = 0.97, blot = 0.999), confirms = confirms
  )
}
cells <- function(p) {
  both <- p * 0.88 * 0.95 + (1 - p) * 0.03 * 0.001
  first <- p * 0.88 + (1 - p) * 0.03
  c(1 - first, first - both, both)
}

test_that("a laboratory's totals are multinomial, as its animals are", {
  fit <- expect_silent(fit_both(totals, n))
  loglik <- function(p) {
    sum(apply(totals, 1, function(row) {
      dmultinom(-diff(c(row, 0)), prob = cells(p), log = TRUE)
    }))
  }
  top <- optimize(loglik, c(0.1, 0.3), maximum = TRUE, tol = 1e-9)
  found <- prevalence(fit)
  expect_equal(
    c(found$estimate, fit$loglik), c(top$maximum, top$objective),
    tolerance = 1e-6
  )
  expect_equal(unname(fitted(fit)[, "blot"]), totals$n * cells(top$maximum)[3],
    tolerance = 1e-6
  )
  for (untested in c(NA, 0)) {
    animals <- data.frame(
      elisa = c(0, 1, 1), blot = c(untested, 0, 1), times = c(4800, 195, 1005)
    )
    singly <- fit_both(animals, weights = times)
    expect_equal(percentages(prevalence(singly)), percentages(found))
  }
  drawn <- expect_silent(simulate(singly, seed = 1))[[1]]
  expect_true(all(drawn[, "blot"] <= drawn[, "elisa"]))
  expect_equal(sum(drawn[, "blot"]), 1005, tolerance = 0.1)
  expect_output(print(fit), "blot +1,200 +1,005")
})

test_that("totals that look confirmatory are queried, and others are not", {
  set.seed(1)
  drawn <- t(rmultinom(200, 20, cells(0.2)))
  batches <- data.frame(elisa = 20 - drawn[, 1], blot = drawn[, 3])
  with_warning(fit_both(batches, 20, confirms = NULL), "follow_up", "confirms")
  infected <- rbinom(200, 20, 0.2)
  batches$elisa <- rbinom(200, infected, 0.88) +
    rbinom(200, 20 - infected, 0.03)
  batches$blot <- rbinom(200, infected, 0.95)
  expect_silent(fit_both(batches, 20, confirms = NULL))
})

test_that("impossible confirmations are refused", {
  expect_refusal(
    fit_both(transform(totals, blot = c(1, 391)), n), "positives",
    "elisa.*row 2"
  )
  expect_refusal(fit_both(totals, n, confirms = c(blot = "pcr")), "argument")
  circle <- c(blot = "elisa", elisa = "blot")
  expect_refusal(fit_both(totals, n, confirms = circle), "argument", "itself")
  expect_refusal(
    fit_prevalence(cbind(elisa, blot, pcr = blot) ~ 1, totals, n,
      sensitivity = 0.9, specificity = 0.99, confirms = c(blot = "elisa")
    ),
    "positives", "a row to each animal"
  )
})

test_that("a sensitivity may be a number, and a missing specificity is named", {
  plain <- function(...) fit_prevalence(elisa ~ 1, totals, n, ...)
  expect_equal(
    prevalence(plain(sensitivity = 0.9, specificity = 0.98))$estimate,
    (0.2 - 0.02) / 0.88
  )
  expect_message(fit <- plain(sensitivity = 0.8), "100%")
  expect_equal(prevalence(fit)$estimate, 0.25)
  expect_match(prevalence(fit)$note, "assumed")
  tests <- list(elisa = detect_constant(0.9))
  expect_refusal(plain(sensitivity = 0.9, tests = tests), "argument", "both")
  expect_refusal(plain(sensitivity = 90), "argument", "sensitivity")
  herds <- data.frame(herd = 1:8, elisa = c(1, 2, 2, 3, 5, 9, 14, 20))
  herds$period <- gl(2, 1, 8)
  with_warning(
    fit_prevalence(elisa ~ period + (1 | herd), herds, 30, tests = tests),
    "specificity"
  )
})
