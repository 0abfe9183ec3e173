# Synthetic holdings in crossed groups, with a bend in x.
grouped_holdings <- function(size = 1500, seed = 1) {
  withr::with_seed(seed, {
    out <- data.frame(
      x = round(stats::runif(size, 0, 3), 2), g = sample(20, size, TRUE),
      h = sample(letters[1:6], size, TRUE)
    )
    out$y <- stats::rpois(size, exp(
      0.5 * sin(2 * out$x) + stats::rnorm(20, 0, 0.4)[out$g] +
        stats::rnorm(6, 0, 0.3)[factor(out$h)]
    ))
    out[out$y > 0, ]
  })
}
grouped <- grouped_holdings()
low <- transform(grouped[grouped$y <= 2, ], two = y - 1, g = factor(g))
sigmas <- function(fit) unname(sqrt(unlist(VarCorr(fit))))

test_that("a smooth gives mgcv's figures for the farms", {
  farms <- reference_data("farm_submissions.csv")
  formula <- TOTAL_SUB ~ s(log_size) + C_TYPE
  fit <- fit_zelterman(formula, farms)
  expect_equal(round(attr(logLik(fit), "df"), 2), 5.96)
  expect_equal(round(popsize(fit)$estimate, 1), 22764.7)
  expect_equal(round(popsize(fit_chao(formula, farms))$estimate, 1), 21632.4)
  expect_named(fixef(fit), c("(Intercept)", "C_TYPEDairy"))
  expect_equal(coef(fit)[1:2], fixef(fit))
})

test_that("real herds give the figures of glmmTMB and lme4", {
  areas <- reference_data("known_areas.csv")
  herds <- subset(areas, set == "piglet_deaths_by_herd" & count > 0)
  fit <- fit_truncated(count ~ (1 | area), herds,
    weights = frequency, family = "negbin"
  )
  expect_equal(round(c(logLik(fit, marginal = TRUE)), 3), -4467.319)
  expect_equal(
    round(c(coef(fit)[[1]], sigmas(fit), fit$theta), 4),
    c(-0.0773, 0.2457, 0.9402)
  )
  fit <- fit_chao(count ~ (1 | area), herds, weights = frequency)
  expect_equal(round(coef(fit)[[1]], 4), -0.6784)
  # That is by quadrature, and ours by Laplace's approximation.
  expect_equal(round(sigmas(fit), 3), round(0.1394, 3))
})

test_that("smooths agree with mgcv, errors included", {
  new <- data.frame(x = c(0.1, 1, 2.9, 3.4), h = factor("b", letters[1:6]))
  data <- transform(grouped, h = factor(h))
  for (right in c(
    "s(x)", "s(x, bs = 'cr', k = 6) + h", "s(x, bs = 'ps')",
    "s(x, k = 4, fx = TRUE)", "s(x, k = 5) + s(h, bs = 're')"
  )) {
    ours <- fit_zelterman(stats::reformulate(right, "y"), data)
    theirs <- mgcv::gam(stats::reformulate(right, "two"), stats::binomial(),
      transform(low, h = factor(h)),
      method = "REML"
    )
    expect_equal(ours$df, sum(theirs$edf), tolerance = 2e-3, label = right)
    expect_equal(
      predict(ours, new, se.fit = TRUE),
      lapply(predict(theirs, new, se.fit = TRUE), c),
      tolerance = 2e-3, label = right
    )
  }
})

test_that("an effect's errors are those of the same columns held densely", {
  data <- transform(grouped, g = factor(g), h = factor(h))
  data$x[1:30] <- NA
  fits <- suppressMessages(list(
    fit_chao(y ~ s(x) + (1 | g) + (1 | h), data),
    fit_chao(y ~ s(x) + s(g, bs = "re") + s(h, bs = "re"), data)
  ))
  same <- function(get) {
    expect_equal(get(fits[[1]]), get(fits[[2]]), tolerance = 1e-3)
  }
  same(function(fit) predict(fit, type = "detection", se.fit = TRUE))
  same(function(fit) c(AIC(fit), popsize(fit, by = ~g)$std_error))
  same(function(fit) compare_strata(popsize(fit, by = ~h))$upper)
})

