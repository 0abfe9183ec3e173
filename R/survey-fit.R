#' Prevalence of infection from a survey with imperfect tests
#'
#' Without `age`, fits an ordinary survey: one test of known accuracy gives
#' Rogan and Gladen's estimate, kept between 0 and 1. With `age`, fits the
#' abattoir model of Gubbins and others (2003), which allows for infected
#' animals leaving the flock as they fall ill, and for tests that miss early
#' infection. Either may have herds, and accuracies that are uncertain. Pass the
#' fit to [prevalence()], [sensitivity()] and [specificity()];
#' `vignette("surveys")` is an example.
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
#' Without ages, \eqn{S = 1}.
#'
#' The model assumes infection at birth, a sample that is random within each age
#' class, tests that err independently given infection, and specificities that
#' do not vary with age or covariates.
#'
#' With ages, the default `tests`, `incubation` and `population` are those of
#' scrapie in Great Britain. A message names any that is used, and so does the
#' printout.
#'
#' There is a warning if a curve is so long that it may be in months, or if a
#' test's positives are far from the number that the fit expects. Two more name
#' [fit_cohorts()] as their cure: that a covariate of time matters at 5%, so
#' that cohorts differ; and that the age classes are so wide that the product of
#' their means is out by over 15%.
#'
#' @section Herds:
#' `(1 | herd)` in the formula says which animals share a herd. Give `herd_size`
#' too, and [prevalence()] gives the share of all animals and the share of herds
#' by their own animals. Without it, they are the prevalence in the average herd
#' and a share that rests on the model below.
#'
#' A herd has one size in each period. A covariate is taken as a period if it
#' holds dates or years, or has a name such as `year`, `round` or `season`. Any
#' other that varies within herds, such as sex, divides the one sample of a
#' herd. `(1 | herd:x)` makes each herd a new one for each `x`.
#'
#' If each herd has only one result, as from bulk milk, the herds are the units.
#' The accuracies must then be those for a herd, and the figures are shares of
#' herds. For several years of such results, use `(1 | herd:year)`.
#'
#' The model behind the coefficients, [predict()] and `ranef()` adds a normal
#' effect to the logit of \eqn{b}, which is integrated out by adaptive
#' quadrature. The coefficients are those of the median herd. The standard
#' deviation is at most 10. A weight repeats a row within its herd.
#'
#' Where many herds are free of infection, no normal effect fits, and limits
#' miss. `affected = ~ 1` lets a herd be free, so that its positives are all
#' false; `affected = ~ region` lets the share of affected herds differ. The
#' main formula then describes the affected herds. `prevalence(of = "herds")`
#' gives the share of herds, and `ranef()` each herd's chance of being affected.
#' Without `affected`, there is a warning if free herds fit better at 1%, unless
#' `herd_size` frees the shares from the model.
#'
#' @section Pooled samples:
#' A pool of \eqn{k} animals is infected with chance \eqn{1 - (1 - P)^k}, and
#' the prevalence is still that in animals. The tests' accuracies must be those
#' for a pool: dilution is not modelled, so a sensitivity measured on single
#' samples will make the prevalence too low.
#'
#' @section Uncertain and unknown accuracies:
#' A `validation` study adds its binomial terms to the likelihood, so every
#' interval carries its uncertainty. It replaces any value given for an accuracy
#' that it informs. `detect_constant(NA)` leaves a sensitivity to the survey
#' itself. If no accuracy is known, that takes each animal's results on three
#' tests, or on two in two populations (Hui and Walter 1980), and of the two
#' mirror-image answers the fit takes that in which the tests beat chance.
#' Without ages, or with an unknown sensitivity, a model that no such data could
#' identify is refused; and if every animal has every test, there is a warning
#' when the patterns of results reject the model at 1%.
#'
#' @section Confirmatory tests:
#' `confirms = c(blot = "elisa")` says that `blot` was used only on `elisa`'s
#' positives. Rows may be animals or a laboratory's totals, in which `blot` is
#' the number confirmed. `NA` means that the positives were not retested. The
#' tests are still taken to err independently. Without `confirms`, totals are
#' taken to come from giving every animal both tests, and there is a warning if
#' they look like those of a confirmatory test.
#'
#' @section Sampling designs:
#' With `design`, the fit maximises the weighted log-likelihood, and the survey
#' package gives the variance of its scores, with any strata, clusters, finite
#' populations, calibration or replicate weights. A validation study adds its
#' own variance; the scale of the weights does not matter. Rows left out by
#' `subset()`, by `subset` or for missing values leave a domain of the whole
#' design. [prevalence()] describes the limits. `fit$design_df` has the degrees
#' of freedom.
#'
#' With `(1 | herd)`, each herd must lie in one cluster. The share of animals is
#' by the design's weights, as it is without that term. A herd's own weight is
#' that of the stages down to the herd, if the design has each stage's chances;
#' or, with `herd_size`, the sum of its animals' weights over its size. Rounding
#' and calibration are allowed for. Failing both, a share of herds draws a
#' warning, unless the weights are plainly those of herds.
#'
#' A weighted likelihood is not that of the data, so `anova()` and `drop1()`
#' give Wald tests; and `logLik()`, `AIC()`, `add1()`, `simulate()`, the
#' sandwich package's variances, and plug-in and bootstrap intervals are
#' refused. The warnings of misfit, dependent tests and free herds are more
#' cautious than without a design, and miss more.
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
#' 10,000 distinct sets of covariates and no herds. No search can promise to
#' find the highest
#' maximum.
#'
#' A message reports another explanation that the data cannot reject at 5% and
#' whose prevalence is under half or over twice as high; `fit$explanations`
#' lists them all. If equally likely explanations disagree, as for one test at
#' one age, there is a warning and the estimate is `NA`. Fixing a specificity
#' settles either.
#'
#' @param formula A formula. On the left is a column of results, or `cbind()`
#'   of one for each test, with `NA` where it was not used. A result is a number
#'   of positives; or, for one animal, `TRUE` or `FALSE`, a word such as
#'   `"Positive"`, `"neg"`, `"+"`, `"Reactive"` or `"NR"`, or a comparison such
#'   as `elisa == "P"`. Any other word is an error. A row with no result is left
#'   out, with a message. On the right are covariates, or `1`, and perhaps
#'   `(1 | herd)`.
#' @param sampled A column of `data`, unquoted: the animals in each row. `NULL`
#'   means one row for each animal, which also tells the model which results
#'   belong together.
#' @param age Omitted, or a column of exact ages, or `cbind()` of the two ends
#'   of an age class, in years. Rows without an age are left out, with a
#'   message. Ages look like months if any is over twice the oldest in
#'   `population`, or most are over that oldest. They are then refused, unless a
#'   sheep could be so old, in which case there is a warning.
#' @param tests A named list of [curves] or functions of age, matched to the
#'   response columns by name. Without ages, each is a [detect_constant()].
#' @param incubation An incubation period, or a function giving \eqn{S(a)}.
#' @param population A data frame of `age_from`, `age_to` and `share`, which
#'   sums to 1 or 100: the flock whose prevalence is wanted.
#' @param specificity A named numeric vector: the specificities to fix. The rest
#'   are estimated. One unnamed number fixes them all. One test without ages
#'   says little of its own specificity, so if this is left out, a message says
#'   that it was taken as 1 (with `sensitivity`), or a warning that it was
#'   estimated (with `tests`).
#' @param sensitivity A numeric vector, given as `specificity` is: sensitivities
#'   that do not depend on age, in place of `tests`.
#' @param affected `NULL`, or a one-sided formula for the logit of the share of
#'   herds that are affected. Its covariates must be those of whole herds.
#' @param confirms `NULL`, or a character vector: for each confirmatory test, by
#'   name, the test whose positives it was used on.
#' @param weights A numeric column of `data`, unquoted: how many times each row
#'   occurs. These are frequencies; sampling weights go in `design`.
#' @param design `NULL`, or a result of [survey::svydesign()] or
#'   [survey::svrepdesign()], in place of `data`. If a row stands for several
#'   animals or pools, its weight is that of each.
#' @param validation `NULL`, or a data frame of `test`, `status` (`"infected"`
#'   or `"healthy"`), and the animals `tested` and `positive`.
#' @param pool `NULL`, a whole number, or a column of `data`, unquoted: the
#'   animals in each pool, up to 10,000. `sampled` then counts pools.
#' @param herd_size `NULL`, a whole number, or a column of `data`, unquoted: the
#'   animals in the row's herd that could have been sampled. `Inf` is a herd far
#'   larger than its sample, and gives no share of all animals.
#' @inheritParams fit_truncated
#' @return A list of class `hiddenherd_survey`, which [saveRDS()] keeps whole.
#'   See [hiddenherd_survey] for its methods.
#' @references Gubbins, Simmons, Sivam, Webb and Hoinville (2003), Proceedings
#'   of the Royal Society B.
#'
#'   Hui and Walter (1980), Biometrics 36, 167-171.
#' @seealso [prevalence()] for the answer, [goodness_of_fit()] to check it, and
#'   `vignette("surveys")` for a worked survey.
#' @examples
#' fit_prevalence(elisa ~ 1, data.frame(elisa = 166, n = 1200),
#'   sampled = n, sensitivity = 0.9, specificity = 0.98
#' )
#'
#' survey <- fit_prevalence(
#'   cbind(histopathology, saf, brain_ihc, tonsil_ihc) ~ 1, abattoir_1998,
#'   sampled = sampled, age = cbind(age_from, age_to),
#'   specificity = c(tonsil_ihc = 1)
#' )
#' summary(survey)
#' @examplesIf requireNamespace("survey", quietly = TRUE)
#' # Synthetic results from herds drawn within two strata
#' bloods <- data.frame(
#'   herd = 1:8, size = rep(c("small", "large"), each = 4),
#'   weight = rep(c(400, 90), each = 4), elisa = c(0, 1, 1, 4, 2, 6, 9, 5)
#' )
#' plan <- survey::svydesign(~herd, strata = ~size, weights = ~weight,
#'   data = bloods
#' )
#' fit_prevalence(elisa ~ 1,
#'   design = plan, sampled = 30, sensitivity = 0.9, specificity = 0.99
#' )
#' @export
fit_prevalence <- function(formula, data = NULL, sampled = NULL, age,
                           tests = scrapie_tests(),
                           incubation = scrapie_incubation(),
                           population = hiddenherd::gb_flock_ages,
                           specificity = NULL, weights = NULL, subset = NULL,
                           na.action = getOption("na.action"), # nolint
                           validation = NULL, pool = NULL, sensitivity = NULL,
                           affected = NULL, confirms = NULL, design = NULL,
                           herd_size = NULL) {
  check_given("formula")
  columns <- column_arguments(
    "weights", "subset", "sampled", "age", "pool", "herd_size"
  )
  sampling <- read_sampling(design, data, columns)
  aged <- !rlang::quo_is_null(columns$age)
  if (!aged) columns$age <- rlang::quo(0)
  if (!is.null(sensitivity) && !missing(tests)) {
    raise_error(
      "argument", "Give {.arg sensitivity} or {.arg tests}, not both."
    )
  }
  ages <- read_age_model(
    incubation, population, aged,
    stated_arguments("tests", "incubation", "population"),
    if (is.null(sensitivity)) "tests"
  )
  herds <- split_herds(check_formula(formula))
  survey <- read_survey(
    herds, survey_formulas(herds, affected), sampling$data %||% data, columns,
    read_na_action(na.action), max(ages$population$to),
    c(if (!missing(tests)) names(tests), unlist(validation, use.names = FALSE)),
    sampling$weight
  )
  release_memory(length(survey$rows))
  survey <- herds_as_units(survey, aged)
  names <- colnames(survey$positives)
  study <- read_validation(validation, names)
  if (!is.null(sensitivity) || (!aged && missing(tests))) {
    tests <- ageless_tests(sensitivity, names, study)
  }
  confirms <- read_confirms(confirms, names)
  survey$positives <- confirmed_positives(survey, confirms)
  fit <- list(
    call = match.call(), formula = formula,
    tests = read_tests(tests, names, aged), defaults = ages$defaults,
    incubation = ages$incubation, population = ages$population,
    columns = lapply(columns[c("age", "sampled", "pool")], rlang::quo_squash),
    parts = survey$parts, data = survey$data, rows = survey$rows,
    na.action = survey$omitted,
    left_out = survey$left_out, unit = survey$unit,
    herds = if (!is.null(survey$herd)) herds[-1]
  )
  fit <- add_survey_rows(
    fit, survey, predictor_columns(survey$parts, survey$frame),
    read_specificity(specificity, names, names(tests)), confirms
  )
  fit$frame <- survey$frame[fit$first_rows, , drop = FALSE]
  fit <- add_herd_sizes(add_herds(fit, survey$herd), columns$herd_size)
  rm(survey)
  fit <- add_validation(fit, study)
  if (is.null(specificity)) fit <- assume_specificity(fit, sensitivity)
  unstated <- fit$problems
  fit <- set_curves(fit, fit$tests, fit$incubation)
  check_survey_model(fit, study)
  if (!is.null(sampling)) fit <- add_sampling(fit, sampling)
  fit <- describe_survey(solve_survey(fit))
  fit["problems"] <- list(c(unstated, fit$problems, age_problems(fit)))
  report_problems(fit$problems)
  fit
}

check_survey_model <- function(fit, study) {
  check_curve_years(fit)
  if (estimates_freely(fit)) {
    check_informative(fit$tests, given_specificity(fit), study)
    check_identifiable(fit)
  }
  check_possible(fit, fit$rows)
}

# Whether nothing but the results themselves, and no curve by age, tells
# infection from error.
estimates_freely <- function(fit) {
  is.null(fit$incubation) || length(estimated_tests(fit)) > 0
}
