#' Residuals of a count model
#'
#' Each residual is that of one holding, whatever its row's weight.
#'
#' @param object A `hiddenherd_fit`.
#' @param type A string:
#'   * `"pearson"`, the response residual over the standard deviation of an
#'     observed count;
#'   * `"response"`, the count less its fitted mean;
#'   * `"deviance"`, the signed root of twice the log-likelihood that the
#'     holding would gain from a rate of its own, and zero for a holding outside
#'     the likelihood.
#'
#'   The first two are `NA` for an open class.
#' @param ... Unused, and an error if given.
#' @return A named numeric vector.
#' @examples
#' # Synthetic records
#' fit <- fit_truncated(cases ~ country, snd_synthetic, family = "geometric")
#' summary(residuals(fit))
#' @export
residuals.hiddenherd_fit <- function(object, type = "pearson", ...) {
  check_no_dots(...)
  check_choice(type, c("pearson", "response", "deviance"))
  if (type == "deviance") {
    return(by_row(object, cpp_deviance_residuals(object)))
  }
  out <- object$design$count - exp(row_values(object, "log_mean"))
  if (type == "pearson") {
    # A separated holding's variance is zero to within rounding.
    out <- out / sqrt(pmax(cpp_row_variance(object), .Machine$double.eps))
  }
  out[object$design$open] <- NA
  by_row(object, out)
}
