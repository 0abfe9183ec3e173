#' Estimate how many affected holdings there are
#'
#' Surveillance sees a holding only if it finds a case there. From the numbers
#' of cases on the holdings that were seen, `popsize()` estimates the number
#' missed, and so the total N.
#'
#' **To publish, use `method = "bounded"`.** The [bounded] range allows for
#' holdings having unequal rates, and usually holds the truth on real data. The
#' other methods' limits are for sampling error alone, and usually miss. The
#' default gives Zelterman's and Chao's estimates, as the papers do. With
#' several streams, `cbind(a, b, c) ~ 1` gives the range from their
#' [overlaps][overlapping-lists].
#'
#' @section Estimators:
#' Let \eqn{f_j} holdings have \eqn{j} cases, \eqn{n = \sum f_j} and
#' \eqn{s = \sum j f_j}. Over the counts up to `cutoff`, let
#' \eqn{D = \sum f_j}, \eqn{t = \sum j f_j}, \eqn{Q = \sum j(j-1) f_j} and
#' \eqn{C = 1 - f_1/t}.
#'
#' * `"bounded"`: Chao's estimator, widened for unequal rates. See [bounded].
#'
#' `"all"` gives those that follow.
#'
#' * `"zelterman"`: \eqn{n / (1 - e^{-\lambda})} with \eqn{\lambda = 2 f_2/f_1}.
#'   The rate among the ones and twos is taken to hold for all.
#' * `"zelterman_r"`: the same, with only the ones and twos standing for hidden
#'   holdings.
#' * `"chao"`: \eqn{n + f_1^2 / (2 f_2)}, a lower bound under any mixture of
#'   Poisson rates.
#' * `"chao_bc"`: \eqn{n + f_1 (f_1 - 1) / (2 f_2 + 2)}, the same corrected for
#'   small samples.
#' * `"poisson"`: the root of \eqn{N = n / (1 - e^{-s/N})}. This and the next
#'   two assume one rate for all holdings.
#' * `"moore"`: \eqn{n / (1 - e^{-(s - f_1)/n})}.
#' * `"turing"`: \eqn{n / (1 - f_1/s)}.
#' * `"coverage"`: \eqn{n - D + D/C}, which assumes one rate below the cut-off.
#' * `"ace"`: that plus \eqn{\gamma^2 f_1 / C} for rates that vary, where
#'   \eqn{\gamma^2 = \max(DQ / (Ct(t-1)) - 1, 0)}.
#' * `"ace1"`: the same with \eqn{\gamma^2} times \eqn{1 + (1-C) Q / (C(t-1))},
#'   for rates that vary widely.
#' * `"jackknife1"` and `"jackknife2"`: \eqn{n + f_1} and \eqn{n + 2f_1 - f_2}.
#'   They assume little, and are too low when most holdings are hidden.
#' * `"ichao"`: Chao's plus \eqn{r \max(f_1 - r f_2/2, 0)/4}, a higher lower
#'   bound, where \eqn{r = f_3/f_4} and an \eqn{f_4} of 0 is taken as 1.
#' * `"ratio"`: \eqn{n + f_2 / (r_0 r_1)}, where \eqn{\log r_j} is fitted by the
#'   regression of \eqn{\log(f_{j+1}/f_j)} on \eqn{\log(j+1)}, with weights
#'   \eqn{1/(1/f_j + 1/f_{j+1})}. It assumes that this line reaches zero cases.
#'
#' There are also:
#'
#' * `"chao_modified"`: \eqn{n + 2 f_2^3 / (9 f_3^2)}, a lower bound that
#'   ignores the ones, for schemes that cull at the first case (Böhning,
#'   Kaskasamkul and van der Heijden 2019, Metrika).
#' * `"geometric"`, `"negbin"` and `"binomial"`: those of [fit_truncated()].
#' * `"smoothed"`, `"mixture"` and `"robbins"`: see [smoothing].
#'
#' With covariates in the formula, `"zelterman"`, `"chao"`, `"bounded"` and the
#' families fit their regressions, and `"all"` gives Zelterman, Chao and
#' Poisson. A formula with `s()` or `(1 | group)` is fitted once to all the
#' holdings, and `by` then sums that [fit][penalised] within strata.
#'
#' Every estimator assumes that cases arise independently within a holding, and
#' that finding one does not change the search for the next: for culling and
#' follow-up, see [control]. All are too low
#' when many holdings have rates near zero.
#'
#' An open class such as `"8+"` is never read as 8. Likelihoods censor it;
#' `"moore"` and `"turing"` then need `total_cases`, which `"poisson"` also uses
#' if given; the coverage estimators need every class up to `cutoff`. An
#' estimator that lacks what it needs, or is undefined as when \eqn{f_2 = 0},
#' gives `NA` and a `note`, with one warning for the call.
#'
#' @section Variances:
#' In a regression each holding stands for \eqn{h} hidden ones, and the variance
#' is \eqn{\sum h(1+h) + g'Vg}, where \eqn{V} is the coefficients' covariance
#' and \eqn{g} the gradient of \eqn{\sum h}. That also serves `"zelterman"` and
#' `"poisson"`. Chao's estimators use Chao's variances, except that the Wald
#' interval of `"chao"` uses equation 3.9 of Böhning and Del Rio Vilas (2008).
#' The rest use the multinomial delta method, in which the holdings of an open
#' class all count as its mean.
#'
#' @section Holdings that lack a covariate:
#' With `incomplete = "scale"`, the estimate from the \eqn{n_c} complete
#' holdings is multiplied by \eqn{n/n_c}, and its variance allows for that. With
#' `by` on a fit, the hidden holdings that this adds are shared out by each
#' stratum's incomplete holdings and mean \eqn{h}, so that strata add up to the
#' total.
#'
#' @section The share of all holdings:
#' A period that [case_counts()] found to be covered, but with no case, has a
#' row with an estimate of 0 and no upper limit. So has a year whose rows all
#' have a weight of 0.
#'
#' `census` gives the holdings that there are, affected or not. The result then
#' has the share affected, and no figure exceeds the census. A stratum of the
#' census with no case gets a row, with an estimate of 0; its upper limit is the
#' census, unless a fit's [bounded] range gives a lower one. `subset` applies to
#' the census too, where it has the columns, and a period before or after those
#' that the records cover gets no row.
#'
#' A number serves every stratum. A data frame is matched on the `by` columns
#' that it has, whatever their case or spaces, so one census of counties serves
#' every year. A stratum with more holdings than its census is an error. One
#' with a missing label has no share, and its figures stop at the whole census.
#'
#' @section A total of the strata:
#' `total = TRUE` adds a last row for each method. Its `by` columns are `NA`, so
#' they keep their types, and the column `is_total` marks it. A holding counts
#' once in each stratum that it is in, so **a total of years is not the number
#' of different holdings**. With `by = ~ year + country`, `total = "year"` adds
#' up the countries within each year. [popsize_trend()], [compare_strata()],
#' [plot_areas()] and [plot_map()] leave totals out, unless they are given
#' nothing else, as in `popsize_trend(subset(result, is_total))`.
#'
#' On a fit, the total is that of the fit without `by`, less anything over a
#' stratum's census. Strata that are analysed apart have independent errors, so
#' the distances from their estimates to their limits add in squares. A
#' [bounded] range is summed at each end of its heterogeneity, which is common
#' to the strata. Small strata's estimates are too high on average, and so is
#' their sum; every lower limit but Wald's is moved down to allow for that.
#'
#' Among such strata, one with no estimate leaves the total with none, and one
#' with no case adds its whole census to the upper limit. With many small
#' strata, a fit gives a better total.
#'
#' @section Intervals:
#' * `"lognormal"` treats the hidden number as log-normal, so its lower limit is
#'   never under n.
#' * `"wald"` is N plus or minus so many standard errors, as the papers print
#'   it.
#' * `"profile"` inverts the likelihood ratio test for N. It is for the total of
#'   a model with a likelihood for every count, so not for Zelterman's or
#'   Chao's. With covariates it uses the empirical likelihood, which leaves
#'   their distribution free. The upper limit may be infinite.
#' * `"bootstrap"` is described in [bootstrap_replicates()].
#' * `"range"` is that of `"bounded"`, which has no other. It alone covers more
#'   than sampling error.
#'
#' `vignette("intervals")` shows how often each holds the truth. The limits of
#' completeness are n over the limits of N, and at most 1; the Wald limits of
#' Zelterman's completeness without covariates come from those of \eqn{\lambda}
#' instead.
#'
#' @param x A formula such as `cases ~ 1`; a fit from [fit_truncated()] or its
#'   relatives; a vector with each holding's number of cases; or a one-way
#'   [table()], of such counts or of the holding identifiers of the cases.
#' @param method A character vector of estimators, or `"all"`. On a fit, `NULL`
#'   is its own estimate, a Chao fit also offers `"bounded"`, and a
#'   zero-truncated fit `"smoothed"`.
#' @param vcov `NULL`, or the coefficients' covariance to use: a matrix, a
#'   function of the fit such as `sandwich::sandwich`, or a one-sided formula
#'   naming clusters. See [robust].
#' @param prior A string: `"mixture"` or `"gamma"`, the prior of `"smoothed"`.
#' @param components The number of components of that mixture, as in
#'   [fit_mixture()].
#' @param by A one-sided formula or a character vector, naming columns of the
#'   data. On a formula, each stratum is analysed apart. On a fit, that one fit
#'   is summed within strata. Missing values form a stratum of their own.
#' @param total `TRUE` or `FALSE`: whether to add a row for the sum of the
#'   strata. For a formula, it may instead name the `by` columns within which to
#'   add up. See "A total of the strata".
#' @param interval A string: `"lognormal"`, `"wald"`, `"profile"`,
#'   `"bootstrap"` or `"range"`. Left out, it is the first that each method has.
#' @param heterogeneity For `"bounded"`, two numbers: the least and the greatest
#'   squared coefficient of variation of the missed holdings' rates. One number
#'   is the greatest, from 0.
#' @param min_count For `"bounded"`, the number 2 if some holdings are culled at
#'   once, at their first case, and otherwise 1.
#' @param anchor For several lists, a named number: the stream that is a random
#'   survey, and the share of all **holdings**, not of animals, that it visits.
#'   A named list of two numbers gives a range. See [control].
#' @param anchor_at_end `TRUE` if that survey was made at the period's end, or
#'   `FALSE` if evenly over it.
#' @param tested For `"bounded"`, `"chao"` and `"binomial"`, a whole number or
#'   an unquoted numeric column: the animals tested in each holding.
#' @param unreached A proportion, for several lists: see [overlapping-lists].
#' @param census `NULL`; a number of holdings; or a data frame of the `by`
#'   columns, with either a column `holdings` or a row for each holding.
#' @param replicates A whole number: the bootstrap's replicates.
#' @param resample A string: `"conditional"`, `"population"` or `"parametric"`,
#'   the kind of bootstrap.
#' @param threads A whole number of threads, or `NULL` for the option
#'   `hiddenherd.threads`, or else 2. Results do not depend on it.
#' @param level A number between 0 and 1: the confidence level.
#' @param total_cases A number, or an unquoted numeric column that is constant
#'   within each stratum: the cases on all the stratum's holdings, which an open
#'   class hides. `NA` means unknown.
#' @param cutoff A whole number: the largest count that the coverage estimators
#'   treat as rare.
#' @param pair A whole number \eqn{i}: `"zelterman"` takes
#'   \eqn{\lambda = (i+1) f_{i+1}/f_i}. Regressions use 1.
#' @param as A string, for a vector or table whose names are numbers:
#'   `"frequencies"` if the names are numbers of cases, `"counts"` if they
#'   identify holdings. Where that is in doubt, `NULL` gives an error.
#' @param ... For a vector or table, the arguments of the formula method, less
#'   `data` and `weights`. Otherwise unused, and an error if given.
#' @inheritParams fit_truncated
#'
#' @return A data frame of class `hiddenherd_popsize`, with [print()] and
#'   [plot()][plot.hiddenherd_popsize] methods and one row for each stratum and
#'   method. After the `by` columns come:
#'   * `method`;
#'   * `observed`, the holdings seen;
#'   * `estimate`, `std_error`, `lower` and `upper`, for N;
#'   * `hidden`, N less those seen;
#'   * `completeness`, the proportion seen, with `completeness_lower` and
#'     `completeness_upper`;
#'   * `observed_hidden`, the holdings seen for each one missed;
#'   * `note`, anything that a reader should know, or `NA`;
#'   * with a census, `census`, `share`, `share_lower` and `share_upper`;
#'   * with `total`, `is_total`.
#' @references Böhning and Del Rio Vilas (2008), Journal of Agricultural,
#'   Biological, and Environmental Statistics 13, 1-22.
#'
#'   Del Rio Vilas and Böhning (2008), Preventive Veterinary Medicine 85,
#'   253-266.
#' @seealso [popsize_trend()] and [compare_strata()] for change, [fit_chao()]
#'   for covariates, and [surveillance_report()] for a document to send on.
#' @examples
#' popsize(cases ~ 1, snd_counts,
#'   weights = holdings, subset = definition == "confirmed", by = ~year,
#'   method = "bounded"
#' )
#'
#' # The papers' estimators
#' popsize(cases ~ 1, snd_counts, weights = holdings, by = ~ year + definition)
#'
#' popsize(cases ~ 1, snd_counts_inferred,
#'   weights = holdings, subset = year == 2002 & definition == "confirmed",
#'   method = "all", total_cases = 472
#' )
#'
#' popsize(c(1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 5))
#' @order 1
#' @export
popsize <- function(x, ...) {
  UseMethod("popsize", popsize_subject(x, ...))
}

