# Analyses that can use workers, shared with the test on Slurm. Each is run from
# a seed, and gives its result and the next random number.
seeded <- function(code) withr::with_seed(4, list(code, stats::runif(1)))

mixed_grid <- function(threads = 2) {
  grid <- data.frame(scenario = c("mixture", "function", "fit"))
  fit <- fit_chao(cases ~ 1, synthetic_holdings())
  grid$population <- list(200, function() stats::rgeom(200, 0.5), fit)
  grid$rates <- list(c(0.5, 2), NULL, NULL)
  seeded(simulation_study(
    grid, replicates = 30, interval = "wald", threads = threads
  ))
}

# One for each of the core's loops over replicates.
every_bootstrap <- function(replicates = 41) {
  data <- synthetic_holdings()
  drawn <- function(...) {
    seeded(popsize(..., interval = "bootstrap", replicates = replicates))
  }
  list(
    fit = drawn(fit_truncated(cases ~ log(size), data), by = ~region),
    formula = drawn(data$cases, method = "chao_bc", resample = "parametric"),
    smoothed = drawn(fit_mixture(cases ~ 1, data), resample = "population"),
    survey = seeded(prevalence(
      fit_abattoir(),
      interval = "bootstrap", replicates = replicates
    ))
  )
}

grid_of <- function(..., threads = 2) {
  grid <- data.frame(scenario = seq_len(...length()))
  grid$population <- list(...)
  simulation_study(grid, replicates = 5, method = "chao_bc", threads = threads)
}
