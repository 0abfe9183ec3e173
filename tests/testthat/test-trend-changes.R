# Synthetic years whose frequencies are those expected of so many holdings.
expected_years <- function(totals, mean = 1.5) {
  data <- expand.grid(cases = 1:15, year = 2018 + seq_along(totals))
  place <- data$year - 2018
  chance <- dnbinom(data$cases, 1, mu = rep_len(mean, length(totals))[place])
  cbind(data, holdings = round(totals[place] * chance))
}
range_by_year <- function(data, ...) {
  popsize(cases ~ 1, data, "bounded", ~year, !!quote(holdings), ...)
}
columns_of <- function(x, ...) unname(unlist(as.data.frame(x)[c(...)]))
printed <- function(x) {
  gsub("\\s+", " ", paste(capture.output(x), collapse = " "))
}
peaked <- range_by_year(expected_years(c(200, 400, 900, 1600, 2000, 700)))

test_that("the latest change is the ratio of the last two periods", {
  trend <- popsize_trend(peaked[c(6, 2, 5, 1, 4, 3), ])
  limits <- c("", "_lower", "_upper")
  ratio <- function(measure) {
    found <- compare_strata(peaked[5:6, ], measure, "ratio")
    columns_of(found, "estimate", "lower", "upper")
  }
  expect_equal(columns_of(trend, paste0("latest", limits)), ratio("estimate"))
  expect_equal(
    columns_of(trend, paste0("latest_completeness", limits)),
    ratio("completeness")
  )
  expect_equal(trend$latest, 0.35, tolerance = 0.03)
  expect_equal(trend$latest_found, peaked$observed[6] / peaked$observed[5])
  places <- c("first", "previous", "latest", "highest", "lowest")
  expect_equal(
    columns_of(trend, paste0(places, "_period")),
    c(2019, 2023, 2024, 2023, 2019)
  )
  expect_named(
    trend, c("method", "estimate", "lower", "upper", "note", trend_columns)
  )
})

test_that("a peak is not called a rise, or drawn as one", {
  trend <- popsize_trend(peaked)
  expect_false(trend$steady)
  expect_match(printed(trend), "not steady.*2024, affected holdings fell")
  expect_no_match(printed(trend), "rising")
  expect_equal(ggplot2::layer_data(plot(trend), 1)$y, peaked$estimate)
  expect_true(is.na(popsize_trend(peaked[5:6, ])$steady))
})

test_that("a steady truth is seldom called unsteady, and a peak usually is", {
  withr::local_seed(1)
  unsteady <- function(totals) {
    data <- expand.grid(cases = 1:8, year = seq_along(totals), id = 1:300)
    chance <- dnbinom(data$cases, 2, mu = 1.2 * 1.1^data$year)
    data$holdings <- rpois(nrow(data), totals[data$year] * chance)
    years <- popsize(cases ~ 1, data, "bounded", ~ id + year, holdings)
    mean(!popsize_trend(years)$steady)
  }
  expect_lt(unsteady(1000 * 0.8^(0:4)), 0.05)
  expect_gt(unsteady(c(400, 800, 1200, 800, 400)), 0.9)
})

test_that("better detection is told from more disease", {
  years <- range_by_year(expected_years(rep(2e4, 4), c(0.6, 0.8, 1.1, 1.5)))
  trend <- popsize_trend(years)
  slope <- function(x) exp(coef(lm(log(x) ~ years$year))[[2]])
  expect_equal(trend$found, slope(years$observed))
  expect_equal(trend$completeness, slope(years$completeness))
  expect_gt(trend$completeness_lower, 1)
  expect_match(printed(trend), "no clear change .* completeness rose")
})

test_that("a share's trend allows for a census that changes", {
  data <- expected_years(1000 * 0.8^(0:3))
  census <- data.frame(year = 2019:2022, holdings = 1e4 * 0.8^(0:3))
  years <- range_by_year(data, census = census)
  share <- popsize_trend(years, measure = "share")
  factors <- c("estimate", "lower", "upper", "found", "latest", "latest_lower")
  expect_equal(
    columns_of(share, factors), columns_of(popsize_trend(years), factors) / 0.8
  )
  expect_equal(share$completeness, popsize_trend(years)$completeness)
  expect_match(printed(share), "share of holdings affected")
  expect_equal(ggplot2::layer_data(plot(share), 3)$y, years$share)
  expect_refusal(popsize_trend(peaked, measure = "share"), "trend", "census")
  expect_refusal(popsize_trend(years, measure = "n"), "argument", "measure")
})

test_that("a trend's band and a contrast's limits stop at the census", {
  years <- range_by_year(expected_years(c(300, 500, 900)), census = 800)
  band <- ggplot2::layer_data(plot(popsize_trend(years)), 1)
  expect_equal(max(band$ymax), 800)
  data <- data.frame(year = c(1, 1, 2), cases = c(1, 2, 1), holdings = 3:5)
  years <- with_warning(range_by_year(data, census = 50), "undefined")
  expect_equal(
    columns_of(compare_strata(years), "lower", "upper"), c(5 - 50, 50 - 7)
  )
})

test_that("an early period with no estimate leaves the latest change", {
  data <- expected_years(c(300, 300, 600))
  data <- data[data$year > 2019 | data$cases != 2, ]
  years <- with_warning(range_by_year(data), "undefined")
  trend <- with_warning(popsize_trend(years), "undefined")
  expect_true(is.na(trend$estimate) && is.na(trend$steady))
  expect_equal(trend$latest, years$estimate[3] / years$estimate[2])
})

test_that("a part period is left out, named and marked", {
  data <- expected_years(c(500, 500, 500, 500, 90))
  whole <- popsize_trend(range_by_year(data[data$year < 2023, ]))
  data$part_period <- data$year == 2023
  years <- range_by_year(data, total = TRUE)
  expect_equal(in_part_period(years), rep(c(FALSE, TRUE), c(4, 2)))
  trend <- popsize_trend(years)
  same <- setdiff(names(trend), c("note", "part_periods"))
  expect_equal(c(trend)[same], c(whole)[same])
  expect_equal(trend$part_periods, 1)
  expect_match(printed(trend), "Leaves out 2023")
  expect_equal(max(ggplot2::layer_data(plot(trend), 1)$x), 2022)
  expect_equal(ggplot2::layer_data(plot(trend), 4)$x, 2023)
  expect_refusal(popsize_trend(years[4:5, ]), "trend", "in full")
})

test_that("a bump that chance could give to the numbers affected is steady", {
  # Nearly every holding is found, so the estimates themselves are all but sure.
  steady <- function(middle) {
    years <- data.frame(year = rep(1:3, each = 3), cases = c(1, 2, 9))
    years$n <- c(1, 20, 79, 1, 20, middle - 21, 1, 20, 79)
    popsize_trend(popsize(cases ~ 1, years, "chao", ~year, n))$steady
  }
  # The bump's log has a standard error near sqrt(1 / 120 + 2 / 400), or 0.115.
  expect_true(steady(120))
  expect_false(steady(160))
})