# `popsize(formula = , data = )` leaves `x` missing.
popsize_subject <- function(x, ...) {
  if (!missing(x)) {
    return(x)
  }
  if (!"formula" %in% ...names()) {
    raise_error("argument", "{.fn popsize} needs a formula, a fit or counts.")
  }
  constant_formula
}

#' @rdname popsize
#' @export
popsize.default <- function(x, ..., as = NULL) {
  read <- read_vector(x, as)
  if (any(c("weights", "data") %in% ...names())) {
    raise_error("argument", c(
      "{.arg weights} and {.arg data} need a formula.",
      i = "Try {.code popsize(cases ~ 1, data, weights = holdings)}."
    ))
  }
  out <- popsize(cases ~ 1, read$data, weights = !!quote(holdings), ...)
  attr(out, "reading") <- read$reading
  out
}

# For callers that show the notes, of a fit that has given its own warnings.
quiet_popsize <- function(...) {
  classes <- paste0("hiddenherd_warning_", c("undefined", "local_maximum"))
  suppressWarnings(popsize(...), classes = classes)
}

# The holdings `observed` and `hidden` by a fit that must have an N.
needed_estimate <- function(fit, purpose) {
  settings <- list(incomplete = fit$incomplete_rule)
  total <- estimate_fit(fit, list(size = 1), settings)
  if (!isTRUE(total$hidden >= 0)) {
    raise_error("undefined", c(
      "This fit has no N to {purpose}.",
      x = "{problem_notes(total)}"
    ))
  }
  total
}
