# Sampling designs. All the data are synthetic.
skip_if_not_installed("survey")
herds <- read.csv(test_path("fixtures", "synthetic_free_herds.csv"))
herds$herd_weight <- herds$herds_in_stratum /
  ave(herds$herd, herds$stratum, FUN = length)
herds$weight <- herds$herd_weight * herds$size / 30
herds$region <- rep_len(c("north", "south", "west"), nrow(herds))
animals <- herds[rep(seq_len(nrow(herds)), each = 30), ]
animals$animal <- seq_len(nrow(animals))
animals$tested <- NULL
animals$positive <- as.numeric(rep(1:30, nrow(herds)) <= animals$positive)
plan_of <- function(data, weights = ~weight, ...) {
  survey::svydesign(~herd, strata = ~stratum, weights = weights, data = data,
    ...
  )
}
fit_plan <- function(design, formula = positive ~ 1, ...) {
  fit_prevalence(formula,
    design = design, sensitivity = 0.9, specificity = 0.99, ...
  )
}
figures <- function(fit, ...) {
  found <- prevalence(fit, ...)
  drop(cbind(found$estimate, found$lower, found$upper))
}
corrected <- function(design) {
  found <- survey::svyciprop(~positive, design, method = "beta")
  unname(pmax(c(as.vector(found), attr(found, "ci")) - 0.01, 0) / 0.89)
}
refused <- function(code, words) {
  testthat::expect_error(code, words, class = "hiddenherd_error")
}
plan <- plan_of(animals)
totals <- plan_of(herds)

test_that("one known test gives the corrected beta limits", {
  expected <- c(0.13403, 0.0960252, 0.1795)
  expect_equal(figures(fit_plan(plan)), expected, tolerance = 1e-5)
  expect_equal(figures(fit_plan(totals, sampled = 30)), corrected(plan))
  counts <- data.frame(region = unique(herds$region), Freq = c(5, 9, 7) * 1e4)
  for (design in list(
    plan_of(animals, fpc = ~herds_in_stratum), survey::as.svrepdesign(plan),
    survey::postStratify(plan, ~region, counts)
  )) {
    expect_equal(figures(fit_plan(design)), corrected(design))
    large <- subset(design, size > 60)
    expect_equal(figures(fit_plan(large)), corrected(large))
    expect_equal(
      figures(fit_plan(design, subset = size > 60)), corrected(large)
    )
    expect_equal(
      figures(fit_plan(design, positive ~ region))[2, ],
      corrected(subset(design, region == "south"))
    )
  }
})

test_that("rows with no result leave a domain", {
  animals$positive[animals$size <= 60] <- NA
  expect_message(fit <- fit_plan(plan_of(animals)), "no test result")
  expect_equal(figures(fit), corrected(subset(plan, size > 60)))
})

test_that("no positives give the exact limit, and one cluster gives none", {
  none <- data.frame(positive = numeric(200), weight = 70)
  fit <- fit_prevalence(positive ~ 1,
    design = survey::svydesign(~1, weights = ~weight, data = none),
    sensitivity = 0.9, specificity = 1
  )
  expect_equal(figures(fit), c(0, 0, (1 - 0.025^(1 / 200)) / 0.9))
  for (pool in list(NULL, 2)) {
    lone <- fit_plan(totals, positive ~ I(herd == 1), sampled = 30, pool = pool)
    expect_equal(is.na(prevalence(lone)$upper), c(TRUE, FALSE))
    expect_match(prevalence(lone)$note[1], "no variance")
  }
})

test_that("limits that the accuracies squeeze to a point have a note", {
  herds$positive <- 30
  fit <- suppressWarnings(fit_plan(plan_of(herds), sampled = 30))
  expect_match(prevalence(fit)$note, "these limits mean little")
})

test_that("pools give the animals' share of the pools' limits", {
  pooled <- fit_plan(totals, sampled = 30, pool = 5)
  expected <- 1 - (1 - corrected(plan))^(1 / 5)
  expect_equal(figures(pooled)[1], expected[1], tolerance = 1e-6)
  # These are profile limits, which are a little closer than beta limits.
  expect_equal(figures(pooled)[-1], expected[-1], tolerance = 0.02)
})