test_that("crossed and nested effects agree with glmmTMB and lme4", {
  skip_if_not_installed("glmmTMB")
  skip_if_not_installed("lme4")
  formula <- y ~ x + (1 | g) + (1 | h)
  ours <- fit_truncated(formula, grouped)
  theirs <- glmmTMB::glmmTMB(formula, grouped, glmmTMB::truncated_poisson())
  expect_equal(
    logLik(ours, marginal = TRUE), logLik(theirs),
    tolerance = 1e-7, ignore_attr = "nall"
  )
  expect_equal(fixef(ours), fixef(theirs)$cond, tolerance = 1e-3)
  expect_equal(ranef(ours)$h, ranef(theirs)$cond$h,
    tolerance = 1e-3, ignore_attr = "condVar"
  )
  ours <- fit_chao(y ~ x + (1 | g / h), grouped)
  theirs <- suppressMessages(
    lme4::glmer(two ~ x + (1 | g / h), low, stats::binomial())
  )
  expect_equal(
    c(logLik(ours, marginal = TRUE)), c(logLik(theirs)),
    tolerance = 1e-6
  )
  expect_equal(sigmas(ours), rev(sigmas(theirs)), tolerance = 5e-3)
})

test_that("weights equal repeats, and order and scale change nothing", {
  formula <- y ~ s(x, bs = "cr") + (1 | g)
  figures <- function(...) {
    fit <- fit_truncated(formula, ...)
    c(AIC(fit), unlist(popsize(fit)[c("estimate", "std_error")]))
  }
  data <- transform(grouped, w = rep_len(0:2, nrow(grouped)))
  expected <- figures(data[rep(seq_len(nrow(data)), data$w), ])
  expect_equal(figures(data, weights = w), expected, tolerance = 1e-6)
  data <- transform(data[rev(seq_len(nrow(data))), ], x = 1e4 * x + 7)
  expect_equal(figures(data, weights = w), expected, tolerance = 1e-5)
})

test_that("an unseen level has the typical effect, and a wider error", {
  fit <- fit_truncated(y ~ (1 | h), grouped)
  expect_message(
    found <- predict(fit, data.frame(h = c("c", "z", NA)), se.fit = TRUE),
    class = "hiddenherd_message_unseen"
  )
  expect_equal(
    unname(found$fit), coef(fit)[[1]] + c(ranef(fit)$h["c", ], 0, NA)
  )
  expect_equal(found$se.fit[[2]]^2, vcov(fit)[[1]] + sigmas(fit)^2)
})

test_that("the usual methods work, or are refused", {
  fit <- fit_truncated(y ~ (1 | g), grouped)
  expect_equal(formula(fit), y ~ (1 | g), ignore_attr = TRUE)
  larger <- update(fit, . ~ . + s(x))
  expect_equal(AIC(larger), AIC(fit_truncated(y ~ s(x) + (1 | g), grouped)))
  expect_equal(
    coef(update(fit, . ~ . - (1 | g))), coef(fit_truncated(y ~ 1, grouped))
  )
  expect_lt(AIC(larger), AIC(fit))
  expect_named(fixef(fit_chao(y ~ ((1 | g) + x) - 1, grouped)), "x")
  expect_output(print(summary(larger)), "Effective df.*REML")
  expect_equal(fitted(fit) + residuals(fit, "response"), grouped$y,
    ignore_attr = TRUE
  )
  expect_equal(sum(augment(larger)$.hidden), popsize(larger)$hidden)
  expect_equal(
    mean(unlist(simulate(fit, 20, 1))), mean(grouped$y), tolerance = 0.02
  )
  expect_s3_class(goodness_of_fit(larger), "hiddenherd_goodness")
  expect_equal(nrow(compare_models(fit, larger)), 2)
  for (call in expression(
    anova(fit, larger), drop1(larger), add1(fit, "x"), extractAIC(fit),
    confint(fit, method = "profile"), cooks.distance(fit),
    popsize_influence(fit), popsize(fit, interval = "bootstrap"),
    popsize(fit, interval = "profile"), popsize(fit, vcov = ~h),
    ranef(fit_chao(y ~ s(x), grouped)),
    proportionality(y ~ 1 + (1 | g), grouped, size = x + 1)
  )) {
    expect_error(eval(call), class = "hiddenherd_error_penalised")
  }
})

