# The sweep's holdings: one or several streams, by year and area, with a census.

# The steps are quoted, and find their names where they are run.
# nolint start: object_usage_linter.

sweep_holdings <- function(streams) {
  size <- one_of("small", "sparse", "boundary", "ordinary", "ordinary")
  n <- if (size == "small") one_of(8, 25) else one_of(300, 1500)
  d <- data.frame(
    holding = sprintf("H%04d", 1:n), area = sample(c("N", "S"), n, TRUE),
    year = 2020 + c(1, sample(one_of(2, 4), n - 1, TRUE))
  )
  rate <- rgamma(n, 2, 2) * (if (size == "sparse") 0.05 else 1.5)
  for (name in streams) {
    d[[name]] <- rpois(n, rate * one_of(0.5, 1, 2) / length(streams))
  }
  if (size == "boundary") {
    d$a <- one_of(pmax(d$a, 1), d$a * (d$year > 2021), 2 * (d$a > 0))
  }
  d[1, streams] <- 1
  d$cases <- rowSums(d[streams])
  d <- d[d$cases > 0, ]
  if (maybe(0.25)) d$area[nrow(d)] <- NA
  d
}

# A line list of the holdings' cases, in years that start in this month.
sweep_line_list <- function(d, streams, month) {
  cases <- do.call(rbind, lapply(streams, function(name) {
    cbind(d, source = name)[rep(seq_len(nrow(d)), d[[name]]), ]
  }))
  cases$date <- as.Date(sprintf("%d-%d-01", cases$year, month)) +
    sample(0:364, nrow(cases), TRUE)
  shuffle(cases[c("holding", "area", "date", "source")])
}

holdings_case <- function(lists) {
  env <- new.env(parent = environment())
  streams <- env$streams <- letters[seq_len(lists)]
  d <- env$d <- sweep_holdings(streams)
  left <- quote(cases)
  if (lists > 1) left <- rlang::call2("cbind", !!!rlang::syms(streams))
  by <- one_of("year", "year", c("year", "area"))
  years <- data.frame(year = 2019:2025, holdings = 1500 * 1:7)
  extra <- Filter(length, list(
    by = by, census = one_of(NULL, 1500, 1e5, years), level = one_of(NULL, 0.8),
    total = one_of(NULL, NULL, TRUE, if (length(by) > 1) "year"),
    method = if (lists == 1) one_of("bounded", "bounded", "chao", "poisson")
  ))
  env$total <- function(d, ...) {
    do.call(popsize, c(list(reformulate("1", left), d, ...), extra))
  }
  key <- do.call(paste, d[c(by, streams)])
  env$counted <- cbind(d[-1], times = tabulate(match(key, key), nrow(d)))
  month <- one_of(1, 4, 10)
  env$cases <- sweep_line_list(d, streams, month)
  env$dates <- list(
    date = "date", stream = if (lists > 1) "source", year_starts = month,
    from = as.Date(sprintf("2021-%d-01", month)),
    to = as.Date(sprintf("%d-%d-01", max(d$year) + 1, month)) - 1
  )
  env$counts <- function(...) {
    do.call(case_counts, c(list(env$cases, "holding", ...), env$dates))
  }
  env$model <- function() {
    if (lists > 1) {
      dependence <- if (lists > 2) one_of(NULL, ~ a:b, ~ .^2)
      return(fit_lists(reformulate("1", left), d, dependence = dependence))
    }
    fit <- one_of(fit_chao, fit_zelterman, fit_truncated)
    fit(reformulate(one_of("1", "area", "area + year"), left), d)
  }
  list(env = env, steps = holdings_steps(lists > 1))
}

holdings_steps <- function(lists) {
  c(
    steps(1, popsize = x <- total(d)),
    steps(0.4,
      order = must_agree(total(shuffle(d)), x),
      repeats = must_agree(total(counted, weights = quote(times)), x),
      trend = popsize_trend(x), tidy = tidy(x), difference = compare_strata(x),
      ratio = compare_strata(x, one_of("estimate", "completeness"), "ratio"),
      subset = stopifnot(!2021 %in% total(d, subset = quote(year > 2021))$year),
      line_list = must_agree(
        subset(x, observed > 0), subset(total(counts()), observed > 0)
      )
    ),
    steps(0.1,
      plot = autoplot(x), plot_trend = autoplot(popsize_trend(x)),
      report = do.call(report_body, c(dates, list(
        cases, by = one_of(NULL, ~area), suppress = one_of(NULL, 5)
      )))
    ),
    steps(0.3, window = popsize(
      cases ~ 1, counts(until = one_of(0, 60)), "bounded", ~year, total = TRUE
    )),
    if (lists) {
      steps(0.4, streams = sensitivity(x), anchor = popsize(
        cbind(a, b) ~ 1, counts(),
        by = ~year, subset = a + b > 0, anchor = c(a = 0.2)
      ))
    },
    steps(1, fit = fit <- model()),
    steps(0.4,
      total = popsize(reopened(fit)), summary = summary(fit),
      limits = tidy(fit, conf.int = TRUE), glance = glance(fit),
      predict = predict(fit, d[1:2, ]), residuals = residuals(fit),
      anova = anova(fit)
    ),
    steps(0.1, plot_fit = autoplot(fit))
  )
}
# nolint end
