streams <- read.csv(test_path("fixtures", "synthetic_flock_streams.csv"))
rapid <- detect_fraction(0.25)
fit_flock <- function(formula = cases ~ I(cohort - 2000), data = streams, ...,
                      tests = list(abattoir = rapid, fallen = rapid),
                      animals = 3e7) {
  suppressMessages(fit_cohorts(formula, data,
    sampled = !!quote(sampled), age = !!quote(cbind(age_from, age_to)),
    stream = !!quote(stream), tests = tests, animals = !!animals, ...
  ))
}
fit_plain <- function(...) {
  fit_flock(..., reporting = ~1, overdispersion = FALSE)
}
line <- fit_plain()
three <- function(x) {
  unlist(x[c("estimate", "lower", "upper")], use.names = FALSE)
}
expect_close <- function(x, values, tolerance = 1e-4) {
  expect_lt(max(abs(x / values - 1)), tolerance)
}
clinical <- streams[streams$stream == "clinical", ]

test_that("three streams match the reference", {
  ratios <- exp(cbind(coef(line), confint(line)))
  expect_close(ratios[2, 1], 0.791037)
  expect_close(ratios["stream_fallen", ], c(10.4503, 7.02856, 16.3084))
  births <- prevalence(line, of = "cohorts")
  expect_close(
    three(births[births$cohort == 2000, ]),
    c(0.00270033, 0.00175876, 0.00392998)
  )
  expect_identical(is.na(births$note), births$cohort %in% 1997:2011)
  expect_close(three(sensitivity(line)[1, ]), c(0.057004, 0.0390782, 0.0876753))
  years <- prevalence(line)
  expect_close(three(years[1, ]), c(0.00164802, 0.00107368, 0.0023976))
  expect_close(three(years[11, ]), c(0.000158374, 0.000101238, 0.000236003))
  expect_close(
    c(logLik(line), goodness_of_fit(line)$tests$statistic, predict(line)[1:3]),
    c(-93.39054, 35.1791, 5.42281, 56.3811, 482.698)
  )
  expect_rounds_to(fit_flock(reporting = ~1)$solution$dispersion, 0.002885, 6)
})

test_that("the trend's limits are those of a likelihood summed on a grid", {
  # Fallen stock are tested as the abattoir's are, with their own odds.
  fall <- function(ratio) {
    kind <- match(streams$stream, c("abattoir", "fallen", "clinical"))
    optim(coef(line)[-2], method = "BFGS", control = list(reltol = 1e-13),
      function(x) {
      rows <- flock(function(cohort) {
        plogis(x[1] + log(ratio) * (cohort - 2000))
      }, function(year) exp(x[3]), steps = 12)
      odds <- qlogis(rows$expected[3 * ceiling(1:33 / 3) - 2] / 1e4)
      chance <- plogis(odds + x[2] * (kind == 2))
      -sum(ifelse(kind == 3,
        dpois(streams$cases, rows$expected, log = TRUE),
        dbinom(streams$cases, 1e4, chance, log = TRUE)
      ))
    })$value
  }
  falls <- vapply(exp(c(coef(line)[2], confint(line, 2))), fall, 0)
  expect_close(mean(falls[-1]) - falls[1], qchisq(0.95, 1) / 2, 0.002)
})

test_that("one stream at exact ages agrees with fit_prevalence()", {
  sheep <- data.frame(age = 1:4 + 0.5, n = 9:6 * 1000, y = c(4, 9, 3, 1))
  found <- function(rows) {
    prevalence(suppressMessages(fit_cohorts(y ~ 1, rows, n, age,
      tests = rapid, overdispersion = FALSE
    )))
  }
  expect_close(three(found(sheep)), c(0.002353598, 0.00140542, 0.0036533))
  sheep$y <- 0
  peer <- suppressMessages(fit_prevalence(y ~ 1, sheep, n, age,
    tests = list(y = rapid), specificity = 1
  ))
  expect_equal(three(found(sheep)), three(prevalence(peer)), tolerance = 1e-4)
  expect_match(found(sheep)$note, "no case")
})

test_that("real BSE cases give the reference's trend and incubation", {
  fit <- fit_cohorts(cases ~ I(cohort - 1999),
    reference_data("bse_gb_barb_cells.csv"),
    age = cbind(age_from, age_to), incubation = incubation_lognormal(NA, NA),
    population = data.frame(age_from = 0, age_to = 17, share = 1),
    animals = 1e8, overdispersion = FALSE
  )
  expect_close(
    c(exp(c(coef(fit)[2], confint(fit, 2))), coef(fit)[3:4], logLik(fit)),
    c(0.637397, 0.588942, 0.685982, 1.800854, -1.199157, -114.24704)
  )
})

