#' Zero-truncated count regression
#'
#' Models the number of cases on each observed holding, allowing for the fact
#' that holdings without a case are never seen. Pass the fit to [popsize()] for
#' the number of those.
#'
#' The untruncated count has mean \eqn{\mu}, with
#' \eqn{\log \mu = x'\beta + \mathrm{offset}}{log(mu) = x'beta + offset}, and
#' probabilities \eqn{p_y}. Its variance is \eqn{\mu} (Poisson),
#' \eqn{\mu + \mu^2} (geometric) or \eqn{\mu + \mu^2/\theta} (negative
#' binomial). A holding's likelihood is \eqn{p_y / (1 - p_0)}, or the same with
#' the upper tail for an open class, and it stands for \eqn{p_0 / (1 - p_0)}
#' hidden holdings.
#'
#' The binomial is for holdings in which a known number of animals was `tested`.
#' Its linear predictor is the logit of each animal's chance of being a case.
#'
#' N depends on the family being right for the zeros, which the data cannot
#' show. Variation between holdings that the model leaves out makes N too low,
#' and for the Poisson far too low: see [goodness_of_fit()].
#'
#' A fit of over 32,768 distinct rows uses the threads of the option
#' `hiddenherd.threads`, or else 2. Results do not depend on their number.
#'
#' @section Boundaries and separation:
#' When \eqn{\theta} tends to infinity the model is Poisson; when it tends to
#' zero N is not identified. Either gives a warning, and is named in
#' `fit$boundary`. When a coefficient tends to infinity, as it does for a level
#' whose holdings all have one case, a warning names the term, its standard
#' error is `NA`, and so is N for any sum that includes those holdings.
#' Collinear columns get `NA` coefficients.
#'
#' The Zelterman, Chao and zero-truncated Poisson regressions take
#' `penalty = "firth"`, which adds half the log-determinant of the information
#' to the likelihood. It reduces the coefficients' bias and keeps them finite,
#' so that separated data give an N, with a note that it rests on the penalty.
#' Profile and bootstrap intervals keep the penalty; [logLik()] and [vcov()] are
#' the model's own at the penalised estimate; [anova()] refits without it.
#'
#' @param formula A formula: the number of cases on the left, and on the right
#'   covariates and `offset()` terms as in [glm()]. See [hiddenherd-input] for
#'   the forms that counts may take, and [penalised] for the models that take
#'   `(1 | group)` and `s()`.
#' @param data A data frame, or `NULL` to find the variables where the formula
#'   was written.
#' @param family A string: `"poisson"`, `"geometric"`, `"negbin"` or
#'   `"binomial"`.
#' @param tested For the binomial, a whole number or an unquoted numeric column:
#'   the animals tested in each holding. A missing value is a missing covariate.
#' @param min_count A number, 1 or 2: the least count in the likelihood. With 2,
#'   for data with excess ones, a holding's likelihood is
#'   \eqn{p_y / (1 - p_0 - p_1)} and it stands for \eqn{p_0 / (1 - p_0 - p_1)}
#'   hidden ones; holdings with one case count only themselves.
#' @param dispersion `NULL`, or for the negative binomial a one-sided formula
#'   for \eqn{\log \theta}{log(theta)}.
#' @param penalty A string: `"none"`, or `"firth"` for Firth's penalty.
#' @param weights A numeric column of `data`, unquoted: the number of holdings
#'   that each row stands for.
#' @param subset A logical expression of the columns, or row numbers: the rows
#'   to use.
#' @param na.action A function: [na.omit()], [na.exclude()], which pads fitted
#'   values, residuals and predictions with `NA`, or [na.fail()].
#' @param incomplete A string: what N does with holdings that were observed but
#'   lack a covariate. `"scale"` includes them, taking them to be missing
#'   completely at random; `"drop"` leaves them out. Neither changes the
#'   coefficients.
#' @param max_iterations A whole number: the most Newton steps to take.
#' @param knots `NULL`, or a list of numeric vectors, named by variable: the
#'   knots of [smooths][penalised], as in [mgcv::gam()].
#'
#' @return A list of class `hiddenherd_fit`, which [saveRDS()] keeps whole. See
#'   [hiddenherd_fit] for its methods and components.
#' @family count models
#' @examples
#' fit <- fit_truncated(cases ~ 1, csfs_counts,
#'   family = "geometric", weights = holdings, subset = sources == "SND"
#' )
#' summary(fit)
#'
#' # Synthetic counts of positives among five animals a herd
#' herds <- data.frame(cases = 1:5, herds = c(1978, 1318, 439, 73, 5))
#' fit_truncated(cases ~ 1, herds, "binomial", weights = herds, tested = 5)
#'
#' # Covariates, on synthetic records
#' fit <- fit_truncated(cases ~ log(size) + country, snd_synthetic,
#'   subset = year == 2002
#' )
#' popsize(fit, by = ~country)
#' @export
fit_truncated <- function(formula, data = NULL, family = "poisson",
                          min_count = 1, weights = NULL, subset = NULL,
                          na.action = getOption("na.action"), # nolint
                          incomplete = "scale", dispersion = NULL,
                          penalty = "none", max_iterations = 200,
                          tested = NULL, knots = NULL) {
  model <- c("truncated", "ones_excluded")[check_min_count(min_count)]
  fit_counts(
    model_spec(model, family, penalty), match.call(), formula, data,
    column_arguments("weights", "subset", "tested"), na.action,
    fit_options(incomplete, max_iterations), knots,
    formulas = list(dispersion = dispersion)
  )
}

check_min_count <- function(min_count) {
  if (!is_number(min_count) || !min_count %in% 1:2) {
    refuse_argument("min_count", "1 or 2", min_count)
  }
  as.double(min_count)
}
