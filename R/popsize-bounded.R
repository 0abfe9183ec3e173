#' The bounded range: limits that allow for unequal rates
#'
#' `popsize(method = "bounded")` gives one estimate of N, with limits that cover
#' both chance and the differences between holdings. It is the answer that we
#' recommend publishing. It takes a formula, a vector, a table or a
#' [fit_chao()].
#'
#' If counts are Poisson with any spread of rates, the hidden holdings number
#' \eqn{(1 + v) f_1^2 / (2 f_2)} in expectation, where \eqn{v} is the squared
#' coefficient of variation of the rates among the holdings that were missed.
#' Chao's estimator takes \eqn{v = 0}; gamma rates of shape \eqn{\theta} have
#' \eqn{v = 1/\theta}. The counts cannot estimate \eqn{v}, so `heterogeneity`
#' states its range, and [popsize_sensitivity()] shows what that choice does.
#'
#' The estimate takes the middle of the range. That is a convention: at the
#' default it is too high if holdings are alike, and too low at \eqn{v = 2}.
#' `std_error` is its sampling error alone. The limits invert the likelihood
#' ratio test of the frequencies of 0, 1 and 2 cases: the lower at the least
#' \eqn{v}, and the upper at the greatest. With no twos there is no estimate or
#' upper limit. If no holding has a second case, the lower limit is the number
#' found: such records cannot show how many were missed.
#'
#' The range is our own construction on Chao's argument, and is in none of the
#' papers. **It fails where many affected holdings could never yield a case**:
#' one list cannot count those. `vignette("intervals")` has its record.
#'
#' @section Covariates:
#' \eqn{v} is then what the covariates leave unexplained, and each holding
#' stands for \eqn{1 + v} times as many hidden ones as in [fit_chao()]. The
#' limits are those of the ones and twos that would give the same estimate and
#' variance without covariates. A stratum of a fit with no ones or twos gets the
#' upper limit that the other strata's rate gives.
#'
#' @section Few animals tested:
#' With `tested`, counts are binomial, and \eqn{v} is that of the odds that an
#' animal is a case. For \eqn{m} animals in every holding, the hidden number is
#' multiplied by \eqn{1 - 1/m}. Where \eqn{m} varies, a lower limit that comes
#' from the counts alone (with no twos, or with `min_count = 2`) takes a
#' cautious mean of such multipliers over the stratum's holdings.
#'
#' @section Culling and follow-up:
#' The range assumes that finding a holding changes nothing. Otherwise see
#' [control]. Without dates there is only `min_count = 2`, which takes the lower
#' limit from the twos and threes if that is lower. **That serves only where
#' some holdings are culled at once**, and the rest never; with any delay it
#' fails. The estimate and the upper limit are unchanged, and so err high.
#' `method = "chao_modified"` is the bound from the twos and threes as a point.
#'
#' @seealso [popsize_sensitivity()] for how much rests on the heterogeneity, and
#'   [popsize_trend()] for change.
#' @examples
#' years <- popsize(cases ~ 1, snd_counts,
#'   weights = holdings, subset = definition == "confirmed", by = ~year,
#'   method = "bounded"
#' )
#' years
#' popsize_trend(years)
#' @name bounded
NULL

range_settings <- function(heterogeneity = 2, min_count = 1, least = 0) {
  if (!all_within(heterogeneity, least, 1e6) || length(heterogeneity) > 2) {
    under <- if (least < 0) paste("under", least) else "negative"
    expected <- paste("one or two finite numbers, none", under)
    refuse_argument("heterogeneity", expected, heterogeneity)
  }
  if (is.unsorted(heterogeneity)) {
    expected <- "in order, the least first"
    refuse_argument("heterogeneity", expected, heterogeneity)
  }
  list(
    heterogeneity = sort(as.double(utils::tail(c(0, heterogeneity), 2))),
    min_count = check_min_count(min_count)
  )
}

# Each stratum's holdings with one, two and three cases: NA where an open class
# hides them.
low_counts <- function(classes) {
  size <- length(classes$total_cases)
  total <- function(rows) {
    sum_by(classes$weight[rows], classes$stratum[rows] + 1L, size)
  }
  lapply(1:3, function(y) {
    hidden <- total(classes$open & classes$count <= y) > 0
    replace(total(classes$count == y), hidden, NA)
  })
}

# Multiplies the hidden holdings by `times`. Their Poisson variance grows by
# that factor, and the rest of the variance by its square.
scale_estimate <- function(estimate, times) {
  hidden <- estimate$hidden
  estimate$variance <- times^2 * (estimate$variance - hidden) + times * hidden
  estimate$hidden <- times * hidden
  estimate
}

bounded_counts <- function(classes, method, settings) {
  out <- estimate_frequencies(classes, "chao", list(pair = 1, cutoff = 10))
  out$problems$no_ones <- NULL
  tested <- classes$tested %||% Inf
  counts <- low_counts(classes)
  out <- scale_estimate(out, 1 - 1 / tested)
  with_range(out, settings, counts, pair_factor(tested, 2), counts[1:2], tested)
}

# What testing so few animals multiplies the hidden holdings by, when they are
# found from the holdings with `count` cases and with one more.
pair_factor <- function(tested, count) {
  tested <- pmax(tested, count)
  if (count == 1) 1 - 1 / tested else (1 - 2 / tested)^2 / (1 - 1 / tested)
}

