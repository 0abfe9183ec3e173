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
  for (class in fit_classes) {
    fit <- structure(list(format = 99L), class = class)
    own <- unlist(methods[methods[, 2] == class, 3])
    for (method in mget(own, asNamespace("hiddenherd"))) {
      expect_refusal(method(fit), "format", "Update the package")
    }
  }
})

test_that("a new method upgrades its fit without being told to", {
  package <- new.env()
  package$peek.hiddenherd_fit <- function(x, ...) x$format
  expect_equal(package$peek.hiddenherd_fit(old$poisson), 1)
  upgrade_methods(package)
  expect_identical(package$peek.hiddenherd_fit(old$poisson), fit_format)
  expect_error(new_fit(old$poisson, "hiddenherd_unlisted"), "fit_classes")
})

test_that("every exported function of a fit refuses one from a later release", {
  skip_on_cran()
  later <- lapply(old[c("poisson", "survey")], replace, "format", 99L)
  exported <- mget(
    getNamespaceExports("hiddenherd"), asNamespace("hiddenherd"),
    inherits = TRUE
  )
  takes_fit <- Filter(function(f) "fit" %in% names(formals(f))[1], exported)
  expect_gt(length(takes_fit), 5)
  for (name in c(names(takes_fit), "simulation_study")) {
    classes <- lapply(later, function(fit) {
      class(rlang::catch_cnd(exported[[name]](fit), "error"))
    })
    expect_true("hiddenherd_error_format" %in% unlist(classes), label = name)
  }
  expect_refusal(coef(replace(old$poisson, "design", NULL)), "format", "design")
})

test_that("a fit saved without the shared class gets it, and its methods", {
  found <- expand.grid(a = 0:1, b = 0:1, c = 0:1)[rep(2:8, 9:3), ]
  for (fit in list(
    fit_truncated(cases ~ country, snd_synthetic), fit_abattoir(),
    fit_lists(cbind(a, b, c) ~ 1, found, dependence = ~ a:b)
  )) {
    old <- structure(fit, class = setdiff(class(fit), "hiddenherd_model"))
    expect_identical(upgrade_fit(old), fit)
    for (method in list(coef, logLik, confint, anova, drop1, tidy, glance)) {
      expect_identical(method(old), method(fit))
    }
  }
})
