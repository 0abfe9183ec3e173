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
  separated <- sum_by(
    as.double(fit$rows %in% fit$separation$rows), strata$index, strata$size
  ) > 0
  # Holdings that lack a covariate borrow from the separated ones too.
  separated <- separated | (any(separated) & tally$added > 0)
  if (method == "robbins") separated[] <- FALSE
  # With no twos, the ones' rate is whatever leaks from a distant component.
  seen <- fit$design$count[fit$design$weight > 0]
  if (!2 %in% seen) out$hidden[sums$largest > 9] <- NA
  out$hidden[!is.finite(out$hidden) | separated | tally$all == 0] <- NA
  out$note <- smoothing_notes(fit, method, is.na(out$hidden), separated)
  alike <- method != "robbins" && strata$size > 1 &&
    identical(nrow(fit$components), 1L) && !has_covariates(fit$parts$count)
  out$note <- add_note(
    out$note, alike & !is.na(out$hidden),
    "The mixture has one rate, so every area gets the same completeness."
  )
  out$note <- note_incomplete(out$note, tally$lacking, settings)
  if (all(is.na(out$hidden))) {
    return(out)
  }
  smoothed_interval(out, settings, function(plan) {
    cpp_bootstrap_smoother(fit, tally$added, plan)
  })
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

smoothing_notes <- function(fit, method, undefined, separated) {
  note <- add_note(NA_character_, separated, separation_text(fit))
  note <- add_note(
    note, undefined & !separated,
    "A rate is estimated at or near zero, which hides any number of holdings."
  )
  caveat <- switch(method,
    mixture = if (!all(undefined)) check_near_zero(fit),
    robbins = robbins_caveat(fit$design)
  )
  caveat <- paste(
    c(caveat, if (method != "robbins") prior_caveat(fit)), collapse = " "
  )
  add_note(note, !undefined & caveat != "", caveat)
}

prior_caveat <- function(fit) {
  design <- fit$design
  classes <- length(unique(design$count[design$weight > 0]))
  c(
    if ("theta_zero" %in% fit$boundary) {
      "The prior's theta is 0, so the counts allow far more hidden holdings."
    },
    if (is_mixture(fit$spec) && any(design$open) && fit$df >= classes - 1) {
      "The classes are too few to determine the mixture; others fit as well."
    }
  )
}

robbins_caveat <- function(design) {
  seen <- design$count[design$weight > 0 & !design$open]
  hidden <- any(design$open & design$count <= 2 & design$weight > 0)
  if (1 %in% seen && (hidden || !2 %in% seen)) {
    paste(
      "With no count of holdings with 2 cases, the ones stand for no hidden",
      "holdings, so this is far too low."
    )
  }
}

check_near_zero <- function(fit) {
  mixing <- fit$solution$mixing
  rates <- exp(outer(row_values(fit, "predictor"), mixing$log_rate, `+`))
  each <- colSums(fit$design$weight / expm1(rates)) / sum(fit$design$weight)
  share <- mixing$weight * each / sum(mixing$weight * each)
  if (length(each) == 1 || !isTRUE(sum(share[each > 9]) > 0.5)) {
    return(NULL)
  }
  text <- paste0(
    "A component with a rate near zero gives ",
    round(100 * sum(share[each > 9])),
    "% of the hidden holdings, so this estimate is unstable."
  )
  raise_warning("unstable", c("{text}", i = "Prefer {.val smoothed}."))
  text
}
