regions <- data.frame(region = c("East", "North", "West"), y = c(0, 20, 45))

fit_regions <- function(data = regions, formula = y ~ region, ...) {
  fit_prevalence(formula, data, 300, sensitivity = 0.9, specificity = 1, ...)
}

test_that("independent rows are combined as Newcombe combines them", {
  rows <- prevalence(fit_regions())
  found <- compare_strata(rows, reference = "West")
  down <- rows$estimate - rows$lower
  up <- rows$upper - rows$estimate
  difference <- (c(0, 20) - 45) / 270
  expect_equal(found$estimate, difference, tolerance = 1e-6)
  expect_equal(found$lower, found$estimate - sqrt(down[1:2]^2 + up[3]^2))
  expect_equal(found$upper, found$estimate + sqrt(up[1:2]^2 + down[3]^2))
  q <- c(20, 45) / 300
  expect_equal(
    found$std_error[2], sqrt(sum(q * (1 - q)) / 300) / 0.9,
    tolerance = 1e-5
  )
  apart <- lapply(2:3, function(i) prevalence(fit_regions(regions[i, ], y ~ 1)))
  bound <- compare_strata(rbind(after = apart[[2]], before = apart[[1]]))
  expect_equal(bound$stratum, "before")
  expect_equal(bound$lower, found$lower[2], tolerance = 1e-5)
  expect_output(print(bound), "separate fits")
  twins <- compare_strata(rbind(apart[[1]], apart[[1]]))
  expect_equal(twins$upper, sqrt(down[2]^2 + up[2]^2), tolerance = 1e-5)
})

test_that("a ratio with a region that has no positives has one limit", {
  rows <- prevalence(fit_regions())
  over <- compare_strata(rows, contrast = "ratio", reference = "West")[1, ]
  under <- compare_strata(rows, contrast = "ratio")[2, ]
  expect_equal(c(over$estimate, over$lower, under$upper), c(0, 0, Inf))
  expect_equal(under$lower, 1 / over$upper)
  # The exact conditional limit for 0 against 45, one-sided at 95%.
  expect_equal(over$upper / (0.05^(-1 / 45) - 1), 1, tolerance = 0.05)
})

test_that("rows that share a validation study are correlated", {
  study <- data.frame(
    test = "y", status = "healthy", tested = 2000, positive = 100
  )
  fit <- fit_prevalence(y ~ g, data.frame(g = c("a", "b"), y = c(2e4, 2.2e4)),
    sampled = 1e5, sensitivity = 0.9, validation = study
  )
  found <- compare_strata(prevalence(fit))
  # The delta method on (q2 - q1) / (Se - e).
  error <- sqrt(
    (0.16 + 0.22 * 0.78) / 1e5 + (0.02 / 0.85)^2 * 0.0475 / 2000
  ) / 0.85
  expect_equal(found$std_error, error, tolerance = 1e-4)
  q <- c(0.2, 0.22)
  shared <- (0.9 - q) / 0.85 * sqrt(0.0475 / 2000)
  r <- prod(shared / sqrt(shared^2 + q * (1 - q) / 1e5))
  rows <- prevalence(fit)
  u <- rows$estimate[2] - rows$lower[2]
  v <- rows$upper[1] - rows$estimate[1]
  expect_equal(
    found$estimate - found$lower, sqrt(u^2 + v^2 - 2 * r * u * v),
    tolerance = 1e-4
  )
  each <- lapply(c("a", "b"), function(g) prevalence(fit, data.frame(g)))
  expect_equal(compare_strata(do.call(rbind, each))$lower, found$lower)
  held <- compare_strata(prevalence(fit, interval = "plugin"))
  expect_equal((held$upper - held$lower) / 3.92 / error, 1, tolerance = 0.03)
})

