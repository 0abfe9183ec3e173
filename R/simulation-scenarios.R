# A scenario is a population with checked options, and the function that
# simulates it. That function returns a list of trials: each has a `method` and
# an `interval`, and for every population its `truth`, `observed`, `hidden`,
# `lower` and `upper`.

read_scenario <- function(population, rates, shares, options) {
  if (inherits(population, "hiddenherd_fit")) {
    refuse_given(list(rates = rates, shares = shares, method = options$method))
    return(read_fit_scenario(population, options))
  }
  options$method <- names(read_methods(
    options$method %||% c("zelterman", "chao"), FALSE, options$pair,
    estimators_with("closed")
  ))
  options$engine <- vapply(options$method, function(method) {
    estimators[[method]]$engine %||% method
  }, "")
  if (!is.null(options$interval)) {
    analytic <- names(Filter(function(interval) interval$analytic, intervals))
    check_choice(options$interval, analytic, "interval", several = TRUE)
  }
  options$intervals <- lapply(
    unique(options$interval) %||% list(NULL), choose_intervals,
    estimators[options$method]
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
  found <- cpp_simulate(scenario, plan)
  analytic_trials(found, scenario$population, scenario)
}

# The core estimates every population in one call, as if each were a stratum.
simulate_generator <- function(scenario) {
  tasks <- seq_len(scenario$replicates)
  drawn <- lapply(cli::cli_progress_along(tasks, "Simulating"), function(i) {
    counts <- generated_counts(scenario$generator)
    list(size = length(counts), seen = rle(sort(counts[counts > 0])))
  })
  column <- function(name) lapply(drawn, function(each) each$seen[[name]])
  count <- as.double(unlist(column("values")))
  classes <- list(
    count = count, open = logical(length(count)),
    weight = as.double(unlist(column("lengths"))),
    stratum = rep(tasks - 1L, lengths(column("values"))),
    total_cases = tasks * NA_real_
  )
  analytic_trials(list(
    observed = vapply(column("lengths"), sum, 0),
    estimates = lapply(scenario$engine, function(method) {
      cpp_estimate(classes, method, scenario)
    })
  ), vapply(drawn, `[[`, 0, "size"), scenario)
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
  unlist(recursive = FALSE, unname(Map(function(method, estimate) {
    estimate <- c(estimate, found["observed"])
    # For the bounded range, the core gave only Chao's estimate.
    if (method != scenario$engine[[method]]) {
      estimate$hidden[!is.finite(estimate$hidden) | estimate$hidden == 0] <- NA
      estimate <- with_range(estimate, scenario)
    }
    lapply(scenario$intervals, function(each) {
      c(
        intervals[[each[[method]]]]$add(estimate, scenario),
        list(method = method, interval = each[[method]], truth = truth)
      )
    })
  }, scenario$method, found$estimates)))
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
