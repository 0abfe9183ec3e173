frequencies <- function(f, ...) {
  popsize(stats::setNames(f, seq_along(f)), as = "frequencies", ...)
}

test_that("a small case agrees with the sums done by hand", {
  result <- frequencies(c(6, 3, 1), method = c("chao", "chao_bc", "turing"))
  expect_equal(result$estimate, c(16, 13.75, 10 / 0.6))
  expect_equal(result$std_error[1], sqrt(3 * (4 + 8 + 2)))
  expect_equal(result$observed_hidden[1], 10 / 6)
  expect_equal(result$completeness_lower, 10 / result$upper)
  expect_named(result, c(
    "method", "observed", "estimate", "std_error", "lower", "upper", "hidden",
    "completeness", "completeness_lower", "completeness_upper",
    "observed_hidden", "note"
  ))
  expect_identical(result$note, rep(NA_character_, 3))
})

test_that("the multinomial delta variances match numerical derivatives", {
  skip_if_not_installed("numDeriv")
  f <- c(60, 22, 11, 6, 5, 3, 2, 2, 1, 1, 2, 1)
  j <- seq_along(f)
  coverage <- function(f, kind) {
    rare <- f[1:10]
    t <- sum(1:10 * rare)
    q <- sum(1:10 * 0:9 * rare)
    cover <- 1 - f[1] / t
    gamma <- sum(rare) / cover * q / (t * (t - 1)) - 1
    factor <- c(0, 1, 1 + (1 - cover) * q / (cover * (t - 1)))[kind]
    sum(f[-(1:10)]) + (sum(rare) + factor * gamma * f[1]) / cover
  }
  plain <- list(
    zelterman_r = function(f) sum(f) + (f[1] + f[2]) / expm1(2 * f[2] / f[1]),
    moore = function(f) sum(f) / (1 - exp(-(sum(j * f) - f[1]) / sum(f))),
    turing = function(f) sum(f) / (1 - f[1] / sum(j * f)),
    coverage = function(f) coverage(f, 1),
    ace = function(f) coverage(f, 2),
    ace1 = function(f) coverage(f, 3),
    jackknife2 = function(f) sum(f) + 2 * f[1] - f[2],
    ichao = function(f) {
      r <- f[3] / f[4]
      sum(f) + f[1]^2 / (2 * f[2]) + r * (f[1] - r * f[2] / 2) / 4
    },
    ratio = function(f) {
      line <- lm(
        diff(log(f)) ~ log(2:12), weights = 1 / (1 / f[-1] + 1 / f[-12])
      )
      sum(f) + f[2] / exp(sum(coef(line) * c(2, log(2))))
    }
  )
  for (method in names(plain)) {
    g <- numDeriv::grad(plain[[method]], f)
    total <- plain[[method]](f)
    result <- frequencies(f, method = method)
    expect_equal(result$estimate, total)
    expect_equal(result$std_error^2, sum(g^2 * f) - sum(g * f)^2 / total)
  }
})

test_that("the Poisson estimator has its closed-form variance", {
  result <- frequencies(c(60, 22, 11), method = "poisson")
  rate <- 137 / result$estimate
  zero <- exp(-rate)
  expect_equal(result$estimate, 93 / (1 - zero))
  expect_equal(
    result$std_error^2, result$estimate * zero / (1 - zero - rate * zero)
  )
})

test_that("an undefined estimator gives NA, a note and one warning", {
  result <- with_warning(frequencies(c(9, 0, 2), method = "all"), "undefined")
  undefined <- result$method %in% c(
    "zelterman", "zelterman_r", "chao", "ichao", "ratio"
  )
  expect_equal(is.na(result$estimate), undefined)
  expect_match(result$note[undefined], "f2 = 0")
  expect_equal(result$estimate[result$method == "chao_bc"], 11 + 36)
  only_ones <- with_warning(frequencies(7, method = "all"), "undefined")
  expect_equal(
    only_ones$method[!is.na(only_ones$estimate)],
    c("chao_bc", "jackknife1", "jackknife2")
  )
  expect_false(any(is.nan(figures(only_ones))))
  with_warning(
    frequencies(c(4, 0, 2), method = "zelterman", pair = 2), "undefined"
  )
})

