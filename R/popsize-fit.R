#' @rdname popsize
#' @export
popsize.hiddenherd_fit <- function(x, by = NULL, # nolint
                                   interval = "lognormal", level = 0.95,
                                   incomplete = x$incomplete_rule,
                                   replicates = 2000, resample = "conditional",
                                   threads = NULL, ..., method = NULL,
                                   vcov = NULL) {
  check_no_dots(...)
  settings <- c(
    interval_settings(interval, level, replicates, resample, threads),
    list(incomplete = check_incomplete(incomplete))
  )
  strata <- holding_strata(by, x, x$design$weight, popsize_columns)
  offered <- fit_methods(x)
  method <- check_choice(
    method %||% offered[1], offered, "method", several = TRUE
  )
  check_profile(settings, method, strata$size)
  warn_repeated_holdings(x, x$design$weight, strata$index, by)
  if (!is.null(force_formula(vcov, "vcov"))) {
    x <- with_covariance(x, vcov, method, settings)
    settings$variance <- if (is.call(vcov)) "clustered" else "supplied"
  }
  estimates <- lapply(method, estimate_method, x, strata, settings)
  # The rows are made by method, and shown by stratum.
  order <- order(rep(seq_len(strata$size), length(method)))
  new_popsize(
    lapply(strata$labels, rep, each = length(method)),
    rep(method, strata$size), estimates, settings, order
  )
}

estimate_method <- function(method, fit, strata, settings) {
  if (method %in% smoothing_methods) {
    return(estimate_smoothed(fit, method, strata, settings))
  }
  estimate_fit(fit, strata, settings)
}

note_incomplete <- function(note, lacking, settings) {
  add_note(note, lacking > 0, paste0(
    if (settings$incomplete == "scale") "Includes " else "Leaves out ",
    counted(lacking), " lacking a covariate."
  ))
}

# By stratum: the holdings `observed` to be affected, those `lacking` a
# covariate, and those of them that are `added` to the ones that stand for
# hidden holdings.
tally_holdings <- function(fit, strata, rule) {
  others <- fit$incomplete
  sum_others <- function(weight) sum_by(weight, strata$incomplete, strata$size)
  lacking <- sum_others(others$weight)
  seen <- added <- lacking * (rule == "scale")
  weight <- fit$design$weight
  if (sees_zeros(fit$spec)) {
    weight <- weight * (fit$design$count > 0)
    added <- sum_others(others$weight * (others$count == 0)) * (rule == "scale")
    seen <- seen - added
  }
  list(
    observed = sum_by(weight, strata$index, strata$size) + seen,
    all = sum_by(fit$design$weight, strata$index, strata$size) +
      lacking * (rule == "scale"),
    lacking = lacking, added = added
  )
}

added_holdings <- function(fit) {
  tally_holdings(fit, list(size = 1), fit$incomplete_rule)$added
}

# One fit's hidden holdings, summed within strata.
estimate_fit <- function(fit, strata, settings) {
  tally <- tally_holdings(fit, strata, settings$incomplete)
  observed <- tally$observed
  added <- tally$added
  if (!fit$converged) {
    return(no_estimate(observed, "The fit did not converge."))
  }
  if (strata$size > 1) fit$design$stratum <- strata$index - 1L
  sums <- cpp_hidden(fit, added)
  pull <- fit$solution$covariance %*% sums$gradient
  out <- list(
    observed = observed, hidden = sums$hidden,
    variance = sums$sampling_variance + colSums(sums$gradient * pull),
    sampling_variance = sums$sampling_variance,
    log_rate_error = zelterman_rate_error(fit)
  )
  if (strata$size > 1) {
    # The product of these two is the correlation between strata.
    scale <- rep(sqrt(out$variance), each = nrow(pull))
    out$shared <- list(sums$gradient / scale, pull / scale)
  }
  if (ncol(fit$solution$flat) > 0 && has_no_ones(fit)) {
    out$hidden[] <- out$variance[] <- out$sampling_variance[] <- 0
    out$note <- no_ones_note
  } else {
    out$hidden[!is.finite(out$variance) | tally$all == 0] <- NA
    out$hidden[sums$largest > 1 / least_rate] <- NA
    out$note <- fit_notes(fit, out, sums, tally$all)
  }
  out$note <- note_incomplete(out$note, tally$lacking, settings)
  if (!is.null(fit$variance_doubt)) {
    out$doubtful <- !is.na(out$hidden)
    out$note <- add_note(out$note, out$doubtful, fit$variance_doubt)
  }
  out <- add_interval(out, settings, list(
    profile = function(...) cpp_profile_fit(fit, added, ...),
    bootstrap = function(plan) cpp_bootstrap_fit(fit, added, plan)
  ))
  # No more holdings can be affected than were recorded.
  if (sees_zeros(fit$spec) && !is.null(out$upper)) {
    out$upper <- pmin(out$upper, tally$all)
  }
  out
}

zelterman_rate_error <- function(fit) {
  plain <- fit$spec$model == "zelterman" && !is.null(fit$parts) &&
    !has_covariates(fit$parts$count)
  if (plain) sqrt(fit$vcov[[1]]) else NA_real_
}

fit_notes <- function(fit, estimate, sums, holdings) {
  undefined <- is.na(estimate$hidden) & holdings > 0
  note <- rep(NA_character_, length(undefined))
  for (name in fit$boundary) {
    applies <- if (name == "theta_zero") undefined else !undefined
    note <- add_note(note, applies, boundary_text(name, fit))
  }
  if (!is.null(fit$separation)) {
    note <- add_note(note, undefined, separation_text(fit))
  }
  if (!is.null(fit$underflow)) {
    note <- add_note(note, rep(TRUE, length(note)), underflow_text(fit))
  }
  note <- add_note(
    note, undefined & is.na(note), "The fit does not determine N here."
  )
  note <- add_note(
    note, isTRUE(fit$rests_on_penalty) & !undefined, penalty_note
  )
  share <- sums$largest / estimate$hidden
  add_note(note, share > 0.25 & holdings >= 20, paste0(
    "The holding in row ", fit$rows[sums$largest_row], " stands for ",
    round(100 * share), "% of the hidden total."
  ))
}
