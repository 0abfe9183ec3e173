#' Prevalence and test accuracy from a survey fit
#'
#' `prevalence()` is the share of the population infected,
#' \eqn{\sum_j \mathrm{share}_j P_j} over its age classes, and the mean over any
#' herds. `sensitivity()` is each test's chance of a positive result in an
#' infected animal, and `specificity()` of a negative one in an uninfected.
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
#' With herds and over 20 sets of covariates, neighbouring profile limits share
#' their work, and are right to about a ten-thousandth of a standard error.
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
#' @param fit A result of [fit_prevalence()].
#' @param newdata A data frame of covariates, or `NULL` for each distinct set in
#'   the data.
#' @param interval A string: `"profile"`, `"plugin"`, `"bootstrap"` or `"none"`.
#' @param uncertainty `TRUE` or `FALSE`: whether to widen a profile or plug-in
#'   interval for the uncertainty of the curves.
#' @inheritParams popsize
#' @return A data frame of class `hiddenherd_shares`: the covariates, or `test`;
#'   then the proportions `estimate`, `lower` and `upper`, which print as
#'   percentages; and a `note`.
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
                       uncertainty = FALSE, replicates = 2000, threads = NULL) {
  check_given("fit")
  fit <- check_survey(fit)
  settings <- survey_settings(interval, level, replicates, threads)
  if (check_flag(uncertainty) && !interval %in% c("profile", "plugin")) {
    refuse_argument("interval", "\"profile\" or \"plugin\" here", interval)
  }
  rows <- covariate_rows(fit, newdata, mean = TRUE)
  release_memory(length(fit$rows))
  estimate <- function(fit) {
    target <- rows$target
    if (!is.null(target$population)) target$population <- fit$population
    found <- estimate_logits(fit, target, settings)
    found$logits <- target_prevalence(fit, target, found$logits)
    found
  }
  found <- estimate(fit)
  if (uncertainty) {
    found$logits <- widen_for_curves(fit, found$logits, estimate, level)
  }
  doubts <- c("misfit", "rival", "dependence", "herds_apart")
  found <- inherit_problems(
    found, fit$problems[names(fit$problems) %in% doubts], FALSE
  )
  zero <- found$logits[, 1] == 0
  found <- flag(found, "no_positives", zero & interval == "profile" &
    !knows_specificity(fit$core) & !any(fit$core$positives > 0, na.rm = TRUE))
  found <- flag(found, "all_false", zero & is.null(fit$incubation))
  full <- found$logits[, 1] == 1 & unit_name(fit) == "pool"
  found <- flag(found, "all_pools", full)
  note <- add_note(
    problem_notes(found)[rows$place], is.na(rows$place),
    problem_texts(problem("no_covariate"))
  )
  new_shares(
    rows$labels, found$logits[rows$place, , drop = FALSE], note,
    paste0("Prevalence of infection", if (!is.null(fit$herds)) " over herds"),
    settings,
    if (uncertainty) ", widened for uncertain curves"
  )
}

check_survey <- function(x, name = deparse(substitute(x))) {
  if (!inherits(x, "hiddenherd_survey")) {
    refuse_argument(name, "a result of fit_prevalence()", x)
  }
  upgrade_fit(x)
}

# The rows' `labels`, a `target` for those that are complete, and each row's
# `place` in it.
covariate_rows <- function(fit, newdata, mean = FALSE) {
  variables <- intersect(all.vars(fit$parts$infection), names(fit$data))
  if (is.null(newdata)) {
    check_limit(
      length(fit$first_rows), 1000, "The number of distinct sets of covariates",
      "Choose some in `newdata`."
    )
    labels <- if (length(variables) > 0) {
      fit$data[fit$rows[fit$first_rows], variables, drop = FALSE]
    } else {
      fit$frame
    }
    labels <- lapply(labels, labelled_as_factor)
    place <- seq_along(fit$first_rows)
    if (length(labels) > 0) place <- order_labels(labels)
    return(list(
      labels = lapply(labels, `[`, place),
      target = birth_target(fit, mean = mean),
      place = place
    ))
  }
  warn_collinear(rownames(fit$vcov)[rowSums(fit$transform != 0) == 0])
  design <- new_design(fit, newdata)
  working <- design$x$infection %*% fit$transform
  list(
    labels = as.list(clean_data(newdata))[variables],
    target = birth_target(
      fit, working, design$offset$infection %||% numeric(nrow(working)), mean
    ),
    place = unname(
      ifelse(design$complete, cumsum(design$complete), NA_integer_)
    )
  )
}
