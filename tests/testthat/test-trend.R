confirmed <- snd_counts[snd_counts$definition == "confirmed", ]
by_year <- function(..., data = confirmed, method = "bounded") {
  popsize(cases ~ 1, data, method, ~year, !!quote(holdings), ...)
}
ends <- function(result) unname(unlist(result[c("estimate", "lower", "upper")]))

test_that("a trend is the slope of log N, and for two years their ratio", {
  for (method in c("bounded", "zelterman")) {
    years <- by_year(method = method)
    expect_equal(
      popsize_trend(years)$estimate,
      exp(coef(lm(log(estimate) ~ year, years))[["year"]])
    )
    ratio <- ends(compare_strata(years[-2, ], contrast = "ratio"))
    expect_equal(ends(popsize_trend(years[c(3, 1), ])), sqrt(ratio))
  }
})

test_that("a bounded contrast encloses those at each end of the range", {
  for (use in list(
    popsize_trend, function(x) compare_strata(x[1:2, ]),
    function(x) compare_strata(x[1:2, ], "completeness", "ratio")
  )) {
    each <- sapply(
      c(0, 2), function(v) ends(use(by_year(heterogeneity = c(v, v))))
    )
    expect_equal(ends(use(by_year()))[2:3], c(min(each[2, ]), max(each[3, ])))
  }
  # By hand, at one end.
  one <- log(
    as.matrix(by_year(heterogeneity = 0)[1:2, c("estimate", "lower", "upper")])
  )
  expect_equal(
    log(popsize_trend(by_year(heterogeneity = 0)[1:2, ])$lower),
    one[2, 1] - one[1, 1] -
      sqrt((one[2, 1] - one[2, 2])^2 + (one[1, 3] - one[1, 1])^2)
  )
})

test_that("a trend holds the true change in synthetic populations", {
  withr::local_seed(1)
  data <- expand.grid(holding = 1:400, year = 1:3, id = 1:500)
  data <- data[data$holding <= 400 * 0.75^(data$year - 1), ]
  data$cases <- rnbinom(nrow(data), 1, mu = 1.5)
  found <- popsize_trend(popsize(
    cases ~ 1, data[data$cases > 0, -1], "bounded", ~ id + year
  ))
  expect_equal(found$id, 1:500)
  expect_gt(mean(found$lower < 0.75 & 0.75 < found$upper), 0.93)
})

test_that("the years of one fit are correlated", {
  fit <- fit_chao(cases ~ 1, confirmed, holdings)
  shared <- popsize_trend(popsize(fit, ~year, method = "bounded"))
  apart <- popsize_trend(by_year())
  expect_lt(shared$upper / shared$lower, 0.85 * apart$upper / apart$lower)
})

test_that("time may be any one numeric column, and needs two periods", {
  renamed <- by_year()
  names(renamed)[1] <- "season"
  renamed$season <- factor(renamed$season)
  expect_equal(
    ends(popsize_trend(renamed, season)), ends(popsize_trend(by_year()))
  )
  expect_refusal(popsize_trend(by_year()[1, ]), "trend", "two periods")
  expect_refusal(popsize_trend(popsize(c(1, 1, 2))), "trend", "by = ~year")
  expect_refusal(
    popsize_trend(rbind(by_year(), by_year())), "trend", "two rows"
  )
  all <- popsize(cases ~ 1, snd_counts, "chao", ~ definition + year, holdings)
  short <- with_warning(popsize_trend(all[1:4, ]), "undefined", "one period")
  expect_equal(is.na(short$lower), c(FALSE, TRUE))
  expect_equal(
    ggplot2::layer_data(plot(popsize_trend(all)), 3)$y, all$estimate
  )
})

test_that("every result table has tidy(), confint() and kable()", {
  skip_if_not_installed("knitr")
  fit <- fit_truncated(cases ~ 1, confirmed, weights = holdings)
  drawn <- popsize(fit, interval = "bootstrap", replicates = 20)
  with_limits <- list(
    by_year(), popsize_trend(by_year()), compare_strata(by_year()),
    popsize_sensitivity(c(1, 1, 2)), specificity(fit_abattoir()),
    compare_models(fit, update(fit, family = "geometric")),
    count_ratios(cases ~ 1, snd_synthetic),
    proportionality(cases ~ 1, na.omit(snd_synthetic), size)
  )
  for (x in with_limits) {
    table <- as.data.frame(x)
    expect_identical(tidy(x)$conf.low, table$lower)
    expect_equal(unname(confint(x)), cbind(table$lower, table$upper))
    expect_identical(
      colnames(confint(x, 1, level = 0.95)), c("2.5 %", "97.5 %")
    )
    expect_refusal(confint(x, level = 0.9), "argument", "level")
  }
  others <- list(
    goodness_of_fit(fit), popsize_influence(fit), bootstrap_replicates(drawn)
  )
  for (x in c(with_limits, others)) {
    expect_identical(class(tidy(x)), "data.frame")
    expect_length(knitr::kable(x), nrow(as.data.frame(x)) + 2)
  }
  expect_refusal(confint(others[[1]]), "argument", "no limits")
  expect_equal(confint(others[[3]]), confint(drawn))
  expect_equal(rownames(confint(by_year(), "2003, bounded")), "2003, bounded")
})

test_that("holdings with no year are left out of a trend, with a message", {
  counts <- data.frame(
    year = rep(c(2001, 2002, NA), each = 2), cases = 1:2,
    n = c(40, 20, 20, 10, 9, 3)
  )
  by_year <- function(rows) {
    suppressMessages(suppressWarnings(
      popsize(cases ~ 1, counts[rows, ], "chao", weights = n, by = ~year)
    ))
  }
  expect_message(trend <- popsize_trend(by_year(1:6), ~year), "no `year`")
  expect_equal(trend$estimate, 0.5)
  expect_equal(trend$upper, popsize_trend(by_year(1:4))$upper)
})
