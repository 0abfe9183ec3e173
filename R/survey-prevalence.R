#' Prevalence and test accuracy from a survey fit
#'
#' `prevalence()` is the share of the population infected,
#' \eqn{\sum_j \mathrm{share}_j P_j} over its age classes, and the mean over any
#' herds. `sensitivity()` is each test's chance of a positive result in an
#' infected animal, and `specificity()` of a negative one in an uninfected.
#'
#' @section Herds:
#' `of = "herds"` gives the share of herds whose own prevalence is over `above`.
#' With `above = 0` that is the share affected, which needs `affected` in the
#' fit. A herd with very little infection cannot be told from a free one, so
#' that figure leans on the normal shape of the herds' logits. The share over a
#' threshold, such as `above = 0.1`, is the one to publish. Its lower limit is
#' 0 if it may well be that no herd sampled is over the threshold, and its upper
#' is 1 if all may be. A herd's own prevalence is each of its animals' chance of
#' infection. In herds of a few animals that differs from the share of them that
#' is infected, so if such herds are tested whole, count them instead.
#'
#' @section A national figure:
#' With `weights`, the result is one row: the weighted mean over the rows of
#' `newdata`, with limits of its own. Weight regions by their animals for a
#' share of animals, and by their herds for a share of herds. With no such
#' figures, `overall = TRUE` weights them by the animals or herds sampled, and
#' by any sampling design. That is a national figure only if the sample, so
#' weighted, mirrors the nation.
#'
#' @section Intervals:
#' * `"profile"` keeps the values at which the log-likelihood, maximised over
#'   every other parameter, is within half the chi-square quantile of its top.
#'   With under three positives that is too narrow, so the upper limit is
#'   raised to the exact one-sided limit; and the lower is lowered with under
#'   three negatives. In other models the same allowance goes to an estimate
#'   that is no more precise than such a count. It is not made where the survey
#'   itself has to estimate a specificity. With a known test and 30 to 3,000
#'   animals, 95% limits hold the truth at least 91.5% of the time.
#' * `"plugin"` holds the accuracies at their estimates, and for an
#'   accuracy the prevalence too. It is what the paper used, and is too
#'   narrow when the two can stand in for each other.
#' * `"bootstrap"` refits surveys drawn from the fit, and takes percentiles. On
#'   a boundary, or with few positives, it is too narrow.
#'
#' With over 20 sets of covariates, neighbouring profile limits share
#' their work, and are right to about a ten-thousandth of a standard error.
#'
#' @section Sampling designs:
#' A fit with a `design` has design-based limits in place of profile limits, and
#' no other kind.
#'
#' * For one test of known accuracy, with no ages, pools or herd effect, and a
#'   formula such as `~ 1` or `~ region` that only names domains, they are those
#'   of `survey::svyciprop(method = "beta")` with Rogan and Gladen's correction.
#'   With no positives, the effective sample size is Kish's, from the weights.
#' * Otherwise they are profile limits of the weighted likelihood, divided by
#'   the estimate's own design effect (Rao and Scott's adjustment), with a t
#'   quantile. Replicate weights are applied to the scores, without refitting.
#'
#' An estimate on a boundary says nothing of clustering, and a note says so. A
#' domain that lies in one cluster has no limits. With `(1 | herd)`, herds count
#' by their weights: if those include herd size, a share of herds is the share
#' of animals that live in such herds.
#'
#' @section Uncertain curves:
#' By default the incubation period and sensitivities are taken as known. With
#' `uncertainty = TRUE`, the limits are found again with each of the [curves]
#' moved by the normal quantile, either way, along each principal axis of its
#' uncertainty. The outward shifts are added in quadrature to each limit's
#' distance from the estimate, on the log scale for the lower limit. The curves
#' are taken as independent of each other, and those that state no uncertainty
#' as known.
#'
#' @param fit A result of [fit_prevalence()]. `sensitivity()` also takes a total
#'   from several lists: see [stream-sensitivity].
#' @param newdata A data frame of covariates, or `NULL` for each distinct set in
#'   the data.
#' @param interval A string: `"profile"`, `"plugin"`, `"bootstrap"` or `"none"`.
#' @param uncertainty `TRUE` or `FALSE`: whether to widen a profile or plug-in
#'   interval for the uncertainty of the curves.
#' @param of A string: `"animals"` or `"herds"`.
#' @param above A proportion: the prevalence over which a herd is counted.
#' @param weights `NULL`, or a numeric column of `newdata`, unquoted, such as
#'   each region's animals. Only their ratios matter.
#' @param overall `TRUE` or `FALSE`: whether to give one row, for the sample as
#'   a whole.
#' @inheritParams popsize
#' @return A data frame of class `hiddenherd_shares`: the covariates, or `test`;
#'   then the proportions `estimate`, `lower` and `upper`, which print as
#'   percentages; and a `note`.
#' @seealso [compare_strata()] to compare the rows, [surveillance_report()] for
#'   a document to send on, and [survey_size()] to plan the next survey.
#' @examples
#' survey <- fit_prevalence(
#'   cbind(histopathology, saf, brain_ihc, tonsil_ihc) ~ 1, abattoir_1998,
#'   sampled = sampled, age = cbind(age_from, age_to),
#'   specificity = c(tonsil_ihc = 1)
#' )
#' prevalence(survey)
#' prevalence(survey, uncertainty = TRUE)
#' specificity(survey)
#' @order 1
#' @export
prevalence <- function(fit, newdata = NULL, interval = "profile", level = 0.95,
                       uncertainty = FALSE, replicates = 2000, threads = NULL,
                       of = "animals", above = 0, weights = NULL,
                       overall = FALSE) {
  check_given("fit")
  fit <- check_survey(fit)
  settings <- survey_settings(interval, level, replicates, threads, fit)
  if (check_flag(uncertainty) && !interval %in% c("profile", "plugin")) {
    refuse_argument("interval", "\"profile\" or \"plugin\" here", interval)
  }
  above <- read_threshold(fit, of, above)
  rows <- if (check_flag(overall)) {
    sample_rows(fit, newdata, of)
  } else {
    covariate_rows(fit, newdata)
  }
  rows <- weigh_rows(rows, newdata, rlang::enquo(weights))
  release_memory(length(fit$rows))
  estimate <- function(fit) {
    threshold <- if (is.na(above)) above else birth_logits(fit, above)
    target <- share_target(fit, rows$target, threshold, rows$weights)
    found <- estimate_logits(fit, target, settings)
    shares <- target_prevalence(fit, target, found$logits)
    found$logits <- enclose(open_share_limits(fit, target, shares, level))
    found
  }
  found <- flag_prevalence(estimate(fit), above, interval)
  if (uncertainty) {
    found$logits <- widen_for_curves(fit, found$logits, estimate, level)
  }
  note <- add_note(
    problem_notes(found)[rows$place], is.na(rows$place),
    problem_texts(problem("no_covariate"))
  )
  new_shares(
    rows$labels, found$logits[rows$place, , drop = FALSE], note,
    prevalence_title(fit, above, rows$weights), settings,
    if (uncertainty) ", widened for uncertain curves",
    share_details(found, rows$place, above, interval)
  )
}