test_that("bad terms are refused by their cause", {
  data <- transform(grouped, one = 1, id = seq_along(y), few = g %% 4)
  refused <- function(formula, text, fitter = fit_chao, ...) {
    expect_error(fitter(formula, data, ...), text, class = "hiddenherd_error")
  }
  refused(y ~ (1 | one), "only one level")
  refused(y ~ (1 | id), "only one holding")
  refused(y ~ s(few), "only 4 distinct")
  refused(y ~ x + (x | g), "random slope")
  refused(y ~ (1 + x | g), "random slope")
  refused(y ~ te(x, g), "tensor")
  refused(y ~ s(x, bs = "ad"), "one penalty")
  refused(y ~ s(x, sp = 1), "sp")
  refused(y ~ s(h, bs = "mrf"), "neighbours")
  refused(y ~ (1 | g), "Firth", penalty = "firth")
  refused(y ~ s(x), "not fitted here", fit_mixture)
  expect_warning(fit_one_inflated(y ~ (1 | x), data), "no random effects") |>
    suppressWarnings()
})

test_that("a variance at zero is reported, and leaves the plain fit", {
  same <- data.frame(y = rep(c(1, 1, 1, 2, 3), 6), g = rep(1:6, each = 5))
  expect_warning(
    fit <- fit_chao(y ~ (1 | g), same),
    class = "hiddenherd_warning_boundary"
  )
  expect_identical(sigmas(fit), 0)
  plain <- popsize(fit_chao(y ~ 1, same))
  expect_equal(popsize(fit)$upper, plain$upper, tolerance = 1e-6)
  expect_match(popsize(fit)$note, "boundary of 0")
})

test_that("neighbours come from boundaries, and the field is mgcv's", {
  skip_if_not_installed("sf")
  square <- function(x, y) {
    sf::st_polygon(list(cbind(x + c(0, 1, 1, 0, 0), y + c(0, 0, 1, 1, 0))))
  }
  shapes <- sf::st_sf(
    name = as.character(1:21),
    geometry = sf::st_sfc(Map(square, c(1:20, 22), 0))
  )
  expect_message(nb <- area_neighbours(shapes, "name"), "21 to 20")
  expect_equal(nb[c(1, 20, 21)], list("1" = 2, "20" = c(19, 21), "21" = 20))
  ours <- fit_chao(y ~ s(g, bs = "mrf", xt = list(nb = nb)), grouped)
  theirs <- mgcv::gam(two ~ s(g, bs = "mrf", xt = list(nb = nb)),
    stats::binomial(), transform(low, g = factor(g, 1:21)),
    method = "REML", drop.unused.levels = FALSE
  )
  expect_equal(
    predict(ours, data.frame(g = 1:21), se.fit = TRUE),
    lapply(predict(theirs, data.frame(g = factor(1:21)), se.fit = TRUE), c),
    tolerance = 2e-3
  )
  expect_error(predict(ours, data.frame(g = 99)), "match no boundary")
  # An island that is joined to nothing, and has no case.
  nb[20:21] <- list(19L, integer())
  apart <- predict(update(ours), data.frame(g = 20:21), se.fit = TRUE)$se.fit
  expect_true(is.finite(apart[2]) && apart[2] > apart[1])
})

test_that("areas have limits, add up, and repeat with the seed", {
  data <- rbind(grouped, data.frame(x = 1, g = 21:22, h = "a", y = c(1, 5)))
  fit <- fit_chao(y ~ x + (1 | g), data)
  areas <- function(...) {
    set.seed(1)
    popsize(fit, by = ~g, method = "bounded", replicates = 500, ...)
  }
  found <- areas()
  expect_equal(sum(found$estimate), popsize(fit, method = "bounded")$estimate)
  expect_identical(areas(threads = 2)$upper, found$upper)
  expect_true(with(found, all(
    observed <= lower & lower <= estimate & estimate < upper & upper < Inf
  )))
  effects <- ranef(fit)$g[1:20, ]
  expect_lt(cor(found$chance_worse[1:20], effects), -0.8)
  empty <- areas(census = data.frame(g = 1:23, holdings = 5000))[23, ]
  expect_equal(c(empty$estimate, empty$lower), c(0, 0))
  expect_true(empty$upper > 5 && empty$upper < 100)
})

