# Likely mistakes with surveys and plans. All the records are synthetic.
rapid <- list(rapid = detect_fraction(0.25))
adults <- data.frame(age_from = c(1.5, 3), age_to = c(3, 7), share = 0.5)
years <- data.frame(year = c("a", "b"), rapid = c(41, 19))
fit_years <- function(...) {
  without_cohort_warnings(
    fit_prevalence(
      rapid ~ year, years, 2e4, ..., tests = rapid, specificity = 1
    )
  )
}

test_that("a confirmatory test is fitted, and what ignores it warns", {
  # The results expected of a million newborns, of whom 1% are infected.
  data <- data.frame(
    screen = c(0, 1, 1), confirm = c(NA, 0, 1), n = c(990010, 1440, 8550)
  )
  tests <- list(screen = detect_constant(0.9), confirm = detect_constant(0.95))
  fit_tests <- function(data) {
    fit_prevalence(cbind(screen, confirm) ~ 1, data,
      age = 0, tests = tests, specificity = c(confirm = 1), weights = n
    )
  }
  fit <- expect_silent(suppressMessages(
    fit_tests(data), "hiddenherd_message_scrapie_default"
  ))
  expect_equal(plogis(coef(fit))[[1]], 0.01, tolerance = 1e-6)
  expect_true(is.na(prevalence(fit)$note))
  with_warning(fitted(fit), "follow_up", "confirm was used after")
  data$n <- c(9900, 14, 86)
  small <- fit_tests(data)
  with_warning(simulate(small), "follow_up")
  with_warning(
    prevalence(small, interval = "bootstrap", replicates = 2), "follow_up"
  )
  audited <- rbind(data, data.frame(screen = 0, confirm = 0, n = 500))
  expect_identical(follow_up_tests(fit_tests(audited)), "confirm")
  expect_length(follow_up_tests(fit_abattoir()), 0)
})

test_that("a forgotten `sampled`, and c() for cbind(), are warned of", {
  rare <- data.frame(age = 1:4, sampled = 500, rapid = c(0, 1, 0, 0))
  with_warning(
    fit_prevalence(rapid ~ 1, rare, age = age, tests = rapid, specificity = 1),
    "unweighted", "`sampled`"
  )
  with_warning(fit_years(age = c(1.5, 6)), "age", "cbind")
})

test_that("months are warned of in plans and populations", {
  months <- transform(adults, age_from = 6 * age_from, age_to = 6 * age_to)
  with_warning(
    survey_size(0.005, 0.003, adults, list(a = detect_window(6))), "months"
  )
  with_warning(survey_size(0.005, 0.003, months, rapid), "months", "`ages`")
  with_warning(fit_years(age = 3, population = months), "months", "population")
  with_warning(
    survey_power(20000, 0.005, 0.003, adults, rapid, level = 0.05), "level"
  )
})

test_that("one very old animal does not excuse a curve in months", {
  data <- data.frame(age = c(2, 3, 4, 20), y = c(3, 2, 1, 0))
  tests <- list(y = detect_logistic(1, 10))
  with_warning(
    fit_prevalence(y ~ 1, data, 500, age, tests, specificity = 1), "months"
  )
})

test_that("older animals can give the prevalence in lambs", {
  lambs <- data.frame(age_from = 0, age_to = 1, share = 1)
  fit <- with_warning(fit_years(age = 3, population = lambs), "months")
  expect_equal(coef(fit), coef(fit_years(age = 3)))
})

test_that("a fit at one age predicts at the ages in newdata", {
  fit <- fit_years(age = cbind(1.5, 6))
  birth <- plogis(coef(fit)[[1]])
  left <- birth * predict(scrapie_incubation(), age = 1:4)
  expect_equal(
    unname(predict(fit, data.frame(year = "a", age = 1:4))),
    left / (1 - birth + left)
  )
})

test_that("every scrapie default is named when it is used", {
  named <- function(code, pattern) {
    expect_message(code, pattern, class = "hiddenherd_message_scrapie_default")
  }
  elisa <- list(elisa = detect_constant(0.9))
  fit <- function(...) {
    fit_prevalence(elisa ~ 1, data.frame(elisa = 166), 1200, 3, elisa,
      specificity = 0.98, ...
    )
  }
  named(assumed <- fit(), "incubation\\s+period.*sheep")
  expect_output(print(assumed), "Incubation .scrapie default")
  flock <- data.frame(age_from = 3, age_to = 3, share = 1)
  named(fit(population = flock), "give\\s+`incubation`[.]")
  own <- expect_silent(fit(population = flock, incubation = function(age) 1))
  expect_equal(prevalence(own)$estimate, (166 / 1200 - 0.02) / 0.88)
  named(survey_size(0.2, 0.1, flock, elisa), "scrapie")
  named(survey_power(500, 0.2, 0.1, flock, elisa), "scrapie")
  named(predict(detect_window(0.5), 2), "scrapie")
  expect_silent(predict(elisa$elisa, 2))
  named(detection_sample_size(100), "2%")
  named(detection_probability(100, 10), "2%")
})

test_that("a prevalence of 1 is queried", {
  with_warning(detection_sample_size(100, prevalence = 1), "percentage", "0.01")
  with_warning(detection_probability(100, 5, c(0.5, 1)), "percentage")
})

test_that("update() notices that a survey's data have changed", {
  quietly <- function(code) suppressMessages(code)
  data <- data.frame(yes = c(5, 9, 7), n = 900, age = 2:4, x = c(1, NA, 2))
  fit <- quietly(fit_prevalence(yes ~ 1, data, n, age,
    list(yes = detect_constant(0.9)),
    specificity = 1
  ))
  expect_silent(quietly(update(fit, . ~ x)))
  original <- data
  for (column in c("yes", "n", "age")) {
    data <- original
    data[1, column] <- data[1, column] + 1
    with_warning(quietly(update(fit, specificity = 0.999)), "changed")
    expect_silent(quietly(update(fit, data = data)))
  }
  data <- original[1:2, ]
  with_warning(quietly(update(fit)), "changed")
})

test_that("plot() draws a curve, with its band", {
  drawn <- ggplot2::layer_data(plot(scrapie_incubation(), age = 1:5))
  line <- ggplot2::layer_data(plot(scrapie_incubation(), age = 1:5), 2)$y
  expect_equal(line, plnorm(1:5, 1.052, 0.365, lower.tail = FALSE))
  expect_true(all(drawn$ymin < line & line < drawn$ymax))
  expect_equal(ggplot2::layer_data(plot(detect_constant(0.9)), 2)$y[1], 0.9)
})
