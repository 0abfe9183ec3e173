#' Count regression with excess zeros or excess ones
#'
#' Both models give a share \eqn{\omega} of holdings one fixed count, and the
#' rest the counts \eqn{p_y} of a family of [fit_truncated()]. The logit of
#' \eqn{\omega} has its own covariates and offset, after `|` in the formula;
#' without them \eqn{\omega} is constant.
#'
#' @section Excess zeros:
#' `fit_zero_inflated()` is for data in which holdings without cases are
#' recorded. \eqn{\omega} is the chance that a holding is free of disease, so
#' \eqn{P(0) = \omega + (1-\omega) p_0} and otherwise
#' \eqn{P(y) = (1-\omega) p_y}. [popsize()] estimates the affected holdings:
#' `observed` are those with a case, and each zero adds
#' \eqn{(1-\omega) p_0 / P(0)}. If the zeros come from removing an index case,
#' every holding is affected, and that N is only those which could yield more.
#'
#' @section Excess ones:
#' In a scheme where many holdings have only their index case, the ones are
#' inflated, and with them Zelterman's and Chao's estimates.
#' * With `inflate = "observed"`, \eqn{\omega} is the chance that an *observed*
#'   holding is recorded with one case whatever its true count. Every holding
#'   stands for \eqn{p_0 / (1 - p_0)} hidden ones.
#' * With `inflate = "population"`, \eqn{\omega} is the chance that an
#'   *affected* holding has exactly one case, and so is seen. Every holding
#'   stands for \eqn{q / (1 - q)} hidden ones, where \eqn{q = (1-\omega) p_0}.
#'
#' Without covariates the two fit equally well and give different N, so the
#' choice must come from how the data arose. `fit_truncated(min_count = 2)`
#' needs no model of the excess, and ignores the ones.
#'
#' @section Local maxima and the boundary:
#' The solver starts from high and low \eqn{\omega} and \eqn{\theta}, and from
#' steep effects of their covariates, and keeps the highest maximum. Bootstrap
#' replicates start from that maximum alone. \eqn{\omega = 0} is reported as a
#' boundary; [test_inflation()] tests it.
#'
#' @inheritSection fit_truncated Boundaries and separation
#' @param formula A formula such as `cases ~ x | z`, with the covariates of the
#'   count before `|` and those of \eqn{\omega} after it.
#' @param inflate A string: `"observed"` or `"population"`.
#' @inheritParams fit_truncated
#' @inherit fit_truncated return
#' @family count models
#' @examples
#' # Synthetic records; the index case is removed to give zeros
#' fit <- fit_zero_inflated(I(cases - 1) ~ offset(log(tested)), csfs_synthetic,
#'   subset = tested > 0
#' )
#' summary(fit)
#'
#' summary(fit_one_inflated(cases ~ 1, csfs_counts,
#'   weights = holdings, subset = sources == "SND+FS+AS"
#' ))
#' @export
fit_zero_inflated <- function(formula, data = NULL, family = "poisson",
                              weights = NULL, subset = NULL,
                              na.action = getOption("na.action"), # nolint
                              incomplete = "scale", dispersion = NULL,
                              max_iterations = 200, tested = NULL) {
  fit_counts(
    model_spec("zero_inflated", family), match.call(), formula, data,
    column_arguments("weights", "subset", "tested"), na.action,
    fit_options(incomplete, max_iterations),
    formulas = list(dispersion = dispersion)
  )
}

#' @rdname fit_zero_inflated
#' @export
fit_one_inflated <- function(formula, data = NULL, family = "poisson",
                             inflate = "observed", weights = NULL,
                             subset = NULL,
                             na.action = getOption("na.action"), # nolint
                             incomplete = "scale", dispersion = NULL,
                             max_iterations = 200, tested = NULL) {
  check_choice(inflate, c("observed", "population"))
  model <- paste0("one_inflated_", inflate)
  fit_counts(
    model_spec(model, family), match.call(), formula, data,
    column_arguments("weights", "subset", "tested"), na.action,
    fit_options(incomplete, max_iterations),
    formulas = list(dispersion = dispersion)
  )
}