test_that("rows that cannot be compared are refused", {
  fit <- fit_regions()
  old <- edited <- rows <- prevalence(fit)
  attr(old, "made")[[1]]$shared <- NULL
  edited$estimate <- 100 * rows$estimate
  expect_refusal(compare_strata(old), "argument", "earlier release")
  expect_refusal(compare_strata(edited), "argument", "no longer")
  expect_refusal(compare_strata(rows[1, ]), "argument", "two strata")
  expect_refusal(compare_strata(cbind(a = 1, rows)), "argument", "cbind")
  mixed <- rbind(rows, prevalence(fit, level = 0.9))
  expect_refusal(compare_strata(mixed), "argument", "one level")
})

test_that("readers get percentages, and scripts proportions", {
  skip_if_not_installed("knitr")
  rows <- prevalence(fit_regions())
  expect_match(knitr::kable(rows)[5], "16.7%", fixed = TRUE)
  expect_match(knitr::kable(format(rows))[5], "16.7%", fixed = TRUE)
  expect_match(knitr::kable(compare_strata(rows[3:2, ]))[3], "-9.26%")
  expect_match(knitr::kable(rows, digits = 2)[5], "0.17", fixed = TRUE)
  expect_identical(as.data.frame(rows)$estimate, rows$estimate)
  expect_null(attributes(rows$estimate))
  rows$region[3] <- "*West*"
  knitted <- knitr::knit(text = c("```{r}", "rows", "```"), quiet = TRUE)
  expect_match(knitted, "Table: Prevalence of infection")
  expect_match(knitted, "&#42;West&#42;", fixed = TRUE)
  rows$estimate <- 100 * rows$estimate
  expect_no_match(knitr::kable(rows)[5], "%")
})

test_that("shares and contrasts are plotted where they lie", {
  fit <- fit_regions()
  rows <- prevalence(fit)
  expect_equal(ggplot2::layer_data(plot(rows))$xmax, rows$upper)
  ratios <- compare_strata(rows, contrast = "ratio")
  expect_equal(10^ggplot2::layer_data(plot(ratios))$xmin, ratios$lower)
  sloped <- fit_regions(data.frame(x = 1:9, y = 3 * (1:9)), y ~ x)
  line <- prevalence(sloped)
  expect_equal(ggplot2::layer_data(plot(line))$ymin, line$lower)
  for (each in list(sensitivity(fit), specificity(fit), compare_strata(rows))) {
    expect_no_warning(ggplot2::ggplot_build(plot(each)))
  }
})

test_that("emmeans gives glm()'s means, and says when they are a herd's", {
  skip_if_not_installed("emmeans")
  means <- function(fit, ...) {
    summary(emmeans::emmeans(fit, ~region, ...), type = "response")
  }
  some <- regions[2:3, ]
  ours <- means(
    fit_prevalence(y ~ region, some, 300, sensitivity = 1, specificity = 1)
  )
  theirs <- means(glm(cbind(y, 300 - y) ~ region, binomial, some))
  expect_equal(ours$prevalence, theirs$prob, tolerance = 1e-6)
  expect_equal(ours$SE, theirs$SE, tolerance = 1e-4)
  expect_error(means(fit_regions()), "finite coefficients")
  herds <- data.frame(
    herd = 1:12, region = c("a", "b"),
    y = c(0, 0, 0, 0, 0, 90, 20, 30, 45, 150, 70, 60)
  )
  fit <- fit_regions(herds, y ~ region + (1 | herd), affected = ~region)
  expect_message(found <- means(fit), "median affected herd")
  expect_equal(found$median_herd[1], plogis(coef(fit)[[1]]))
  expect_output(print(found), "not that in the average herd")
  expect_equal(
    means(fit, part = "affected")$share_affected,
    prevalence(fit, of = "herds", interval = "none")$estimate,
    tolerance = 1e-6
  )
})

test_that("rows that rise and fall together keep their contrast's precision", {
  years <- data.frame(year = 1:10, y = c(1, 0, 2, 3, 2, 5, 4, 8, 7, 12))
  fit <- fit_regions(years, y ~ year)
  found <- compare_strata(prevalence(fit)[5:6, ], contrast = "ratio")
  # At so low a prevalence, the ratio is nearly the odds ratio.
  odds <- exp(confint(fit)[2, ])
  expect_equal(c(found$lower, found$upper), unname(odds), tolerance = 0.04)
})

