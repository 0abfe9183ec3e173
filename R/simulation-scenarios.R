# A scenario is a population with checked options, and the function that
# simulates it. That function returns a list of trials: each has a `method` and
# an `interval`, and for every population its `truth`, `observed`, `hidden`,
# `lower` and `upper`.

read_scenario <- function(population, rates, shares, options) {
  if (inherits(population, "hiddenherd_fit")) {
    refuse_given(list(rates = rates, shares = shares, method = options$method))
    return(read_fit_scenario(population, options))
  }
  method <- check_choice(
    options$method %||% c("zelterman", "chao"), c(frequency_methods, "all"),
    "method",
    several = TRUE
  )
  options$method <- read_methods(method, FALSE, options$pair)
  options$interval <- check_choice(
    options$interval %||% "lognormal", c("lognormal", "wald"), "interval",
    several = TRUE
  )
  if (is.function(population)) {
    refuse_given(list(rates = rates, shares = shares))
    return(c(options, list(run = simulate_generator, generator = population)))
  }
  c(options, read_mixture(rates, shares), list(
    run = simulate_mixture,
    population = check_whole(population, 1, limits$holdings)
  ))
}

refuse_given <- function(arguments) {
  for (name in names(arguments)[lengths(arguments) > 0]) {
    refuse_argument(name, "NULL for this kind of population", arguments[[name]])
  }
}

read_mixture <- function(rates, shares) {
  if (!all_within(rates, 0, limits$count)) {
    refuse_argument("rates", "numbers from 0 to 1,000,000", rates)
  }
  shares <- shares %||% rep(1 / length(rates), length(rates))
  if (!all_within(shares, 0, 1) || length(shares) != length(rates) ||
    abs(sum(shares) - 1) > 1e-6) {
    refuse_argument("shares", "one for each rate, and sum to 1", shares)
  }
  list(rates = as.double(rates), shares = as.double(shares))
}

simulate_mixture <- function(scenario) {
  plan <- task_plan(
    "Simulating", scenario$replicates, scenario$threads,
    seed = new_seed()
  )
  found <- cpp_simulate(scenario, scenario$method, scenario, plan)
  analytic_trials(found, scenario$population, scenario)
}

simulate_generator <- function(scenario) {
  fields <- c("hidden", "variance", "wald_variance")
  blank <- matrix(NA_real_, scenario$replicates, length(scenario$method))
  found <- stats::setNames(list(blank, blank, blank), fields)
  truth <- found$observed <- numeric(scenario$replicates)
  for (i in cli::cli_progress_along(truth, "Simulating")) {
    counts <- generated_counts(scenario$generator)
    seen <- counts[counts > 0]
    truth[i] <- length(counts)
    found$observed[i] <- length(seen)
    classes <- list(
      count = seen, open = logical(length(seen)), weight = rep(1, length(seen)),
      total_cases = NA_real_
    )
    for (j in seq_along(scenario$method)) {
      estimate <- cpp_estimate(classes, scenario$method[j], scenario)
      for (field in fields) found[[field]][i, j] <- estimate[[field]]
    }
  }
  analytic_trials(found, truth, scenario)
}

generated_counts <- function(generator) {
  counts <- with_cause(generator(), "the population function")
  if (!is.numeric(counts) || length(counts) == 0 || anyNA(counts)) {
    refuse_argument("population()", "a count for every holding", counts)
  }
  check_whole_values(
    as.double(counts), "count", "population()", seq_along(counts), limits$count
  )
}

analytic_trials <- function(found, truth, scenario) {
  cases <- expand.grid(
    interval = scenario$interval, j = seq_along(scenario$method),
    stringsAsFactors = FALSE
  )
  Map(function(interval, j) {
    variance <- if (interval == "wald") found$wald_variance else found$variance
    estimate <- list(
      observed = found$observed, hidden = found$hidden[, j],
      variance = variance[, j]
    )
    c(
      analytic_interval(
        estimate, list(interval = interval, level = scenario$level)
      ),
      list(method = scenario$method[j], interval = interval, truth = truth)
    )
  }, cases$interval, cases$j, USE.NAMES = FALSE)
}

run_scenario <- function(scenario) {
  do.call(rbind, lapply(scenario$run(scenario), summarise_trial))
}

summarise_trial <- function(trial) {
  made <- is.finite(trial$hidden) & !is.na(trial$lower + trial$upper)
  truth <- rep_len(trial$truth, length(made))
  estimate <- (trial$observed + trial$hidden)[made]
  error <- estimate - truth[made]
  each <- list(
    mean = estimate,
    variance = (estimate - mean(estimate))^2 * sum(made) / (sum(made) - 1),
    bias = error, rmse = error^2,
    coverage = (trial$lower <= truth & truth <= trial$upper)[made],
    width = (trial$upper - trial$lower)[made]
  )
  means <- vapply(each, mean, 0)
  errors <- vapply(each, stats::sd, 0) / sqrt(sum(made))
  means[["rmse"]] <- sqrt(means[["rmse"]])
  errors[["rmse"]] <- errors[["rmse"]] / (2 * means[["rmse"]])
  names(errors) <- paste0(names(errors), "_se")
  defined <- function(x) as.list(replace(x, is.na(x), NA))
  data.frame(
    method = trial$method, interval = trial$interval, population = mean(truth),
    observed = mean(trial$observed), defined(means), failed = sum(!made),
    defined(errors)
  )
}
