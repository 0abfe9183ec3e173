# Small, sparse and lopsided data through the models with groups, the bounded
# range and the binomial. Each `*_trial()` draws its data and gives its faults.

pick <- function(...) sample(list(...), 1)[[1]]

# The faults of a trial at each seed. The attribute `answered` counts the seeds
# that were not refused outright.
trial_faults <- function(trial, seeds) {
  found <- lapply(seeds, function(seed) {
    withr::with_seed(seed, watch(unlist(trial())))
  })
  lines <- Map(function(seed, run) {
    fault_lines(seed, c(trial = run$faults, run$value))
  }, seeds, found)
  refused <- vapply(found, `[[`, NA, "refused")
  structure(as.character(unlist(lines)), answered = sum(!refused))
}

# A table must have its limits in order, or say why it has none.
limit_faults <- function(code) {
  run <- watch(code)
  x <- run$value
  if (is.null(x)) {
    return(run$faults)
  }
  numbers <- cbind(x[["observed"]], x$lower, x$estimate, x$upper)
  gaps <- diff(t(numbers))
  c(
    run$faults, watch(format_all(x))$faults,
    if (any(rowSums(is.na(numbers)) > 0 & is.na(x$note))) "NA, no note",
    if (any(gaps < -1e-6, na.rm = TRUE)) "out of order",
    if (any(x[["share_upper"]] > 1, na.rm = TRUE)) "share over 1"
  )
}

format_all <- function(x) utils::capture.output(print(x), print(tidy(x)))

# Two ways to one answer must agree, unless either is refused or warns.
differ_faults <- function(a, b, tolerance = 1e-4) {
  runs <- list(watch(a), watch(b))
  usable <- vapply(runs, function(x) !x$warned && !x$refused, NA)
  c(runs[[1]]$faults, runs[[2]]$faults, if (all(usable)) {
    same <- all.equal(
      runs[[1]]$value, runs[[2]]$value,
      tolerance = tolerance, check.attributes = FALSE
    )
    if (!isTRUE(same)) same[1]
  })
}

# Methods that are slow, such as plots, are tried on some seeds only.
method_faults <- function(x, methods, chance = 1) {
  lapply(methods[stats::runif(length(methods)) < chance], function(method) {
    watch({
      value <- method(x)
      if (inherits(value, "ggplot")) value <- nrow(ggplot2::layer_data(value))
      withr::with_options(list(max.print = 50), utils::capture.output(value))
    })$faults
  })
}

awkward_areas <- function() {
  size <- pick(8, 30, 200)
  data <- data.frame(
    g = sample(pick(2, 5, 20), size, TRUE), h = sample(c("a", "b"), size, TRUE),
    x = round(stats::rnorm(size), pick(0, 3)) * pick(1, 1e6),
    n = sample(pick(c(1, 1), c(1, 1), 0:3, c(1, 500)), size, TRUE),
    year = 2000 + sample(pick(1, 2, 4), size, TRUE)
  )
  rate <- exp(stats::rnorm(20, pick(-2, 0, 2), pick(0, 1, 3)))[data$g]
  data$y <- 1 + stats::rpois(size, pmin(rate, 1e3))
  data$x[seq_len(pick(0, 2))] <- NA
  data$g[size + 1 - seq_len(pick(0, 0, 1))] <- NA
  data
}

chain_of_areas <- lapply(stats::setNames(nm = 1:21), function(k) {
  intersect(k + c(-1, 1), 1:21)
})

