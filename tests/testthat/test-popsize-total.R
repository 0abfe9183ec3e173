confirmed <- snd_counts[snd_counts$definition == "confirmed", ]
with_sum <- function(method, ..., total = TRUE, data = confirmed) {
  popsize(cases ~ 1, data, method, ~year, !!quote(holdings), ..., total = total)
}
last_figures <- function(x) unname(figures(x)[nrow(x), ])

test_that("a total adds up the strata, and leaves their rows as they were", {
  methods <- c("all", "bounded", "geometric", "smoothed")
  run <- function(total) {
    withr::with_seed(1, suppressWarnings(
      with_sum(methods, total = total, replicates = 20)
    ))
  }
  result <- run(TRUE)
  strata <- run(FALSE)
  expect_equal(c(result[!result$is_total, names(strata)]), c(strata))
  sums <- result[result$is_total, ]
  added <- function(x) unname(c(tapply(x, strata$method, sum)[sums$method]))
  expect_equal(sums$estimate, added(strata$estimate))
  expect_equal(sums$std_error^2, added(strata$std_error^2))
  expect_true(all(sums$lower >= added(strata$lower), na.rm = TRUE))
  expect_true(all(sums$upper <= added(strata$upper), na.rm = TRUE))
  expect_match(sums$note, "counts once in each")
  wald <- with_sum("chao", interval = "wald")[4, ]
  expect_equal(
    c(wald$lower, wald$upper),
    wald$estimate + qnorm(c(0.025, 0.975)) * wald$std_error
  )
})

test_that("the total of one stratum is that stratum", {
  one <- confirmed[confirmed$year == 2002, ]
  for (result in list(
    with_sum("bounded", data = one, min_count = 2),
    with_sum("chao", data = one),
    with_sum("poisson", data = one, interval = "profile"),
    with_sum("poisson", data = one, interval = "bootstrap", replicates = 20)
  )) {
    expect_equal(last_figures(result), last_figures(result[1, ]))
  }
})

test_that("a fit's total is its estimate without strata", {
  fit <- suppressMessages(fit_chao(cases ~ log(size), snd_synthetic))
  for (method in c("chao", "bounded")) {
    result <- popsize(fit, ~country, method = method, total = TRUE)
    whole <- popsize(fit, method = method)
    expect_equal(last_figures(result), last_figures(whole))
    expect_equal(sum(result$estimate), 2 * result$estimate[nrow(result)])
  }
})

test_that("a total's range holds N at each end of the heterogeneity", {
  withr::local_seed(1)
  for (shape in c(1e6, 0.5)) {
    held <- replicate(60, {
      data <- data.frame(year = 1:12, cases = rnbinom(1200, shape, mu = 1))
      data <- cbind(data[data$cases > 0, ], holdings = 1)
      total <- suppressWarnings(with_sum("bounded", data = data))[13, ]
      total$lower <= 1200 && 1200 <= total$upper
    })
    expect_gt(mean(held), 0.92)
  }
})

test_that("a total stops at the census, and lacks what a stratum lacks", {
  census <- data.frame(year = 2002:2005, holdings = c(200, 1e4, 30, 1e4))
  with_gap <- transform(confirmed, year = year + (year == 2004))
  fit <- fit_chao(cases ~ 1, with_gap, holdings)
  for (result in list(
    with_sum("bounded", data = with_gap, census = census),
    popsize(fit, ~year, method = "bounded", census = census, total = TRUE)
  )) {
    sums <- c("observed", "estimate", "census")
    expect_equal(unlist(result[5, sums]), colSums(result[1:4, sums]))
    expect_lte(result$upper[5], sum(result$upper[1:4]))
    expect_lt(result$lower[5], result$estimate[5])
    expect_match(result$note[5], "census")
  }
  no_twos <- confirmed[confirmed$year != 2003 | confirmed$cases != "2", ]
  open <- with_warning(
    with_sum("bounded", data = no_twos), "undefined", "Total"
  )
  expect_equal(c(open$estimate[4], open$upper[4]), c(NA, Inf))
  expect_gte(open$lower[4], sum(open$lower[1:3]))
  capped <- suppressWarnings(with_sum("bounded", data = no_twos, census = 500))
  expect_lte(capped$upper[4], 1500)
})

test_that("a stratum with no label stops at the whole census", {
  data <- data.frame(year = c(1, 1, NA), cases = c(1, 2, 1), holdings = 3)
  census <- data.frame(year = 1, holdings = 40)
  result <- suppressWarnings(with_sum("bounded", data = data, census = census))
  expect_equal(result$upper[2:3], c(40, 40))
  expect_equal(result$census, c(40, NA, 40))
})

