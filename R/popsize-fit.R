#' @rdname popsize
#' @export
popsize.hiddenherd_fit <- function(x, by = NULL, # nolint
                                   interval = "lognormal", level = 0.95,
                                   incomplete = x$incomplete_rule,
                                   replicates = 2000, resample = "conditional",
                                   threads = NULL, ..., method = NULL,
                                   vcov = NULL, heterogeneity = 2,
                                   min_count = 1, census = NULL,
                                   total = FALSE) {
  check_no_dots(...)
  by <- read_by(by)
  settings <- c(
    interval_settings(interval, level, replicates, resample, threads),
    list(incomplete = check_incomplete(incomplete))
  )
  if (!intervals[[settings$interval]]$analytic) {
    refuse_penalised(x, "Profile and bootstrap intervals are")
  }
  strata <- popsize_strata(
    by, x, x$design$weight, census, total,
    rlang::new_quosure(x$call$subset, environment(x$formula))
  )
  offered <- fit_estimators(x)
  if ("bounded" %in% method && is.null(offered[["bounded"]])) {
    raise_error("method", "The bounded range needs a fit from {.fn fit_chao}.")
  }
  method <- method %||% names(offered)[1]
  chosen <- offered[check_choice(method, names(offered), several = TRUE)]
  settings <- c(settings, method_settings(
    chosen, stated_arguments("interval", "heterogeneity", "min_count"),
    interval, heterogeneity, min_count, strata$size
  ))
  if (!is.null(force_formula(vcov, "vcov"))) {
    refuse_penalised(x, "Other variances are")
    settings$robust <- robust_covariance(x, vcov, chosen, settings)
    settings$variance <- if (is.call(vcov)) "clustered" else "supplied"
  }
  fits_table(lapply(chosen, function(estimator) x), chosen, strata, settings)
}

# The strata that `by` makes of the holdings, with their census and their total.
# `subset` is the quosure that chose the holdings.
popsize_strata <- function(by, holdings, weight, census, total, subset) {
  strata <- holding_strata(by, holdings, weight, popsize_columns)
  warn_repeated_holdings(holdings, weight, strata$index, by)
  # Few calls need the scope, which takes a further pass over the rows.
  delayedAssign("scope", census_scope(holdings, by, subset))
  strata <- with_empty_periods(strata, holdings, weight, scope)
  with_total(with_census(strata, census, by, scope), total)
}

# The result of summing each method's fit within the strata.
fits_table <- function(fits, chosen, strata, settings) {
  sum_within <- function(strata) {
    function(estimator, method, settings) {
      list(estimator$from_fit(fits[[method]], strata, settings))
    }
  }
  popsize_table(
    chosen, strata, settings, sum_within(strata),
    sum_within(holding_strata(NULL, fits[[1]], fits[[1]]$design$weight))
  )
}

# The records of the methods that a fit offers. The fit's own method is first.
fit_estimators <- function(fit) {
  record <- observation_of(fit$spec)
  offered <- estimators[c(record$methods, names(record$smoothers))]
  offered <- Filter(function(estimator) estimator$offered(fit), offered)
  name <- method_name(fit$spec)
  default <- list(estimators[[name]] %||% estimators[[fit$spec$family]])
  c(if (!name %in% names(offered)) stats::setNames(default, name), offered)
}

# Counts, in each stratum: the holdings `observed` to be affected; `all` that N
# covers; the holdings `lacking` a covariate; and how many of those are `added`
# to the holdings that stand for hidden ones.
tally_holdings <- function(fit, strata = list(size = 1),
                           rule = fit$incomplete_rule) {
  others <- fit$incomplete
  sum_others <- function(weight) sum_by(weight, strata$incomplete, strata$size)
  sum_fitted <- function(weight) sum_by(weight, strata$index, strata$size)
  lacking <- sum_others(others$weight)
  added <- lacking * (rule == "scale")
  observed <- all <- sum_fitted(fit$design$weight) + added
  if (sees_zeros(fit$spec)) {
    added <- sum_others(others$weight * (others$count == 0)) * (rule == "scale")
    zeros <- sum_fitted(fit$design$weight * (fit$design$count == 0))
    observed <- all - zeros - added
  }
  list(observed = observed, all = all, lacking = lacking, added = added)
}

# A fit's hidden holdings summed within strata, as the core's `sums` and the
# start of an `estimate`, with the `tally`.
sum_strata <- function(fit, strata, settings, smoother = NULL) {
  tally <- tally_holdings(fit, strata, settings$incomplete)
  design <- c(
    fit$design, if (strata$size > 1) list(stratum = strata$index - 1L)
  )
  view <- core_view(fit, design, smoother = smoother, incomplete = tally$added)
  sums <- cpp_hidden(view)
  sums$hidden[tally$all == 0 | sums$largest > 1 / least_rate] <- NA
  list(sums = sums, tally = tally, estimate = list(
    observed = tally$observed, hidden = sums$hidden,
    sampling_variance = sums$sampling_variance,
    # No more holdings can be affected than were recorded.
    most = if (sees_zeros(fit$spec)) tally$all,
    profile = function(...) cpp_profile_hidden(view, ...),
    bootstrap = function(plan) share_replicates(plan, cpp_bootstrap_fit, view)
  ))
}

unconverged_estimate <- function(fit, strata, settings) {
  no_estimate(
    tally_holdings(fit, strata, settings$incomplete)$observed, "convergence"
  )
}

flag_incomplete <- function(estimate, tally, settings) {
  flag(estimate, "incomplete", tally$lacking > 0,
    holdings = tally$lacking, included = settings$incomplete == "scale"
  )
}

estimate_fit <- function(fit, strata, settings) {
  if (!fit$converged) {
    return(unconverged_estimate(fit, strata, settings))
  }
  found <- sum_strata(fit, strata, settings)
  sums <- found$sums
  holdings <- found$tally$all
  out <- found$estimate
  covariance <- settings$robust$working %||% fit$solution$covariance
  error <- hidden_error(fit, strata, sums, covariance)
  out$variance <- sums$sampling_variance + error$variance
  if (observation_of(fit$spec)$rate_limits && !is.null(fit$parts) &&
    !has_covariates(fit$parts$count)) {
    out$log_rate_error <- sqrt((settings$robust$vcov %||% fit$vcov)[[1]])
  }
  if (strata$size > 1) {
    # Once scaled, gradient times pull is the correlation between strata.
    scale <- rep(sqrt(out$variance), each = nrow(error$pull))
    out[c("gradient", "pull")] <- lapply(error[1:2], `/`, scale)
  }
  if (length(fit$solution$flat) > 0 && has_no_ones(fit)) {
    out$hidden[] <- out$variance[] <- out$sampling_variance[] <- 0
    return(flag_incomplete(flag(out, "no_ones"), found$tally, settings))
  }
  out$hidden[!is.finite(out$variance)] <- NA
  undefined <- is.na(out$hidden) & holdings > 0
  problems <- c(fit$problems, settings$robust$problems)
  out <- inherit_problems(out, problems, undefined)
  if (any(undefined)) {
    out <- flag(out, "undetermined", undefined & is.na(problem_notes(out)))
  }
  share <- sums$largest / out$hidden
  out <- flag(out, "dominant", share > 0.25 & holdings >= 20,
    row = fit$rows[sums$largest_row], share = share
  )
  flag_incomplete(out, found$tally, settings)
}
