test_that("the ratios are those of JABES Figure 2", {
  ratios <- count_ratios(cases ~ 1, confirmed_2002(), holdings)
  expect_equal(ratios$count, 1:6)
  expect_equal(ratios$ratio, c(46 / 74, 45 / 23, 24 / 15, 40 / 6, 18 / 8, 7))
  expect_equal(
    ratios$upper[1], 46 / 74 * exp(qnorm(0.975) * sqrt(1 / 74 + 1 / 23))
  )
})

test_that("an empty class gives a ratio of zero with an exact limit", {
  ratios <- count_ratios(cases ~ 1, snd_counts, holdings, ~ year + definition)
  last <- ratios[nrow(ratios), ]
  expect_equal(c(last$year, last$count, last$ratio), c(2004, 6, 0))
  share <- binom.test(0, 9)$conf.int[2]
  expect_equal(last$upper, 7 * share / (1 - share))
  expect_refusal(count_ratios(cases ~ year, snd_counts, holdings), "formula")
})

test_that("goodness of fit agrees with chisq.test()", {
  fit <- fit_truncated(cases ~ 1, confirmed_2002(), weights = holdings)
  rate <- exp(coef(fit)[[1]])
  chances <- c(dpois(1:7, rate), ppois(7, rate, FALSE)) / -expm1(-rate)
  result <- goodness_of_fit(fit)
  expect_equal(as.data.frame(result)$fitted, 144 * chances)
  # Counts of six and more expect under five holdings, so they join the fives.
  expect_equal(result$pooled$label, c(1:4, "5+"))
  observed <- c(74, 23, 15, 6, 26)
  peer <- chisq.test(observed, p = c(chances[1:4], sum(chances[5:8])))
  g <- 2 * sum(observed * log(observed / peer$expected))
  expect_equal(result$tests$statistic, c(peer$statistic[[1]], g))
  expect_equal(result$tests$p_value[2], pchisq(g, 3, lower.tail = FALSE))
})

test_that("large counts are grouped, and every holding is counted", {
  data <- data.frame(cases = c(1, 1, 2, 5, 150, 900, 2000))
  result <- goodness_of_fit(fit_truncated(cases ~ 1, data, "geometric"))
  expect_lt(nrow(result$frequencies), 120)
  expect_equal(sum(result$frequencies$observed), 7)
  expect_equal(sum(result$frequencies$fitted), 7)
  expect_output(print(result), "No p-value")
})

test_that("every plot is a ggplot that draws without complaint", {
  withr::local_pdf(NULL)
  fit <- fit_truncated(cases ~ 1, confirmed_2002(), weights = holdings)
  strata <- ~ year + definition
  undefined <- suppressWarnings(popsize(c(1, 1, 3), method = "all"))
  for (plot in list(
    plot(fit), plot(goodness_of_fit(fit), "rootogram"), autoplot(popsize(fit)),
    plot(popsize(cases ~ 1, snd_counts, by = strata, weights = holdings)),
    plot(undefined), plot(count_ratios(cases ~ 1, list(cases = 1:2))),
    plot(count_ratios(cases ~ 1, snd_counts, holdings, strata))
  )) {
    expect_s3_class(plot, "ggplot")
    expect_silent(print(plot))
  }
})

test_that("a Chao fit is checked on its ones and twos, and not as a Poisson", {
  set.seed(1)
  x <- rnorm(4000)
  data <- data.frame(x, cases = rnbinom(4000, 0.5, mu = 2 * exp(x / 2)))
  data <- data[data$cases > 0, ]
  fit <- fit_chao(cases ~ x, data)
  result <- goodness_of_fit(fit)
  low <- data[data$cases <= 2, ]
  chance <- fitted(glm(cases == 2 ~ x, binomial, low))
  group <- floor(5 * (rank(chance) - 1) / nrow(low))
  twos <- tapply(low$cases == 2, group, sum)
  expected <- tapply(chance, group, sum)
  spread <- expected * (1 - expected / tabulate(group + 1))
  expect_equal(
    result$tests$statistic[1], sum((twos - expected)^2 / spread),
    tolerance = 1e-6
  )
  expect_equal(result$tests$df, c(3, 3))
  expect_gt(result$tests$p_value[1], 0.01)
  residual <- residuals(fit, "quantile")
  expect_equal(unname(is.na(residual)), data$cases > 2)
  expect_gt(ks.test(residual, "pnorm")$p.value, 0.01)
  plain <- goodness_of_fit(update(fit, . ~ 1))
  expect_equal(plain$frequencies$fitted, tabulate(low$cases), tolerance = 1e-6)
  expect_output(print(plain), "ones and twos alone")
})

test_that("limits for sampling error alone say so, and name the range", {
  fit <- fit_truncated(cases ~ 1, confirmed_2002(), weights = holdings)
  compared <- compare_models(fit, update(fit, family = "geometric"))
  counts <- c(1, 1, 1, 1, 1, 2, 2, 3, 4)
  for (result in list(
    popsize(counts), suppressWarnings(popsize(counts, method = "all")),
    popsize(fit), compared, popsize(compared)
  )) {
    text <- gsub("\\s+", " ", paste(capture.output(result), collapse = " "))
    expect_match(text, "sampling error alone.*method = \"bounded\"")
  }
})
