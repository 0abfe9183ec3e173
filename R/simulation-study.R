#' How well the estimators do where the truth is known
#'
#' Draws many populations, hides the holdings without a case, estimates N from
#' the rest, and reports bias, spread and how often the intervals hold the
#' truth.
#'
#' @section Kinds of population:
#' * **A number** of holdings, each of which has one of the Poisson `rates` with
#'   the chances `shares`.
#' * **A function** of no arguments that returns every holding's count, zeros
#'   included. N is the length of what it returns.
#' * **A fit.** Populations of the estimated size are drawn from it, with the
#'   covariates, missing values and open class of your data, and the same model
#'   is refitted. This shows how each interval behaves for data like yours if
#'   the model is right; it cannot show that the model is right.
#' * **A data frame** with a row for each scenario: a column `population` of any
#'   of the above, and for numbers `rates` and perhaps `shares`. Use list
#'   columns for anything but single numbers. Other columns are kept as labels.
#'   The scenarios run on the [workers][hiddenherd-workers] of your
#'   `future::plan()`, with the same results on any plan after [set.seed()].
#'
#' @param population A whole number, a function, a `hiddenherd_fit` or a data
#'   frame: see below.
#' @param rates A numeric vector of Poisson rates, none negative.
#' @param shares A numeric vector that sums to 1, with a share for each rate.
#'   `NULL` gives equal shares.
#' @param method A character vector of the estimators of [popsize()] that need
#'   only frequencies, or `"all"`. `NULL` gives Zelterman's and Chao's, or for a
#'   fit its own model.
#' @param replicates A whole number: the populations to draw.
#' @param interval A character vector of `"lognormal"` and `"wald"`, and for a
#'   fit also `"profile"` and `"bootstrap"`. `NULL` gives each method's
#'   default, or for a fit all that it has.
#' @param resample A character vector: the kinds of bootstrap to try.
#' @param bootstrap_replicates A whole number: the replicates of each bootstrap.
#' @inheritParams popsize
#'
#' @return A data frame with a row for each scenario, method and interval. After
#'   any labels come `method`, `interval` (a bootstrap goes by its kind),
#'   `population` (the true N) and `observed` (the mean n), then:
#'   * `mean`, `variance`, `bias` and `rmse` of the estimates;
#'   * `coverage`, the proportion of intervals that hold N, and their mean
#'     `width`;
#'   * `failed`, the number of populations with no estimate or no interval,
#'     which all the other columns leave out;
#'   * the Monte Carlo standard errors `mean_se`, `variance_se`, `bias_se`,
#'     `rmse_se`, `coverage_se` and `width_se`.
#' @seealso `vignette("intervals")` for the record on real data.
#' @examples
#' set.seed(1)
#' simulation_study(300, rates = c(0.5, 2), method = c("zelterman", "poisson"))
#' simulation_study(function() rgeom(300, 0.5), replicates = 200)
#' simulation_study(expand.grid(population = c(100, 1000), rates = c(0.5, 2)))
#' @export
simulation_study <- function(population, rates = NULL, shares = NULL,
                             method = NULL, replicates = 1000, interval = NULL,
                             level = 0.95, resample = NULL,
                             bootstrap_replicates = 399, cutoff = 10, pair = 1,
                             threads = NULL, heterogeneity = 2) {
  check_given("population")
  options <- list(
    method = method, interval = interval, level = check_level(level),
    replicates = check_whole(replicates, 2, limits$replicates),
    resample = check_choice(
      resample %||% resample_kinds, resample_kinds, "resample",
      several = TRUE
    ),
    inner = check_whole(bootstrap_replicates, 2, limits$replicates),
    cutoff = check_whole(cutoff, 2), pair = check_whole(pair),
    threads = check_threads(threads)
  )
  options <- c(options, range_settings(heterogeneity))
  if (is.data.frame(population)) {
    return(simulate_grid(population, rates, shares, options))
  }
  run_scenario(read_scenario(population, rates, shares, options))
}

simulate_grid <- function(grid, rates, shares, options) {
  if (nrow(grid) == 0 || !"population" %in% names(grid)) {
    raise_error(
      "argument", "A grid needs a column {.var population} and at least a row."
    )
  }
  settings <- c(names(formals(simulation_study))[-(1:3)], "rate", "share")
  unused <- intersect(names(grid), settings)
  if (length(unused) > 0) {
    raise_warning("labels", c(
      "The grid's {.var {unused}} changed nothing in the simulation.",
      i = "Only {.var population}, {.var rates} and {.var shares} are read."
    ))
  }
  scenarios <- lapply(seq_len(nrow(grid)), function(i) {
    scenario <- read_scenario(
      grid[["population"]][[i]], grid[["rates"]][[i]] %||% rates,
      grid[["shares"]][[i]] %||% shares, options
    )
    c(scenario, list(seed = sample.int(.Machine$integer.max, 1)))
  })
  # Loading future starts a plan that was named in the environment.
  if (nzchar(Sys.getenv("R_FUTURE_PLAN"))) {
    withr::with_preserve_seed(requireNamespace("future", quietly = TRUE))
  }
  results <- on_workers(
    scenarios, run_seeded_scenario, options$threads,
    needs = unlist(lapply(scenarios, `[[`, "generator"))
  )
  scenario <- rep(seq_along(results), vapply(results, nrow, 0L))
  results <- do.call(rbind, results)
  labels <- as.list(grid)[setdiff(names(grid), c("scenario", names(results)))]
  new_frame(c(
    list(scenario = (grid[["scenario"]] %||% seq_len(nrow(grid)))[scenario]),
    lapply(labels, `[`, scenario), results
  ))
}

# Workers may use another kind of generator, so the kind is fixed too.
run_seeded_scenario <- function(scenario) {
  withr::with_seed(
    scenario$seed, run_scenario(scenario),
    .rng_kind = "Mersenne-Twister", .rng_normal_kind = "Inversion",
    .rng_sample_kind = "Rejection"
  )
}
