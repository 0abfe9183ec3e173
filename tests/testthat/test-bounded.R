confirmed <- snd_counts[snd_counts$definition == "confirmed", ]
of_counts <- function(holdings, ..., method = "bounded") {
  data <- data.frame(cases = seq_along(holdings), holdings)
  popsize(cases ~ 1, data, method, weights = holdings, ...)
}
ends <- function(result) unlist(result[c("estimate", "lower", "upper")])
snd <- c(74, 23, 47)

test_that("the range has the values worked out apart from the package", {
  years <- popsize(cases ~ 1, confirmed, "bounded", ~year, holdings)
  expect_rounds_to(ends(years), c(
    382.09, 284.21, 388.55, 205.58, 171.87, 215.28, 809.31, 548.58, 781.72
  ), 2)
  scheme <- csfs_counts[csfs_counts$sources == "SND+FS+AS", ]
  expect_rounds_to(
    ends(popsize(cases ~ 1, scheme, "bounded", weights = holdings)),
    c(588.40, 238.09, 1521.39), 2
  )
  given <- function(v) ends(of_counts(snd, heterogeneity = v))
  expect_rounds_to(given(0), c(263.04, 205.58, 367.79), 2)
  expect_rounds_to(given(1), c(322.57, 205.58, 588.55), 2)
  expect_rounds_to(given(c(1, 1)), c(382.09, 270.09, 588.55), 2)
  expect_rounds_to(ends(of_counts(c(0, 5, 3))), c(8, 8, 9.67), 2)
  no_twos <- with_warning(of_counts(c(9, 0, 0, 1)), "undefined")
  expect_equal(unname(ends(no_twos)), c(NA, 23.38, Inf), tolerance = 3e-4)
  herds <- c(1978, 1318, 439, 73, 5)
  expect_rounds_to(
    ends(of_counts(herds, tested = 5, heterogeneity = 0)),
    c(5000.40, 4866.33, 5146.85), 2
  )
  expect_rounds_to(
    of_counts(herds, tested = 5, method = "chao")$estimate, 5000.40, 2
  )
  modified <- popsize(
    cases ~ 1, confirmed_2002(), "chao_modified", NULL, holdings
  )
  expect_rounds_to(modified$estimate, 156.02, 2)
})

# G^2 for a number hidden, by a plain optimiser.
g_squared <- function(hidden, f, counts, factor) {
  f <- c(hidden, f)
  optimize(tol = 1e-12, interval = c(-15, 8), function(x) {
    p <- c(factor, exp(counts * x) / factorial(counts))
    2 * sum((f * log(f / sum(f) / p * sum(p)))[f > 0])
  })$objective
}

test_that("the limits are where the likelihood ratio reaches its quantile", {
  withr::local_seed(1)
  cut <- qchisq(0.9, 1)
  for (scale in c(10, 100, 1e4, 1e7)) {
    f <- rpois(3, scale * c(9, 2, 1))
    found <- of_counts(f, heterogeneity = c(0.5, 3), level = 0.9)
    expect_equal(
      mapply(
        g_squared, ends(found)[-1] - sum(f), list(f[1:2]), list(1:2), c(1.5, 4)
      ),
      c(lower = cut, upper = cut),
      tolerance = 1e-5
    )
    culled <- of_counts(
      f, heterogeneity = c(0.5, 3), level = 0.9, min_count = 2
    )
    expect_equal(ends(culled)[-2], ends(found)[-2])
    expect_lt(culled$lower, found$lower)
    if (scale < 100) next
    expect_equal(
      g_squared(culled$lower - sum(f), f[2:3], 2:3, 1), cut, tolerance = 1e-5
    )
  }
})