test_that("the derivatives are those of the likelihood", {
  ends <- c(1.5, 2, 3, 4.5, 11)
  rows <- merge(
    streams[-(3:4)], data.frame(age_from = ends[-5], age_to = ends[-1])
  )
  rows$cases <- round(rows$cases * ifelse(rows$age_from == 3, 1, 0.4))
  for (curve in list(scrapie_incubation(), incubation_weibull(NA, NA))) {
    fit <- suppressWarnings(fit_flock(data = rows, incubation = curve))
    at <- fit$solution$parameters + 0.05
    for (dispersion in c(0, 0.02)) {
      own <- function(x) cpp_cohort_evaluate(cohort_view(fit), x, dispersion)
      slopes <- vapply(seq_along(at), function(k) {
        step <- 1e-5 * (seq_along(at) == k)
        unlist(own(at + step)[1:2]) - unlist(own(at - step)[1:2])
      }, numeric(length(at) + 1)) / 2e-5
      expect_equal(
        rbind(own(at)$gradient, own(at)$hessian), unname(slopes),
        tolerance = 1e-6
      )
    }
  }
})

test_that("order, the calendar's origin and a user's curves change nothing", {
  set.seed(1)
  moved <- transform(streams[sample(33), ], year = year - 50)
  expect_equal(
    three(prevalence(fit_plain(data = moved))), three(prevalence(line))
  )
  own <- function(age) predict(rapid, age, scrapie_incubation())
  by_hand <- fit_plain(
    incubation = function(age) plnorm(age, 1.052, 0.365, FALSE),
    tests = list(abattoir = own, fallen = own)
  )
  expect_equal(coef(by_hand), coef(line), tolerance = 1e-6)
  parts <- data.frame(
    stream = "clinical", year = 2005, age_from = c(0, 2.3), age_to = c(2.3, 11),
    sampled = NA
  )
  whole <- predict(line)[[12]]
  expect_equal(sum(predict(line, parts)), whole, tolerance = 1e-6)
  cohorts <- cbind(clinical[4, ], cohort = 1994:2005, row.names = NULL)
  expect_equal(sum(predict(line, cohorts)), whole)
  expect_refusal(
    predict(line, transform(parts, year = 2013)), "newdata", "forecast"
  )
})

test_that("a smooth follows a bent trend, which a line is warned of", {
  set.seed(1)
  world <- flock(function(cohort) 0.003 * 0.6^pmax(cohort - 2003, 0))
  rows <- watch_flock(world)
  true <- world$prevalence[world$stream == "clinical"]
  found <- prevalence(expect_no_warning(fit_flock(cases ~ s(cohort), rows)))
  expect_true(all(found$lower < true & true < found$upper))
  change <- compare_strata(found[c(1, 11), ], contrast = "ratio")
  expect_true(
    change$lower < true[11] / true[1] && true[11] / true[1] < change$upper
  )
  bent <- with_warning(
    fit_flock(cases ~ cohort, rows), "trend", "s\\(cohort\\)"
  )
  expect_match(prevalence(bent)$note, "smooth fits better")
  expect_no_warning(fit_flock())
})

test_that("what the data cannot tell is NA, with a note", {
  alone <- fit_flock(data = clinical, tests = NULL)
  expect_true(
    all(is.na(c(three(prevalence(alone)), three(sensitivity(alone)))))
  )
  expect_match(prevalence(alone)$note, "no tested stream")
  ratios <- prevalence(alone, of = "cohorts")
  expect_output(print(ratios), "ratios to cohort")
  expect_close(ratios$estimate[12] / ratios$estimate[11], 0.79, 0.01)
  uncounted <- fit_plain(animals = NULL)
  expect_equal(
    three(prevalence(uncounted)), three(prevalence(line)), tolerance = 1e-6
  )
  expect_match(sensitivity(uncounted)$note, "animals")
  expect_true(is.na(coef(uncounted)[["reporting_(Intercept)"]]))
})

test_that("a stream with no case gives a boundary and its one limit", {
  without <- function(name, formula) {
    rows <- transform(streams, cases = cases * (stream != name))
    suppressWarnings(fit_flock(formula, rows))
  }
  for (formula in c(cases ~ cohort, cases ~ s(cohort))) {
    level <- prevalence(without("abattoir", formula))
    expect_true(all(level$estimate == 0 & level$lower == 0))
    expect_close(level$upper[1], prevalence(line)$estimate[1] * 3 / 24, 0.3)
    fallen <- without("fallen", formula)
    limits <- exp(
      c(coef(fallen)[["stream_fallen"]], confint(fallen, "stream_fallen"))
    )
    expect_equal(limits[1:2], c(0, 0))
    expect_close(limits[3], 3 / 24, 0.3)
    reported <- sensitivity(without("clinical", formula))
    expect_true(all(reported$estimate == 0 & reported$upper < 0.01))
  }
})

