fit <- fit_mixture(cases ~ 1, snd_synthetic)
counties <- withr::with_seed(1, popsize(fit, ~county, replicates = 200))

test_that("every county has an estimate, and they add up to the nation", {
  withr::local_seed(1)
  all <- suppressWarnings(
    popsize(fit, ~county, method = "all", replicates = 20)
  )
  nation <- suppressWarnings(popsize(fit, method = "all", replicates = 20))
  expect_equal(all$method[1:3], nation$method)
  expect_equal(
    c(tapply(all$estimate, in_order(all$method), sum)), nation$estimate,
    ignore_attr = TRUE
  )
  expect_equal(min(counties$observed), 1)
  expect_true(all(counties$observed <= counties$lower & counties$upper < Inf))
  mixing <- fit$components
  marginal <- function(y) sum(mixing$population_share * dpois(y, mixing$rate))
  y <- snd_synthetic$cases[snd_synthetic$county == counties$county[3]]
  rates <- (y + 1) * sapply(y + 1, marginal) / sapply(y, marginal)
  expect_equal(counties$estimate[3], sum(1 / -expm1(-rates)))
  expect_equal(nrow(compare_strata(counties[1:3, ])), 3)
})

test_that("Robbins's estimator is the sum done by hand", {
  withr::local_seed(1)
  y <- rep(c(1, 2, 3, 5), c(8, 4, 2, 1))
  expect_equal(
    popsize(y, method = "robbins", replicates = 9)$estimate,
    8 / (1 - exp(-1)) + 4 / (1 - exp(-1.5)) + 3
  )
  expect_match(popsize(c(1, 1, 3), method = "robbins")$note, "too low")
  expect_refusal(popsize(cases ~ size, snd_synthetic, "robbins"), "method")
})

test_that("the gamma prior gives the conjugate posterior mean", {
  withr::local_seed(1)
  data <- synthetic_holdings()
  top <- data$cases >= 6
  negbin <- fit_truncated(ifelse(top, "6+", cases) ~ log(size), data, "negbin")
  mu <- predict(negbin, type = "rate")
  mean_rate <- function(y, mu) (y + negbin$theta) * mu / (mu + negbin$theta)
  rates <- mean_rate(data$cases, mu)
  rates[top] <- sapply(mu[top], function(mu) {
    weighted.mean(mean_rate(6:400, mu), dnbinom(6:400, negbin$theta, mu = mu))
  })
  expect_equal(
    popsize(negbin, method = "smoothed", replicates = 9)$estimate,
    sum(1 / -expm1(-rates))
  )
  # At theta = 0 the model's own N is lost, but the smoothed one is not.
  skewed <- c(rep(1, 60), 2, 2, 3, 9, 40, 200)
  expect_lt(
    popsize(
      skewed, method = "smoothed", prior = "gamma", replicates = 9
    )$estimate, 200
  )
})

# Only a consistent estimator has the right h for an area's own variance, so
# that is checked on "mixture"; "smoothed" is checked where its prior is exact.
test_that("the bootstrap's error is the estimator's real spread", {
  skip_on_cran()
  withr::local_seed(4)
  cases <- list(mixture = c(0.7, 5), smoothed = c(1.5, 1.5))
  for (method in names(cases)) {
    estimate <- function(...) {
      y <- rpois(1500, sample(cases[[method]], 1500, TRUE))
      data <- data.frame(y, area = rep(1:2, c(100, 1400)))[y > 0, ]
      each <- fit_mixture(y ~ 1, data, length(unique(cases[[method]])))
      popsize(each, ~area, method = method, ...)
    }
    real <- apply(replicate(400, estimate(replicates = 2)$estimate), 1, sd)
    for (kind in resample_kinds) {
      # The mixture's standard errors have a long tail.
      errors <- replicate(
        25, estimate(resample = kind, replicates = 150)$std_error
      )
      reported <- apply(errors, 1, median)
      expect_lt(max(abs(reported / real - 1)), 0.2)
    }
  }
  run <- function(threads) {
    withr::with_seed(
      1, popsize(fit, ~country, replicates = 30, threads = threads)
    )
  }
  expect_identical(run(1), run(2))
  expect_refusal(popsize(fit, interval = "profile"), "interval")
})

test_that("a prior that the counts do not determine is not silent", {
  withr::local_seed(1)
  apart <- rep(c(1, 25), c(30, 10))
  result <- with_warning(popsize(apart, method = "smoothed"), "undefined")
  expect_true(is.na(result$estimate))
  run <- function(...) popsize(..., method = "smoothed", replicates = 9)$note
  expect_match(run(snd_synthetic$cases, prior = "gamma"), "theta is 0")
  expect_match(run(rep(c("1", "2+"), c(30, 20))), "too few")
})

test_that("areas are ranked", {
  plot <- plot_areas(counties)
  ranked <- plot$data$value[order(plot$data$area)]
  lone <- counties$observed == 1 & counties$completeness > 0.9
  expect_equal(ranked, c(NA, NA, NA, sort(counties$completeness[!lone])))
  expect_refusal(plot_areas(popsize(1:3)), "argument", "by")
})

test_that("a map matches untidy names, and leaves unseen areas blank", {
  skip_if_not_installed("sf")
  withr::local_pdf(NULL)
  shapes <- sf::read_sf(system.file("shape/nc.shp", package = "sf"))
  result <- counties[1:3, ]
  result$county <- c(" ASHE ", "new  hanover", "{Atlantis}")
  plot <- with_warning(plot_map(result, shapes, "NAME"), "areas", "Atlantis")
  drawn <- plot$data$value
  expect_equal(
    drawn[match(c("Ashe", "New Hanover"), shapes$NAME)],
    result$completeness[1:2]
  )
  expect_equal(sum(is.na(drawn)), 98)
  wide <- plot_map(result[1:2, ], shapes, ~NAME, "hidden", uncertainty = TRUE)
  expect_equal(wide$data$value[201], result$upper[1] - result$observed[1])
  expect_silent(print(wide))
  alone <- ggplot2::ggplot_build(plot_map(result[1, ], shapes, "NAME"))
  expect_equal(alone$plot$scales$get_scales("fill")$get_limits(), c(0, 1))
  expect_refusal(plot_map(counties, shapes, NAME), "areas", "No area")
  result$county[2] <- "Ashe"
  expect_refusal(plot_map(result, shapes, "NAME"), "areas", "one name")
  expect_refusal(plot_map(result, shapes), "argument", "by")
})

test_that("an area with no ones or twos is not shown as surely complete", {
  skip_if_not_installed("sf")
  shapes <- sf::read_sf(system.file("shape/nc.shp", package = "sf"))
  data <- data.frame(
    cases = c(rep(1:3, c(20, 6, 2)), 3:5),
    NAME = rep(c("Ashe", "Surry"), c(28, 3))
  )
  result <- popsize(fit_chao(cases ~ 1, data), by = ~NAME, method = "bounded")
  expect_gt(result$upper[2], 3)
  expect_match(result$note[2], "report the upper limit")
  expect_match(plot_map(result, shapes)$labels$caption, "seem complete")
  expect_null(plot_map(result[1, ], shapes)$labels$caption)
})
