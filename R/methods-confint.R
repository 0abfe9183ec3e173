#' Confidence intervals for a fit's coefficients
#'
#' Wald limits are the estimate plus or minus so many standard errors. Profile
#' limits are where the log-likelihood, maximised over the other coefficients,
#' has fallen by half the chi-square quantile; they are the better ones in small
#' samples, and may be infinite.
#'
#' @param object A fit of any kind.
#' @param parm A character or integer vector: the coefficients. The default is
#'   all of them.
#' @param level A number between 0 and 1: the confidence level.
#' @param method,interval A string: `"wald"` or `"profile"`. These are two names
#'   for one argument.
#' @param ... Unused, and an error if given.
#' @return A matrix of lower and upper limits, with `NA` for a coefficient
#'   that the data do not determine.
#' @seealso [popsize()] for the limits of N.
#' @examples
#' # Synthetic records
#' confint(fit_zelterman(cases ~ country, snd_synthetic), method = "profile")
#' @export
confint.hiddenherd_fit <- function(object, parm, level = 0.95,
                                   method = interval, interval = "wald", ...) {
  confint.hiddenherd_model(object, parm, level, method, ...)
}

#' @rdname confint.hiddenherd_fit
#' @export
confint.hiddenherd_model <- function(object, parm, level = 0.95,
                                     method = "profile", ...) {
  check_no_dots(...)
  out <- wald_limits(object, parm, check_level(level))
  if (check_choice(method, c("wald", "profile")) == "profile") {
    out[] <- NA
    for (name in rownames(out)[object$converged]) {
      out[name, ] <- profile_coefficient(object, name, level)
    }
  }
  out
}

#' @export
profile_coefficient.hiddenherd_fit <- function(fit, name, level) { # nolint
  view <- core_view(as_regression(fit, "Profile intervals are"))
  if (!has_variance(fit)[[name]]) {
    return(NA)
  }
  found_limits(cpp_profile_combination(
    view, coefficient_map(fit)[name, ], normal_quantile(level)
  ))
}

wald_limits <- function(fit, parm, level) {
  names <- names(fit$coefficients)
  if (missing(parm)) parm <- names
  if (is.numeric(parm)) parm <- names[parm]
  parm <- check_choice(parm, names, several = TRUE)
  df <- fit[["design_df"]]
  z <- normal_quantile(level)
  if (!is.null(df)) z <- stats::qt((1 + level) / 2, df)
  margin <- z * sqrt(diag(fit$vcov))[parm]
  out <- fit$coefficients[parm] + outer(margin, c(-1, 1))
  dimnames(out) <- list(parm, tail_names(level))
  out
}