test_that("other strata go on when one is undefined", {
  data <- data.frame(cases = c(1, 1, 1, 1, 2), area = c(1, 1, 2, 2, 2))
  result <- with_warning(
    popsize(cases ~ 1, data, "chao", by = ~area), "undefined", "1, chao"
  )
  expect_equal(result$estimate, c(NA, 5))
})

test_that("with no ones, Zelterman and Chao give n", {
  for (f in list(c(0, 4, 2), c(0, 0, 6))) {
    result <- expect_silent(frequencies(f))
    expect_equal(c(result$estimate, result$lower, result$upper), rep(6, 6))
    expect_match(result$note, "exactly one case")
  }
})

test_that("an open class is never read as its bound", {
  result <- with_warning(
    popsize(cases ~ 1, confirmed_2002(), "all", weights = holdings), "undefined"
  )
  expect_equal(
    result$method[is.na(result$estimate)],
    c("moore", "turing", "coverage", "ace", "ace1")
  )
  expect_match(result$note[result$method == "turing"], "total_cases")
  lowered <- popsize(cases ~ 1, confirmed_2002(), "ace",
    weights = holdings, cutoff = 7
  )
  expect_gt(lowered$estimate, 144)
  two_plus <- with_warning(
    popsize(c("1", "1", "2+"), method = c("chao", "poisson")), "undefined"
  )
  expect_equal(is.na(two_plus$estimate), c(TRUE, FALSE))
})

test_that("total_cases must agree with the counts", {
  data <- confirmed_2002()
  run <- function(...) {
    popsize(cases ~ 1, data, "turing", weights = holdings, ...)
  }
  expect_refusal(run(total_cases = 300), "total", "at least 364 cases")
  expect_refusal(run(total_cases = holdings), "total", "constant")
  expect_refusal(run(total_cases = "472"), "argument")
  expect_refusal(popsize(c(1, 1, 2), total_cases = 5), "total", "exactly 4")
  expect_refusal(
    popsize(cases ~ 1, snd_counts,
      weights = holdings, by = ~year, total_cases = 900
    ),
    "argument"
  )
})

test_that("a Wald limit under n is noted, and completeness stays in 0 to 1", {
  result <- frequencies(c(10, 2, 1), method = "all", interval = "wald")
  expect_match(result$note[result$lower < 13], "under the number")
  expect_true(all(result$completeness_upper <= 1))
  expect_true(all(result$completeness_lower >= 0))
})

test_that("N is never under n, and weights equal repeats", {
  withr::local_seed(11)
  for (i in 1:40) {
    cases <- 1 + rnbinom(sample(1:60, 1), mu = runif(1, 0.1, 4), size = 1)
    long <- suppressWarnings(popsize(rev(cases),
      method = "all"
    ))
    short <- suppressWarnings(
      popsize(table(cases), method = "all", as = "frequencies")
    )
    expect_equal(figures(long), figures(short))
    expect_true(all(long$lower >= long$observed, na.rm = TRUE))
    expect_true(all(!is.na(long$estimate) | !is.na(long$note)))
  }
})

test_that("weights of a billion scale the estimate", {
  small <- frequencies(c(10, 4, 2, 1), method = c("zelterman", "poisson"))
  large <- frequencies(1e8 * c(10, 4, 2, 1), method = c("zelterman", "poisson"))
  expect_equal(large$estimate, 1e8 * small$estimate)
  expect_equal(large$std_error, 1e4 * small$std_error)
})

test_that("with total_cases, the Poisson's open class is as if written out", {
  counts <- rep(c(1, 2, 3, 4, 9), c(30, 12, 5, 2, 1))
  rate <- uniroot(function(x) x / -expm1(-x) - mean(counts), c(0.1, 5),
    tol = 1e-12
  )$root
  found <- popsize(replace(counts, counts >= 3, "3+"),
    method = "poisson", total_cases = sum(counts)
  )
  expect_equal(found$estimate, 50 / -expm1(-rate))
  expect_equal(figures(found), figures(popsize(counts, method = "poisson")))
})