test_that("every way in gives the same range", {
  for (f in list(snd, c(9, 0, 1), c(0, 5, 3), c(1, 1), c(3e8, 1e8, 5))) {
    for (tested in list(NULL, 4)) {
      for (min_count in 1:2) {
        suppressWarnings({
          expected <- of_counts(f, tested = tested, min_count = min_count)
          data <- data.frame(cases = seq_along(f), f)
          fit <- fit_chao(cases ~ 1, data, f, tested = tested)
          found <- popsize(fit, method = "bounded", min_count = min_count)
        })
        expect_equal(figures(found), figures(expected), tolerance = 1e-6)
      }
    }
  }
  cases <- rep(1:3, snd)
  expect_equal(ends(popsize(cases, method = "bounded")), ends(of_counts(snd)))
  expect_equal(
    ends(popsize(table(cases), method = "bounded")), ends(of_counts(snd))
  )
  fit <- fit_chao(cases ~ factor(year), confirmed, holdings)
  expect_equal(
    figures(popsize(fit, ~year, method = "bounded")),
    figures(popsize(cases ~ 1, confirmed, "bounded", ~year, holdings)),
    tolerance = 1e-6
  )
})

test_that("with covariates, strata add up and h counts 1 + v times", {
  fit <- suppressMessages(fit_chao(cases ~ log(size), snd_synthetic))
  both <- popsize(fit, method = c("chao", "bounded"))
  expect_equal(both$hidden[2], 2 * both$hidden[1])
  counties <- popsize(fit, ~county, method = "bounded")
  expect_equal(sum(counties$estimate), both$estimate[2])
  expect_true(with(counties, all(
    observed <= lower & lower <= estimate & estimate < upper & upper < Inf
  )))
  by_formula <- suppressMessages(
    popsize(cases ~ log(size), snd_synthetic, "bounded")
  )
  expect_equal(ends(by_formula), ends(both[2, ]))
})

test_that("Chao's binomial regression is a logistic one with an offset", {
  withr::local_seed(1)
  data <- data.frame(x = rnorm(3000), m = sample(1:9, 3000, TRUE))
  data$cases <- rbinom(3000, data$m, plogis(-1.5 + 0.4 * data$x))
  seen <- data[data$cases > 0, ]
  fit <- fit_chao(cases ~ x, seen, tested = m)
  low <- seen[seen$cases <= 2, ]
  peer <- glm(cases == 2 ~ x + offset(log((m - 1) / 2)), binomial,
    low[low$m > 1, ],
    epsilon = 1e-14
  )
  expect_equal(coef(fit), coef(peer))
  expect_equal(vcov(fit), vcov(peer), tolerance = 1e-6)
  odds <- exp(coef(peer)[[1]] + coef(peer)[[2]] * low$x)
  hidden <- sum(1 / (low$m * odds + choose(low$m, 2) * odds^2))
  expect_equal(popsize(fit)$hidden, hidden)
  range <- popsize(cases ~ x, seen, "bounded", tested = m, heterogeneity = 0)
  expect_equal(range$hidden, hidden)
  expect_true(range$lower < 3000 && 3000 < range$upper)
  drawn <- popsize(fit, interval = "bootstrap", resample = "parametric")
  expect_equal(drawn$std_error, range$std_error, tolerance = 0.1)
})

test_that("the range holds N where Chao's does not", {
  found <- with_seed(1, simulation_study(
    function() rnbinom(300, 0.5, mu = 1.5),
    method = c("bounded", "chao")
  ))
  expect_gt(found$coverage[1], 0.95)
  expect_lt(found$coverage[2], 0.15)
})

test_that("the range has its known record on real tables", {
  counts <- reference_data("known_totals.csv")
  truth <- reference_data("known_totals_sources.csv")
  found <- popsize(count ~ 1, counts, "bounded", ~table, frequency, count > 0)
  truth <- truth[match(found$table, truth$table), ]
  expect_true(all(found$lower <= truth$total))
  expect_setequal(
    found$table[found$upper < truth$total & truth$kind != "structural"],
    c("sow_treatments", "mine_injuries")
  )
})

test_that("printouts say what is assumed, and point to the range", {
  words <- function(x) paste(trimws(capture.output(print(x))), collapse = " ")
  expect_match(words(of_counts(snd)), "could yield a case.*65%.*0 to 2")
  expect_match(words(of_counts(snd, min_count = 2)), "culling at once")
  expect_match(words(popsize(rep(1:3, snd))), "method = \"bounded\"")
  expect_length(of_counts(snd, method = "all", cutoff = 3)$method, 14)
})

