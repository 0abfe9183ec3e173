#' A mixture of zero-truncated Poissons
#'
#' Lets holdings fall into groups with different rates, and estimates the rates
#' and the groups' shares. [popsize()] of the fit then borrows strength from the
#' whole country for each area: see [smoothing].
#'
#' An observed holding has probability
#' \eqn{m(y) = \sum_k w_k \mathrm{Po}(y; \lambda_k) / (1 - e^{-\lambda_k})}.
#' With covariates, \eqn{\log \lambda_k = a_k + x'\beta + \mathrm{offset}}, and
#' the shares \eqn{w_k} of observed holdings are the same at all their values. A
#' rate may be 0, where every observed holding has one case, or infinite within
#' an open class.
#'
#' Components are added one at a time where the gradient function
#' \eqn{d(\lambda)}, the mean over holdings of a component's probability over
#' \eqn{m(y)}, is highest, and Newton's method then moves every parameter. No
#' random numbers are used. The nonparametric maximum likelihood estimate
#' (NPMLE) is reached when \eqn{d} is nowhere above 1; with covariates, that
#' certifies the mixing distribution at the fitted slopes.
#'
#' With covariates and under ten distinct rows to a parameter, a warning says
#' that the maximum may be local, and so do its printout and estimates.
#'
#' The fit has the methods of a [hiddenherd_fit], but for profile intervals,
#' deletion diagnostics and [simulation_study()]. Its coefficients are each
#' `log_rate_`, the slopes, and the `log_odds_` of each share against the first.
#' Standard errors and [anova()] take the number of components as known. The
#' `"link"` that [predict()] gives is the log of the mean rate.
#'
#' @param components A whole number up to 50; `"bic"` for the number with the
#'   best BIC, counting \eqn{2k - 1} parameters besides the slopes; or
#'   `"npmle"`. If the NPMLE has fewer than were asked for, it is returned, with
#'   a message.
#' @inheritParams fit_truncated
#' @return A list of class `hiddenherd_mixture` and `hiddenherd_fit`, with
#'   these components besides:
#'   * `components`, a data frame of each `rate` (at covariates of zero), its
#'     `weight` among observed holdings, and without covariates its
#'     `population_share` among all;
#'   * `certificate`, the largest value of the gradient function, which for the
#'     NPMLE is at most 1 + 1e-6;
#'   * `path`, a data frame of the `components`, `loglik` and `bic` tried.
#' @family count models
#' @examples
#' fit <- fit_mixture(cases ~ 1, csfs_counts,
#'   weights = holdings, subset = sources == "SND+FS+AS"
#' )
#' fit
#' update(fit, components = "npmle")$certificate
#' @export
fit_mixture <- function(formula, data = NULL, components = "bic",
                        weights = NULL, subset = NULL,
                        na.action = getOption("na.action"), # nolint
                        incomplete = "scale", max_iterations = 500) {
  fit <- fit_counts(
    mixture_spec(components), match.call(), formula, data,
    column_arguments("weights", "subset"), na.action,
    fit_options(incomplete, max_iterations)
  )
  found <- nrow(fit$components)
  if (fit$spec$choice == "fixed" && found < components) {
    raise_message("components", paste(
      "No mixture fits better than that of {found} component{?s},",
      "which is returned."
    ))
  }
  fit
}

mixture_spec <- function(components) {
  spec <- model_spec("mixture")
  if (is.character(components)) {
    choice <- check_choice(components, c("bic", "npmle"))
    return(c(spec, list(choice = choice, components = limits$components)))
  }
  size <- check_whole(components, 1, limits$components)
  c(spec, list(choice = "fixed", components = size))
}

# The number of rates and weights in a mixture's components after the first.
mixing_df <- function(solution) {
  2 * length(solution$mixing$weight[-1])
}

# The components' `rate` and `weight` at the mean of the covariates, and the
# `gradient` function of such rates.
mean_mixing <- function(fit) {
  mixing <- fit$solution$mixing
  shift <- stats::weighted.mean(row_values(fit, "predictor"), fit$design$weight)
  list(
    rate = exp(mixing$log_rate + shift), weight = mixing$weight,
    gradient = function(rate) {
      cpp_gradient_function(core_view(fit), log(pmax(rate, 1e-15)) - shift)
    }
  )
}