test_that("a regression matches svyglm()", {
  design <- plan_of(animals, fpc = ~herds_in_stratum)
  fit <- fit_prevalence(positive ~ log(size) + region,
    design = design, sensitivity = 1, specificity = 1
  )
  peer <- survey::svyglm(positive ~ log(size) + region, design,
    family = quasibinomial, epsilon = 1e-13
  )
  expect_equal(coef(fit), coef(peer), tolerance = 1e-6)
  expect_equal(c(vcov(fit)), c(vcov(peer)), tolerance = 1e-5)
  expect_equal(fit$design_df, survey::degf(design))
  # At a limit, the deviance over the design effect is the square of t.
  limit <- confint(fit, "log(size)")[2]
  held <- glm(positive ~ region + offset(limit * log(size)), quasibinomial,
    animals, weights = peer$prior.weights
  )
  effect <- vcov(peer)[2, 2] / peer$naive.cov[2, 2]
  expect_equal(
    (deviance(held) - deviance(peer)) / effect, qt(0.975, fit$design_df)^2,
    tolerance = 1e-4
  )
})

test_that("a validation study adds its variance, at any scale of weights", {
  study <- data.frame(
    test = "positive", status = c("infected", "healthy"), tested = c(50, 200),
    positive = c(45, 2)
  )
  fit <- fit_plan(plan, validation = study)
  share <- survey::svymean(~positive, plan)
  p <- (coef(share)[[1]] - 0.01) / 0.89
  variance <- (vcov(share)[[1]] + p^2 * 0.09 / 50 + (1 - p)^2 * 0.0099 / 200) /
    0.89^2
  expect_equal(vcov(fit)[[1]] * (p * (1 - p))^2, variance, tolerance = 1e-5)
  scaled <- fit_plan(plan_of(animals, ~ I(1e6 * weight)), validation = study)
  expect_equal(figures(scaled), figures(fit), tolerance = 1e-6)
  expect_equal(sensitivity(fit)$estimate, 0.9, tolerance = 1e-6)
  # A study with no false positive still leaves the specificity in doubt.
  study$positive[2] <- 0
  doubted <- fit_plan(plan, validation = study)
  expect_lt(specificity(doubted)$lower, 0.995)
})

test_that("a herd's weight stands outside its integral", {
  free <- function(design, ...) {
    fit_plan(design, positive ~ (1 | herd), affected = ~1, ...)
  }
  herds$copies <- rep_len(1:3, nrow(herds))
  fit <- free(plan_of(herds, ~copies), sampled = 30)
  copied <- herds[rep(herds$herd, herds$copies), ]
  copied$herd <- seq_len(nrow(copied))
  peer <- free(NULL, data = copied, sampled = 30)
  expect_equal(coef(fit), coef(peer), tolerance = 1e-5)
  doubted <- with_warning(prevalence(fit, of = "herds"), "herd_weights")
  expect_match(doubted$note, "share of animals")

  equal <- survey::svydesign(~herd, weights = ~tested, data = herds)
  robust <- sandwich::sandwich(free(NULL, data = herds, sampled = 30))
  expect_equal(
    vcov(free(equal, sampled = 30)),
    robust[1:2, 1:2] * nrow(herds) / (nrow(herds) - 1), tolerance = 1e-5
  )

  staged <- free(survey::svydesign(~ herd + animal,
    strata = ~stratum, fpc = ~ herds_in_stratum + size, data = animals
  ))
  by_herd <- free(plan_of(herds, ~herd_weight), sampled = 30)
  expect_equal(
    figures(staged, of = "herds", above = 0.1),
    with_warning(figures(by_herd, of = "herds", above = 0.1), "herd_weights"),
    tolerance = 1e-5
  )
  expect_output(print(prevalence(staged)), "in all animals")
  expect_output(print(summary(staged)), "t value")
  split <- survey::svydesign(~1, weights = ~weight, data = animals)
  refused(free(split), "split herds")
  expect_warning(
    fit_plan(totals, positive ~ (1 | herd), sampled = 30),
    class = "hiddenherd_warning_free_herds"
  )
})

