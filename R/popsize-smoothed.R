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
#' `vignette("abstract")` shows how large that can be. Where `"smoothed"` is too
#' low, so is its \eqn{h}, and with it a small area's standard error.
#'
#' @param x A `hiddenherd_mixture`.
#' @param method A character vector of `"smoothed"`, `"mixture"` and
#'   `"robbins"`, or `"all"`.
#' @param interval A string: `"bootstrap"`, `"lognormal"` or `"wald"`.
#' @param ... Further arguments of [popsize()] for a fit.
#' @inheritParams popsize
#' @return A result of [popsize()], for [plot_areas()] and [plot_map()].
#' @seealso `vignette("counties")` for areas' limits to publish.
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
  if (identical(method, "all")) method <- names(fit_estimators(x))
  popsize.hiddenherd_fit(x, by, interval, ..., method = method)
}

# `caveats(estimate, fit)` flags what a reader must know of this smoother.
estimate_smoothed <- function(fit, strata, settings, smoother,
                              caveats = function(estimate, fit) estimate,
                              uses_fit = TRUE) {
  if (uses_fit && !fit$converged) {
    return(unconverged_estimate(fit, strata, settings))
  }
  found <- sum_strata(fit, strata, settings, smoother)
  out <- found$estimate
  separated <- uses_fit & separated_strata(fit, strata, found$tally)
  # With no twos, the ones' rate is whatever leaks from a distant component.
  seen <- fit$design$count[fit$design$weight > 0]
  if (!2 %in% seen) out$hidden[found$sums$largest > 9] <- NA
  out$hidden[!is.finite(out$hidden) | separated] <- NA
  out <- caveats(flag(out, "zero_rate", is.na(out$hidden) & !separated), fit)
  if (uses_fit) {
    out <- flag_prior(inherit_problems(out, fit$problems, separated), fit)
  } else {
    # Robbins's method has no model to draw from but the observed frequencies.
    out$bootstrap <- function(plan) {
      plan$resample <- sub("parametric", "population", plan$resample)
      found$estimate$bootstrap(plan)
    }
  }
  out <- flag_incomplete(out, found$tally, settings)
  if (intervals[[settings$interval]]$analytic && !all(is.na(out$hidden))) {
    out <- bootstrap_interval(out, replace(settings, "resample", "conditional"))
    out[c("lower", "upper", "draws")] <- NULL
  }
  out
}

separated_strata <- function(fit, strata, tally) {
  in_rows <- as.double(fit$rows %in% fit$separation$rows)
  separated <- sum_by(in_rows, strata$index, strata$size) > 0
  # Holdings that lack a covariate borrow from the separated ones too.
  separated | (any(separated) & tally$added > 0)
}

flag_prior <- function(estimate, fit) {
  made <- !is.na(estimate$hidden)
  design <- fit$design
  components <- NROW(fit$components)
  alike <- components == 1 && !has_covariates(fit$parts$count)
  estimate <- flag(estimate, "one_rate", made & alike & length(made) > 1)
  estimate <- flag(
    estimate, "prior_theta_zero", made & "theta_zero" %in% fit$boundary
  )
  classes <- length(unique(design$count[design$weight > 0]))
  few <- components > 0 && any(design$open) && fit$df >= classes - 1
  flag(estimate, "few_classes", made & few)
}

flag_robbins <- function(estimate, fit) {
  design <- fit$design
  seen <- design$count[design$weight > 0 & !design$open]
  hidden <- any(design$open & design$count <= 2 & design$weight > 0)
  flag(estimate, "robbins_twos", 1 %in% seen && (hidden || !2 %in% seen))
}

flag_near_zero <- function(estimate, fit) {
  mixing <- fit$solution$mixing
  rates <- exp(outer(row_values(fit, "predictor"), mixing$log_rate, `+`))
  each <- colSums(fit$design$weight / expm1(rates)) / sum(fit$design$weight)
  share <- sum((mixing$weight * each)[each > 9]) / sum(mixing$weight * each)
  unstable <- length(each) > 1 & share > 0.5 & !is.na(estimate$hidden)
  flag(estimate, "unstable", unstable, share = share)
}
