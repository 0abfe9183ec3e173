# Runs in a new R process, which has seen nothing but the file.
use_saved <- function(file) {
  library(hiddenherd)
  grDevices::pdf(NULL)
  fits <- readRDS(file)$fits
  new <- data.frame(size = 100)
  shared <- list(
    print, coef, vcov, confint, logLik, nobs, formula, terms, model.frame,
    model.matrix, anova, drop1, predict, fitted, residuals, simulate, tidy,
    glance, augment, function(x) print(summary(x)), function(x) print(plot(x))
  )
  for (fit in fits[1:10]) {
    for (method in shared) utils::capture.output(method(fit))
  }
  for (fit in fits[1:9]) {
    predict(fit, new, "detection", TRUE)
    goodness_of_fit(fit)
    stopifnot(
      all.equal(coef(update(fit, formula(fit), data = fit$data)), coef(fit))
    )
  }
  for (fit in fits[1:8]) {
    popsize_influence(fit)
    popsize(fit, ~ size > 100, "bootstrap", replicates = 10)
  }
  print(plot(fits$sizes))
  predict(fits$incubation, 1:3)
  specificity(fits$survey)
  c(
    lapply(fits[1:9], function(fit) popsize(fit)$estimate),
    list(survey = prevalence(fits$survey)$estimate)
  )
}

test_that("every saved format opens in a new process, with its methods", {
  skip_if_not_installed("callr")
  files <- list.files(test_path("fixtures"), "^format", full.names = TRUE)
  expect_length(files, fit_format)
  for (file in files) {
    expect_equal(
      callr::r(use_saved, list(normalizePath(file))), readRDS(file)$estimates
    )
  }
})
