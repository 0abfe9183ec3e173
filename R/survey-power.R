#' Plan a survey to estimate a prevalence, or two to detect a change
#'
#' `survey_size()` gives the animals needed for limits of about plus or minus
#' `precision`, or to detect a change from `from` to `to`. `survey_power()`
#' gives the chance of detecting that change.
#'
#' @section Precision:
#' The size is the least whose expected information gives that half-width. For
#' one test of sensitivity \eqn{Se} and specificity \eqn{Sp}, which is positive
#' with chance \eqn{Q}, that is \eqn{z^2 Q (1 - Q) / (e (Se + Sp - 1))^2}. The
#' limits of a real survey are skewed, and about half of such surveys will have
#' wider ones. An accuracy that is itself in doubt widens them further.
#'
#' With `per_herd` and `herd_sd`, the prevalence is the mean over herds, whose
#' spread the survey has to estimate. The information is measured on up to
#' 40,000 herds drawn from a fixed seed, to within a few percent.
#'
#' @section A change:
#' Two surveys of the same size and age mix are compared by the two-sided
#' likelihood ratio test of [anova()][anova.hiddenherd_survey]. Every animal has
#' every test, and its results are recorded together.
#'
#' The test's statistic is noncentral chi-square. Its noncentrality is the
#' statistic of the expected results, which grows in step with the animals. That
#' approximation needs some positives, so there is a warning when a survey
#' expects fewer than five true ones at the higher prevalence.
#'
#' With `per_herd` and `herd_sd`, each survey samples its own herds, and the
#' prevalences are means over herds. The noncentrality is scaled by the loss of
#' information, which is measured on thousands of herds drawn from a fixed seed,
#' to within a few percent. Doubt about an accuracy that both surveys share
#' matters little to their comparison, so a plan takes no validation study.
#'
#' @param per_herd `NULL`, or a vector of whole numbers: the animals sampled in
#'   each herd.
#' @param herd_sd `NULL`, or a number: the standard deviation of the logit of
#'   prevalence between herds, as `summary()` of an earlier survey gives it.
#' @param sampled A numeric vector: the animals in each survey.
#' @param pool `NULL`, or a whole number: the animals in each pool. `sampled`,
#'   `per_herd` and the size that is returned then count pools.
#' @param from,to Proportions: the population's prevalence at the first survey
#'   and at the second. `to` may be a vector. With `precision`, `from` is the
#'   prevalence expected.
#' @param precision `NULL`, or a vector of proportions, in place of `to` and
#'   `power`: half the width of the limits wanted, such as 0.02 for two
#'   percentage points either way.
#' @param affected `NULL`, or a proportion, with `precision` only: the share
#'   of herds that are not free, which the survey has to estimate. `from` is
#'   still the mean over all herds, and `herd_sd` is among those affected.
#' @param above `NULL`, or a proportion above 0. `precision` is then that of the
#'   share of herds with a prevalence over this, and not of `from`.
#' @param sensitivity A numeric vector named by test, or one number: the true
#'   sensitivities, if they do not depend on age, in place of `tests`.
#' @param ages A data frame of `age_from`, `age_to` and `share`: the age mix of
#'   the animals sampled. Leave it out for a survey without ages.
#' @param tests A named list of up to ten [curves] or functions of age.
#' @param specificity A numeric vector named by test, or one number for all: the
#'   true specificities.
#' @param estimate_specificity `TRUE` or `FALSE`: whether the analysis will have
#'   to estimate the specificities, rather than know them.
#' @param power A numeric vector of proportions: the chance of detection wanted.
#' @param level A number between 0 and 1. The test is at one minus this, and
#'   the limits are at this level.
#' @inheritParams fit_prevalence
#' @return A numeric vector: the chance of detecting the change, or the animals
#'   needed in each survey. The second is `Inf` for a change that no survey of
#'   this design could detect, or a prevalence that none could estimate.
#'   With `per_herd`, `survey_size()` gives a data
#'   frame of `to` and `power`, or `precision`; then `per_herd`, and the `herds`
#'   and animals `sampled`.
#' @seealso [fit_prevalence()] to analyse the survey.
#' @examples
#' survey_size(0.1, precision = 0.02, sensitivity = 0.9, specificity = 0.98)
#'
#' adults <- data.frame(age_from = c(1.5, 3), age_to = c(3, 7), share = 0.5)
#' rapid <- list(rapid = detect_fraction(0.25))
#' survey_power(c(10000, 50000), from = 0.005, to = 0.003, adults, rapid)
#' survey_size(from = 0.005, to = c(0.003, 0.001), adults, rapid)
#' @export
survey_power <- function(sampled, from, to, ages, tests, specificity = 1,
                         estimate_specificity = FALSE,
                         incubation = scrapie_incubation(),
                         population = hiddenherd::gb_flock_ages, level = 0.95,
                         per_herd = NULL, herd_sd = NULL, pool = NULL,
                         sensitivity = NULL) {
  check_given("sampled", "from", "to")
  if (!all_within(sampled, 1, limits$holdings)) {
    refuse_argument("sampled", "numbers of animals", sampled)
  }
  if (missing(ages)) ages <- NULL
  if (missing(tests)) tests <- NULL
  stated <- stated_arguments("incubation", "population")
  each <- planned_change(mget(plan_arguments), stated, to, length(sampled))
  warn_few_positives(sampled * each$positives)
  warn_few_herds(sampled / per_herd)
  ratio_power(sampled * each$information, level)
}

