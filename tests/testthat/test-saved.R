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

old <- readRDS(test_path("fixtures", "format-1.rds"))$fits[1:10]

test_that("a format 1 fit is upgraded to what a new fit would be", {
  for (fit in old) {
    new <- suppressMessages(update(fit, data = fit$data))
    upgraded <- upgrade_fit(fit)
    layout <- function(x) sort(names(Filter(length, c(x, x$solution))))
    expect_identical(layout(upgraded), layout(new))
    expect_identical(upgraded$coefficients, fit$coefficients)
    expect_equal(upgraded$problems, new$problems, tolerance = 1e-6)
    expect_equal(model.frame(fit), model.frame(new), ignore_attr = TRUE)
    expect_identical(upgrade_fit(upgraded), upgraded)
  }
})

test_that("every method refuses a fit from a later release", {
  skip_on_cran()
  methods <- getNamespaceInfo("hiddenherd", "S3methods")
  internal <- setdiff(ls(asNamespace("hiddenherd")), "popsize")
  for (fit in old[c("poisson", "mixture", "survey")]) {
    fit$format <- 99L
    own <- methods[, 2] %in% class(fit) & !methods[, 1] %in% internal
    for (method in mget(unlist(methods[own, 3]), asNamespace("hiddenherd"))) {
      expect_refusal(method(fit), "format", "Update the package")
    }
  }
  expect_refusal(prevalence(fit), "format")
  fit <- replace(old$poisson, "format", 99L)
  for (use in list(goodness_of_fit, popsize_influence, simulation_study)) {
    expect_refusal(use(fit), "format")
  }
  expect_refusal(coef(replace(old$poisson, "design", NULL)), "format", "design")
})
