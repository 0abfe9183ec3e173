years <- function(...) {
  confirmed <- snd_counts[snd_counts$definition == "confirmed", ]
  popsize(cases ~ 1, confirmed, by = ~year, weights = confirmed$holdings, ...)
}

test_that("separate strata have the Wald interval of a difference", {
  result <- years("zelterman", interval = "wald")
  found <- compare_strata(result)
  expect_equal(paste(found$stratum, found$reference), c(
    "2003 2002", "2004 2002", "2004 2003"
  ))
  error <- sqrt(sum(result$std_error[1:2]^2))
  expect_equal(found$estimate[1], diff(result$estimate[1:2]))
  expect_equal(found$std_error[1], error)
  expect_equal(found$upper[1], found$estimate[1] + qnorm(0.975) * error)
  # JABES finds no difference between the years.
  expect_true(all(found$lower < 0 & found$upper > 0))
})

test_that("reversing a comparison mirrors its interval", {
  result <- years()
  one <- compare_strata(result, "completeness", "ratio", reference = 2002)
  other <- compare_strata(result, "completeness", "ratio", reference = 2003)
  expect_equal(one$method, rep(c("zelterman", "chao"), each = 2))
  expect_equal(one$estimate[1], result$completeness[3] / result$completeness[1])
  expect_equal(one$lower[1], 1 / other$upper[1])
  expect_output(print(one), "Ratios of completeness")
})

test_that("strata of one fit share their parameters", {
  holdings <- synthetic_holdings()
  fit <- fit_zelterman(cases ~ log(size), holdings)
  halves <- popsize(fit, ~ (region == "east"))
  # Var(a - b) + Var(a + b) = 2 Var(a) + 2 Var(b)
  expect_equal(
    compare_strata(halves)$std_error^2 + popsize(fit)$std_error^2,
    2 * sum(halves$std_error^2)
  )
  regions <- popsize(fit, ~region)
  expect_equal(
    compare_strata(regions[2:3, ])$lower, compare_strata(regions)$lower[3]
  )
})

test_that("the intervals hold a known difference and ratio", {
  skip_on_cran()
  withr::local_seed(8)
  area <- rep(1:2, c(300, 450))
  held <- replicate(400, {
    data <- data.frame(area, cases = rpois(750, 1))
    result <- popsize(fit_chao(cases ~ 1, data[data$cases > 0, ]), ~area)
    both <- rbind(
      compare_strata(result), compare_strata(result, contrast = "ratio")
    )
    both$lower < c(150, 1.5) & c(150, 1.5) < both$upper
  })
  expect_lt(max(abs(rowMeans(held) - 0.95)), 3 * sqrt(0.95 * 0.05 / 400))
})

test_that("what cannot be compared is refused or noted", {
  expect_refusal(compare_strata(popsize(1:3)), "argument", "two strata")
  expect_refusal(compare_strata(years(), reference = 1999), "argument", "2002")
  undefined <- suppressWarnings(years("ace"))
  expect_match(compare_strata(undefined)$note, "no estimate")
})

test_that("a ratio with a stratum of no holdings says why it has no limits", {
  data <- data.frame(cases = rep(1:2, c(20, 9)), area = "a")
  census <- data.frame(area = c("a", "b"), holdings = 500)
  result <- suppressWarnings(
    popsize(cases ~ 1, data, "bounded", ~area, census = census)
  )
  for (reference in census$area) {
    ratio <- compare_strata(result, contrast = "ratio", reference = reference)
    expect_match(ratio$note, "no limits")
  }
})

test_that("a census that caps nothing changes no contrast of completeness", {
  contrast <- function(census, kind) {
    years <- popsize(cases ~ 1, snd_synthetic, "bounded", ~year,
      census = census
    )
    confint(compare_strata(years, "completeness", kind))
  }
  for (kind in c("difference", "ratio")) {
    expect_equal(contrast(1e6, kind), contrast(NULL, kind))
  }
})