test_that("the furthest gap is the greatest on the ellipse of scores", {
  withr::local_seed(2)
  angle <- seq(0, 2 * pi, length.out = 1e4)
  for (r in c(-1, 0, 1, runif(20, -1, 1))) {
    d <- rexp(4)
    x <- cos(angle)
    y <- cos(angle + acos(r))
    gaps <- x * d[1 + (x > 0)] - y * d[3 + (y > 0)]
    found <- cpp_furthest_rise(
      rbind(d[2:3]), rbind(d[c(1, 4)]), cbind(1, -1), matrix(r), 1L
    )
    expect_lt(abs(found - max(gaps)), 2e-3)
  }
})

test_that("shares of herds are compared, plotted and tabulated", {
  herds <- data.frame(
    herd = 1:40, region = rep(c("a", "b"), each = 20),
    y = c(rep(0, 15), 3:7 * 15, rep(0, 8), 2:13 * 10)
  )
  fit <- fit_regions(herds, y ~ region + (1 | herd), affected = ~region)
  rows <- prevalence(fit, of = "herds")
  found <- compare_strata(rows)
  # Affected herds are plain to see, so their shares are binomial.
  expect_equal(found$estimate, 0.6 - 0.25, tolerance = 1e-3)
  error <- sqrt((0.25 * 0.75 + 0.6 * 0.4) / 20)
  expect_equal(found$std_error, error, tolerance = 1e-3)
  expect_output(print(found), "share of herds affected")
  expect_equal(ggplot2::layer_data(plot(rows))$xmin, rows$lower)
  expect_equal(format(rows)$estimate, c("25.0%", "60.0%"))
  mixed <- rbind(rows, prevalence(fit))
  expect_refusal(compare_strata(mixed), "argument", "one kind")
  alike <- fit_regions(herds, y ~ region + (1 | herd), affected = ~1)
  same <- compare_strata(prevalence(alike, of = "herds"))
  expect_equal(c(same$lower, same$upper), c(0, 0), tolerance = 1e-6)
  expect_match(same$note, "takes these to be equal")
})

test_that("contrasts, means and plots allow for a sampling design", {
  skip_if_not_installed("survey")
  skip_if_not_installed("emmeans")
  withr::local_seed(3)
  # Every herd is sampled in both years, so the years are correlated.
  animals <- expand.grid(animal = 1:15, year = c("a", "b"), herd = 1:24)
  logits <- rnorm(24, -1)[animals$herd] + 0.4 * (animals$year == "b")
  animals$y <- rbinom(720, 1, plogis(logits))
  animals$w <- runif(24, 1, 4)[animals$herd]
  design <- survey::svydesign(~herd, weights = ~w, data = animals)
  fit <- fit_prevalence(
    y ~ year,
    design = design, sensitivity = 1, specificity = 1
  )
  rows <- prevalence(fit)
  means <- survey::svyby(~y, ~year, design, survey::svymean, covmat = TRUE)
  theirs <- survey::svycontrast(means, c(-1, 1))
  found <- compare_strata(rows)
  expect_equal(found$estimate, coef(theirs)[[1]], tolerance = 1e-5)
  expect_equal(found$std_error, c(survey::SE(theirs)), tolerance = 1e-5)
  width <- 2 * qt(0.975, 23) * found$std_error
  expect_equal((found$upper - found$lower) / width, 1, tolerance = 0.1)
  expect_equal(
    compare_strata(rows, contrast = "ratio")$std_error,
    survey::SE(survey::svycontrast(means, quote(b / a)))[[1]],
    tolerance = 1e-5
  )
  expect_equal(ggplot2::layer_data(plot(rows))$xmax, rows$upper)
  ours <- summary(pairs(emmeans::emmeans(fit, ~year)))
  model <- survey::svyglm(y ~ year, design, family = quasibinomial)
  expect_equal(ours$SE, survey::SE(model)[[2]], tolerance = 1e-4)
  expect_equal(ours$df, survey::degf(design))
})
