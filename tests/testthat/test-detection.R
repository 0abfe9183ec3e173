test_that("the EU scheme's sample sizes are reproduced", {
  size <- c(50, 100, 200, 500, 1000, 4000, Inf)
  expect_equal(detection_sample_size(size), c(48, 78, 105, 129, 138, 146, 149))
  expect_rounds_to(
    detection_probability(size, 150),
    c(1, 1, 0.9964, 0.9728, 0.9625, 0.9544, 0.9517), 4
  )
})

test_that("an imperfect test agrees with listing every sample", {
  infected <- colSums(combn(12, 5) <= 3)
  expect_equal(detection_probability(12, 5, 0.2, 0.6), 1 - mean(0.4^infected))
  expect_equal(detection_probability(Inf, 300, 0.01, 0.5), 1 - 0.995^300)
  expect_equal(
    detection_probability(1e9, 300, 0.01), phyper(0, 1e7, 99e7, 300, FALSE)
  )
  expect_equal(detection_probability(100, 1, 0.07), 0.07)
  expect_equal(detection_probability(c(9, 9, NA), c(0, 9, 1), 0), c(0, 0, NA))
})

test_that("the sample size is the least that will do", {
  withr::local_seed(1)
  size <- c(round(exp(runif(40, 6, 18))), Inf)
  prevalence <- runif(41, 0.02, 0.2)
  sensitivity <- runif(41, 0.5, 1)
  needed <- detection_sample_size(size, prevalence, 0.9, sensitivity)
  chance <- function(n) detection_probability(size, n, prevalence, sensitivity)
  expect_true(all(chance(needed) >= 0.9 & chance(needed - 1) < 0.9))
  expect_equal(
    with_warning(detection_sample_size(c(20, Inf), c(0.02, 1)), "percentage"),
    c(19, 1)
  )
})

test_that("what cannot be reached is NA, and nonsense is refused", {
  needed <- with_warning(
    detection_sample_size(c(500, 50), sensitivity = 0.5), "undefined", "row 2"
  )
  expect_equal(is.na(needed), c(FALSE, TRUE))
  with_warning(detection_sample_size(c(10, Inf), prevalence = 0), "undefined")
  expect_refusal(detection_sample_size(100, prevalence = 2), "argument", "0.02")
  expect_refusal(detection_sample_size(100, confidence = 1), "argument")
  expect_refusal(detection_probability(10.5, 3), "argument", "size")
  expect_refusal(detection_probability(1:3, 1:2), "argument", "sampled")
  expect_refusal(detection_probability(1e10, 3), "limit")
})
