# mgcv's terms against mgcv itself, on synthetic holdings with one or two cases.
holdings <- withr::with_seed(3, {
  out <- data.frame(
    x = round(stats::runif(1200, 0, 3), 1), z = stats::rnorm(1200),
    month = sample(12, 1200, TRUE), code = sample(8, 1200, TRUE, 1:8),
    f = factor(sample(c("a", "b"), 1200, TRUE))
  )
  out$x[out$f == "b"] <- out$x[out$f == "b"] + 1
  out$two <- stats::rbinom(1200, 1, with(out, stats::plogis(
    sin(2 * x) * (f == "b") + sin(month / 2) + sin(code) + 0.5 * z
  )))
  transform(out,
    y = two + 1, area = factor(letters[code]), o = ordered(f), hill = f == "b"
  )
})
chain <- lapply(1:8, function(i) intersect(i + c(-1, 1), 1:8))
names(chain) <- letters[1:8]
laplacian <- crossprod(diff(diag(8)))
dimnames(laplacian) <- list(letters[1:8], letters[1:8])

area_fit <- function(..., data = holdings) {
  fitted(fit_chao(y ~ s(area, bs = "mrf", xt = list(...)), data))
}

test_that("terms and knots mean what they mean in mgcv", {
  skip_on_cran()
  same <- function(right, knots = NULL) {
    ours <- fit_chao(stats::reformulate(right, "y"), holdings, knots = knots)
    theirs <- mgcv::gam(stats::reformulate(right, "two"), stats::binomial(),
      holdings,
      method = "REML", knots = knots
    )
    gap <- predict(ours, holdings) - predict(theirs)
    expect_lt(max(abs(gap)), 0.005, label = right)
    expect_lt(abs(ours$df - sum(theirs$edf)), 0.02, label = right)
  }
  for (right in c(
    "s(x, bs = 'ts')", "s(x, bs = 'cs')", "s(x, bs = 'ds')", "s(x, bs = 'gp')",
    "s(x, bs = 'bs')", "s(x, m = 1)", "s(x, bs = 'ps', m = c(2, 1))",
    "s(x, month, k = 15)",
    "s(x, by = f)", "f + s(x, by = f)", "s(x) + s(x, by = o)", "s(x, by = z)",
    "s(x, by = f, fx = TRUE, k = 4)", "s(area, f, bs = 're')",
    "s(z, area, bs = 're')",
    "s(area, bs = 'mrf', xt = list(nb = chain), k = 5)",
    "s(area, bs = 'mrf', xt = list(nb = chain), by = x)",
    "s(area, bs = 'mrf', xt = list(penalty = laplacian))"
  )) {
    same(right)
  }
  # The line in x is there twice, and its second column is left out.
  for (right in c("s(x) + s(x, month, k = 15)", "x + s(x)")) {
    suppressWarnings(same(right), classes = "hiddenherd_warning_collinear")
  }
  # mgcv warns of the repeated variable, and one variance is zero.
  suppressWarnings(
    same("s(area, bs = 'mrf', xt = list(nb = chain)) + s(area, bs = 're')")
  )
  same("s(month, bs = 'cc')", list(month = c(0.5, 12.5)))
  same("s(month, bs = 'cp') + s(x)", list(month = c(0.5, 12.5)))
  same("s(x, bs = 'cr', k = 5)", list(x = c(0, 0.5, 2, 3, 4)))
})

test_that("a smooth reaches the highest of its maxima", {
  # From one start, the search ends at a straight line for both seeds.
  for (seed in c(39, 125)) {
    data <- withr::with_seed(seed, {
      x <- stats::runif(1500)
      data.frame(x, y = stats::rpois(1500, exp(
        0.8 * sin(14 * x) + 0.5 * x - 0.2
      )))
    })
    theirs <- mgcv::gam(y - 1 ~ s(x), stats::binomial(),
      data[data$y %in% 1:2, ],
      method = "REML"
    )
    ours <- fit_chao(y ~ s(x), data[data$y > 0, ])
    expect_gt(ours$df, 5)
    expect_equal(ours$df, sum(theirs$edf), tolerance = 2e-3)
  }
})

test_that("a cycle without knots says which values it joins", {
  formula <- y ~ s(month, bs = "cc")
  with_warning(fit_chao(formula, holdings), "smooth", "1 and 12")
  refused <- function(knots, words) {
    expect_refusal(
      fit_chao(formula, holdings, knots = knots), "argument", words
    )
  }
  refused(c(0.5, 12.5), "named by variable")
  refused(list(month = c(0, NA)), "named by variable")
  refused(list(months = c(0.5, 12.5)), "months")
})

test_that("a smooth's variables have the types that it needs", {
  fit <- function(formula) fit_chao(formula, holdings)
  same <- function(a, b) {
    expect_equal(predict(fit(a), holdings), predict(fit(b), holdings))
  }
  same(y ~ hill + s(x, by = hill), y ~ f + s(x, by = f))
  same(y ~ s(factor(code), bs = "re"), y ~ s(area, bs = "re"))
  with_warning(fit(y ~ s(code, bs = "re")), "smooth", "slope")
  holdings$day <- as.Date("2020-01-01") + 10 * holdings$x
  expect_refusal(fit(y ~ s(day)), "smooth", "as.numeric")
  expect_refusal(fit(y ~ s(x, by = day)), "smooth", "as.numeric")
  expect_refusal(fit(y ~ s(area)), "smooth", "must be numeric")
  expect_refusal(fit(y ~ s(x, bs = "none")), "smooth", "no such basis")
  expect_refusal(fit(y ~ s(x, f, bs = "fs")), "smooth", "one penalty")
  expect_refusal(fit(y ~ s(x) + s(x, k = 5)), "smooth", "two smooths")
  both <- suppressWarnings(
    fit(y ~ s(area, bs = "re") + s(area, bs = "mrf", xt = list(nb = chain)))
  )
  expect_output(print(both), "s\\(area,re\\) .*s\\(area\\) ")
})

test_that("areas keep their neighbours in any order, spelling or form", {
  expected <- area_fit(nb = chain)
  same <- function(...) expect_equal(area_fit(...), expected, tolerance = 1e-4)
  mixed <- c(5, 2, 8, 1, 3, 7, 4, 6)
  same(nb = lapply(chain, function(own) paste0(LETTERS[own], " "))[mixed])
  same(penalty = laplacian[mixed, rev(mixed)])
  same(penalty = laplacian[mixed, mixed], nb = chain)
  same(polys = lapply(stats::setNames(mixed, letters[mixed]), function(i) {
    cbind(i + c(0, 1, 1, 0, 0), c(0, 0, 1, 1, 0))
  }))
  coded <- transform(holdings, area = 1e5 * code)
  same(nb = structure(unname(chain), region.id = 1e5 * 1:8), data = coded)
  same(nb = stats::setNames(chain, 1e5 * 1:8), data = coded)
})

test_that("links that cannot be trusted are refused", {
  refused <- function(words, ...) expect_refusal(area_fit(...), "areas", words)
  refused("row numbers", nb = structure(unname(chain), region.id = paste(1:8)))
  refused("not in the list", nb = replace(chain, "a", "z"))
  refused("not in the list", nb = replace(chain, "a", 9))
  refused("return the link", nb = replace(chain, "a", 3))
  refused("named once", penalty = unname(laplacian), nb = chain)
  refused("negative eigenvalue", penalty = 1 * (laplacian < 0))
})
