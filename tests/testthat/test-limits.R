# The limits on counts, weights, columns, replicates, deletions and files are
# tested beside the functions that they guard.

test_that("the limits on holdings and on fits are refused", {
  heavy <- data.frame(cases = rep(1:2, 501), n = 1e9)
  expect_refusal(popsize(cases ~ 1, heavy, weights = n), "limit", "holdings")
  wide <- data.frame(cases = 1:2, id = factor(rep_len(1:450, 270000)))
  expect_refusal(fit_truncated(cases ~ id, wide), "limit", "cells")
  expect_refusal(
    fit_chao(cases ~ id, wide[1:900, ], penalty = "firth"), "limit", "Firth"
  )
  expect_refusal(fit_mixture(cases ~ 1, heavy, 51), "limit", "50")
  expect_refusal(popsize(1:3, threads = 257), "limit", "256")
})

test_that("results too large to hold are refused", {
  strata <- data.frame(cases = 1:2, id = rep(1:1500, each = 2))
  by_id <- function(...) popsize(cases ~ 1, strata, by = ~id, ...)
  expect_refusal(
    by_id(interval = "bootstrap", replicates = 1e5), "limit", "estimates"
  )
  expect_refusal(compare_strata(by_id(method = "chao")), "limit", "pairs")
  fit <- fit_truncated(cases ~ 1, strata)
  expect_refusal(
    predict(fit, type = "probability", counts = 1:1e5), "limit", "probabilities"
  )
  expect_refusal(simulate(fit_abattoir(), 1e6 + 1), "limit")
  many <- despite_misfit(fit_abattoir(weights = rep(10, 18)))
  expect_refusal(simulate(many, 1e6), "limit", "results to draw")
  expect_refusal(simulation_study(1e12 + 1, 1), "limit", "population")
  skip_if_not_installed("sandwich")
  heavy <- fit_truncated(cases ~ 1, strata, weights = rep(1e6, 3000))
  expect_refusal(sandwich::estfun(heavy), "limit", "scores")
})

test_that("files too large to hold are refused", {
  skip_if_not_installed("readr")
  skip_if_not_installed("stringi")
  file <- withr::local_tempfile()
  writeLines(c(strrep("a,", 1e4), rep("1,2", 1e4)), file)
  expect_refusal(read_surveillance(file, delimiter = ","), "limit", "cell")

  skip_if_not_installed("readxl")
  skip_if_not_installed("writexl")
  workbook <- withr::local_tempfile(fileext = ".xlsx")
  writexl::write_xlsx(data.frame(a = 1), workbook)
  bytes <- readBin(workbook, "raw", file.size(workbook))
  # The top byte of the unpacked size, in the zip directory's first entry.
  bytes[grepRaw("PK\001\002", bytes, fixed = TRUE) + 27] <- as.raw(32)
  writeBin(bytes, workbook)
  expect_refusal(read_surveillance(workbook), "limit", "unpacked")
})

test_that("a curve too rough to integrate is refused", {
  skip_on_cran()
  noise <- list(y = function(t) (sin(1e9 * t) + 1) / 2)
  expect_refusal(
    fit_prevalence(y ~ 1, list(y = 1), 100, cbind(1, 4), tests = noise),
    "limit", "pieces"
  )
})

test_that("the limits on surveys are refused", {
  tests <- rep(list(detect_constant(0.5)), 33)
  names(tests) <- paste0("t", 1:33)
  run <- function(...) fit_prevalence(..., tests = tests)
  expect_refusal(run(t1 ~ 1, list(t1 = 0), 2e9, 1), "limit", "sampled")
  heavy <- data.frame(t1 = 0, n = 1e9)
  expect_refusal(
    fit_prevalence(t1 ~ 1, heavy, 1001, 1, tests = tests, weights = n),
    "limit", "animals"
  )
  many <- data.frame(t1 = 0, from = 1:100001 / 2e4)
  expect_refusal(
    run(t1 ~ 1, many, age = cbind(from, 6)), "limit", "age classes"
  )
  results <- matrix(0, 2, 33, dimnames = list(NULL, names(tests)))
  expect_refusal(run(results ~ 1, age = 1:2), "limit", "32")
  expect_refusal(
    survey_size(0.01, 0.02, gb_flock_ages, tests[1:11]), "limit", "10"
  )
})

test_that("a large fit is the same on any number of threads", {
  withr::local_seed(1)
  data <- data.frame(cases = 1 + rpois(70000, 1), x = rnorm(70000))
  run <- function(threads) {
    withr::local_options(hiddenherd.threads = threads)
    fit_truncated(cases ~ x, data)$solution
  }
  expect_identical(run(1), run(2))
  expect_equal(
    run(2)$loglik,
    reference_model(fit <- fit_truncated(cases ~ x, data))$loglik(coef(fit))
  )
})
