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
#'     the likelihood;
#'   * `"quantile"`, the normal quantile of a random point within the count's
#'     step of its distribution function (Dunn and Smyth 1996, Journal of
#'     Computational and Graphical Statistics). These are standard normal if the
#'     model is right. They use [runif()], and `plot(fit, "residuals")` draws
#'     them.
#'
#'   The first two are `NA` for an open class. All but the deviance are `NA` for
#'   the ones that `min_count = 2` excludes. For Zelterman's and Chao's models,
#'   check the fit with the last two, which are of the ones and twos alone. The
#'   first two show how far each count is from a Poisson at the fitted rate,
#'   which those models do not claim to fit.
#' @param ... Unused, and an error if given.
#' @return A named numeric vector.
#' @seealso [goodness_of_fit()] for a test of the whole fit.
#' @examples
#' # Synthetic records
#' fit <- fit_truncated(cases ~ country, snd_synthetic, family = "geometric")
#' summary(residuals(fit))
#' @export
residuals.hiddenherd_fit <- function(object, type = "pearson", ...) {
  check_no_dots(...)
  check_choice(type, c("pearson", "response", "deviance", "quantile"))
  if (type == "quantile") {
    return(by_row(object, quantile_residuals(object)))
  }
  if (type == "deviance") {
    return(by_row(object, row_values(object, "deviance")))
  }
  out <- object$design$count - exp(row_values(object, "log_mean"))
  if (type == "pearson") {
    # A separated holding's variance is zero to within rounding.
    out <- out / sqrt(pmax(row_values(object, "variance"), .Machine$double.eps))
  }
  out[object$design$open | below_range(object)] <- NA
  by_row(object, out)
}

below_range <- function(fit, design = fit$design) {
  design$count < likelihood_range(fit$spec)[1]
}

# Each holding's chance of two cases, given that it has one or two.
chance_of_two <- function(fit, design) {
  design$open[] <- FALSE
  log_chance <- function(count) {
    design$count[] <- count
    row_values(fit, "log_probability", design = design)
  }
  stats::plogis(log_chance(2) - log_chance(1))
}

quantile_residuals <- function(fit, design = fit$design) {
  if (is_local(fit$spec)) {
    two <- chance_of_two(fit, design)
    within <- stats::runif(length(two))
    upper <- ifelse(design$count == 2, within * two, 1 - within * (1 - two))
    return(replace(-stats::qnorm(upper), design$count > 2, NA))
  }
  # A large count keeps its digits only in the upper tail, and in logs.
  at_least <- row_values(fit, "log_at_least", design = design)
  exactly <- row_values(fit, "log_probability", design = design)
  step <- pmin(exp(exactly - at_least), 1)
  step[design$open] <- 1
  upper <- at_least + log1p(-stats::runif(length(step)) * step)
  out <- stats::qnorm(pmin(upper, -1e-300), lower.tail = FALSE, log.p = TRUE)
  replace(out, below_range(fit, design), NA)
}
