#' Confidence intervals for a count model's coefficients
#'
#' @param object A `hiddenherd_fit`.
#' @param parm A character or integer vector: the coefficients. The default is
#'   all of them.
#' @param level A number between 0 and 1: the confidence level.
#' @param ... Unused, and an error if given.
#' @return A matrix of lower and upper Wald limits, with `NA` for a coefficient
#'   that the data do not determine.
#' @examples
#' # Synthetic records
#' confint(fit_zelterman(cases ~ country, snd_synthetic))
#' @export
confint.hiddenherd_fit <- function(object, parm, level = 0.95, ...) {
  check_no_dots(...)
  check_level(level)
  names <- names(object$coefficients)
  if (missing(parm)) parm <- names
  if (is.numeric(parm)) parm <- names[parm]
  parm <- check_choice(parm, names, several = TRUE)
  margin <- normal_quantile(level) * sqrt(diag(object$vcov))[parm]
  out <- object$coefficients[parm] + outer(margin, c(-1, 1))
  tails <- 50 * (1 + c(-1, 1) * level)
  dimnames(out) <- list(parm, paste(format(tails, trim = TRUE), "%"))
  out
}
