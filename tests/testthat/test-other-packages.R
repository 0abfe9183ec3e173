holdings <- synthetic_holdings()
holdings$parish <- rep_len(1:25, nrow(holdings))
low <- holdings[holdings$cases <= 2, ]
local <- fit_zelterman(cases ~ log(size) + region, low)
peer <- glm(cases == 2 ~ log(size) + region, binomial, low, epsilon = 1e-14)

test_that("tidy(), glance() and augment() describe the fit", {
  found <- generics::tidy(local, conf.int = TRUE, exponentiate = TRUE)
  expect_equal(
    found$conf.low, unname(exp(confint.default(peer)[, 1])), tolerance = 1e-6
  )
  expect_equal(
    found$p.value, unname(coef(summary(peer))[, 4]), tolerance = 1e-6
  )
  expect_equal(glance(local)$BIC, BIC(peer))
  rows <- augment(local)
  expect_equal(sum(1 + rows$.hidden), glance(local)$popsize)
  expect_equal(rows$.hidden, 1 / rows$.detection - 1)
  expect_equal(augment(local, low[1:2, ])$.fitted, rows$.fitted[1:2])
  survey <- fit_abattoir(specificity = c(tonsil_ihc = 1))
  expect_equal(tidy(survey)$estimate, coef(survey)[[1]])
  expect_equal(glance(survey)$nobs, 2699)
  expect_equal(augment(survey)$.prevalence, unname(predict(survey)))
})

test_that("sandwich gives glm()'s robust and clustered variances", {
  skip_if_not_installed("sandwich")
  expect_equal(
    sandwich::sandwich(local), sandwich::sandwich(peer), tolerance = 1e-6
  )
  expect_equal(
    sandwich::vcovHC(local), sandwich::vcovHC(peer), tolerance = 1e-6
  )
  clustered <- sandwich::vcovCL(peer, cluster = low$parish)
  expect_equal(
    sandwich::vcovCL(local, cluster = ~parish), clustered, tolerance = 1e-6
  )
  h <- 1 / expm1(2 * exp(predict(peer)))
  g <- colSums(-h * (1 + h) * 2 * exp(predict(peer)) * model.matrix(peer))
  expected <- sqrt(sum(h * (1 + h)) + drop(g %*% clustered %*% g))
  for (vcov in list(clustered, ~parish)) {
    expect_equal(
      popsize(local, vcov = vcov)$std_error, expected, tolerance = 1e-6
    )
  }
  expect_refusal(popsize(local, vcov = diag(2)), "argument", "covariance")
  expect_refusal(
    popsize(local, interval = "bootstrap", vcov = clustered), "argument"
  )
})

test_that("robust variances treat weights as repeats, in every part", {
  skip_if_not_installed("sandwich")
  grouped <- aggregate(list(n = rep(1, nrow(holdings))), holdings, sum)
  long <- fit_truncated(cases ~ region, holdings, "negbin")
  short <- fit_truncated(cases ~ region, grouped, "negbin", weights = n)
  expect_lt(max(abs(colSums(sandwich::estfun(long)))), 1e-7)
  for (vcov in list(sandwich::sandwich, ~parish)) {
    expect_equal(
      figures(popsize(short, vcov = vcov)), figures(popsize(long, vcov = vcov))
    )
  }
  expect_equal(
    figures(popsize(long, vcov = stats::vcov)), figures(popsize(long))
  )
})

test_that("emmeans gives glm()'s means, and the model's own rates", {
  skip_if_not_installed("emmeans")
  means <- function(fit, ...) summary(emmeans::emmeans(fit, ~region, ...))
  columns <- c("emmean", "SE")
  expect_equal(
    means(local)[columns], means(peer)[columns], tolerance = 1e-6,
    ignore_attr = TRUE
  )
  fit <- fit_truncated(
    cases ~ poly(size, 2) + region, holdings, "negbin", dispersion = ~region
  )
  at <- data.frame(size = mean(holdings$size), region = levels(holdings$region))
  expect_equal(
    means(fit, type = "response")$rate, unname(predict(fit, at, "rate"))
  )
  expect_equal(
    exp(means(fit, part = "dispersion")$emmean),
    unname(predict(fit, at, "dispersion"))
  )
})

test_that("lrtest(), add1() and step() agree with glm()'s", {
  skip_if_not_installed("lmtest")
  expect_equal(
    lmtest::lrtest(local, update(local, . ~ . - region))$Chisq,
    lmtest::lrtest(peer, update(peer, . ~ . - region))$Chisq
  )
  scope <- ~ log(size) * region + parish
  columns <- c("Df", "AIC", "LRT")
  expect_equal(
    as.matrix(add1(local, scope)[columns]),
    as.matrix(add1(peer, scope, test = "Chisq")[columns])
  )
  expect_equal(
    coef(step(local, scope, trace = 0)), coef(step(peer, scope, trace = 0))
  )
  low$gap <- replace(low$size, 1, NA)
  expect_refusal(add1(update(local), ~ . + gap), "comparison", "gap")
})

test_that("step() leaves an inflated model's second part alone", {
  data <- inflated_holdings("zero_inflated", theta = 1e6)
  data$noise <- rep_len(1:2, nrow(data))
  for (start in c(cases ~ 1 | z, cases ~ x | z)) {
    chosen <- step(
      fit_zero_inflated(start, data), ~ x + noise, trace = 0, k = 8
    )
    expect_equal(deparse(formula(chosen)), "cases ~ x | z")
    expect_same_fit(update(chosen), fit_zero_inflated(cases ~ x | z, data))
  }
})

counts <- rep(c(1:9, 12), c(60, 22, 11, 6, 5, 3, 2, 2, 1, 1))

test_that("SpadeR's estimates differ only by its factors in the total cases", {
  skip_if_not_installed("SpadeR")
  theirs <- SpadeR::ChaoSpecies(counts, "abundance")$Species_table[, 1] - 113
  ours <- function(method) popsize(counts, method = method)$hidden
  s <- sum(counts)
  expect_rounds_to(ours(c("coverage", "ace", "ace1")), theirs[c(1, 6, 7)], 3)
  expect_rounds_to(
    ours(c("chao", "jackknife1")) * (s - 1) / s, theirs[c(3, 8)], 3
  )
  expect_rounds_to(ours("ichao") - ours("chao") / s, theirs[5], 3)
  expect_rounds_to(
    ours("jackknife2") - 3 * 60 / s + 22 * (3 * s - 4) / (s * (s - 1)),
    theirs[9], 3
  )
  with_warning(
    popsize(c(1, 2, 2, 2), method = "jackknife2"), "undefined", "under"
  )
})

test_that("the ratio regression is singleRcapture's", {
  skip_if_not_installed("singleRcapture", "1.1.0")
  peer <- singleRcapture::ratioReg(
    counts ~ 1, data.frame(counts),
    model = "M0", confint = "none"
  )
  expect_equal(
    popsize(counts, method = "ratio")$estimate,
    peer$populationSize$pointEstimate
  )
})

test_that("iChao's standard error, unlike SpadeR's, is its real spread", {
  withr::local_seed(1)
  found <- replicate(500, {
    y <- rnbinom(2500, 0.6, mu = 1.2)
    unlist(popsize(y[y > 0], method = "ichao")[c("estimate", "std_error")])
  })
  expect_equal(mean(found[2, ]), sd(found[1, ]), tolerance = 0.1)
})
