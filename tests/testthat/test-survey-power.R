ages <- c(1.5, 2, 2.5, 3, 4)
mix <- data.frame(age_from = ages, age_to = ages, share = 20)

test_that("the planned size has its power in simulated surveys", {
  skip_on_cran()
  withr::local_seed(1)
  specificity <- c(rapid = 0.99, tonsil = 0.98)
  births <- c(0.12, 0.07)
  flock <- population_prevalence(fit_abattoir(), qlogis(births))
  for (estimated in c(FALSE, TRUE)) {
    size <- survey_size(
      flock[1], flock[2], mix, two_tests, 0.7, specificity, estimated
    )
    power <- survey_power(
      size - 0:1, flock[1], flock[2], mix, two_tests, specificity, estimated
    )
    expect_true(power[1] >= 0.7 && power[2] < 0.7)
    found <- replicate(300, {
      data <- do.call(rbind, lapply(births, synthetic_animals, size = size))
      data$later <- rep(0:1, each = size)
      fit <- suppressMessages(fit_prevalence(
        cbind(rapid, tonsil) ~ later, data,
        age = age, tests = two_tests, specificity = if (!estimated) specificity
      ))
      drop1(fit)[2, "Pr(>Chi)"] < 0.05
    })
    expect_lt(abs(mean(found) - 0.7), 3 * sqrt(0.21 / 300))
  }
})

test_that("a perfect test at birth is the test of two proportions", {
  birth <- data.frame(age_from = 0, age_to = 0, share = 1)
  perfect <- list(x = detect_constant(1))
  expect_equal(
    survey_size(0.02, 0.015, birth, perfect, population = birth),
    power.prop.test(p1 = 0.02, p2 = 0.015, power = 0.8)$n,
    tolerance = 0.005
  )
  expect_equal(survey_power(1e4, 0.02, 0.02, birth, perfect), 0.05)
  expect_equal(survey_size(0.02, 0.02, birth, perfect), Inf)
  with_warning(survey_power(50, 0.02, 0, birth, perfect), "approximation")
  expect_refusal(survey_size(2, 1, birth, perfect), "argument", "from")
  expect_refusal(
    survey_power(1:3, 0.1, 1:2 / 9, birth, perfect), "argument", "to"
  )
})
