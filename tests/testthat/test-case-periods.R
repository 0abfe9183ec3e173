# Every holding here has one case, which looks like culling.
count_cases <- function(data, ...) {
  suppressWarnings(
    suppressMessages(case_counts(data, "cph", date = "date", ...)),
    classes = "hiddenherd_warning_control"
  )
}
quiet_counts <- function(...) {
  suppressWarnings(count_cases(...), classes = "hiddenherd_warning_part_period")
}
partial <- function(...) attr(quiet_counts(...), "coverage")$partial
cases_on <- function(dates) {
  data.frame(cph = paste0("F", seq_along(dates)), date = as.Date(dates))
}
every <- function(from, to, by = 3) seq(as.Date(from), as.Date(to), by = by)
ends_in_february <- cases_on(every("2021-01-02", "2024-02-28"))

test_that("years and quarters start in the month asked for", {
  days <- every("2019-01-01", "2021-12-31", 1)
  month <- as.integer(format(days, "%m"))
  for (start in c(1, 2, 4, 12)) {
    count <- function(period) {
      result <- quiet_counts(cases_on(days),
        year_starts = start, period = period, from = days[1], to = max(days)
      )
      result[[period]][match(cases_on(days)$cph, result$cph)]
    }
    year <- as.integer(format(days, "%Y")) - (month < start)
    quarter <- rep(1:4, each = 3)[match(month, (start + -1:10) %% 12 + 1)]
    expect_equal(count("year"), year)
    expect_identical(count("quarter"), paste0(year, "-Q", quarter))
    expect_identical(count("month"), format(days, "%Y-%m"))
  }
})

test_that("`from` and `to` decide by the calendar, and count what they drop", {
  data <- cases_on(c("2022-03-31", "2022-04-01", "2024-03-31", "2024-04-01"))
  expect_message(
    whole <- case_counts(data, cph,
      date = date, year_starts = 4, from = "2022-04-01", to = "2024-03-31"
    ),
    "2.*rows 1 and 4", class = "hiddenherd_message_outside_dates"
  )
  expect_identical(whole$cph, c("F2", "F3"))
  expect_null(whole$part_period)
  expect_equal(attr(whole, "coverage")$year_starts, 4)
  short <- with_warning(
    count_cases(data, year_starts = 4, from = "2022-03-31", to = "2024-04-02"),
    "part_period", "2021"
  )
  expect_identical(short$part_period, c(TRUE, FALSE, FALSE, TRUE))
  expect_equal(attr(short, "coverage")$partial, data.frame(
    period = c(2021, 2024), from = as.Date(c("2022-03-31", "2024-04-01")),
    to = as.Date(c("2022-03-31", "2024-04-02"))
  ))
  leap <- function(to) {
    partial(cases_on("2024-02-10"), period = "month", to = to)$period
  }
  expect_identical(leap("2024-02-28"), "2024-02")
  expect_length(leap("2024-02-29"), 0)
})

test_that("a time on the last day is within `to`, in its own zone", {
  data <- data.frame(cph = c("a", "b"), date = as.POSIXct(
    c("2023-12-31 23:30", "2024-01-01 00:30"), tz = "Pacific/Auckland"
  ))
  expect_identical(count_cases(data, to = "2023-12-31")$cph, "a")
})

test_that("an export that stops or starts in mid-year is noticed", {
  result <- with_warning(count_cases(ends_in_february), "part_period", "`from`")
  expect_identical(result$part_period, result$year == 2024)
  expect_identical(attr(result, "coverage")$to, max(ends_in_february$date))
  april <- cases_on(every("2021-04-01", "2024-03-31"))
  expect_equal(partial(april)$period, c(2021, 2024))
  expect_equal(nrow(partial(april, year_starts = 4)), 0)
  expect_equal(partial(april, from = "2021-01-01")$period, 2024)
  one_year <- cases_on(every("2022-01-01", "2022-09-30"))
  expect_equal(partial(one_year)$period, 2022)
  daily <- cases_on(rep(every("2022-01-01", "2022-05-12", 1), 3))
  expect_identical(partial(daily, period = "quarter")$period, "2022-Q2")
  expect_identical(partial(daily, period = "month")$period, "2022-05")
  # A few days of a new year are too few cases for a year of their own.
  expect_equal(
    partial(cases_on(every("2021-01-01", "2024-01-03", 1)))$period, 2024
  )
})

