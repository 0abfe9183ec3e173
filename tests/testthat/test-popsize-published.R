# Six series, in the order of the result: confirmed then reported, by year.
snd <- function(method, data = snd_counts, ...) {
  popsize(
    cases ~ 1, data,
    weights = data$holdings, by = ~ year + definition, method = method, ...
  )
}

expect_series <- function(result, estimate, lower, upper, digits = 2) {
  expect_rounds_to(result$estimate, estimate, digits)
  expect_rounds_to(result$lower, lower, 1)
  expect_rounds_to(result$upper, upper, 1)
}

test_that("Zelterman's rows of JABES Table 4 are reproduced", {
  result <- snd("zelterman", interval = "wald")
  expect_equal(result$observed, c(144, 177, 134, 157, 151, 227))
  expect_series(
    result, c(311.06, 397.41, 229.17, 302.56, 300.31, 558.91),
    c(199.7, 267.0, 161.9, 210.7, 206.3, 395.0),
    c(422.4, 527.9, 296.4, 394.5, 394.3, 722.8)
  )
  expect_rounds_to(result$estimate, c(311, 397, 229, 303, 300, 559), 0)
  expect_rounds_to(result$completeness, c(.46, .45, .58, .52, .50, .41), 2)
  expect_rounds_to(
    result$completeness_lower, c(.282, .289, .390, .347, .332, .283), 3
  )
  expect_rounds_to(
    result$completeness_upper, c(.598, .567, .717, .646, .630, .508), 3
  )
})

test_that("Chao's rows of JABES Table 4 are reproduced", {
  expect_series(
    snd("chao"), c(263.04, 338.16, 209.10, 269.07, 269.78, 499.49),
    c(207.9, 269.4, 174.0, 219.8, 217.6, 397.5),
    c(365.7, 458.2, 274.8, 356.9, 362.9, 662.4)
  )
  expect_series(
    snd("chao_bc"), c(256.54, 330.97, 205.50, 264.13, 264.43, 490.45),
    c(204.8, 265.7, 172.2, 217.3, 214.8, 392.6),
    c(352.2, 444.2, 267.8, 347.4, 352.5, 646.2)
  )
})

test_that("the coverage rows follow from the inferred tail", {
  expect_series(
    snd("coverage", snd_counts_inferred),
    c(191.0, 241.1, 174.2, 210.1, 208.7, 348.2),
    c(173.0, 218.6, 157.9, 190.1, 187.5, 310.9),
    c(220.3, 275.8, 201.6, 242.2, 242.3, 402.0), 1
  )
  expect_series(
    snd("ace", snd_counts_inferred),
    c(250.2, 327.9, 246.8, 306.8, 279.8, 510.1),
    c(207.8, 272.4, 201.7, 250.7, 230.3, 418.3),
    c(320.7, 415.8, 321.8, 396.4, 360.4, 646.0), 1
  )
  expect_series(
    snd("ace1", snd_counts_inferred),
    c(302.2, 410.3, 318.0, 408.7, 345.1, 690.7),
    c(230.1, 310.0, 232.9, 298.2, 258.6, 510.5),
    c(434.6, 586.5, 476.3, 605.7, 501.2, 985.6), 1
  )
})

test_that("the Poisson row follows from the total cases", {
  confirmed <- snd_counts[snd_counts$definition == "confirmed", ]
  confirmed$total <- c(472, 458, 377)[confirmed$year - 2001]
  expect_series(
    snd("poisson", confirmed, total_cases = total), c(150.55, 139.18, 169.24),
    c(146.9, 136.1, 161.5), c(158.7, 146.6, 182.8)
  )
})

test_that("the other estimators match for the confirmed cases of 2002", {
  one <- function(...) snd(data = confirmed_2002(), ...)$estimate
  expect_rounds_to(one("zelterman_r"), 256.54, 2)
  expect_equal(one("zelterman", pair = 2), 144 / (1 - exp(-3 * 15 / 23)))
  expect_rounds_to(
    one(c("turing", "moore"), total_cases = 472), c(170.77, 153.69), 2
  )
  expect_rounds_to(one(c("poisson", "geometric")), c(160.09, 230.40), 2)
  fit <- fit_truncated(cases ~ 1, confirmed_2002(), weights = holdings)
  expect_rounds_to(exp(coef(fit)), 2.29746, 5)
  expect_rounds_to(logLik(fit), -282.1457, 4)
  expect_rounds_to(logLik(update(fit, family = "geometric")), -232.8703, 4)
})

test_that("JABES Table 1 is reproduced", {
  table <- data.frame(
    population = rep(1:2, c(3, 10)), cases = c(1:3, 1:10),
    holdings = c(149, 43, 3, 37, 75, 93, 88, 89, 54, 31, 11, 6, 5)
  )
  estimate <- function(...) {
    popsize(cases ~ 1, table, c("zelterman", "poisson"),
      weights = holdings, ...
    )$estimate
  }
  expect_rounds_to(
    estimate(by = ~population), c(444.68, 523.12, 497.63, 498.05), 2
  )
  expect_rounds_to(estimate(), c(951.54, 715.21), 2)
})

test_that("CSFS Table 4 is reproduced", {
  result <- popsize(cases ~ 1, csfs_counts,
    weights = holdings, by = ~sources, interval = "wald"
  )
  expect_equal(unique(result$sources), c("SND", "SND+FS", "SND+FS+AS"))
  expect_series(
    result, c(327.29, 299.17, 361.36, 326.33, 392.90, 353.20),
    c(150.4, 154.1, 188.1, 188.0, 203.8, 202.2),
    c(504.2, 444.3, 534.6, 464.7, 582.0, 504.2)
  )
  expect_rounds_to(result$completeness[c(1, 3, 5)], c(.290, .313, .300), 3)
})