test_that("a total is never taken for a stratum", {
  result <- with_sum("bounded")
  strata <- with_sum("bounded", total = FALSE)
  expect_identical(result$year, c(strata$year, NA))
  trend <- expect_silent(popsize_trend(result))
  expect_equal(tidy(trend), tidy(popsize_trend(strata)))
  expect_equal(tidy(compare_strata(result)), tidy(compare_strata(strata)))
  expect_equal(plot_areas(result)$data, plot_areas(strata)$data)
  expect_equal(levels(plot(result)$data$row), c(2002:2004, "Total"))
  expect_equal(rownames(confint(result))[4], "Total, bounded")
  expect_output(print(result), "Total +bounded")
  expect_refusal(popsize(c(1, 1, 2), total = TRUE), "argument", "strata")
  expect_refusal(with_sum("chao", total = NA), "argument", "total")
})

test_that("`by` takes the names of columns", {
  expect_equal(
    popsize(cases ~ 1, snd_counts, "chao", c("year", "definition"), holdings),
    popsize(cases ~ 1, snd_counts, "chao", ~ year + definition, holdings)
  )
  fit <- fit_chao(cases ~ 1, confirmed, holdings)
  expect_equal(popsize(fit, "year"), popsize(fit, ~year))
  expect_equal(
    count_ratios(cases ~ 1, confirmed, holdings, "year"),
    count_ratios(cases ~ 1, confirmed, holdings, ~year)
  )
  cases <- data.frame(id = c("a", "b", "b", "c"))
  cases[["my area"]] <- c(1, 2, 1, 1)
  expect_equal(
    case_counts(cases, id, "my area"), case_counts(cases, id, ~`my area`)
  )
  expect_refusal(popsize(fit, "county"), "evaluation", "county")
  expect_refusal(popsize(fit, c("a", "a")), "argument", "names of columns")
})

test_that("a formula with a smooth or a random effect is one fit", {
  skip_if_not_installed("mgcv")
  data <- na.omit(snd_synthetic)
  quietly <- function(code) withr::with_seed(1, suppressWarnings(code))
  for (model in list(cases ~ s(log(size)), cases ~ (1 | county))) {
    fit <- quietly(fit_chao(model, data))
    expect_message(
      found <- quietly(popsize(model, data, "bounded", ~country, total = TRUE)),
      class = "hiddenherd_message_one_fit"
    )
    expect_equal(
      found, quietly(popsize(fit, ~country, method = "bounded", total = TRUE))
    )
    expect_equal(quietly(popsize(model, data))$estimate, c(
      quietly(popsize(fit_zelterman(model, data)))$estimate,
      popsize(fit)$estimate
    ))
  }
  expect_refusal(popsize(model, data, "smoothed"), "method", "random effect")
  expect_refusal(popsize(model, data, "turing"), "method", "covariates")
  expect_refusal(
    quietly(popsize(model, data, interval = "bootstrap")), "penalised"
  )
})

test_that("lists have a total, a trend and a share", {
  data <- expand.grid(a = 0:1, b = 0:1, c = 0:1, year = 1:3)
  on <- rowSums(data[1:3])
  data$holdings <- round(1000 * data$year * 0.3^on * 0.7^(3 - on))
  years <- popsize(cbind(a, b, c) ~ 1, data[on > 0, ],
    weights = holdings, by = "year", total = TRUE,
    census = data.frame(year = 1:3, holdings = 1e4 * 1:3)
  )
  expect_equal(years$estimate[4], sum(years$estimate[1:3]))
  expect_true(years$lower[4] > sum(years$lower[1:3]) && years$lower[4] < 6000)
  expect_lt(years$upper[4], sum(years$upper[1:3]))
  expect_equal(popsize_trend(years)$latest, 1.5, tolerance = 0.01)
  share <- popsize_trend(years, measure = "share")
  expect_equal(share$estimate, 1, tolerance = 0.01)
})

test_that("totals within years are each year's own, and have a trend", {
  within <- function(data, by, total) {
    popsize(cases ~ 1, data, c("bounded", "chao"), by, total = total)
  }
  result <- within(snd_synthetic, ~ year + country, "year")
  sums <- subset(result, is_total)
  expect_equal(sums$year, rep(2002:2004, each = 2))
  for (year in 2002:2004) {
    own <- within(snd_synthetic[snd_synthetic$year == year, ], ~country, TRUE)
    expect_equal(
      unname(figures(sums[sums$year == year, ])), unname(figures(own[7:8, ]))
    )
  }
  expect_equal(
    popsize_trend(sums)$latest, sums$estimate[5:6] / sums$estimate[3:4]
  )
  expect_match(capture.output(result), "2004 +Total +bounded", all = FALSE)
  # The total of one stratum is that stratum.
  alone <- within(cbind(snd_synthetic, all = 1), ~ year + all, "year")
  expect_equal(
    unname(confint(popsize_trend(subset(alone, is_total)))),
    unname(confint(popsize_trend(alone)))
  )
  fit <- fit_chao(cases ~ 1, snd_synthetic)
  expect_refusal(
    popsize(fit, ~ year + country, total = "year"), "argument", "On a fit"
  )
})
