#' The bounded range from overlapping lists
#'
#' Where several streams find cases, the holdings that they have in common show
#' how many they all missed. `popsize(cbind(a, b, c) ~ 1, data)` gives one total
#' from 2 to 6 lists. Each column has a holding's cases on that list, or `TRUE`
#' or `FALSE`; [case_counts()] makes such columns with `stream`. It takes `by`,
#' `weights`, `subset`, `census` and `level`, as for one list. [sensitivity()]
#' then gives what each stream found.
#'
#' If the lists were independent, the holdings on one list and on two would give
#' the number missed, \eqn{B}; for two lists, \eqn{B = n_{10} n_{01} / n_{11}}.
#' But a holding that is easy for one stream to find is often easy for another.
#' At `heterogeneity` \eqn{v}, the odds ratio between any two lists is
#' \eqn{1 + v}, and \eqn{(1 + v) B} holdings are missed. The data cannot tell
#' \eqn{v}, so the limits cover a range of it as well as sampling error, and the
#' estimate is at the middle of that range, by convention.
#'
#' Some affected holdings may be out of every stream's reach. `unreached` is the
#' largest share that they may be. The upper limit is never under that at the
#' least \eqn{v}, divided by `1 - unreached`. So the range allows for the
#' greatest \eqn{v} or for that share, and not for both at once. `std_error` is
#' the estimate's sampling error alone.
#'
#' The same spread of rates gives a greater \eqn{v} here than in the [bounded]
#' range of one list, since a list counts a holding once however many cases it
#' has. Gamma rates of shape 0.5, which are just within the default there, are
#' beyond it here.
#'
#' The lower limit is too high where lists exclude each other, as when a flock
#' that is culled after a notification can no longer reach an abattoir. For that
#' see [control]: a `heterogeneity` that starts below 0, down to -1, is allowed
#' but is no cure. One number gives the range between that number and 0.
#'
#' [popsize_sensitivity()] takes lists too. Its upper limits allow for
#' `unreached` at every \eqn{v}, unless you set that to 0.
#'
#' Lists that share no holding cannot show how many were missed, and their range
#' is from the number found upwards. This construction is
#' our own; `vignette("intervals")` has its record on real data. For the usual
#' log-linear models, see [fit_lists()].
#'
#' @seealso [stream-sensitivity] for what each stream adds, and
#'   [popsize_trend()] for change.
#' @examples
#' # Synthetic counts
#' found <- data.frame(
#'   notified = c(1, 0, 1), abattoir = c(0, 1, 1), holdings = c(80, 45, 20)
#' )
#' popsize(cbind(notified, abattoir) ~ 1, found, weights = holdings)
#' @name overlapping-lists
NULL

one_list_arguments <- c(
  "total_cases", "cutoff", "pair", "replicates", "resample", "prior",
  "components", "tested", "min_count"
)

lists_settings <- function(stated, interval, level, heterogeneity, unreached) {
  unusable <- intersect(one_list_arguments, stated)
  if (length(unusable) > 0) {
    raise_error("argument", "{.arg {unusable}} {?is/are} for one list alone.")
  }
  if (!is_number(unreached) || !all_within(unreached, 0, 0.99)) {
    refuse_argument("unreached", "a proportion under 1", unreached)
  }
  asked <- if ("interval" %in% stated) interval
  c(
    interval_settings("range", level), list(unreached = unreached),
    range_settings(heterogeneity, least = -1),
    list(intervals = choose_intervals(asked, estimators["bounded"]))
  )
}

popsize_lists <- function(holdings, strata_of, settings, anchor, at_end) {
  strata <- strata_of(holdings, holdings$weight)
  if (!is.null(anchor)) {
    anchor <- read_anchor(anchor, at_end, holdings$lists)
    settings <- c(interval_settings("anchor", settings$level), list(
      control = "anchor", caution = anchor_assumption(anchor)
    ))
    return(popsize_table(list(anchor = NULL), strata, settings, function(...) {
      list(anchored_total(holdings, strata, anchor, settings))
    }))
  }
  warn_unused_windows(holdings$data)
  histories <- count_histories(holdings, strata)
  popsize_table(estimators["bounded"], strata, settings, function(...) {
    list(bounded_lists(histories, holdings$lists, settings))
  })
}

