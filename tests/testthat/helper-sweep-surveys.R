# The sweep's surveys: herds, ages, pools, designs, free herds and more tests.

# The steps are quoted, and find their names where they are run.
# nolint start: object_usage_linter.

sweep_animals <- function(on) {
  size <- one_of("small", "sparse", "boundary", "ordinary", "ordinary")
  herds <- if (size == "small") one_of(4, 6) else one_of(10, 16)
  each <- sample(if (size == "small") 1:4 else 5:15, herds, TRUE)
  herd <- rep(seq_len(herds), each)
  n <- length(herd)
  d <- data.frame(
    herd, cluster = herd, region = c("N", "S")[herd %% 2 + 1], x = herd %% 5,
    years = sample(2:4, n, TRUE),
    k = if (on$pool) one_of(5, 1:n %% 7 + 1) else 1,
    w = one_of(c(10, 90)[herd %% 2 + 1], sample(5:50, herds, TRUE)[herd])
  )
  d$stratum <- d$region
  d$size <- (rowsum(d$k, herd) * (1 + seq_len(herds) %% 3))[herd]
  p <- plogis(rnorm(herds, if (size == "sparse") -5 else -2, one_of(0, 1)))
  p <- (p * (!on$affected | runif(herds) < 0.6))[herd]
  north <- d$region == "N"
  if (size == "boundary") p <- one_of(0, 1, p * north, pmax(p, north))
  ill <- runif(n) < 1 - (1 - p)^d$k
  d$a <- rbinom(n, 1, ifelse(ill, 0.9, 1 - on$specificity))
  d$b <- rbinom(n, 1, ifelse(ill, 0.8, 0.01))
  if (on$confirms) d$b[d$a == 0] <- NA
  gap <- one_of(NULL, NULL, c("a", "b"), "region", "x", "herd", "years")
  d[sample.int(n, ceiling(n / 15)), gap] <- NA
  if (maybe(0.2)) d$region <- factor(d$region, c("E", "N", "S"))
  d
}

sweep_design <- function(d, how) {
  clusters <- function() {
    survey::svydesign(~cluster, strata = ~stratum, weights = ~w, data = d)
  }
  switch(how,
    clusters = clusters(), replicates = survey::as.svrepdesign(clusters()),
    calibrated = survey::postStratify(
      clusters(), ~stratum,
      data.frame(stratum = c("N", "S"), Freq = c(7e3, 2e3))
    )
  )
}

# The arguments of fit_prevalence(), but for the data.
sweep_arguments <- function(on) {
  tests <- if (on$two || on$confirms) 1:2 else 1
  right <- c(one_of("1", "region", "region", "x"), "(1 | herd)"[on$herds])
  study <- data.frame(
    test = "a", status = c("infected", "healthy"), tested = c(40, 200),
    positive = c(one_of(36, 40), one_of(0, 3))
  )
  optional <- list(
    ages = list(age = quote(years)), pool = list(pool = quote(k)),
    confirms = list(confirms = c(b = "a")), study = list(validation = study),
    sized = list(herd_size = quote(size)),
    affected = list(affected = one_of(~1, ~1, ~region))
  )
  c(list(
    reformulate(right, if (length(tests) == 2) quote(cbind(a, b)) else "a"),
    sensitivity = c(a = 0.9, b = 0.8)[tests],
    specificity = c(a = on$specificity, b = 0.99)[tests],
    subset = one_of(NULL, NULL, quote(cluster != 3))
  ), unlist(unname(optional[unlist(on[names(optional)])]), recursive = FALSE))
}

survey_case <- function() {
  on <- as.list(runif(9) < c(
    herds = 0.4, ages = 0.25, study = 0.15, two = 0.15, pool = 0.3,
    design = 0.3, affected = 0.25, confirms = 0.25, sized = 0.25
  ))
  on$herds <- on$herds || on$affected || on$sized
  on$specificity <- one_of(1, 0.98)
  d <- sweep_animals(on)
  arguments <- sweep_arguments(on)
  how <- one_of("clusters", "replicates", "calibrated")
  refit <- function(d, ...) {
    data <- list(data = d)
    if (on$design) data <- list(design = sweep_design(d, how))
    do.call(fit_prevalence, c(arguments, data, list(...)))
  }
  answer <- function(fit) {
    prevalence(fit, data.frame(region = c("N", "S"), x = 1:2))
  }
  key <- do.call(paste, d)
  counted <- cbind(d, times = tabulate(match(key, key), nrow(d)))
  list(env = list2env(list(
    d = d, refit = refit, answer = answer, counted = counted
  ), parent = environment()), steps = c(
    steps(1, fit = fit <- refit(d), prevalence = prevalence(fit)),
    survey_steps(),
    if (on$herds) {
      steps(0.5,
        ranef = ranef(fit),
        herds = prevalence(fit, of = "herds", above = one_of(0, 0.1, 0.1))
      )
    },
    if (on$design) {
      steps(0.3, scale = must_agree(
        answer(refit(transform(d, w = w * 1000))), answer(fit)
      ))
    } else {
      steps(0.3, repeats = must_agree(
        answer(refit(counted, weights = quote(times))), answer(fit)
      ))
    }
  ))
}

survey_steps <- function() {
  c(
    steps(0.3,
      summary = summary(fit), tidy = tidy(fit, conf.int = TRUE),
      glance = glance(fit), augment = augment(fit), residuals = residuals(fit),
      predict = predict(fit, d[1:2, ], one_of("prevalence", "positives")),
      simulate = simulate(fit)[[1]], anova = anova(fit), drop1 = drop1(fit),
      accuracy = one_of(sensitivity, specificity)(fit),
      bootstrap = prevalence(fit, interval = "bootstrap", replicates = 20),
      saved = must_agree(answer(reopened(fit)), answer(fit)),
      order = must_agree(answer(refit(shuffle(d))), answer(fit)),
      overall = prevalence(fit, overall = TRUE),
      by = compare_strata(prevalence(fit, by = ~region)),
      difference = compare_strata(answer(fit)),
      ratio = compare_strata(answer(fit), contrast = "ratio"),
      goodness = goodness_of_fit(fit, replicates = 9),
      sandwich = sandwich::sandwich(fit)
    ),
    steps(0.1,
      plot = autoplot(fit), report = report_body(fit),
      plot_shares = autoplot(prevalence(fit))
    )
  )
}
# nolint end
