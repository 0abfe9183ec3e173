restricted <- read.csv(test_path("fixtures", "synthetic_programme.csv"))
with_survey <- cbind(notified, fallen, abattoir, survey) ~ 1
bounded <- function(data, ...) popsize(cases ~ 1, data, "bounded", ...)

test_that("the window's range is that of the plain R prototype", {
  holdings <- programme_holdings(restricted, until = controlled)
  expect_equal(holdings, programme_holdings(restricted, until = 60))
  expect_equal(tabulate(holdings$cases), c(229, 46, 6))
  expect_equal(sum(holdings$cases + holdings$follow_up), 389)
  found <- expect_silent(bounded(holdings))
  expect_equal(n_limits(found), c(537.6, 324.1, 946.9), tolerance = 2e-4)
  expect_equal(
    n_limits(bounded(holdings, heterogeneity = 0)), c(365.1, 324.1, 433),
    tolerance = 2e-4
  )
  file <- withr::local_tempfile()
  write.csv(shuffle(holdings), file)
  expect_equal(n_limits(bounded(read.csv(file))), n_limits(found))
  twice <- bounded(rbind(holdings, transform(holdings, holding = 1:281)))
  expect_equal(
    n_limits(bounded(holdings, weights = rep(2, 281))), n_limits(twice)
  )
})

test_that("windows of a whole period match a case solved by hand", {
  holdings <- data.frame(
    cases = 1:3, n = c(70, 25, 9), first_time = 0, window = 1, follow_up = 0
  )
  # The odds of a second case are m itself, and the middle heterogeneity is 1.
  m <- 25 / 70
  expect_equal(
    bounded(holdings, weights = n)$hidden, 2 * 95 / (m + m^2 / 2),
    tolerance = 1e-6
  )
})

test_that("the anchor's total is that of the plain R prototype", {
  holdings <- programme_holdings(restricted, until = 60)
  total <- function(data = holdings, anchor = c(survey = 0.1), ...) {
    n_limits(expect_silent(popsize(with_survey, data, anchor = anchor, ...)))
  }
  expect_rounds_to(total(), c(493.163, 394.163, 621.163), 3)
  expect_equal(total(programme_holdings(restricted, until = Inf)), total())
  expect_equal(total(anchor_at_end = TRUE), c(587, 488, 715))
  expect_equal(total(subset(holdings, select = -first_time)), c(NA, 281, 715))
  ranged <- total(anchor = list(survey = c(0.08, 0.1)))
  expect_equal(ranged, c(NA, 394.163, 739.338), tolerance = 1e-6)
  # The survey found 39 holdings, and with no dates may have been first to all.
  undated <- case_counts(restricted, holding, stream = stream)
  expect_equal(total(undated), c(NA, 281, 281 + qnbinom(0.975, 40, 0.1)))
  expect_warning(
    popsize(with_survey, holdings, anchor = c(survey = 0.99), level = 0.1),
    class = "hiddenherd_warning_anchor"
  )
})

test_that("signs of control draw one warning and a note, until it is settled", {
  days <- as.double(as.Date(restricted$date))
  scores <- cpp_date_scores(group_numbers(restricted[1]), days, 1 + 0 * days)
  expect_rounds_to(scores, c(-5.31109, 0.186479), 5)
  holdings <- with_warning(programme_holdings(restricted), "control", "`until`")
  found <- bounded(holdings)
  expect_rounds_to(n_limits(found), c(813.13, 460.25, 1438.35), 2)
  expect_match(c(found$note, popsize(with_survey, holdings)$note), "culling")
  stated <- bounded(
    expect_no_warning(programme_holdings(restricted, until = Inf))
  )
  expect_identical(n_limits(stated), n_limits(found))
  expect_true(is.na(stated$note))
  expect_match(bounded(data.frame(cases = rep(1:2, c(80, 9))))$note, "culled")
})

test_that("records with no second case or overlap set no limit but their own", {
  ones <- data.frame(cases = 1, a = rep(0:1, 150), b = rep(1:0, 150))
  culled <- programme_holdings(restricted, until = 0)
  for (found in suppressWarnings(list(
    bounded(ones), popsize(cbind(a, b) ~ 1, ones), bounded(culled),
    popsize(fit_chao(cases ~ a, ones), method = "bounded")
  ))) {
    expect_equal(n_limits(found), c(NA, found$observed, Inf))
    expect_match(found$note, "culled")
  }
})