penalised_trial <- function() {
  data <- awkward_areas()
  formula <- pick(
    y ~ (1 | g), y ~ h + x + (1 | g), y ~ (1 | h / g), y ~ (1 | g) + (1 | h),
    y ~ s(x, k = 4), y ~ s(x, k = 4) + (1 | g),
    y ~ s(g, bs = "mrf", xt = list(nb = chain_of_areas))
  )
  name <- sample(pick("chao", "chao", "chao", "zelterman", count_families), 1)
  refit <- function(data) every_model[[name]](formula, data, weights = data$n)
  fit <- refit(data)
  census <- pick(NULL, data.frame(g = 1:21, holdings = pick(40, 1e6)))
  areas <- function(fit, by = ~g, ...) {
    popsize(fit, by,
      method = if (name == "chao") "bounded", replicates = 100, ...
    )
  }
  c(
    list(
      areas = limit_faults(areas(fit, census = census)),
      total = differ_faults(
        sum(areas(fit)$estimate), areas(fit, NULL)$estimate
      ),
      order = differ_faults(
        popsize(fit)$estimate,
        popsize(refit(data[rev(seq_len(nrow(data))), ]))$estimate, 1e-2
      )
    ),
    method_faults(fit, chance = 0.3, c(
      summary = summary, ranef = ranef, variances = VarCorr,
      effects = plot_effects, augment = augment, residuals = stats::residuals,
      simulate = stats::simulate, confint = stats::confint,
      predict = function(fit) stats::predict(fit, data, se.fit = TRUE),
      plot = function(fit) plot_areas(areas(fit))
    ))
  )
}

bounded_trial <- function() {
  data <- awkward_areas()
  tested <- pick(NULL, NULL, max(data$y, 2), data$y + data$g %% 3 + 1)
  if (is.null(tested)) {
    top <- pick(Inf, Inf, 2, 3, 4)
    data$y <- ifelse(data$y < top, data$y, paste0(top, "+"))
  }
  tested <- if (!is.null(tested)) rep_len(tested, nrow(data))
  formula <- pick(y ~ 1, y ~ 1, y ~ x, y ~ h)
  options <- list(
    method = "bounded", heterogeneity = pick(2, 0, c(1, 1), 100),
    min_count = pick(1, 1, 2), level = pick(0.95, 0.5, 0.9999)
  )
  model <- list(formula, data, weights = data$n, tested = tested)
  bounded <- function(x, ...) do.call(popsize, c(x, options, list(...)))
  census <- pick(NULL, data.frame(year = 2001:2004, holdings = pick(300, 1e7)))
  years <- bounded(model, by = ~year, census = census)
  fit <- function() list(do.call(fit_chao, model))
  c(
    list(
      years = limit_faults(years), trend = limit_faults(popsize_trend(years)),
      strata = limit_faults(bounded(fit(), by = ~ h + year)),
      fit = differ_faults(figures(bounded(model)), figures(bounded(fit()))),
      contrast = limit_faults(compare_strata(
        years, pick("estimate", "completeness"), pick("difference", "ratio")
      )),
      modified = limit_faults(
        popsize(y ~ 1, data, "chao_modified", ~year, weights = data$n)
      )
    ),
    method_faults(years, chance = 0.1, c(
      plot = ggplot2::autoplot,
      trend = function(x) ggplot2::autoplot(popsize_trend(x)),
      sensitivity = function(x) {
        ggplot2::autoplot(popsize_sensitivity(fit()[[1]], heterogeneity = 0:1))
      }
    ))
  )
}

binomial_trial <- function() {
  data <- awkward_areas()
  data$m <- sample(pick(c(1, 1), 1:3, c(5, 5), c(2, 1e4)), nrow(data), TRUE)
  data$y <- pmin(data$y, data$m)
  if (pick(TRUE, FALSE, FALSE)) data$y[data$y > 1 & data$h == "a"] <- "2+"
  name <- pick("truncated", "truncated", "one_inflated", "zero_inflated")
  if (name == "zero_inflated") data$y[data$g %in% c(1, 3)] <- 0
  run <- watch(get(paste0("fit_", name))(
    pick(y ~ 1, y ~ x, y ~ h), data,
    family = "binomial", tested = data$m, weights = data$n
  ))
  fit <- run$value
  if (is.null(fit)) {
    return(list(fit = run$faults))
  }
  c(
    list(
      fit = c(run$faults, if (!run$warned && is_beaten(fit)) "beaten"),
      strata = limit_faults(popsize(fit, ~h)),
      interval = result_faults(popsize(fit,
        interval = pick("profile", "bootstrap"), replicates = 4,
        resample = sample(resample_kinds, 1)
      ))
    ),
    method_faults(fit, chance = 0.3, c(
      summary = summary, goodness = goodness_of_fit, augment = augment,
      simulate = stats::simulate, influence = popsize_influence
    ))
  )
}

