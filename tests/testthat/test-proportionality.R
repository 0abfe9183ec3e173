sized <- function(slope, curve = 0, seed = 1) {
  withr::local_seed(seed)
  sheep <- round(exp(runif(1500, 2, 7)))
  hill <- runif(1500) < 0.4
  x <- log(sheep / 100)
  data.frame(
    cases = rpois(1500, exp(0.3 * hill + slope * x + curve * x^2)), sheep, hill
  )
}

seen <- function(data) data[data$cases > 0, ]

test_that("each true shape gets its verdict", {
  run <- function(...) {
    proportionality(
      cases ~ hill, seen(sized(...)), size = sheep
    )
  }
  expect_match(run(1)$verdict, "consistent with being proportional")
  expect_equal(run(0.4)$preferred, "linear")
  peaked <- run(0, -0.2)
  expect_match(peaked$verdict, "peak at a size of")
  point <- peaked$turning_point
  expect_true(point$peak && point$lower < 100 && 100 < point$upper)
  expect_false(run(0, 0.2)$turning_point$peak)
  expect_equal(run(0.4)$turning_point$upper, Inf)
  # At Fieller's limits, the slope is just significantly different from zero.
  fit <- peaked$fits$quadratic
  for (x in log(c(point$lower, point$upper))) {
    along <- c(0, 0, 1, 2 * x)
    expect_equal(
      sum(along * coef(fit))^2 / drop(along %*% vcov(fit) %*% along),
      qchisq(0.95, 1)
    )
  }
  expect_output(print(peaked), "quadratic")
})

test_that("the three fits share their rows, and can be updated", {
  data <- seen(sized(0.5))
  data$sheep[1:9] <- NA
  messages <- capture_messages(
    result <- proportionality(
      cases ~ 1, data, sheep, "zelterman", subset = hill
    )
  )
  expect_length(messages, 1)
  expect_length(unique(vapply(result$fits, nobs, 0)), 1)
  table <- as.data.frame(result)
  expect_equal(table$statistic[-1], do.call(anova, unname(result$fits))$LRT[-1])
  direct <- suppressMessages(
    fit_zelterman(cases ~ log(sheep), data, subset = hill)
  )
  expect_equal(table$estimate[2], popsize(direct)$estimate)
  expect_equal(table$bic[2], BIC(direct))
  expect_same_fit(suppressMessages(update(result$fits$linear)), direct)
})

test_that("other models and families work, and every plot draws", {
  withr::local_pdf(NULL)
  data <- sized(1)
  data$cases[seq(1, 1500, 3)] <- 0
  zeros <- proportionality(cases ~ hill | hill, data, sheep, "zero_inflated")
  expect_equal(zeros$preferred, "proportional")
  geometric <- proportionality(
    cases ~ 1, seen(data), sheep, family = "geometric"
  )
  for (result in list(zeros, geometric)) {
    expect_silent(print(plot(result, lowess = TRUE)))
    expect_silent(print(plot(result, "groups")))
  }
  groups <- plot(zeros, "groups", groups = 2)$data
  small <- t.test(data$cases[data$sheep <= median(data$sheep)])
  expect_equal(c(groups$lower[1], groups$upper[1]), small$conf.int[1:2])
  curve <- ggplot2::layer_data(plot(geometric), 2)
  linear <- curve[curve$group == 2, ]
  expected <- predict(
    geometric$fits$linear, list(sheep = 10^linear$x), "response"
  )
  expect_equal(10^linear$y, unname(expected))
})

test_that("bad requests are refused", {
  data <- seen(sized(1))
  expect_refusal(proportionality(cases ~ sheep, data, sheep), "formula")
  expect_refusal(proportionality(cases ~ 1, data), "argument", "size")
  expect_refusal(proportionality(cases ~ 1, data, sheep * 0), "covariate")
  expect_refusal(
    proportionality(cases ~ 1, data, sheep, "zelterman", family = "negbin"),
    "argument", "family"
  )
  data$sheep <- 50
  expect_match(proportionality(cases ~ 1, data, sheep)$verdict, "cannot test")
})