#' @rdname survey_power
#' @export
survey_size <- function(from, to, ages, tests, power = 0.8, specificity = 1,
                        estimate_specificity = FALSE,
                        incubation = scrapie_incubation(),
                        population = hiddenherd::gb_flock_ages, level = 0.95,
                        per_herd = NULL, herd_sd = NULL, pool = NULL,
                        sensitivity = NULL, precision = NULL,
                        affected = NULL, above = NULL) {
  check_given("from")
  if (missing(to) == is.null(precision) || (missing(to) && !missing(power))) {
    raise_error("argument", c(
      "Give either {.arg to} or {.arg precision}, not both.",
      i = "{.arg to} and {.arg power} are for detecting a change, and
           {.arg precision} for estimating one prevalence."
    ))
  }
  if (missing(ages)) ages <- NULL
  if (missing(tests)) tests <- NULL
  given <- mget(plan_arguments)
  stated <- stated_arguments("incubation", "population")
  found <- if (missing(to)) {
    planned_precision(given, stated, precision, affected, above)
  } else if (is.null(c(affected, above))) {
    needed <- noncentrality_for(power, check_level(level))
    c(planned_change(given, stated, to, length(power)), list(needed = needed))
  } else {
    raise_error(
      "argument", "{.arg affected} and {.arg above} need {.arg precision}."
    )
  }
  sampled <- ceiling(found$needed / found$information)
  warn_few_positives(sampled * found$positives)
  if (is.null(per_herd)) {
    report_pools(sampled, pool)
    return(sampled)
  }
  herds <- ceiling(sampled / per_herd)
  warn_few_herds(herds)
  report_pools(herds * per_herd, pool)
  aim <- mget(if (missing(to)) "precision" else c("to", "power"))
  data.frame(aim, per_herd, herds, sampled = herds * per_herd)
}

plan_arguments <- c(
  "from", "ages", "tests", "sensitivity", "specificity", "estimate_specificity",
  "incubation", "population", "level", "per_herd", "herd_sd", "pool"
)

noncentrality_for <- function(power, level) {
  if (!all_within(power, 1 - level + 1e-6, 1 - 1e-6)) {
    refuse_argument("power", "above 1 - `level`, and under 1", power)
  }
  vapply(power, function(wanted) {
    gap <- function(x) ratio_power(x, level) - wanted
    stats::uniroot(gap, c(0, 400), tol = 1e-12)$root
  }, 0)
}

report_pools <- function(pools, pool) {
  if (!is.null(pool)) {
    # Pools may differ in size between age classes, which gives a range.
    sizes <- range(read_pool(rlang::quo(!!pool), NULL, length(pool)))
    totals <- lapply(unique(sizes), function(k) trimws(format_count(pools * k)))
    totals <- do.call(paste, c(totals, sep = " to "))
    raise_message("pools", c(
      "These sizes count pools, not animals.",
      i = "They take {list_text(totals)} animals."
    ))
  }
}

ratio_power <- function(noncentrality, level) {
  z <- normal_quantile(level)
  stats::pnorm(sqrt(noncentrality) - z) + stats::pnorm(-sqrt(noncentrality) - z)
}

warn_few_positives <- function(expected) {
  if (any(expected < 5, na.rm = TRUE)) {
    raise_warning("approximation", paste(
      "A survey expects only {signif(min(expected, na.rm = TRUE), 2)} true",
      "positives, too few for the approximation to be trusted."
    ))
  }
}

warn_few_herds <- function(herds) {
  if (any(herds < 10, na.rm = TRUE)) {
    raise_warning(
      "approximation", "The approximation needs at least 10 herds in a survey."
    )
  }
}