test_that("with the rate all but known, limits are the negative binomial's", {
  data <- data.frame(
    g = rep(1:40, each = 2), y = 1:2, w = c(12, 4, rep(c(3e5, 1e5), 39))
  )
  fit <- suppressWarnings(fit_chao(y ~ (1 | g), data, weights = w))
  set.seed(1)
  found <- popsize(fit, by = ~g, method = "bounded", replicates = 2e4)[1, ]
  each <- 1 / (2 / 3 + 2 / 9)
  below <- function(hidden) {
    stats::pnbinom(hidden, 16:17, mu = c(16, 17 * 3) * each)
  }
  # Each is a quantile of the draws, to within three standard errors.
  margin <- 3 * sqrt(0.025 * 0.975 / 2e4)
  hidden <- c(found$lower, found$upper) - 16
  expect_true(all(below(hidden) > c(0.025, 0.975) - margin))
  expect_true(all(below(hidden - 1) < c(0.025, 0.975) + margin))
})

test_that("plots show effects, the worse areas, and a smooth of size", {
  fit <- fit_truncated(y ~ s(x) + h + (1 | g), grouped)
  shown <- plot_effects(fit)$data
  expect_equal(levels(shown$term), c("h", "x", "g"))
  rate <- shown[shown$term == "x" & shown$quantity == "Rate of cases", ]
  expect_equal(rate$x[which.max(rate$estimate)], pi / 4, tolerance = 0.2)
  expect_no_error(ggplot2::ggplot_build(plot_effects(fit)))
  expect_error(plot_effects(fit_chao(y ~ 1, grouped)), "no covariates")
  set.seed(1)
  areas <- popsize(fit_chao(y ~ (1 | g), grouped_holdings(1e4)),
    by = ~g, method = "bounded"
  )
  expect_equal(plot_areas(areas)$data$worse, areas$chance_worse > 0.975)
  expect_match(plot_areas(areas)$labels$caption, "worse covered")
  sizes <- proportionality(y ~ 1, grouped, size = exp(x))
  expect_lt(AIC(sizes$smooth), min(sizes$table$aic))
})

test_that("a smooth of one area is refused in words that say so", {
  data <- data.frame(cases = c(1, 2, 1, 5, 6), area = c(1, 1, 1, 2, 3))
  chain <- list("1" = 2, "2" = c(1, 3), "3" = 2)
  expect_refusal(
    fit_chao(cases ~ s(area, bs = "mrf", xt = list(nb = chain)), data),
    "smooth", "one value"
  )
})

test_that("thinning an area's rows keeps the holdings that they stand for", {
  withr::local_seed(3)
  data <- data.frame(area = sample(20, 4000, TRUE), x = rnorm(4000))
  data$cases <- 1 + rbinom(4000, 1, plogis(data$x / 2 + rnorm(20)[data$area]))
  fit <- fit_chao(cases ~ x + (1 | area), data)
  one <- rep(1, 4000)
  expect_identical(thinned_weights(fit, one, one), one)
  thinned <- thinned_weights(fit, one, one, most = 0)
  expect_lte(sum(thinned > 0), 20 * 8)
  rate <- 2 * exp(predict(fit, type = "link"))
  h <- 1 / (rate + rate^2 / 2)
  expect_equal(rowsum(thinned * h, data$area), rowsum(h, data$area))
  ratios <- rowsum(thinned * h^2, data$area) / rowsum(h^2, data$area)
  expect_lt(max(abs(ratios - 1)), 0.05)
})

test_that("an area's limits are the quantiles of a negative binomial", {
  # With so many holdings the rate is all but known. A gamma number of holdings
  # with a Poisson number hidden behind each is then negative binomial.
  sizes <- c(1, 4, 30, 400, 1e5, 1e7)
  data <- data.frame(area = rep(1:6, 2), cases = rep(1:2, each = 6))
  data$holdings <- c(2 * sizes, sizes)
  fit <- suppressWarnings(fit_chao(cases ~ (1 | area), data, holdings))
  found <- withr::with_seed(1, suppressWarnings(popsize(fit,
    by = ~area, method = "bounded", heterogeneity = 0, replicates = 20000
  )))
  # The limits allow for areas differing too, so they can only be wider.
  least <- qnbinom(0.025, 3 * sizes, 1 / (1 + 2 / 3))
  most <- qnbinom(0.975, 3 * sizes + 1, 1 / (1 + 2 / 3))
  expect_true(all(found$lower - found$observed <= least + 1))
  expect_true(all(found$upper - found$observed >= most - 1))
  hidden <- cbind(found$lower, found$upper) - found$observed
  expect_equal(c(hidden[1:3, ]), c(least[1:3], most[1:3]), tolerance = 0.05)
})
