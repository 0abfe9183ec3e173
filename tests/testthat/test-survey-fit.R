animals <- withr::with_seed(1, rbind(
  cbind(synthetic_animals(15000, 0.1), year = "2010"),
  cbind(synthetic_animals(15000, 0.05), year = "2015")
))

fit_animals <- function(data = animals, formula = cbind(rapid, tonsil) ~ year,
                        ...) {
  without_cohort_warnings(
    fit_prevalence(formula, data, age = data$age, tests = two_tests, ...)
  )
}
fit <- without_cohort_warnings(fit_prevalence(
  cbind(rapid, tonsil) ~ year, animals, age = age, tests = two_tests
))

test_that("known prevalences and specificities are recovered", {
  truth <- c(qlogis(0.1), qlogis(0.05) - qlogis(0.1))
  ends <- confint(fit, level = 0.999)
  expect_true(all(ends[, 1] < truth & truth < ends[, 2]))
  expect_equal(confint(fit), confint(fit, method = "wald"), tolerance = 0.02)
  found <- specificity(fit, level = 0.999)
  expect_true(all(found$lower < c(0.99, 0.98) & c(0.99, 0.98) < found$upper))
  expect_lt(anova(fit)["year", "Pr(>Chi)"], 1e-6)
  expect_equal(drop1(fit)$LRT[2], anova(update(fit, . ~ 1), fit)$LRT[2])
  expect_equal(prevalence(fit)$year, c("2010", "2015"))
  expect_equal(
    prevalence(fit, data.frame(year = c("2015", NA)))$upper,
    c(prevalence(fit)$upper[2], NA)
  )
})

test_that("weights equal repeats, and row order changes nothing", {
  grouped <- aggregate(list(n = rep(1, 30000)), animals, sum)
  weighted <- fit_animals(grouped, weights = grouped$n)
  expect_equal(logLik(weighted), logLik(fit))
  expect_equal(prevalence(weighted), prevalence(fit), tolerance = 1e-7)
  expect_equal(
    prevalence(fit_abattoir(data = abattoir_1998[18:1, ])),
    prevalence(fit_abattoir()),
    tolerance = 1e-6
  )
  expect_equal(nrow(simulate(weighted)), 30000)
})

test_that("the bootstrap agrees with the profile, on any threads", {
  skip_on_cran()
  small <- fit_animals(
    aggregate(cbind(rapid, tonsil, n = 1) ~ age + year, animals, sum),
    sampled = n, specificity = c(rapid = 0.99)
  )
  run <- function(f, threads) {
    withr::with_seed(
      1, f(small, interval = "bootstrap", replicates = 200, threads = threads)
    )
  }
  found <- run(prevalence, 2)
  expect_identical(run(prevalence, 1), found)
  exact <- prevalence(small)
  expect_equal(
    found$upper - found$lower, exact$upper - exact$lower, tolerance = 0.15
  )
  expect_equal(
    run(specificity, 2)$lower, specificity(small)$lower, tolerance = 0.002
  )
  drawn <- simulate(small, 200, seed = 1)
  expect_equal(
    Reduce(`+`, drawn) / 200, fitted(small), tolerance = 0.02,
    ignore_attr = TRUE
  )
  expect_lt(max(abs(residuals(small))), 4)
})

test_that("a level with no positives is exactly zero, with an upper limit", {
  data <- data.frame(area = c("a", "b", "c"), tonsil = c(0, 8, 0), n = 500)
  each <- fit_prevalence(tonsil ~ area, data, n, 0, two_tests, specificity = 1)
  birth <- predict(each, type = "birth", interval = "profile")
  expect_identical(birth$estimate[-2], c(0, 0))
  expect_equal(birth$estimate[2], 8 / 500 / 0.8)
  expect_equal(
    birth$upper[1], (1 - 0.05^(1 / 500)) / 0.8, tolerance = 1e-6
  )
  expect_equal(unname(coef(each)[1:2]), c(-Inf, Inf))
  expect_equal(
    is.finite(confint(each)[2, ]), c(TRUE, FALSE), ignore_attr = TRUE
  )
  all <- fit_prevalence(
    tonsil ~ 1, list(tonsil = 9), 9, 0, two_tests, specificity = 1
  )
  expect_identical(predict(all, type = "birth")[[1]], 1)
})

test_that("one test at one age cannot separate prevalence from specificity", {
  each <- with_warning(
    fit_prevalence(tonsil ~ 1, list(tonsil = 20), 1000, 2, two_tests),
    "unidentified", "specificity"
  )
  result <- prevalence(each)
  known <- prevalence(update(each, specificity = 1), interval = "plugin")
  expect_equal(c(result$estimate, result$lower), c(NA, 0))
  expect_equal(result$upper, known$upper, tolerance = 1e-6)
  expect_true(is.na(specificity(each)$estimate))
})

test_that("uncertain curves widen the interval enough to hold the truth", {
  skip_on_cran()
  withr::local_seed(3)
  truth <- population_prevalence(fit, qlogis(0.1))
  held <- replicate(200, {
    measured <- plogis(rnorm(1, 0, 0.2))
    curve <- detect_constant(measured, (0.2 * measured * (1 - measured))^2)
    each <- fit_prevalence(x ~ 1, list(x = rbinom(1, 20000, 0.05)), 20000, 0,
      list(x = curve),
      incubation_lognormal(1.052, 0.365),
      specificity = 1
    )
    both <- rbind(prevalence(each), prevalence(each, uncertainty = TRUE))
    both$lower < truth & truth < both$upper
  })
  expect_lt(mean(held[1, ]), 0.6)
  expect_lt(abs(mean(held[2, ]) - 0.95), 3 * sqrt(0.95 * 0.05 / 200))
  expect_gt(
    prevalence(fit_abattoir(), uncertainty = TRUE)$upper,
    prevalence(fit_abattoir())$upper
  )
})

