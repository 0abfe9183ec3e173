# Profile limits near a boundary, and for many rows. All the data are synthetic.
one_test <- function(positives, animals, sensitivity = 0.9, specificity = 1) {
  prevalence(fit_prevalence(y ~ 1, data.frame(y = positives), animals,
    tests = list(y = detect_constant(sensitivity)), specificity = specificity
  ))
}

test_that("no positives, or no negatives, give the exact one-sided limit", {
  expect_rounds_to(one_test(0, 300)$upper, 0.0110401, 7)
  expect_equal(one_test(40, 40, 1)$lower, 0.05^(1 / 40), tolerance = 1e-6)
  expect_equal(
    one_test(0, 300, specificity = 0.99)$upper,
    0.99 * (1 - 0.05^(1 / 300)) / 0.89,
    tolerance = 1e-6
  )
  one <- one_test(1, 3000, 1)
  expect_equal(one$upper, qbeta(0.95, 2, 2999), tolerance = 1e-3)
  expect_silent(one_test(8, 300, specificity = 0.98))
  expect_match(prevalence(fit_abattoir("histopathology"))$note, "too low")
  known <- fit_abattoir("histopathology", specificity = 1)
  expect_gt(
    prevalence(known)$upper, 1.4 * prevalence(known, interval = "plugin")$upper
  )
})

test_that("exact coverage is at least 91.5%, and limits rise with positives", {
  skip_on_cran()
  for (animals in c(30, 47, 100, 3000)) {
    for (specificity in c(1, 0.99)) {
      positives <- 0:min(animals, 30 + animals / 75)
      limits <- do.call(rbind, lapply(positives, function(found) {
        # Far fewer positives than false ones would explain draw a warning.
        result <- suppressWarnings(one_test(found, animals, 0.9, specificity))
        result[c("lower", "upper")]
      }))
      expect_false(is.unsorted(limits$upper))
      # Coverage is least just outside a limit.
      truths <- c(limits$lower, limits$upper) * rep(1 + c(-1, 1) * 1e-6,
        each = length(positives)
      )
      truths <- truths[truths > 0 & truths < min(1, 12 / animals)]
      held <- vapply(truths, function(truth) {
        chance <- 0.9 * truth + (1 - specificity) * (1 - truth)
        inside <- limits$lower <= truth & truth <= limits$upper
        sum(dbinom(positives, animals, chance)[inside])
      }, 0)
      expect_gte(min(held), 0.915)
    }
  }
})

test_that("many rows' limits are those that each row has alone", {
  skip_on_cran()
  for (spread in c(0, 1)) {
    set.seed(1)
    data <- data.frame(herd = 1:60, x = rnorm(60), z = runif(60))
    infected <- plogis(rnorm(60, data$x / 2 - 2, spread))
    data$y <- rbinom(60, 20, 0.02 + 0.88 * infected)
    fit <- fit_prevalence(y ~ x + z + (1 | herd), data, 20,
      tests = list(y = detect_constant(0.9)), specificity = 0.98
    )
    together <- prevalence(fit, data)[seq(3, 60, 3), ]
    alone <- prevalence(fit, data[seq(3, 60, 3), ])
    ratios <- percentages(together) / percentages(alone)
    expect_lt(max(abs(ratios - 1)), 2e-4)
  }
})
