#' Compare count models, and average their estimates
#'
#' Sets fits side by side with their N. If their likelihoods are of the same
#' data, each gets the Akaike weight \eqn{w \propto e^{-\mathrm{AIC}/2}}, and
#' `popsize()` of the comparison gives \eqn{\bar N = \sum w N}. Its variance,
#' \eqn{\sum w (\mathrm{Var} + (N - \bar N)^2)}, includes the spread between the
#' models, and its limits are log-normal.
#'
#' Likelihoods of different data cannot be ranked. Zelterman's and Chao's use
#' only the ones and twos, `min_count = 2` omits the ones, and a covariate with
#' missing values omits holdings. Fits whose data differ in these ways are still
#' set side by side, but with a warning, no weights and no average.
#'
#' AIC judges only the fit to the observed counts. Models that fit them equally
#' well can differ widely in N, and all of them can be wrong.
#'
#' @param ... Two or more `hiddenherd_fit`s or results of [fit_lists()], or one
#'   list of them, named if you like. Unused by `popsize()`.
#' @param x A result of `compare_models()`.
#' @param level A number between 0 and 1: the confidence level.
#' @return `compare_models()` gives a data frame of class
#'   `hiddenherd_comparison`, with a row for each fit: `model`, `loglik`, `df`,
#'   `aic`, `bic`, `delta_aic`, `weight`, and N's `observed`, `estimate`,
#'   `std_error`, `lower`, `upper` and `note`. `popsize()` gives its usual
#'   result, in one row.
#' @seealso [bounded] for limits that do not rest on one of these models.
#' @examples
#' poisson <- fit_truncated(cases ~ 1, csfs_counts,
#'   weights = holdings, subset = sources == "SND+FS+AS"
#' )
#' geometric <- update(poisson, family = "geometric")
#' comparison <- compare_models(poisson, geometric)
#' comparison
#' popsize(comparison)
#' @export
compare_models <- function(..., level = 0.95) {
  check_level(level)
  fits <- named_fits(list(...), rlang::enquos(...))
  table <- fit_table(fits, level = level)
  comparable <- all(vapply(fits, can_be_ranked, NA, fits[[1]]))
  if (!comparable) {
    raise_warning("comparison", c(
      "These fits' likelihoods are of different data, so they are not ranked.",
      i = "They use {list_text(format_count(vapply(fits, nobs, 0)))} holdings."
    ))
    table[c("aic", "bic")] <- NA_real_
  }
  table$delta_aic <- table$aic - min(table$aic, Inf, na.rm = TRUE)
  support <- exp(-table$delta_aic / 2)
  table$weight <- support / sum(support)
  caution <- if (any(vapply(fits, is_lists_fit, NA))) log_linear_caution
  # Weights hold only among these fits, so their AICs are in the heading.
  new_result(
    as.list(table)[comparison_columns], "hiddenherd_comparison",
    c(list(level = level, among = table$aic), caution)
  )
}

can_be_ranked <- function(a, b) {
  if (is_lists_fit(a) || is_lists_fit(b)) {
    return(is_lists_fit(a) && is_lists_fit(b) && same_histories(a, b))
  }
  same_likelihood_data(a, b)
}

comparison_columns <- c(
  "model", "loglik", "df", "aic", "bic", "delta_aic", "weight", "observed",
  "estimate", "std_error", "lower", "upper", "note"
)

named_fits <- function(fits, quosures) {
  if (length(fits) == 1 && rlang::is_bare_list(fits[[1]])) {
    fits <- fits[[1]]
    quosures <- vector("list", length(fits))
  }
  fits <- lapply(fits, function(fit) {
    if (is_lists_fit(fit)) upgrade_fit(fit) else check_fit(fit, "...")
  })
  if (length(fits) < 2) raise_error("argument", "Give at least two fits.")
  given <- rlang::names2(fits)
  for (i in which(given == "")) {
    code <- rlang::get_expr(quosures[[i]])
    fit <- fits[[i]]
    given[i] <-
      if (is_lists_fit(fit)) dependence_text(fit) else method_name(fit$spec)
    if (is.name(code)) given[i] <- rlang::as_label(code)
  }
  stats::setNames(fits, make.unique(given, " "))
}

# A row for each of the named fits.
fit_table <- function(fits, ...) {
  do.call(rbind, lapply(names(fits), function(name) {
    fit <- fits[[name]]
    if (!fit$converged) fit$loglik <- NA_real_
    total <- as.data.frame(quiet_popsize(fit, ...))
    data.frame(
      model = name, loglik = fit$loglik, df = fit$df, aic = stats::AIC(fit),
      bic = stats::BIC(fit),
      total[c("observed", "estimate", "std_error", "lower", "upper", "note")]
    )
  }))
}

#' @rdname compare_models
#' @export
popsize.hiddenherd_comparison <- function(x, level = attr(x, "level"), # nolint
                                          ...) {
  check_no_dots(...)
  check_columns(x, comparison_columns)
  if (!is_ranked(x) || length(unique(x$observed)) != 1) {
    raise_error("comparison", c(
      "These fits cannot be averaged.",
      i = "They must have converged, on the same holdings and counts."
    ))
  }
  settings <- interval_settings("lognormal", level %||% 0.95)
  settings$caution <- result_heading(x)$caution
  strata <- list(size = 1, part = any(in_part_period(x)))
  popsize_table(list(aic_weighted = x), strata, settings, average_fits)
}

is_ranked <- function(x) {
  !anyNA(x$weight) && !is.null(result_heading(x))
}

average_fits <- function(x, ...) {
  weight <- x$weight / sum(x$weight)
  lacking <- is.na(x$estimate)
  mean <- sum(weight * x$estimate)
  estimate <- list(
    observed = x$observed[1], hidden = max(mean - x$observed[1], 0),
    variance = sum(weight * (x$std_error^2 + (x$estimate - mean)^2))
  )
  list(flag(estimate, "no_average", any(lacking),
    models = x$model[lacking], weight = sum(weight[lacking])
  ))
}

#' @export
result_display.hiddenherd_comparison <- function(x) { # nolint
  if (!all(comparison_columns %in% names(x)) || nrow(x) == 0) {
    return(NULL)
  }
  ranked <- is_ranked(x)
  columns <- list(
    model = x$model, df = round(x$df, 2), AIC = sprintf("%.1f", x$aic),
    weight = sprintf("%.3f", x$weight / sum(x$weight)),
    N = format_size(x$estimate), interval = format_limits(x$lower, x$upper)
  )
  if (!ranked) columns[c("AIC", "weight")] <- NULL
  footer <- if (!ranked) {
    "Not averaged: these are not converged fits of the same data."
  } else if (length(unique(x$observed)) != 1) {
    "Not averaged: N covers different holdings in these fits."
  } else {
    mean <- quiet_popsize(x)
    paste(
      "AIC-weighted N:", format_size(mean$estimate),
      if (is.na(mean$note)) format_limits(mean$lower, mean$upper) else mean$note
    )
  }
  caution <- result_heading(x)$caution %||% sampling_error_caution
  list(columns = columns, footer = c(footer, caution))
}