test_that("users' own functions serve as curves", {
  own <- fit_abattoir(
    c("saf", "tonsil_ihc"),
    incubation = function(age) plnorm(age, 1.052, 0.365, FALSE)
  )
  expect_equal(
    prevalence(own), prevalence(fit_abattoir(c("saf", "tonsil_ihc")))
  )
  expect_refusal(fit_abattoir(incubation = plnorm), "curve", "fall from 1")
  expect_refusal(
    fit_prevalence(rapid ~ 1, animals, age = age, tests = list(rapid = exp)),
    "curve"
  )
})

test_that("bad rows are refused by number, and ageless ones reported", {
  changed <- function(column, row, value) {
    data <- abattoir_1998
    data[row, column] <- value
    fit_prevalence(
      cbind(saf, tonsil_ihc) ~ 1, data, sampled, cbind(age_from, age_to),
      specificity = 1
    )
  }
  expect_refusal(changed("saf", 2, 5), "positives", "row 2")
  expect_refusal(changed("saf", 3, 0.5), "count", "row 3")
  expect_refusal(changed("sampled", 3, NA), "count", "row 3")
  expect_refusal(changed("age_from", 4, 12), "age", "12 to 11. in row 4")
  expect_refusal(changed("age_from", 5, -1), "age", "row 5")
  expect_refusal(changed("age_to", 6, Inf), "age", "row 6")
  expect_refusal(
    changed(2:3, 1:18, 12 * abattoir_1998[2:3]), "age",
    "rows 1, 2.*divide by 12"
  )
  expect_message(changed("age_from", 1, NA), "224 animals and 4 positives")
  expect_refusal(fit_abattoir("group"), "positives")
  expect_refusal(fit_animals(formula = I(!rapid) ~ 1), "tests", "no test")
  expect_refusal(
    fit_abattoir(specificity = c(tonsil = 1)), "argument", "tonsil_ihc"
  )
  expect_refusal(fit_abattoir(specificity = c(saf = 99)), "argument")
  expect_refusal(
    fit_prevalence(saf ~ 1, abattoir_1998, sampled), "argument", "age"
  )
  half <- transform(gb_flock_ages, share = share / 2)
  expect_refusal(fit_abattoir(population = half), "shares", "sum to 0.5")
  expect_equal(
    prevalence(fit_abattoir(population = transform(half, share = 200 * share))),
    prevalence(fit_abattoir())
  )
  perfect <- list(a = detect_constant(1), b = detect_constant(1))
  expect_refusal(
    fit_prevalence(
      cbind(a, b) ~ 1, list(a = 1, b = 0), 5, 1, perfect, specificity = 1
    ),
    "positives", "row 1 cannot occur"
  )
  as_text <- transform(abattoir_1998, saf = factor(saf))
  expect_equal(logLik(fit_abattoir(data = as_text)), logLik(fit_abattoir()))
  animals$year[1:7] <- NA
  expect_message(fit_animals(animals), "no year: 7 animals")
})

test_that("curves in months and a wrong specificity are not silent", {
  with_warning(
    fit_abattoir(incubation = incubation_lognormal(3.5, 0.4)), "months"
  )
  wrong <- with_warning(fit_abattoir(specificity = c(saf = 0.96)), "misfit")
  expect_match(prevalence(wrong)$note, "saf had 10 positives against 108")
  expect_refusal(fit_abattoir(specificity = 0.001), "argument", "0.5 to 1")
  overlapping <- data.frame(age_from = 0, age_to = c(5, 11), share = 0.5)
  expect_refusal(fit_abattoir(population = overlapping), "age", "overlap")
})

test_that("no positives at all still give every upper limit", {
  data <- data.frame(year = c(2010, 2015, 2020), tonsil = 0, n = 20000)
  none <- fit_prevalence(tonsil ~ year, data, n, 0, two_tests, specificity = 1)
  upper <- predict(none, type = "birth", interval = "profile")$upper
  # At either end the slope can empty the other years; in the middle it cannot.
  expected <- (1 - 0.05^(1 / c(20000, 60000, 20000))) / 0.8
  expect_equal(upper, expected, tolerance = 1e-5)
})

test_that("a fit prints, plots and survives saving", {
  withr::local_pdf(NULL)
  file <- withr::local_tempfile()
  saveRDS(fit_abattoir(), file)
  saved <- readRDS(file)
  expect_output(print(saved), "scrapie default")
  expect_output(print(summary(fit)), "year2015")
  expect_equal(dim(model.matrix(fit)), c(30000, 2))
  expect_equal(model.frame(fit)$year, factor(animals$year))
  for (plot in list(plot(saved), plot(fit), plot(saved, "age", birth = 0.1))) {
    expect_silent(print(plot))
  }
  curve <- ggplot2::layer_data(plot(saved, "prevalence"), 2)
  together <- curve[curve$group == 1, ]
  expect_equal(
    approx(together$x, together$y, 0.8753)$y, -1.9207, tolerance = 1e-3
  )
})
