#' Prevalence of infection from an abattoir survey
#'
#' Fits the model of Gubbins and others (2003), which allows for infected
#' animals leaving the flock as they fall ill, for tests that miss early
#' infection, and for false positives. Pass the fit to [prevalence()] and
#' [specificity()].
#'
#' A share \eqn{b} of animals is infected at birth, and covariates act on its
#' logit. If \eqn{S(a)} of them are still without signs at age \eqn{a}, the
#' prevalence is \eqn{p(a) = bS / (1 - b + bS)}. A class has the plain means
#' \eqn{P} of that and \eqn{\Phi} of each test's sensitivity. A row of \eqn{N}
#' animals with \eqn{D} positives on each test, of specificity \eqn{\zeta}, has
#' likelihood
#' \deqn{\sum_i B(i; N, P) \prod \sum_d B(d; i, \Phi) B(D - d; N - i, 1-\zeta),}
#' where \eqn{B} is binomial and the product is over the tests used.
#'
#' The model assumes infection at birth, a sample that is random within each age
#' class, tests that err independently given infection, and specificities that
#' do not vary with age or covariates.
#'
#' The default `tests`, `incubation` and `population` are those of scrapie in
#' Great Britain. A message names any that is used, and so does the printout.
#'
#' There is a warning if a curve is so long that it may be in months, or if a
#' test's positives are far from the number that the fit expects.
#'
#' @section Confirmatory tests:
#' Where a test is used only on another's positives, give a row to each animal,
#' or use `weights`. The estimates and profile intervals then hold. The
#' bootstrap, `simulate()`, `fitted()` and `residuals()` take the animals tested
#' to be a random sample, and warn; that test's fit is not checked.
#'
#' @section Rival explanations:
#' A positive can be an infection or an error, so the likelihood may have
#' several maxima, and they usually lie on a boundary. The fit climbs from a
#' range of prevalences, and also tries no infection at all, and each test never
#' being wrong. It keeps the highest maximum, exactly on the boundary if that is
#' where it lies.
#'
#' With covariates, a few positives at one end of a covariate can make a maximum
#' of their own. So the fit and its profile limits also start from steep slopes
#' along each of the first eight columns of the model, if there are at most
#' 10,000 distinct sets of covariates. No search can promise to find the highest
#' maximum.
#'
#' A message reports another explanation that the data cannot reject at 5% and
#' whose prevalence is under half or over twice as high; `fit$explanations`
#' lists them all. If equally likely explanations disagree, as for one test at
#' one age, there is a warning and the estimate is `NA`. Fixing a specificity
#' settles either.
#'
#' @param formula A formula. On the left is a column of positives, or `cbind()`
#'   of one for each test, with `NA` where it was not used. On the right are
#'   covariates, or `1`.
#' @param sampled A column of `data`, unquoted: the animals in each row. `NULL`
#'   means one row for each animal, which also tells the model which results
#'   belong together.
#' @param age A column of exact ages, or `cbind()` of the two ends of an age
#'   class, in years. Rows without an age are left out, with a message. Ages
#'   look like months if any is over twice the population's oldest, or most are
#'   over it. They are refused if that is also so of [gb_flock_ages], and
#'   otherwise give a warning.
#' @param tests A named list of [curves] or functions of age, matched to the
#'   response columns by name.
#' @param incubation An incubation period, or a function giving \eqn{S(a)}.
#' @param population A data frame of `age_from`, `age_to` and `share`, which
#'   sums to 1 or 100: the flock whose prevalence is wanted.
#' @param specificity A named numeric vector: the specificities to fix. The rest
#'   are estimated. One unnamed number fixes them all.
#' @param weights A numeric column of `data`, unquoted: how many times each row
#'   occurs.
#' @inheritParams fit_truncated
#' @return A list of class `hiddenherd_survey`, which [saveRDS()] keeps whole.
#'   See [hiddenherd_survey] for its methods.
#' @references Gubbins, Simmons, Sivam, Webb and Hoinville (2003), Proceedings
#'   of the Royal Society B.
#' @examples
#' survey <- fit_prevalence(
#'   cbind(histopathology, saf, brain_ihc, tonsil_ihc) ~ 1, abattoir_1998,
#'   sampled = sampled, age = cbind(age_from, age_to),
#'   specificity = c(tonsil_ihc = 1)
#' )
#' summary(survey)
#' @export
fit_prevalence <- function(formula, data = NULL, sampled = NULL, age,
                           tests = scrapie_tests(),
                           incubation = scrapie_incubation(),
                           population = hiddenherd::gb_flock_ages,
                           specificity = NULL, weights = NULL, subset = NULL,
                           na.action = getOption("na.action")) { # nolint
  check_given("formula")
  defaults <- report_defaults("tests", "incubation", "population")
  population <- read_age_shares(population, "population")
  columns <- column_arguments(
    environment(), c("weights", "subset", "sampled", "age")
  )
  survey <- read_survey(
    formula, data, columns, read_na_action(na.action), max(population$to)
  )
  release_memory(length(survey$rows))
  names <- colnames(survey$positives)
  fit <- list(
    call = match.call(), formula = formula,
    tests = read_tests(tests, names), defaults = defaults,
    incubation = check_curve(incubation, "incubation"), population = population,
    columns = lapply(columns[c("age", "sampled")], rlang::quo_squash),
    parts = survey$parts, data = survey$data, rows = survey$rows,
    na.action = survey$omitted
  )
  fit <- add_survey_rows(
    fit, survey, predictor_columns(survey$parts, survey$frame),
    read_specificity(specificity, names, names(tests))
  )
  fit$frame <- survey$frame[fit$first_rows, , drop = FALSE]
  rm(survey)
  fit <- set_curves(fit, fit$tests, fit$incubation)
  check_curve_years(fit)
  check_possible(fit$core, fit$rows)
  fit <- describe_survey(solve_survey(fit))
  report_problems(fit$problems)
  fit
}
