# The limits of a share of herds near 0 and 1. The data are synthetic.
share_over <- function(positive, above, formula = positive ~ (1 | herd)) {
  data <- data.frame(positive, herd = seq_along(positive))
  data$region <- gl(2, nrow(data) / 2)
  fit <- fit_prevalence(formula, data, 40, sensitivity = 1, specificity = 1)
  prevalence(fit, of = "herds", above = above)
}

test_that("a limit reaches 0 or 1 unless some herd speaks against that", {
  middling <- rep(c(8, 12, 17, 22, 28), 4)
  expect_identical(share_over(middling, 0.05)$upper, 1)
  expect_identical(share_over(middling, 0.9)$lower, 0)
  inside <- share_over(middling, 0.45)
  expect_true(inside$lower > 0.1 && inside$upper < 0.9)
  regions <- share_over(
    c(middling, 1 + middling %/% 8), 0.3, positive ~ region + (1 | herd)
  )
  expect_identical(regions$lower > 0, c(TRUE, FALSE))
})
