holdings <- synthetic_holdings(population = 250)
holdings$size[c(2, 30)] <- NA
model <- cases ~ log(size) + region

test_that("the changes are those of refitting without each holding", {
  for (fit_with in every_model) {
    refit <- function(data) {
      suppressMessages(
        fit_with(model, data, na.action = na.exclude)
      )
    }
    fit <- refit(holdings)
    influence <- popsize_influence(fit)
    changes <- dfbeta(fit)
    expect_equal(influence$row, seq_len(nrow(holdings)))
    for (row in c(1, 2, 7, which.max(holdings$cases))) {
      without <- refit(holdings[-row, ])
      expect_equal(
        influence$change[row],
        popsize(without)$estimate - popsize(fit)$estimate,
        tolerance = 1e-7
      )
      if (row == 2) next
      shift <- coef(fit) - coef(without)
      expect_equal(changes[row, ], shift, tolerance = 1e-6)
      expect_equal(
        cooks.distance(fit)[[row]],
        drop(shift %*% solve(vcov(fit), shift)) / length(shift),
        tolerance = 1e-6
      )
    }
    expect_equal(sum(hatvalues(fit), na.rm = TRUE), fit$df)
  }
})

test_that("hat values are glm()'s", {
  data <- na.omit(holdings[holdings$cases <= 2, ])
  peer <- glm(update(model, cases == 2 ~ .), binomial, data, epsilon = 1e-14)
  expect_equal(
    hatvalues(fit_chao(model, data)), hatvalues(peer), tolerance = 1e-6
  )
})

test_that("a weighted row loses one holding, and may make N diverge", {
  data <- data.frame(cases = 1:4, n = c(6, 1, 2, 0))
  influence <- popsize_influence(fit_chao(cases ~ 1, data, weights = n))
  expect_equal(influence$change, c(-1 + 12.5 - 18, Inf, -1, NA))
  expect_match(influence$note[2], "diverges")
  withr::local_pdf(NULL)
  expect_silent(print(plot(influence)))
})

test_that("fits without an N, or with too many rows, are refused", {
  ones <- suppressWarnings(fit_chao(cases ~ 1, list(cases = c(1, 1))))
  expect_refusal(popsize_influence(ones), "undefined")
  many <- data.frame(cases = rep_len(1:2, 100001), x = 1:100001)
  expect_refusal(popsize_influence(fit_chao(cases ~ x, many)), "limit")
})
