#' Smoothed estimates for small areas
#'
#' A county may have one affected holding, too few for any ordinary estimator.
#' These methods of [popsize()] learn from the whole country what a holding with
#' \eqn{y} cases stands for, and apply that to each area's own holdings. With
#' `by` on a fit, every area that has a holding gets an estimate, and the areas
#' add up to the nation. The formulas are our reading of a published abstract on
#' scrapie by county, which gives none.
#'
#' * `"smoothed"`: a holding stands for \eqn{1/(e^{\lambda_y} - 1)} hidden ones,
#'   where \eqn{\lambda_y} is the posterior mean of its rate given its count.
#'   The prior is a [fit_mixture()], or the gamma of a negative binomial
#'   [fit_truncated()]. It is stable, and tends to be too low.
#' * `"mixture"`: a holding stands for the posterior mean of
#'   \eqn{1/(e^\lambda - 1)}, so that \eqn{N = n \sum w_k / (1 -
#'   e^{-\lambda_k})}. It explodes as a rate nears zero. There is a warning when
#'   a component seen under a tenth of the time gives over half of the hidden
#'   holdings.
#' * `"robbins"`: as `"smoothed"`, with the raw
#'   \eqn{\lambda_y = (y+1) f_{y+1}/f_y}. A class whose successor is empty or
#'   open stands for no hidden holdings. It takes no covariates.
#'
#' On a formula, `by` analyses each stratum apart, as it always does, and so
#' borrows nothing.
#'
#' @section Intervals:
#' Standard errors always come from a bootstrap that refits the prior, so they
#' follow [set.seed()]. `"lognormal"` and `"wald"` take the conditional one: the
#' replicates' variance plus the area's own \eqn{\sum h(1+h)}. Without
#' covariates, each replicate chooses its number of components afresh. The
#' intervals measure sampling error, not the estimator's bias:
#' `vignette("counties")` shows how large that can be. Where `"smoothed"` is too
#' low, so is its \eqn{h}, and with it a small area's standard error.
#'
#' @param x A `hiddenherd_mixture`.
#' @param method A character vector of `"smoothed"`, `"mixture"` and
#'   `"robbins"`, or `"all"`.
#' @param interval A string: `"bootstrap"`, `"lognormal"` or `"wald"`.
#' @param ... Further arguments of [popsize()] for a fit.
#' @inheritParams popsize
#' @return A result of [popsize()], for [plot_areas()] and [plot_map()].
#' @examples
#' # Synthetic records
#' fit <- fit_mixture(cases ~ 1, snd_synthetic)
#' set.seed(1)
#' popsize(fit, by = ~country, replicates = 200)
#' @aliases smoothing
#' @export
popsize.hiddenherd_mixture <- function(x, by = NULL, # nolint
                                       interval = "bootstrap", ...,
                                       method = "smoothed") {
  if (identical(method, "all")) {
    method <- setdiff(
      smoothing_methods, if (has_covariates(x$parts$count)) "robbins"
    )
  }
  popsize.hiddenherd_fit(x, by, interval, ..., method = method)
}

smoothing_methods <- c("smoothed", "mixture", "robbins")

# The methods that a fit offers, of which the first is its own.
fit_methods <- function(fit) {
  plain <- !has_covariates(fit$parts$count) && fit$spec$penalty == "none"
  if (is_mixture(fit$spec)) {
    return(setdiff(smoothing_methods, if (!plain) "robbins"))
  }
  smooths <- fit$spec$model == "truncated" && fit$spec$penalty == "none"
  c(method_name(fit$spec), if (smooths) "smoothed")
}

estimate_smoothed <- function(fit, method, strata, settings) {
  tally <- tally_holdings(fit, strata, settings$incomplete)
  if (!fit$converged && method != "robbins") {
    return(no_estimate(tally$observed, "The fit did not converge."))
  }
  fit$spec$smoother <- method
  if (strata$size > 1) fit$design$stratum <- strata$index - 1L
  sums <- cpp_hidden(fit, tally$added)
  out <- sums[c("hidden", "sampling_variance")]
  out$observed <- tally$observed
  separated <- separated_strata(fit, strata, tally) & method != "robbins"
  # With no twos, the ones' rate is whatever leaks from a distant component.
  seen <- fit$design$count[fit$design$weight > 0]
  if (!2 %in% seen) out$hidden[sums$largest > 9] <- NA
  out$hidden[!is.finite(out$hidden) | separated | tally$all == 0] <- NA
  out$note <- smoothing_notes(fit, method, is.na(out$hidden), separated)
  out$note <- note_incomplete(out$note, tally$lacking, settings)
  if (all(is.na(out$hidden))) {
    return(out)
  }
  smoothed_interval(out, settings, function(plan) {
    cpp_bootstrap_smoother(fit, tally$added, plan)
  })
}

separated_strata <- function(fit, strata, tally) {
  own <- as.double(fit$rows %in% fit$separation$rows)
  separated <- sum_by(own, strata$index, strata$size) > 0
  # Holdings that lack a covariate borrow from the separated ones too.
  separated | (any(separated) & tally$added > 0)
}

smoothed_interval <- function(estimate, settings, bootstrap) {
  if (settings$interval != "bootstrap") settings$resample <- "conditional"
  out <- bootstrap_interval(estimate, settings, bootstrap)
  if (ncol(out$draws) > 1) {
    centred <- scale(
      out$draws, scale = sqrt(out$variance * (nrow(out$draws) - 1))
    )
    out$shared <- rep(list(replace(centred, is.na(centred), 0)), 2)
  }
  out
}
