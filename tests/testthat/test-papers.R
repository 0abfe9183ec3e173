# Figures as the papers print them. The other "published" files hold the same
# results to more digits, against values that were computed apart.

test_that("the regression's response is that of JABES Table 2", {
  ten <- data.frame(
    cases = c(1, 2, 1, 2, 2, 1, 1, 3, 1, 1),
    delta = c(0, 1, 0, 1, 1, 0, 0, NA, 0, 0),
    size = c(34, 310, 31, 232, 17, 49, 591, 19, 249, 29)
  )
  fit <- fit_zelterman(cases ~ log(size), ten)
  plain <- stats::glm(delta ~ log(size), stats::binomial(), ten)
  expect_equal(nobs(fit), 9)
  expect_equal(coef(fit), coef(plain), tolerance = 1e-6)
  expect_equal(c(logLik(fit)), c(logLik(plain)))
  # The paper's equation 3.11 sums over all ten.
  rate <- 2 * exp(predict(plain, ten))
  expect_equal(
    popsize(fit)$estimate, sum(1 / (1 - exp(-rate))),
    tolerance = 1e-6
  )
})

test_that("the regression's response is that of CSFS Table 1", {
  seven <- data.frame(
    cases = c(1, 1, 1, 2, 1, 1, "3+"), delta = c(0, 0, 0, 1, 0, 0, NA),
    size = c(2025, 1515, 4099, 3131, 1330, 793, 300)
  )
  fit <- fit_zelterman(cases ~ log(size), seven)
  plain <- stats::glm(delta ~ log(size), stats::binomial(), seven)
  expect_equal(nobs(fit), 6)
  expect_equal(coef(fit), coef(plain), tolerance = 1e-6)
})

test_that("JABES Table 4 is within one of its last printed digit", {
  # Estimate and limits, for confirmed then reported cases in each year. NA
  # marks a misprint, or a figure that needs an unpublished total.
  printed <- list(
    zelterman = c(
      311, 200, 422, 397, 267, 528, 229, 162, 296, 303, 211, 394,
      300, NA, NA, 559, 395, 723
    ),
    chao = c(
      263, 208, 366, 338, 269, 458, 209, 174, 275, 269, 220, 357,
      270, 218, 363, 500, 398, 662
    ),
    chao_bc = c(
      256, 205, 352, 331, 266, 444, 206, 172, 268, 264, 217, 347,
      264, 215, 353, 490, 393, 646
    ),
    poisson = c(
      151, 147, 159, NA, NA, NA, 139, 136, 147, NA, NA, NA,
      169, 162, 183, NA, NA, NA
    )
  )
  # The confirmed totals are the holdings times the means of BMC Table 1.
  totals <- round(c(144, 134, 151) * c(3.278, 3.418, 2.497))
  counts <- snd_counts
  counts$total <- totals[counts$year - 2001]
  counts$total[counts$definition == "reported"] <- NA
  for (method in names(printed)) {
    result <- popsize(cases ~ 1, counts, method, ~ year + definition,
      weights = holdings, total_cases = total,
      interval = if (method == "zelterman") "wald" else "lognormal"
    )
    found <- c(rbind(result$estimate, result$lower, result$upper))
    expect_lt(max(abs(found - printed[[method]]), na.rm = TRUE), 1)
  }
})

test_that("the means of JABES Table 6 differ from ours only by chance", {
  withr::local_seed(2008)
  grid <- data.frame(population = 100, mu = c(0.5, 1, 2, 3, 4))
  grid$rates <- lapply(grid$mu, c, 0.5)
  found <- simulation_study(grid,
    method = c("zelterman", "zelterman_r", "chao", "turing", "ace"),
    replicates = 4000
  )
  printed <- c(
    114.390, 111.770, 113.940, 110.510, 116.570,
    101.770, 97.067, 100.530, 96.043, 101.030,
    93.902, 85.528, 89.557, 82.636, 87.328,
    95.677, 82.999, 86.326, 77.343, 82.031,
    105.910, 84.777, 87.352, 75.298, 79.832
  )
  # The paper drew 1,000 populations.
  error <- sqrt(found$variance / 1000 + found$mean_se^2)
  expect_lt(max(abs(found$mean - printed) / error), 3)
})

test_that("JABES Figure 2 and CSFS Figure 1 have the ratios of their counts", {
  check <- function(data, f) {
    found <- count_ratios(cases ~ 1, data, weights = holdings)
    expect_equal(found$ratio, 2:7 * f[-1] / f[-7])
  }
  check(confirmed_2002(), c(74, 23, 15, 6, 8, 3, 3))
  check(csfs_counts[1:8, ], c(84, 15, 7, 5, 2, 1, 2))
})

test_that("the real counts agree with BMC Table 1 and CSFS Table 2", {
  confirmed <- snd_counts[snd_counts$definition == "confirmed", ]
  cases <- unname(lapply(split(confirmed$holdings, confirmed$year), rep.int,
    x = 1:8
  ))
  expect_equal(lengths(cases), c(144, 134, 151))
  expect_equal(vapply(cases, stats::median, 1), c(1, 2, 1))
  expect_equal(vapply(cases, min, 1), c(1, 1, 1))
  by_source <- c(29 + 42 + 24, 11 + 7 + 0, 2 + 2 + 1)
  expect_equal(
    as.vector(tapply(csfs_counts$holdings, csfs_counts$sources, sum)),
    cumsum(by_source)
  )
})

test_that("the estimates of CSFS Table 4 are as printed", {
  result <- popsize(cases ~ 1, csfs_counts, weights = holdings, by = ~sources)
  expect_rounds_to(result$estimate, c(327, 299, 361, 326, 393, 353), 0)
})

test_that("the abattoir survey's data and defaults are its Tables 1 and 2", {
  expect_equal(
    c(tapply(abattoir_1998$sampled, abattoir_1998$group, sum)),
    c("1" = 450, "2" = 36, "3" = 489, "4" = 1724)
  )
  expect_equal(
    colSums(abattoir_1998[names(scrapie_tests())], na.rm = TRUE),
    c(histopathology = 0, saf = 10, brain_ihc = 0, tonsil_ihc = 1)
  )
  expect_equal(unname(coef(scrapie_incubation())), c(1.052, 0.365))
  expect_equal(
    unname(unlist(lapply(scrapie_tests(), coef))),
    c(0.083, 0.5, 0.25, 6.71, 0.856)
  )
  expect_equal(
    100 * proportions(gb_flock_ages$share),
    c(56.5, 11.1, 9.6, 7.2, 5.5, 4.5, 3.6, 1.2, 0.5, 0.2, 0.1)
  )
})

test_that("the specificities of the abattoir survey's Table 3 are as printed", {
  printed <- list(
    histopathology = c(100, 99.93, 100), saf = c(99.63, 99.35, 99.81),
    brain_ihc = c(100, 99.61, 100), tonsil_ihc = c(100, 99.66, 100)
  )
  for (test in names(printed)) {
    found <- specificity(fit_abattoir(test), "plugin")
    expect_rounds_to(percentages(found), printed[[test]], 2)
  }
  tonsil <- prevalence(fit_abattoir("tonsil_ihc"), interval = "plugin")
  expect_rounds_to(percentages(tonsil), c(0.30, 0.02, 1.33), 2)
})