test_that("follow-up in a later period is no finding, but a new outbreak is", {
  cases <- data.frame(stream = "a", holding = "H", date = as.Date(c(
    "2020-12-20", "2020-12-23", "2021-01-05", "2021-06-01", "2022-09-01",
    "2022-09-09", "2022-09-20"
  )))
  counts <- function(until) {
    cases$until <- until
    until <- if (is.numeric(until)) until else "until"
    found <- programme_holdings(cases, until = !!until)
    unname(as.matrix(found[c("year", "cases", "follow_up")]))
  }
  expect_equal(counts(30), rbind(c(2020, 1, 3), c(2022, 3, 0)))
  expect_equal(counts(8)[2, ], c(2022, 2, 1))
  expect_equal(counts(rep(c("2021-01-19", "2022-10-01"), 4:3)), counts(30))
  expect_equal(counts("2021-01-19"), rbind(c(2020, 1, 6)))
  # A holding that is controlled late, or never, is counted in each period.
  expect_equal(counts(NA), cbind(2020:2022, 1:3, c(1, 0, 0)))
  expect_equal(counts("2022-09-10")[, 2], c(1, 2, 2))
  expect_equal(counts(630), counts("2022-09-11"))
  late <- case_counts(cases, holding, date = date, until = 30,
    from = "2021-01-01",
    to = "2022-12-31"
  )
  expect_equal(late$year, 2022)
})

test_that("windows and anchors serve years, totals, trends and plots", {
  withr::local_seed(1)
  cases <- do.call(rbind, lapply(1:3, function(k) {
    programme(3000 / k, control = 1, delay = 90, survey = 0.2, year = 2020 + k)
  }))
  holdings <- programme_holdings(cases, until = 90)
  for (found in list(
    bounded(holdings, by = ~year, census = 2e4, total = TRUE),
    popsize(with_survey, holdings,
      by = ~year, census = 2e4, total = TRUE, anchor = c(survey = 0.2)
    )
  )) {
    truth <- c(3000, 1500, 1000, 5500)
    expect_true(all(found$lower < truth & truth < found$upper))
    expect_equal(sum(found$estimate[1:3]), found$estimate[4])
    expect_lt(popsize_trend(found)$upper, 1)
    expect_lt(compare_strata(found, contrast = "ratio")$upper[2], 1)
    expect_s3_class(ggplot2::ggplot_build(plot(found)), "ggplot_built")
  }
})

test_that("what windows and anchors cannot serve is refused or named", {
  expect_refusal(
    case_counts(restricted, holding, until = 30), "argument", "date"
  )
  expect_refusal(programme_holdings(restricted, until = -1), "argument", "days")
  early <- transform(restricted, controlled = "2023-01-02")
  expect_refusal(
    programme_holdings(early, until = controlled), "until", "before"
  )
  holdings <- programme_holdings(restricted, until = 60)
  expect_refusal(
    popsize(cases ~ first_time, holdings, "bounded"), "until", "cov"
  )
  expect_refusal(bounded(holdings, tested = 30), "until", "tested")
  expect_refusal(bounded(holdings, min_count = 2), "until", "min_count")
  fit <- with_warning(fit_chao(cases ~ 1, holdings), "window")
  expect_refusal(popsize(fit, method = "bounded"), "until", "a fit")
  expect_match(
    with_warning(popsize(cases ~ 1, holdings), "window")$note, "until"
  )
  with_warning(popsize(with_survey, holdings), "window")
  anchored <- function(anchor, ...) {
    popsize(with_survey, holdings, anchor = anchor, ...)
  }
  for (anchor in list(0.1, c(survey = 10), c(survey = 0), c(other = 0.1))) {
    expect_refusal(anchored(anchor), "argument", "anchor")
  }
  expect_refusal(anchored(c(survey = 0.1), heterogeneity = 1), "argument")
  expect_refusal(
    bounded(holdings, anchor = c(survey = 0.1)), "argument", "cbind"
  )
})

test_that("a report gives a range only where the records can show one", {
  skip_if_not(rlang::is_installed("rmarkdown") && rmarkdown::pandoc_available())
  page <- function(...) {
    suppressWarnings(report(restricted,
      date = date, stream = stream, from = "2023-01-01", to = "2023-12-31", ...
    ))
  }
  silent <- page()
  expect_match(page_one(silent), "found 281 .*cannot show how many.*culled")
  expect_no_match(before_annex(silent), "between [0-9]|460 to|Central")
  expect_match(words_of(silent), "Annex.*only if finding a holding changes")
  expect_match(page_one(page(until = 60)), "between 320 and 950 holdings")
  anchored <- page(until = controlled, anchor = c(survey = 0.1))
  expect_match(page_one(anchored), "between 390 and 630 holdings")
  expect_match(words_of(anchored), "survey 34 ")
  expect_equal(rerun(anchored, restricted)$answer$observed, 281)
  expect_match(page_one(page(until = Inf)), "nothing follows")
})