# One pair_factor() for each stratum, where `tested` varies. Holdings with the
# same number tested hide factor * low^(count + 1) / high^count, up to a
# constant. By Holder's inequality the sum of these is at least that of the
# pooled counts with this power mean, however the rates differ between them.
pooled_factor <- function(design, tested, strata, count) {
  weight <- design$weight * (design$count == count)
  if (sum(weight) == 0) weight <- design$weight
  index <- rep_len(strata$index, length(weight))
  roots <- weight * pair_factor(tested, count)^(1 / (count + 1))
  means <- sum_by(roots, index, strata$size) /
    sum_by(weight, index, strata$size)
  replace(means, is.na(means), sum(roots) / sum(weight))^(count + 1)
}

bounded_fit <- function(fit, strata, settings) {
  if (isTRUE(strata$windows)) refuse_with_windows("a fit")
  design <- fit$design
  others <- if (settings$incomplete == "scale") fit$incomplete
  fields <- c("count", "open", "weight")
  classes <- design[fields]
  if (!is.null(others)) classes <- Map(c, classes, others[fields])
  classes$stratum <- c(strata$index, if (length(others)) strata$incomplete) - 1L
  classes$total_cases <- rep(NA_real_, strata$size)
  low <- design$weight * in_likelihood(fit)
  tested <- rep_len(design$offset$tested %||% Inf, length(low))
  tested[design$weight == 0] <- 1
  no_twos <- sum(low[design$count == 2]) == 0
  if (has_no_ones(fit) || (no_twos && fit$spec$penalty == "none")) {
    # The fit has no maximum, and so no variance; but the counts set one limit.
    classes$tested <- if (no_twos) {
      1 / (1 - pooled_factor(design, tested, strata, 1))
    } else {
      max(tested)
    }
    out <- bounded_counts(classes, "bounded", settings)
    tally <- tally_holdings(fit, strata, settings$incomplete)
    return(flag_incomplete(out, tally, settings))
  }
  out <- estimate_fit(fit, strata, settings)
  if (is.null(out$hidden)) {
    return(out)
  }
  # Only the shape of the limits depends on this typical number.
  typical <- max(1 / stats::weighted.mean(1 / tested, low), 2)
  each <- sum(out$hidden, na.rm = TRUE) /
    sum(low[!is.na(out$hidden)[strata$index]])
  culled <- if (settings$min_count == 2) {
    pooled_factor(design, tested, strata, 2)
  }
  out <- with_range(
    out, settings, low_counts(classes), culled, NULL, typical, each
  )
  predict_areas(out, fit, strata, settings)
}

# Turns Chao's estimate into the bounded one. `ends(level)` then gives the range
# at each end of what is assumed. `pair` are the ones and twos, unless they are
# to be inferred from the estimate; then `each` is the hidden holdings that one
# holding with one or two cases stands for.
# `culled` is the pair_factor() of the twos and threes.
with_range <- function(chao, settings, counts = NULL, culled = 1, pair = NULL,
                       typical = Inf, each = NA) {
  none <- NA_real_ * chao$observed
  no_second <- (counts[[1]] == chao$observed & chao$observed > 0) %in% TRUE &
    is.na(chao$hidden)
  cells <- c(chao[c("hidden", "variance")], list(
    low = pair[[1]] %||% none, high = pair[[2]] %||% none,
    factor = rep_len(1 - 1 / typical, length(none))
  ))
  at_spread <- function(spread, level) {
    found <- cpp_bounded(cells, 1, spread, normal_quantile(level))
    unseen <- which(is.null(pair) & chao$hidden == 0)
    found[c(unseen, which(no_second)), 1] <- 0
    found[unseen, 2] <- log((1 - level) / 2) / -log1p(1 / (spread * each))
    scaled <- scale_estimate(chao, spread)
    list(
      hidden = scaled$hidden, lower = found[, 1], upper = found[, 2],
      # `tie` rescales the correlation between strata: the error that they share
      # grows with the spread, and faster than each one's sampling error.
      tie = spread * sqrt(chao$variance / scaled$variance)
    )
  }
  spreads <- 1 + settings$heterogeneity
  out <- scale_estimate(chao, mean(spreads))
  out$ends <- function(level) {
    c(
      lapply(spreads, at_spread, level),
      if (settings$min_count == 2) list(culled_end(counts, culled, level))
    )
  }
  out$single <- mostly_single(counts[[1]], chao$observed) & !no_second
  out <- flag(out, "no_second", no_second)
  flag(out, "open_threes", settings$min_count == 2 & is.na(counts[[3]]))
}

# The bound from the twos and threes, which sets no upper limit of its own.
culled_end <- function(counts, factor, level) {
  known <- !is.na(counts[[2]] + counts[[3]])
  cells <- list(low = counts[[2]] * known, high = counts[[3]])
  cells <- lapply(cells, replace, !known, 0)
  cells$factor <- rep_len(factor, length(known))
  found <- cpp_bounded(cells, 2, 1, normal_quantile(level))
  hidden <- factor * 2 / 9 * cells$low^3 / cells$high^2
  list(
    hidden = hidden, lower = found[, 1], upper = found[, 2], tie = 0,
    lower_only = TRUE
  )
}

range_interval <- function(estimate, settings) {
  ends <- estimate$ends <- estimate$ends(settings$level)
  lower <- do.call(pmin, lapply(ends, `[[`, "lower"))
  estimate$lower <- estimate$observed + lower
  upper <- Filter(function(end) is.null(end$lower_only), ends[-1])
  estimate$upper <- estimate$observed +
    do.call(pmax, lapply(upper, `[[`, "upper"))
  flag(estimate, "no_upper_limit", estimate$upper == Inf)
}