herds_trial <- function() {
  size <- pick(2, 3, 12)
  data <- data.frame(herd = seq_len(size))
  data$n <- sample(pick(c(2, 2), c(20, 20), c(0, 1, 300)), size, TRUE)
  data$x <- data$herd %% 2
  chance <- stats::plogis(stats::rnorm(size, pick(-6, -2, 3), pick(0, 1, 4)))
  data$y <- stats::rbinom(size, data$n, 0.9 * chance + pick(0, 0.02))
  study <- pick(NULL, data.frame(
    test = "y", status = c("infected", "healthy"), tested = 20,
    positive = c(pick(14, 20), pick(0, 2))
  ))
  fit <- fit_prevalence(
    pick(y ~ 1, y ~ (1 | herd), y ~ x + (1 | herd)), data, data$n,
    tests = list(y = detect_constant(pick(0.9, 1))),
    specificity = pick(1, 0.98), validation = study
  )
  survey_faults(fit, data)
}

# Tests with no gold standard, in one population or several.
latent_trial <- function() {
  size <- pick(10, 60, 400)
  data <- data.frame(x = sample(letters[seq_len(pick(1, 2, 3))], size, TRUE))
  infected <- stats::runif(size) < stats::runif(3)[factor(data$x)]^pick(1, 4)
  names <- c("a", "b", "c")[seq_len(pick(2, 3))]
  for (name in names) {
    chance <- ifelse(infected, pick(0.6, 0.9, 1), pick(0, 0.05, 0.3))
    data[[name]] <- stats::rbinom(size, 1, chance)
    data[[name]][stats::runif(size) < pick(0, 0, 0.3)] <- NA
  }
  response <- as.call(c(quote(cbind), lapply(names, as.name)))
  survey_faults(fit_prevalence(
    stats::reformulate(pick("1", "x", "x"), response), data,
    tests = lapply(stats::setNames(nm = names), function(name) {
      detect_constant(pick(NA, NA, 0.9))
    })
  ), data)
}

survey_faults <- function(fit, data) {
  force(fit)
  c(
    list(
      prevalence = share_faults(prevalence(fit)),
      accuracy = share_faults(pick(sensitivity, specificity)(fit))
    ),
    method_faults(fit, chance = 0.2, c(
      summary = summary, tidy = tidy, residuals = stats::residuals,
      simulate = stats::simulate, plot = ggplot2::autoplot,
      predict = function(fit) stats::predict(fit, data),
      bootstrap = function(fit) {
        prevalence(fit, interval = "bootstrap", replicates = 3)
      }
    ))
  )
}

# The size that a plan gives must have the power that was asked for.
plan_trial <- function() {
  plan <- c(
    list(
      from = pick(1e-4, 0.05, 0.5, 0.99), to = pick(0, 1e-3, 0.05, 0.2, 1),
      tests = list(a = detect_constant(pick(0.05, 0.9, 1))),
      specificity = pick(1, 0.999, 0.96)
    ),
    pick(NULL, list(per_herd = pick(1, 5, 500), herd_sd = pick(0, 0.5, 5)))
  )
  size <- do.call(survey_size, plan)
  if (is.data.frame(size)) size <- size$sampled
  if (is.na(size)) {
    return(list(size = "NA"))
  }
  power <- if (size < 1e12) do.call(survey_power, c(list(size), plan))
  list(power = if (!all(power >= 0.8 - 1e-6)) "too low")
}