test_that("bad requests name their cause", {
  refused <- function(pattern, ..., class = "argument") {
    expect_refusal(of_counts(snd, ...), class, pattern)
  }
  refused("negative", heterogeneity = -1)
  refused("least first", heterogeneity = 2:1)
  refused("finite", heterogeneity = Inf)
  refused("1 or 2", min_count = 3)
  refused("bounded", heterogeneity = 1, method = "chao")
  refused("available are .range", interval = "wald", class = "interval")
  refused("lognormal", interval = "range", method = "chao", class = "interval")
  refused("number of cases.*row 3", tested = 2, class = "tested")
  refused("zelterman", tested = 5, method = "zelterman", class = "method")
  fit <- fit_truncated(cases ~ 1, snd_synthetic)
  expect_refusal(popsize(fit, method = "bounded"), "method", "fit_chao")
  open <- with_warning(
    popsize(c("1", "2+", "2"), method = "bounded"), "undefined", "open class"
  )
  expect_true(is.na(open$lower))
})

test_that("the sensitivity analysis is the range at each v", {
  found <- popsize_sensitivity(
    cases ~ 1, confirmed, weights = holdings, by = ~year
  )
  expect_named(found, c("heterogeneity", "year", popsize_columns))
  expect_equal(nrow(found), 17 * 3)
  at <- function(v) found[found$year == 2002 & found$heterogeneity == v, ]
  expect_rounds_to(ends(at(1)), c(382.09, 270.09, 588.55), 2)
  expect_rounds_to(c(at(0)$lower, at(2)$upper), c(205.58, 809.31), 2)
  expect_equal(
    ends(popsize_sensitivity(rep(1:3, snd), heterogeneity = 1)), ends(at(1))
  )
  fit <- fit_chao(cases ~ 1, confirmed_2002(), holdings)
  expect_equal(ends(popsize_sensitivity(fit, heterogeneity = 1)), ends(at(1)))
  expect_equal(ggplot2::layer_data(plot(found), 2)$y[1], at(0)$estimate)
  expect_refusal(popsize_sensitivity(fit, heterogeneity = -1), "argument")
})

test_that("one holding with few animals tested moves a lower limit little", {
  hidden <- function(data, ...) {
    found <- suppressWarnings(
      popsize(cases ~ 1, data, "bounded", tested = tested, by = ~area, ...)
    )
    found$lower - found$observed
  }
  tables <- list(c(300, 90, 25), c(60, 0, 0))
  for (least in 1:2) {
    cases <- rep(1:3, tables[[3 - least]])
    area <- rep(1:2, each = length(cases))
    data <- data.frame(cases, tested = 40, area)
    before <- hidden(data, min_count = least)
    for (count in seq_len(least)) {
      odd <- data.frame(cases = count, tested = least, area = 1)
      after <- hidden(rbind(data, odd), min_count = least)
      expect_equal(after[1], before[1], tolerance = 0.1)
      expect_equal(after[2], before[2], tolerance = 0.02)
    }
  }
})

test_that("the pooled factor never overstates the hidden holdings", {
  withr::local_seed(2)
  for (trial in 1:50) {
    tested <- rep(sample(3:30, 4), each = 4)
    design <- list(count = rep(0:3, 4))
    design$weight <- stats::dbinom(
      design$count, tested, rep(stats::runif(4, 0.01, 0.4), each = 4)
    )
    f <- tapply(design$weight, design$count, sum)
    factor <- function(count) {
      pooled_factor(design, tested, list(index = 1L, size = 1), count)
    }
    expect_lte(factor(1) * f[[2]]^2 / (2 * f[[3]]), f[[1]])
    expect_lte(factor(2) * 2 * f[[3]]^3 / (9 * f[[4]]^2), f[[1]])
  }
})