test_that("equal weights agree with no design, for ages and confirmed tests", {
  set.seed(1)
  rows <- data.frame(age = runif(3000, 1, 4), weight = 500)
  infected <- runif(3000) < 0.2
  rows$elisa <- rbinom(3000, 1, ifelse(infected, 0.9, 0.05))
  rows$blot <- rows$elisa * rbinom(3000, 1, ifelse(infected, 0.8, 0.01))
  fit <- function(...) {
    suppressMessages(fit_prevalence(cbind(elisa, blot) ~ 1, ...,
      age = age, sensitivity = c(elisa = 0.9, blot = 0.8),
      specificity = c(blot = 0.99), confirms = c(blot = "elisa")
    ))
  }
  design <- survey::svydesign(~1, weights = ~weight, data = rows)
  expect_no_warning(weighted <- fit(design = design))
  # These animals ignore scrapie's incubation period, which the fit assumes.
  plain <- despite_misfit(fit(rows))
  expect_equal(figures(weighted), figures(plain), tolerance = 0.01)
  expect_s3_class(plot(weighted), "ggplot")
})

test_that("methods allow for the design, or refuse it", {
  fit <- fit_plan(totals, positive ~ stratum, sampled = 30)
  path <- withr::local_tempfile()
  saveRDS(fit, path)
  expect_equal(figures(readRDS(path)), figures(fit))
  expect_output(print(fit), "design-based")
  strata <- data.frame(stratum = sort(unique(herds$stratum)))
  expect_equal(
    unname(as.matrix(predict(fit, strata, interval = "profile"))), figures(fit)
  )
  strata$animals <- tapply(herds$weight, herds$stratum, sum)
  expect_equal(
    figures(fit, strata, weights = animals), corrected(plan), tolerance = 0.03
  )
  expect_true(is.na(glance(fit)$AIC))
  for (method in list(
    logLik, AIC, BIC, extractAIC, simulate, sandwich::estfun,
    function(fit) add1(fit, ~ . + region),
    function(fit) prevalence(fit, interval = "bootstrap"),
    function(fit) plot(fit, interval = "plugin")
  )) {
    expect_error(method(fit), class = "hiddenherd_error_design")
  }
})

test_that("bad designs and sampling weights are named", {
  refused(fit_plan(plan, data = animals), "not both")
  refused(fit_plan(plan, weights = size), "not both")
  refused(fit_plan(animals), "svydesign")
  refused(fit_plan(NULL, data = plan), "design = ")
  for (chance in c(-1, NA)) {
    totals$prob[3] <- chance
    refused(fit_plan(totals, sampled = 30), "negative")
  }
  totals$prob[] <- Inf
  refused(fit_plan(totals, sampled = 30), "all 0")
  refused(fit_plan(NULL, data = animals, weights = weight), "design")
  animals$sampling_weight <- round(animals$weight)
  expect_warning(
    fit_plan(NULL, data = animals, weights = sampling_weight),
    class = "hiddenherd_warning_sampling_weights"
  )
})

test_that("a boundary's limit allows for unequal weights", {
  skip_if_not_installed("survey")
  # One animal in ten carries nearly all the weight, so about 22 of 200 count.
  bloods <- data.frame(a = 0, b = 0, w = rep(c(200, rep(1, 9)), 20))
  bloods <- rbind(cbind(bloods, region = "N"), data.frame(
    a = c(1, 0), b = c(1, 0), w = rep(20, 400), region = "S"
  ))
  fit <- fit_prevalence(cbind(a, b) ~ region,
    design = survey::svydesign(~1, weights = ~w, data = bloods),
    sensitivity = c(a = 1, b = 1), specificity = 1
  )
  kish <- sum(bloods$w[1:200])^2 / sum(bloods$w[1:200]^2)
  expect_equal(prevalence(fit)$upper[1], 1 - 0.05^(1 / kish), tolerance = 1e-3)
})
