holdings <- synthetic_holdings(population = 900, theta = 50)
model <- cases ~ log(size) + region
fit <- fit_truncated(model, holdings)

boot <- function(x, ..., seed = 1) {
  withr::with_seed(seed, popsize(x, ..., interval = "bootstrap"))
}

test_that("a seed gives one result on any threads, rows and weights", {
  grouped <- aggregate(list(n = rep(1, nrow(holdings))), holdings, sum)
  weighted <- fit_truncated(model, grouped, weights = n)
  for (kind in resample_kinds) {
    run <- function(x, ...) {
      result <- boot(x, ..., by = ~region, resample = kind, replicates = 60)
      bootstrap_replicates(result)$estimate
    }
    one <- run(fit, threads = 1)
    expect_identical(run(fit, threads = 2), one)
    expect_equal(run(weighted), one, tolerance = 1e-8)
    expect_false(identical(run(fit, seed = 2), one))
    expect_identical(
      run(cases ~ 1, holdings, "all", threads = 1),
      run(cases ~ 1, grouped, "all", weights = n, threads = 2)
    )
  }
})

test_that("every kind agrees with the analytic error in large samples", {
  skip_on_cran()
  withr::local_seed(5)
  large <- data.frame(x = rep(c(-1, 0, 1), 8000), area = rep(1:2, 12000))
  large$cases <- rpois(24000, exp(0.2 + 0.5 * large$x))
  large$x[1:3000] <- NA
  large <- large[large$cases > 0, ]
  for (kind in resample_kinds) {
    for (name in c("poisson", "zelterman", "chao")) {
      each <- suppressMessages(every_model[[name]](cases ~ x, large))
      for (by in list(NULL, ~area)) {
        result <- boot(each, by, resample = kind, replicates = 3000)
        exact <- popsize(each, by)
        expect_equal(result$std_error, exact$std_error, tolerance = 0.05)
        expect_equal(
          result$lower - result$estimate, exact$lower - exact$estimate,
          tolerance = 0.1
        )
      }
    }
    methods <- c(
      "zelterman", "zelterman_r", "chao", "chao_bc", "poisson", "moore",
      "turing", "coverage"
    )
    expect_equal(
      boot(large$cases, method = methods, resample = kind)$std_error,
      popsize(large$cases, method = methods)$std_error,
      tolerance = if (kind == "parametric") 0.1 else 0.05
    )
  }
})

test_that("the replicates have the distribution of a bootstrap in plain R", {
  counts <- holdings$cases[1:150]
  chao <- function(y) length(y) + sum(y == 1)^2 / (2 * sum(y == 2))
  size <- chao(counts)
  plain <- withr::with_seed(3, list(
    conditional = replicate(2000, chao(sample(counts, replace = TRUE))),
    population = replicate(2000, {
      drawn <- sample(
        c(counts, 0), round(size), TRUE, c(rep(1, 150), size - 150)
      )
      chao(drawn[drawn > 0]) + size - round(size)
    }),
    parametric = replicate(2000, {
      drawn <- rpois(round(size), -log(1 - 150 / size))
      chao(drawn[drawn > 0]) + size - round(size)
    })
  ))
  for (kind in names(plain)) {
    ours <- bootstrap_replicates(boot(counts, method = "chao", resample = kind))
    gap <- ecdf(ours$estimate)(plain[[kind]]) - ecdf(
      plain[[kind]]
    )(plain[[kind]])
    expect_lt(max(abs(gap)), 1.95 * sqrt(2 / 2000))
  }
})

test_that("the limits follow from the replicates", {
  result <- boot(fit, replicates = 199)
  h <- reference_model(fit)$hidden(coef(fit))
  expect_equal(
    result$std_error^2,
    var(bootstrap_replicates(result)$estimate) + sum(h * (1 + h))
  )
  result <- boot(fit, replicates = 199, resample = "population")
  expect_equal(
    c(result$lower, result$upper),
    sort(bootstrap_replicates(result)$estimate)[c(5, 195)]
  )
})

test_that("infinite replicates are counted, never dropped", {
  few <- data.frame(cases = rep(1:3, c(30, 1, 2)))
  for (run in list(
    function() boot(few$cases, method = "chao"),
    function() boot(fit_chao(cases ~ 1, few))
  )) {
    result <- with_warning(run(), "interval", "infinite")
    infinite <- sum(bootstrap_replicates(result)$estimate == Inf)
    expect_equal(infinite / 2000, (32 / 33)^33, tolerance = 0.1)
    expect_match(result$note, paste(infinite, "of 2,000"))
    expect_equal(c(result$lower, result$upper), c(33, Inf))
  }
})

test_that("replicates that lose a rare level are counted as failed", {
  data <- data.frame(
    cases = c(rep(1:2, c(60, 40)), 1, 2), rare = rep(c(FALSE, TRUE), c(100, 2))
  )
  result <- with_warning(
    boot(fit_zelterman(cases ~ rare, data), ~rare), "interval"
  )
  expect_match(result$note[2], "Left out")
  expect_identical(result$note[1], NA_character_)
  draws <- bootstrap_replicates(result[2, ])$estimate
  expect_equal(mean(is.na(draws)), (100 / 102)^102, tolerance = 0.2)
})

test_that("huge weights and open classes resample quickly and rightly", {
  data <- transform(confirmed_2002(), holdings = holdings * 1e7)
  each <- fit_truncated(cases ~ 1, data, "geometric", weights = holdings)
  expect_equal(
    boot(each, resample = "parametric")$std_error, popsize(each)$std_error,
    tolerance = 0.05
  )
})

test_that("a run can be interrupted, and R goes on", {
  stop_at <- function(done) stop("interrupted by the test")
  plan <- list(
    tasks = 1e6, first = 0, threads = 2, progress = stop_at,
    resample = "parametric", seed = c(1, 2)
  )
  expect_error(
    cpp_bootstrap_fit(core_view(fit), plan), "interrupted by the test"
  )
  expect_identical(boot(fit, replicates = 20), boot(fit, replicates = 20))
})

test_that("bad requests are refused", {
  expect_refusal(boot(fit, replicates = 1e7), "limit")
  expect_refusal(boot(fit, resample = "wild"), "argument", "parametric")
  expect_refusal(boot(fit, threads = 0), "argument", "threads")
  expect_refusal(bootstrap_replicates(popsize(fit)), "argument", "bootstrap")
  result <- boot(fit, ~region, replicates = 20)
  expect_refusal(bootstrap_replicates(replace(result, "lower", 1)), "argument")
  expect_equal(nrow(bootstrap_replicates(subset(result, TRUE))), 60)
  expect_equal(
    bootstrap_replicates(result[3:1, ])$estimate[1:20],
    bootstrap_replicates(result)$estimate[41:60]
  )
  withr::local_pdf(NULL)
  expect_silent(print(plot(bootstrap_replicates(result))))
})
