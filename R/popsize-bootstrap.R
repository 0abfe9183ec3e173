#' The bootstrap, and its replicates
#'
#' `popsize(interval = "bootstrap")` refits the estimator to resampled data.
#' `bootstrap_replicates()` returns the estimates of N that this gave.
#'
#' @section Kinds of resampling:
#' * `"conditional"` redraws the n observed holdings. That measures the doubt in
#'   the fitted rates; the doubt in which holdings were seen,
#'   \eqn{\sum h(1+h)}, is added to the replicates' variance, and the limits are
#'   log-normal. Each refit is summed over the observed holdings, so that the
#'   second part is not counted twice.
#' * `"population"` draws N holdings from the observed and the estimated hidden
#'   ones, and discards the hidden. The limits are percentiles.
#' * `"parametric"` does the same, but draws new counts from the fit, and is
#'   only as good as that distribution. The variants of Zelterman's and Chao's
#'   estimators use the Poisson of the ones and twos; other estimators with no
#'   fit use that which hides the estimated share of holdings.
#'
#' A formula gives the same replicates as the fit of the same model.
#'
#' With `by` on a fit, the last two add each stratum's error in the replicate to
#' its estimate. Percentile limits are never set under n.
#'
#' @section Replicates that fail:
#' A replicate whose estimate diverges, as when it has no holding with two
#' cases, is `Inf`. One such makes the standard error infinite, and with it the
#' conditional interval; the percentile intervals withstand a few. A replicate
#' that has no estimate, such as one without a rare level, is `NA` and is left
#' out. The `note` counts both. There is a warning if the upper limit is
#' infinite or over 5% of replicates fail.
#'
#' @section Speed and reproducibility:
#' Replicates run in C++ on `threads` threads, each from its own random stream.
#' After [set.seed()] the result is the same on any number of threads, in any
#' row order, and for weighted or repeated rows. A long run shows a progress bar
#' and can be interrupted. It is shared among the workers of a `future::plan()`,
#' if you have set one: see [hiddenherd-workers].
#'
#' @param result A result of [popsize()] with `interval = "bootstrap"`.
#' @return A data frame of class `hiddenherd_replicates`, with a
#'   [plot()][plot.hiddenherd_replicates] method: the `by` columns, `method`,
#'   `replicate` and `estimate`.
#' @seealso [bounded] for limits that also allow for unequal rates.
#' @examples
#' set.seed(1)
#' result <- popsize(cases ~ 1, csfs_counts,
#'   weights = holdings, subset = sources == "SND+FS+AS",
#'   interval = "bootstrap", resample = "population"
#' )
#' result
#' head(bootstrap_replicates(result))
#' @export
bootstrap_replicates <- function(result) {
  check_given("result")
  origin <- original_rows(result, "result")
  draws <- Map(
    function(made, row) made$draws[, row],
    attr(result, "made")[origin$table], origin$row
  )
  if (sum(lengths(draws)) == 0) {
    raise_error("argument", c(
      "{.arg result} has no replicates.",
      i = "Call {.fn popsize} with {.code interval = \"bootstrap\"}."
    ))
  }
  labels <- c(label_columns(result), list(method = result$method))
  part <- in_part_period(result)
  new_frame(
    c(lapply(labels, rep, lengths(draws)), list(
      replicate = sequence(lengths(draws)), estimate = unlist(draws)
    ), if (any(total_rows(result))) {
      list(is_total = rep(total_rows(result), lengths(draws)))
    }, if (any(part)) list(part_period = rep(part, lengths(draws)))),
    "hiddenherd_replicates",
    result = result
  )
}

check_draws <- function(settings, estimates) {
  if (settings$interval == "bootstrap") {
    check_limit(
      settings$replicates * estimates, limits$cells,
      "The number of bootstrap estimates"
    )
  }
}

bootstrap_interval <- function(estimate, settings) {
  size <- length(estimate$observed)
  check_draws(settings, size)
  plan <- task_plan(
    "Bootstrap", settings$replicates, settings$threads,
    resample = settings$resample, seed = new_seed()
  )
  draws <- estimate$bootstrap(plan) + rep(estimate$observed, each = plan$tasks)
  dim(draws) <- c(plan$tasks, size)
  draws[is.na(draws)] <- NA
  made <- !is.na(estimate$hidden)
  draws[, !made] <- NA
  failed <- colSums(is.na(draws))
  infinite <- colSums(draws == Inf, na.rm = TRUE)
  spread <- apply(draws, 2, stats::var, na.rm = TRUE)
  estimate$variance <- ifelse(infinite > 0, Inf, spread)
  conditional <- settings$resample == "conditional"
  if (conditional) {
    estimate$variance <- estimate$variance + estimate$sampling_variance
    estimate <- lognormal_interval(estimate, settings)
  } else {
    tails <- level_tails(settings$level)
    found <- apply(draws, 2, stats::quantile, tails, na.rm = TRUE, type = 6)
    estimate$lower <- pmax(found[1, ], estimate$observed)
    estimate$upper <- pmax(found[2, ], estimate$observed)
  }
  estimate$draws <- draws
  if (size > 1 && is.null(estimate$gradient)) {
    centred <- scale(draws, scale = sqrt(estimate$variance * (plan$tasks - 1)))
    estimate$gradient <- estimate$pull <- replace(centred, is.na(centred), 0)
  }
  estimate <- flag(estimate, "infinite_replicates", made & infinite > 0,
    count = infinite, replicates = plan$tasks, conditional = conditional,
    serious = !is.finite(estimate$upper)
  )
  flag(estimate, "failed_replicates", made & failed > 0,
    count = failed, replicates = plan$tasks,
    serious = failed > 0.05 * plan$tasks | is.na(estimate$upper)
  )
}
