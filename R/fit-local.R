#' The generalized Zelterman and Chao estimators
#'
#' Both learn from the holdings with one or two cases alone, which are the most
#' like the hidden ones, so that a few holdings with many cases cannot drag the
#' estimate down.
#'
#' A logistic regression of two cases against one gives log odds \eqn{\eta},
#' and so a Poisson rate \eqn{\lambda = 2 e^\eta}{lambda = 2 exp(eta)}.
#' Coefficients are on the scale of \eqn{\eta}.
#'
#' * Zelterman: every holding, whatever its count, stands for
#'   \eqn{1/(e^\lambda - 1)}{1 / (exp(lambda) - 1)} hidden ones. This assumes
#'   that the rate learnt from the ones and twos applies to all.
#' * Chao: each holding with one or two cases stands for
#'   \eqn{1/(\lambda + \lambda^2/2)} hidden ones, and the others for none. N is
#'   a lower bound when rates vary beyond what the covariates explain.
#'
#' Where only \eqn{m} animals are `tested` in a holding, counts are binomial,
#' and the Poisson form of Chao's estimator is too high. `fit_chao()` then takes
#' \eqn{\eta} as the log of each animal's odds \eqn{o} of being a case, and a
#' holding with one or two stands for \eqn{1/(mo + m(m-1)o^2/2)} hidden ones.
#'
#' `popsize(fit, method = "bounded")` gives a Chao fit's [bounded] range.
#'
#' [logLik()], [nobs()] and deviance residuals are those of the logistic
#' regression. Predictions, other residuals and [simulate()] follow the
#' zero-truncated Poisson with rate \eqn{\lambda}.
#'
#' @inheritSection fit_truncated Boundaries and separation
#' @param tested `NULL`, a whole number or an unquoted numeric column: the
#'   animals tested in each holding.
#' @inheritParams fit_truncated
#' @inherit fit_truncated return
#' @references Böhning and Del Rio Vilas (2008), Journal of Agricultural,
#'   Biological, and Environmental Statistics 13, 1-22.
#' @family count models
#' @examples
#' # Synthetic records
#' fit <- fit_zelterman(cases ~ log(size) + country, snd_synthetic,
#'   subset = year == 2002
#' )
#' summary(fit)
#' popsize(fit_chao(cases ~ factor(year), snd_synthetic), by = ~year)
#' @export
fit_zelterman <- function(formula, data = NULL, weights = NULL, subset = NULL,
                          na.action = getOption("na.action"), # nolint
                          incomplete = "scale", penalty = "none",
                          max_iterations = 200, knots = NULL) {
  fit_counts(
    model_spec("zelterman", penalty = penalty), match.call(), formula, data,
    column_arguments("weights", "subset"), na.action,
    fit_options(incomplete, max_iterations), knots
  )
}

#' @rdname fit_zelterman
#' @export
fit_chao <- function(formula, data = NULL, weights = NULL, subset = NULL,
                     na.action = getOption("na.action"), # nolint
                     incomplete = "scale", penalty = "none",
                     max_iterations = 200, tested = NULL, knots = NULL) {
  columns <- column_arguments("weights", "subset", "tested")
  fit_counts(
    model_spec("chao", tested_family(columns, data), penalty), match.call(),
    formula, data, columns, na.action, fit_options(incomplete, max_iterations),
    knots
  )
}

# The binomial if the `columns` give `tested`, and otherwise the Poisson.
tested_family <- function(columns, data) {
  tested <- evaluate_column(columns$tested, clean_data(data), NULL, "tested")
  if (is.null(tested)) "poisson" else "binomial"
}