# The prevalence over which herds are counted, or NA for a share of animals.
read_threshold <- function(fit, of, above) {
  if (!is_number(above) || !all_within(above, 0, 1 - 1e-9)) {
    refuse_argument("above", "a proportion under 1, such as 0.1", above)
  }
  if (check_choice(of, c("animals", "herds")) == "animals") {
    if (above > 0) {
      raise_error("argument", "{.arg above} is for {.code of = \"herds\"}.")
    }
    return(NA_real_)
  }
  check_herds(fit)
  if (above == 0 && !has_free_herds(fit)) {
    raise_error("argument", c(
      "This fit takes every herd to have some infection.",
      i = "Let herds be free, with {.code affected = ~ 1} in the fit; or count
           those over a prevalence, such as {.code above = 0.1}."
    ))
  }
  as.double(above)
}

flag_prevalence <- function(found, above, interval) {
  fit <- found$fit
  doubts <- c(
    "misfit", "rival", "dependence", "herds_apart", "free_herds", "unconfirmed",
    "specificity_one", "specificity_free"
  )
  found <- inherit_problems(
    found, fit$problems[names(fit$problems) %in% doubts], FALSE
  )
  estimate <- found$logits[, 1]
  none <- estimate == 0 & !any(row_results(fit)$positives > 0, na.rm = TRUE)
  found <- flag(
    found, "no_positives",
    none & interval == "profile" & !knows_specificity(fit)
  )
  found <- flag(found, "all_false", estimate == 0 & is.null(fit$incubation) &
    (is.na(above) | above == 0))
  found <- flag(
    found, "all_pools", estimate == 1 & is.na(above) & unit_name(fit) == "pool"
  )
  found <- flag(found, "every_herd", estimate == 1 & above == 0)
  flag(found, "leans_on_shape", above == 0)
}

prevalence_title <- function(fit, above, weights) {
  paste0(
    if (is.na(above)) {
      paste0("Prevalence of infection", if (!is.null(fit$herds)) " over herds")
    } else if (above == 0) {
      "Share of herds affected"
    } else {
      paste0(
        "Share of herds with a prevalence over ",
        percent_text(above)
      )
    },
    if (!is.null(weights)) ", as a weighted mean"
  )
}

check_survey <- function(x, name = deparse(substitute(x))) {
  if (!inherits(x, "hiddenherd_survey")) {
    refuse_argument(name, "a result of fit_prevalence()", x)
  }
  upgrade_fit(x)
}