test_that("when cases stop, a smooth claims no more than the rows can show", {
  set.seed(1)
  world <- flock(function(cohort) 0.003 * ifelse(cohort < 2001, 1, 1e-4))
  last <- prevalence(fit_flock(cases ~ s(cohort), watch_flock(world)))[11, ]
  expect_equal(last$lower, 0)
  expect_gt(last$upper, world$prevalence[33])
  expect_lt(last$upper, 1e-4)
  unseen <- transform(streams, cases = cases * (stream == "clinical"))
  found <- prevalence(fit_flock(cases ~ s(cohort), unseen))
  expect_true(all(found$estimate == 0 & found$upper < 0.001))
})

test_that("doubt in a test's curve widens the level", {
  unsure <- detect_fraction(0.25, list(fraction = c(0.15, 0.5)))
  fit <- fit_plain(tests = list(abattoir = unsure, fallen = rapid))
  wide <- prevalence(fit, uncertainty = TRUE)[1, ]
  known <- prevalence(fit)[1, ]
  expect_equal(wide$estimate, known$estimate)
  expect_true(wide$lower < 0.9 * known$lower && wide$upper > 1.1 * known$upper)
})

test_that("the usual methods work", {
  smooth <- fit_flock(cases ~ s(cohort))
  expect_output(
    print(summary(smooth)), "Trend.*Level.*fair sample.*stream_fallen"
  )
  expect_output(print(goodness_of_fit(line)), "35.18 on 29 df")
  expect_equal(sum(residuals(line)^2), 35.1791, tolerance = 1e-5)
  flat <- suppressWarnings(fit_plain(cases ~ 1))
  gain <- 2 * c(logLik(line) - logLik(flat))
  expect_equal(anova(flat, line)$LRT[2], gain)
  expect_equal(drop1(line)$LRT[2], gain)
  expect_identical(tidy(line)$term, names(coef(line)))
  expect_equal(glance(line)$nobs, 33)
  expect_equal(
    prevalence(unserialize(serialize(smooth, NULL))), prevalence(smooth)
  )
  expect_refusal(anova(smooth), "penalised")
  expect_refusal(report(line), "argument", "no report")
  expect_refusal(prevalence(line, overall = TRUE), "argument", "overall")
  for (type in c("cases", "cohorts")) {
    expect_no_warning(ggplot2::ggplot_build(autoplot(smooth, type)))
  }
})

test_that("bad rows are named, with the cause", {
  changed <- function(row, ...) {
    streams[row, ...names()] <- list(...)
    fit_flock(data = streams)
  }
  expect_refusal(changed(4, sampled = NA), "sampled", "tested stream.*row 4")
  expect_refusal(changed(3, sampled = 10), "sampled", "clinical stream.*row 3")
  expect_refusal(changed(2, cases = 10001), "count", "no more than.*row 2")
  expect_refusal(changed(6, year = 2002, age_to = 3), "overlap", "rows 3 and 6")
  expect_refusal(changed(5, age_to = 60), "age", "population.*row 5")
  expect_refusal(changed(3, age_from = 11), "age", "a range.*row 3")
  expect_refusal(changed(7, year = NA), "year", "row 7")
  expect_refusal(
    fit_flock(data = cbind(streams, cohort = 2002)), "age",
    "go with.*rows 1 and 2"
  )
  expect_refusal(
    fit_flock(data = clinical, tests = NULL, reporting = ~year), "formula",
    "no tested stream"
  )
  expect_refusal(
    fit_flock(incubation = incubation_lognormal(NA, NA)), "curve", "ages"
  )
  expect_refusal(fit_flock(cases ~ year), "formula", "cohort")
  expect_refusal(
    fit_flock(tests = list(abbatoir = rapid)), "stream", "abbatoir"
  )
  expect_refusal(
    predict(incubation_lognormal(NA, NA), 1), "curve", "fit_cohorts"
  )
  expect_refusal(changed(3, stream = "Total"), "overlap", "total")
  expect_refusal(changed(3, year = "2002/03"), "year", "whole years")
  young <- transform(clinical, age_to = 2, cases = round(cases / 8))
  completed <- rbind(young, transform(clinical, age_from = 3))
  with_warning(fit_flock(data = completed, tests = NULL), "gaps", "completed")
  with_warning(fit_flock(animals = 1e6), "reported", "over 1")
  with_warning(fit_flock(data = streams[-9, ]), "gaps", "clinical")
})

test_that("a survey with ages says when it needs birth cohorts", {
  survey <- function(formula, rows) {
    suppressMessages(fit_prevalence(formula, rows, n, cbind(from, to),
      tests = list(y = rapid), specificity = 1
    ))
  }
  rows <- data.frame(year = 2003:2006, from = 2, to = 3, n = 1e4, y = 30)
  expect_no_warning(survey(y ~ year, rows))
  falling <- transform(rows, y = c(40, 30, 20, 10))
  found <- with_warning(survey(y ~ year, falling), "cohorts", "fit_cohorts")
  expect_match(prevalence(found)$note, "cohorts differ")
  wide <- transform(rows, from = 1.5, to = 11)
  with_warning(survey(y ~ 1, wide), "wide_class", "0.58 times.*fit_cohorts")
})