test_that("rare, seasonal and coarsely dated records are taken as whole", {
  autumns <- function(years) {
    do.call(c, lapply(years, function(year) {
      every(paste0(year, "-08-01"), paste0(year, "-11-15"), 1)
    }))
  }
  whole <- list(
    rare = every("2019-06-01", "2023-08-01", 150),
    closed_season = autumns(2021:2023),
    one_season = as.Date("2022-08-01") + round(qnorm(ppoints(300), 0, 25)),
    dying_out = as.Date("2020-01-01") + round(qexp(ppoints(900), 1 / 170)),
    monthly = rep(every("2021-01-01", "2023-12-01", "month"), 40),
    yearly = rep(every("2021-01-01", "2023-01-01", "year"), 40),
    holidays = rep(every("2021-01-04", "2022-12-22", 1), 5)
  )
  for (name in names(whole)) {
    expect_equal(nrow(partial(cases_on(whole[[name]]))), 0, label = name)
  }
  # The other years show that the last season was cut short.
  cut <- whole$closed_season[whole$closed_season < as.Date("2023-09-20")]
  expect_equal(partial(cases_on(cut))$period, 2023)
})

test_that("random exports are judged at about the promised rates", {
  skip_on_cran()
  set.seed(1)
  called <- function(last) {
    days <- sample(as.double(every("2021-01-01", last, 1)), 100, TRUE)
    stops_short(days, seq_along(days), period_bounds(max(days), list(
      period = "year", year_starts = 1
    )))
  }
  expect_gte(sum(replicate(40, called("2023-08-31"))), 38)
  expect_lte(sum(replicate(200, called("2023-12-31"))), 4)
})

test_that("a period that has not ended is partial", {
  now <- Sys.Date()
  # A year that started one or two months ago.
  start <- (as.integer(format(now, "%m")) - 2) %% 12 + 1
  data <- cases_on(now - c(200, 0))
  result <- with_warning(
    count_cases(data, year_starts = start), "part_period", "ended"
  )
  expect_identical(result$part_period, c(FALSE, TRUE))
  expect_identical(partial(data, year_starts = start, to = now + 400)$to, now)
})

test_that("a date in the future is named, and is in no period", {
  data <- ends_in_february
  data$date[7] <- Sys.Date() + 3000
  result <- with_warning(quiet_counts(data), "future_date", "row 7")
  expect_identical(result$year[result$cph == "F7"], NA_real_)
  expect_equal(unique(result$year[result$part_period]), 2024)
  expect_equal(sum(result$cases), nrow(data))
  result <- with_warning(count_cases(data, to = "2023-12-31"), "future_date")
  expect_false("F7" %in% result$cph)
})

test_that("the mark outlasts subset(), merge() and na.omit()", {
  holdings <- quiet_counts(ends_in_february)
  holdings$cases <- rep_len(c(1, 1, 2), nrow(holdings))
  moved <- merge(subset(holdings, year > 2021), data.frame(year = 2020:2025))
  result <- popsize(cases ~ 1, na.omit(moved), by = ~year, method = "chao")
  expect_identical(in_part_period(result), c(FALSE, FALSE, TRUE))
})

test_that("bad periods are refused", {
  refused <- function(pattern, ...) {
    expect_error(
      count_cases(ends_in_february, ...), pattern, class = "hiddenherd_error"
    )
  }
  refused("not be after", from = "2023-01-01", to = "2022-01-01")
  refused("No case lies", from = "2010-01-01", to = "2010-12-31")
  for (bad in list(0, 13, 4.5, "April", NA, 1:2, NULL)) {
    refused("1 to 12", year_starts = bad)
  }
  for (bad in list(2023, "01/04/2023", "2023-02-30", NA, Sys.Date() - 1:2)) {
    refused("one date", from = bad)
  }
  expect_error(case_counts(ends_in_february, cph, to = "2023-12-31"), "`to`")
  expect_error(case_counts(ends_in_february, cph, year_starts = 4), "`date`")
  expect_error(
    quiet_counts(cbind(ends_in_february, part_period = "x")), "part_period",
    class = "hiddenherd_error_ambiguous"
  )
})
