expect_no_faults <- function(trial, seeds) {
  faults <- trial_faults(trial, seeds)
  expect_identical(c(faults), character())
  expect_gt(attr(faults, "answered"), length(seeds) / 3)
}

test_that("awkward areas and ranges give no fault", {
  skip_on_cran()
  # At the last seed, a fit that does not converge has a negative variance.
  expect_no_faults(penalised_trial, c(1:20, 43))
  expect_no_faults(bounded_trial, 1:10)
  expect_no_faults(binomial_trial, 1:10)
})

test_that("awkward herds, tests and plans give no fault", {
  skip_on_cran()
  expect_no_faults(herds_trial, 1:20)
  expect_no_faults(latent_trial, 1:10)
  expect_no_faults(plan_trial, 1:10)
})

test_that("awkward line lists give no fault", {
  for (each in c("knitr", "readr", "stringi")) skip_if_not_installed(each)
  expect_no_faults(line_list_trial, 1:10)
  expect_no_faults(report_trial, 1:4)
})

test_that("the checks on these trials can fail", {
  expect_equal(
    c(trial_faults(function() stop("unclassed"), 7)), "seed 7, trial: unclassed"
  )
  wrong <- popsize(1:3)
  wrong$upper <- c(2, NA)
  expect_identical(limit_faults(wrong), c("NA, no note", "out of order"))
  expect_match(differ_faults(1, 1.01), "difference")
  expect_equal(method_faults(-1, c(root = sqrt)), list(root = "NaNs produced"))
})
