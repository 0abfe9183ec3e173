#' Confidence intervals for a count model's coefficients
#'
#' Wald limits are the estimate plus or minus so many standard errors. Profile
#' limits are where the log-likelihood, maximised over the other coefficients,
#' has fallen by half the chi-square quantile; they are the better ones in small
#' samples, and may be infinite.
#'
#' @param object A `hiddenherd_fit`.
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
  check_no_dots(...)
  check_choice(method, c("wald", "profile"))
  out <- wald_limits(object, parm, check_level(level))
  if (method == "profile") {
    view <- core_view(as_regression(object, "Profile intervals are"))
    settled <- rownames(out)[!is.na(out[, 1]) & object$converged]
    out[] <- NA
    for (name in settled) {
      out[name, ] <- found_limits(cpp_profile_combination(
        view, coefficient_map(object)[name, ], normal_quantile(level)
      ))
    }
  }
  out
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
