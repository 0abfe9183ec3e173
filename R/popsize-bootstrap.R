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
#' * `"parametric"` does the same, but draws new counts from the fit. An
#'   estimator with no fit uses the Poisson that hides the estimated share of
#'   holdings. It is only as good as that distribution.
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
#' and can be interrupted.
#'
#' @param result A result of [popsize()] with `interval = "bootstrap"`.
#' @return A data frame of class `hiddenherd_replicates`, with a
#'   [plot()][plot.hiddenherd_replicates] method: the `by` columns, `method`,
#'   `replicate` and `estimate`.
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
  new_frame(
    c(lapply(labels, rep, lengths(draws)), list(
      replicate = sequence(lengths(draws)), estimate = unlist(draws)
    )),
    "hiddenherd_replicates",
    result = structure(result, made = NULL)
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

bootstrap_interval <- function(estimate, settings, bootstrap) {
  size <- length(estimate$observed)
  check_draws(settings, size)
  plan <- task_plan(
    "Bootstrap", settings$replicates, settings$threads,
    resample = settings$resample, seed = new_seed()
  )
  draws <- bootstrap(plan) + rep(estimate$observed, each = plan$tasks)
  dim(draws) <- c(plan$tasks, size)
  draws[is.na(draws)] <- NA
  draws[, is.na(estimate$hidden)] <- NA
  failed <- colSums(is.na(draws))
  infinite <- colSums(draws == Inf, na.rm = TRUE)
  spread <- apply(draws, 2, stats::var, na.rm = TRUE)
  estimate$variance <- ifelse(infinite > 0, Inf, spread)
  if (settings$resample == "conditional") {
    estimate$variance <- estimate$variance + estimate$sampling_variance
    estimate <- analytic_interval(estimate, settings)
  } else {
    tails <- level_tails(settings$level)
    found <- apply(draws, 2, stats::quantile, tails, na.rm = TRUE, type = 6)
    estimate$lower <- pmax(found[1, ], estimate$observed)
    estimate$upper <- pmax(found[2, ], estimate$observed)
  }
  estimate$draws <- draws
  note_replicates(estimate, failed, infinite, settings)
}

note_replicates <- function(estimate, failed, infinite, settings) {
  made <- !is.na(estimate$hidden)
  of_all <- function(n) {
    paste(format_count(n), "of", counted(settings$replicates, "replicate"))
  }
  note <- add_note(estimate$note, made & infinite > 0, paste0(
    "N is infinite in ", of_all(infinite),
    if (settings$resample == "conditional") {
      ", so their variance is too; resample = \"population\" is more robust"
    }, "."
  ))
  estimate$note <- add_note(
    note, made & failed > 0,
    paste0("Left out: ", of_all(failed), " that gave no estimate.")
  )
  estimate$doubtful <- made &
    (!is.finite(estimate$upper) | failed > 0.05 * settings$replicates)
  estimate
}

bind_draws <- function(estimates, replicates) {
  do.call(cbind, lapply(unname(estimates), function(each) {
    each$draws %||% matrix(NA_real_, replicates, length(each$observed))
  }))
}
