# Surveys with many rows, or large weights, give what small ones would.

known_test <- function(...) {
  fit_prevalence(..., sensitivity = 0.9, specificity = 0.98)
}

test_that("counties that share no parameter have the limits of each alone", {
  counties <- data.frame(county = factor(1:30), elisa = c(0, 100, 1:28))
  together <- despite_misfit(known_test(elisa ~ county, counties, 100))
  together <- prevalence(together)
  for (j in c(1:5, 20)) {
    alone <- despite_misfit(known_test(elisa ~ 1, counties[j, ], 100))
    expect_equal(
      percentages(together[j, ]), percentages(prevalence(alone)),
      tolerance = 1e-6
    )
  }
})

test_that("many rows' limits are those that each finds by its own search", {
  skip_on_cran()
  withr::local_seed(4)
  herds <- data.frame(herd = 1:125, county = factor(1:25), size = rnorm(125))
  chance <- plogis(-2 + rnorm(25)[herds$county] + rnorm(125, 0, 0.7))
  herds$elisa <- rbinom(125, 20, 0.02 + 0.88 * chance) * (herds$county != 3)
  for (formula in c(elisa ~ county + (1 | herd), elisa ~ size)) {
    fit <- despite_misfit(known_test(formula, herds, 20))
    all <- prevalence(fit, herds[1:25, ])
    expect_equal(
      percentages(all[2:9, ]), percentages(prevalence(fit, herds[2:9, ])),
      tolerance = 1e-4
    )
  }
})

test_that("a weighted table is drawn by its patterns, at their chances", {
  table <- data.frame(a = c(0, 1, 1), b = c(0, 0, 1))
  table$n <- 1e9 * c(0.892, 0.03582, 0.07218)
  fit <- despite_misfit(fit_prevalence(cbind(a, b) ~ 1, table,
    weights = n, sensitivity = c(a = 0.9, b = 0.8),
    specificity = c(a = 0.98, b = 0.99), confirms = c(b = "a")
  ))
  withr::local_seed(1)
  drawn <- prevalence(fit, interval = "bootstrap", replicates = 4000)
  # With a billion animals, the two kinds of limit are the same.
  expect_equal(
    diff(percentages(drawn)) / diff(percentages(prevalence(fit))), c(1, 1),
    tolerance = 0.05
  )
})

test_that("herds keep the order of the rows, and clusters must fit them", {
  skip_if_not_installed("sandwich")
  withr::local_seed(3)
  herds <- data.frame(herd = sprintf("H%02d", 1:30), district = 1:6)
  herds$elisa <- rbinom(30, 30, plogis(rnorm(6, -1)[herds$district]))
  variance <- function(data, cluster = data$district) {
    sandwich::vcovCL(known_test(elisa ~ (1 | herd), data, 30), cluster)
  }
  shuffled <- herds[sample(30), ]
  expect_equal(variance(shuffled), variance(herds), tolerance = 1e-6)
  scores <- sandwich::estfun(known_test(elisa ~ (1 | herd), shuffled, 30))
  expect_identical(rownames(scores), shuffled$herd)
  sorted <- stats::setNames(herds$district, herds$herd)
  expect_refusal(variance(shuffled, sorted), "argument", "order")
  expect_refusal(variance(herds[c(1:30, 1:30), ]), "argument", "30 herds")
  expect_refusal(variance(herds, ~district), "argument", "30 herds")
})

test_that("a herd's label in two regions is named", {
  herds <- data.frame(herd = 1:6, region = rep(c("A", "B"), each = 6))
  herds$elisa <- c(1, 9, 4, 15, 2, 7)
  for (formula in c(elisa ~ region + (1 | herd), elisa ~ (1 | herd))) {
    with_warning(known_test(formula, herds, 30), "shared_label", "region:herd")
  }
  expect_silent(known_test(elisa ~ (1 | region:herd), herds, 30))
})

test_that("a region with no positive has its estimate within its limits", {
  herds <- data.frame(
    herd = 1:24, region = rep(c("North", "South"), each = 12),
    elisa = c(0, 0, 0, 0, 4, 6, 7, 9, 5, 12, 8, 3, rep(0, 12))
  )
  fit <- suppressWarnings(fit_prevalence(elisa ~ region + (1 | herd), herds, 30,
    sensitivity = 0.9, specificity = 1, affected = ~1
  ))
  each <- prevalence(fit, of = "herds")
  expect_identical(c(each$estimate[2], each$lower[2]), c(0, 0))
  both <- prevalence(fit, of = "herds", overall = TRUE)
  expect_equal(both$lower, each$lower[1] / 2, tolerance = 1e-4)
})

test_that("rows with neither a size nor a result are left out", {
  traps <- data.frame(pcr = c(1, 0, 0, NA, NA), insects = c(50, 20, 30, 0, NA))
  expect_equal(
    coef(known_test(pcr ~ 1, traps, pool = insects)),
    coef(known_test(pcr ~ 1, traps[1:3, ], pool = insects))
  )
  expect_message(fit <- known_test(pcr ~ 1, traps, insects), "rows 4 and 5")
  expect_equal(nobs(fit), 100)
})

test_that("a note of several rows makes one footnote of their contrasts", {
  labs <- data.frame(region = LETTERS[1:6], elisa = c(0, 1, 0, 20, 30, 40))
  fit <- known_test(elisa ~ region, labs, 200)
  notes <- compare_strata(prevalence(fit))$note
  expect_length(unique(na.omit(notes)), 1)
  expect_match(na.omit(notes), "^A, B and C: ")
})

test_that("designs with pps, a column N or a lonely cluster are served", {
  skip_if_not_installed("survey")
  withr::local_seed(1)
  bloods <- data.frame(
    herd = 1:60, stratum = 1:2, N = c(5000, 800), p = runif(60, 0.01, 0.1),
    elisa = rbinom(60, 1, 0.3)
  )
  fit <- function(plan) {
    fit_prevalence(elisa ~ 1, design = plan, sensitivity = 1, specificity = 1)
  }
  plan <- function(...) survey::svydesign(~herd, ..., data = bloods)
  expect_silent(fit(plan(strata = ~stratum, fpc = ~N)))
  pps <- plan(fpc = ~p, pps = survey::HR())
  theirs <- survey::svymean(~elisa, pps)
  expect_equal(
    unname(sqrt(vcov(fit(pps))[1]) * dlogis(coef(fit(pps)))),
    c(survey::SE(theirs)),
    tolerance = 1e-6
  )
  bloods$stratum[1] <- 3
  lonely <- plan(strata = ~stratum, probs = ~p)
  expect_refusal(fit(lonely), "design", "survey.lonely.psu")
})

test_that("a domain of replicate weights has the survey package's df", {
  skip_if_not_installed("survey")
  bloods <- data.frame(herd = rep(1:12, each = 4), w = 1:48, elisa = c(0, 0, 1))
  bloods$region <- bloods$herd > 4
  plan <- survey::svydesign(~herd, ~ I(1 / w), ~region, data = bloods)
  for (compress in c(TRUE, FALSE)) {
    copies <- survey::as.svrepdesign(plan, compress = compress)
    fit <- known_test(elisa ~ region, design = copies)
    theirs <- list(subset(copies, !region), subset(copies, region))
    expect_equal(fit$sampling$domains$df, vapply(theirs, survey::degf, 0))
  }
})
