test_that("awkward data give an answer, a note or one of our errors", {
  skip_on_cran()
  # The later seeds have local maxima that a single start misses.
  seeds <- c(1:12, 22, 336, 380, 734, 1460, 2168, 2459, 3460)
  expect_identical(unlist(lapply(seeds, awkward_faults)), character())
})

test_that("so do awkward surveys and curves", {
  seeds <- c(1:12, 237, 335, 422, 1657, 1816, 2033, 4748)
  expect_identical(unlist(lapply(seeds, awkward_survey_faults)), character())
})

test_that("the checks on awkward data can fail", {
  expect_identical(result_faults(stop("unclassed")), "unclassed")
  wrong <- popsize(1:3)
  wrong$lower <- c(2, NA)
  expect_identical(result_faults(wrong), c("NA, no note", "N under n"))
  early <- fit_truncated(cases ~ region, synthetic_holdings())
  early$solution$parameters <- early$solution$parameters + 0.01
  expect_true(withr::with_seed(1, is_beaten(early)))
  survey <- fit_abattoir()
  survey$loglik <- survey$loglik - 0.01
  expect_true(withr::with_seed(1, is_survey_beaten(survey)))
})