# The estimate for each column of `histories`.
bounded_lists <- function(histories, lists, settings) {
  factors <- 1 + settings$heterogeneity
  z <- normal_quantile(settings$level)
  found <- cpp_overlap_range(histories, factors, z)
  independent <- lists_estimate(histories, lists, found[, 1], found[, 2])
  observed <- independent$observed
  missed <- independent$hidden
  on_several <- rowSums(history_matrix(lists)) > 1
  found[colSums(histories * on_several) == 0, c(3, 5)] <- 0
  out <- scale_estimate(independent, mean(factors))
  ends <- lapply(1:2, function(k) {
    list(
      hidden = factors[k] * missed, lower = found[, 2 * k + 1],
      upper = found[, 2 * k + 2], tie = 0
    )
  })
  beyond <- lapply(ends[[1]][1:3], function(hidden) {
    (observed + hidden) / (1 - settings$unreached) - observed
  })
  out$ends <- function(level) c(ends, list(c(beyond, tie = 0)))
  out
}

# An estimate from the number `missed` in each column of `histories`, and the
# variance of its log.
lists_estimate <- function(histories, lists, missed, log_variance) {
  missed <- replace(missed, !is.finite(missed), NA)
  out <- list(
    observed = colSums(histories), hidden = missed, histories = histories,
    variance = missed + missed^2 * log_variance, lists = lists
  )
  on <- history_matrix(lists)
  shared <- colSums(histories * (rowSums(on) > 1)) > 0
  several <- colSums(crossprod(on, histories) > 0) > 1
  out <- flag(out, "one_list", !several)
  out <- flag(out, "no_overlap", several & !shared)
  flag(out, "few_overlaps", is.na(missed) & shared)
}

lists_assumption <- function(heading) {
  odds <- number_as_text(1 + unique(heading$heterogeneity))
  paste0(
    "The bounded range assumes that being on one list multiplies the odds of ",
    "being on another by ", paste(odds, collapse = " to "),
    if (heading$unreached > 0) {
      paste0(
        "; or else by ", odds[1], ", with up to ",
        format_percent(heading$unreached, 0),
        " of affected holdings out of every stream's reach"
      )
    }, "."
  )
}

log_linear_caution <- list(caution = paste(
  "These limits rest on the model of how the lists depend on each other, which",
  "the data cannot confirm. For limits that allow for other models, use the",
  "bounded range: popsize(cbind(...) ~ 1, data)."
))

#' @rdname fit_lists
#' @export
popsize.hiddenherd_lists <- function(x, interval = "profile", level = 0.95, # nolint
                                     census = NULL, ...) {
  check_no_dots(...)
  check_choice(interval, c("profile", "lognormal", "wald"))
  settings <- c(interval_settings(interval, level), log_linear_caution)
  strata <- holding_strata(NULL, x, x$weight, NULL)
  strata <- with_census(strata, census, NULL, NULL)
  popsize_table(list(log_linear = x), strata, settings, estimate_log_linear)
}

estimate_log_linear <- function(fit, method, settings) {
  if (!fit$converged) {
    return(list(no_estimate(fit$nobs, "convergence")))
  }
  counts <- unname(fit$design$count)
  solution <- fit$solution
  out <- lists_estimate(
    cbind(counts, deparse.level = 0), fit$lists, solution$missed,
    solution$covariance[1, 1]
  )
  if (settings$interval == "profile") {
    z <- normal_quantile(settings$level)
    limits <- cpp_log_linear(fit$design$x$dependence, counts, z)$limits
    out$profile <- function(...) limits
    out <- flag(out, "beyond_profile", out$hidden > limits[2])
    # With no estimate there is still a lower limit.
    if (is.na(out$hidden)) out <- profile_interval(out, settings)
  }
  list(inherit_problems(out, fit$problems, is.na(out$hidden)))
}
