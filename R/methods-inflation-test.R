#' Test for excess zeros or ones
#'
#' A likelihood ratio test of \eqn{\omega = 0}. That value is on the boundary,
#' so the statistic is zero half the time and chi-square on one degree of
#' freedom otherwise.
#'
#' The alternative is a constant \eqn{\omega}, even if the fit gives it
#' covariates: their effects do not exist under the null, and the statistic
#' would have no standard distribution. [drop1()] tests those effects.
#'
#' @param fit A fit from [fit_zero_inflated()] or [fit_one_inflated()].
#' @return A data frame of one row: `statistic` and `p_value`.
#' @seealso [compare_models()] for what the inflation does to N.
#' @examples
#' test_inflation(fit_one_inflated(cases ~ 1, csfs_counts,
#'   weights = holdings, subset = sources == "SND+FS+AS"
#' ))
#' @export
test_inflation <- function(fit) {
  check_given("fit")
  fit <- check_fit(fit)
  if (is.null(fit$parts$inflation)) {
    refuse_argument("fit", "a zero-inflated or one-inflated model", fit)
  }
  loglik <- function(columns, offset) {
    design <- fit$design
    design$x$inflation <- matrix(1, length(design$count), columns)
    design$offset["inflation"] <- list(offset)
    converged_loglik(fit_design(fit$spec, design, fit$max_iterations))
  }
  # A logit of -100 is zero to every digit.
  none <- loglik(0, rep(-100, length(fit$design$count)))
  statistic <- max(2 * (loglik(1, fit$design$offset$inflation) - none), 0)
  data.frame(statistic = statistic, p_value = ratio_p_value(statistic, 1, TRUE))
}
