#' Prevalence and test accuracy from a survey fit
#'
#' `prevalence()` is the share of the population infected,
#' \eqn{\sum_j \mathrm{share}_j P_j} over its age classes.
#' `sensitivity()` is each test's chance of a positive result in an
#' infected animal, and `specificity()` of a negative one in an uninfected.
#'
#' @section Herds of known size:
#' With `herd_size` in the fit, the shares are those that someone could count:
#' of all animals, or of the herds in which over `above` of the animals are
#' infected. A herd with a few infected animals may look free, so publish a
#' threshold such as `above = 0.1`.
#'
#' For one test of known accuracy, each domain, such as a region in a year, is
#' estimated from its own herds, whatever the formula's terms.
#'
#' * **Animals.** Each animal tested stands for its herd's size over the number
#'   tested. The variance is from leaving out one herd at a time, and the limits
#'   are Korn and Graubard's, with Rogan and Gladen's correction. A large
#'   affected herd is easily missed, so we widen them to enclose those of a
#'   sample with one more such herd; or one more free herd, if most animals are
#'   positive.
#' * **Herds.** This construction is our own. A domain's \eqn{n} herds are put
#'   in \eqn{\sqrt{n}/2} classes of size. With 150 herds or more, a size up to
#'   100 that five of them share is a class by itself. Each pair of class and
#'   prevalence, on a grid, has a free weight.
#'   The animals tested are a hypergeometric
#'   sample of their herd, of up to 5,000. The limits are from the profile
#'   likelihood, and are no closer to 0 or 1 than exact one-sided limits. The
#'   maximum is unstable, so the estimate is the middle of the shares within a
#'   half of its log-likelihood; or the count itself, if every animal had a
#'   perfect test. [compare_strata()] takes two years' shares of herds as
#'   independent, which is cautious if the herds are the same.
#'
#' Where one test's accuracy is estimated, the animals' limits are at least
#' those above, with the doubt in each accuracy added in quadrature.
#'
#' With ages, pools, several tests, estimated accuracies or continuous
#' covariates, the share of animals is from the model with those weights, as
#' under a design, which needs the survey package. The share of herds then rests
#' on the normal shape, and a note says so. It does also if a design drew herds
#' in clusters, or with unequal chances within a stratum.
#'
#' @section Herds of unknown size:
#' Without `herd_size`, the prevalence is that in the average herd, where a
#' small herd counts as much as a large one. A herd is over a threshold if its
#' animals' chance of infection is, and in small herds that is far from the
#' share infected. `above = 0` needs `affected` in the fit. The lower limit is 0
#' if it may well be that no herd sampled is over the threshold, and the upper
#' is 1 if all may be. Where a normal shape would rule out nothing, as with no
#' positives, the limit is that for endless herds with no shape.
#'
#' @section A national figure:
#' With `weights`, the result is one row: the weighted mean over the rows of
#' `newdata`, with limits of its own. Weight regions by their animals for a
#' share of animals, and by their herds for a share of herds. With no such
#' figures, `overall = TRUE` weights them by the animals or herds that the
#' sample stands for. That is a national figure only if the sample, so weighted,
#' mirrors the nation. `by = ~year` gives such a mean for each year; a `newdata`
#' with no years serves for all of them. If it lacks another covariate, such as
#' sex, each of its rows takes the sample's mix.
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
#' domain that lies in one cluster has no limits.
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
#' @param fit A result of [fit_prevalence()], or of [fit_cohorts()], for which
#'   see [hiddenherd_cohorts]. `sensitivity()` also takes a total from several
#'   lists: see [stream-sensitivity].
#' @param newdata A data frame of covariates, or `NULL` for each distinct set in
#'   the data.
#' @param interval A string: `"profile"`, `"plugin"`, `"bootstrap"` or `"none"`.
#' @param uncertainty `TRUE` or `FALSE`: whether to widen a profile or plug-in
#'   interval for the uncertainty of the curves.
#' @param of A string: `"animals"` or `"herds"`; or `"cohorts"`, for a result
#'   of [fit_cohorts()].
#' @param above A proportion: the prevalence over which a herd is counted.
#' @param weights `NULL`, or a numeric column of `newdata`, unquoted, such as
#'   each region's animals. Only their ratios matter.
#' @param overall `TRUE` or `FALSE`: whether to give one row, for the sample as
#'   a whole.
#' @param by `NULL`, or a one-sided formula of covariates: a row for each of
#'   their values, as a mean over the other covariates.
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
                       overall = FALSE, by = NULL) {
  check_given("fit")
  if (inherits(fit, "hiddenherd_cohorts")) {
    return(cohort_prevalence(fit, of, cohort_settings(
      interval, level,
      stated_arguments("newdata", "above", "weights", "overall", "by")
    ), check_flag(uncertainty)))
  }
  fit <- check_survey(fit)
  settings <- survey_settings(interval, level, replicates, threads, fit)
  if (check_flag(uncertainty) && !interval %in% c("profile", "plugin")) {
    refuse_argument("interval", "\"profile\" or \"plugin\" here", interval)
  }
  if (unit_name(fit) == "herd" && missing(of)) of <- "herds"
  above <- read_threshold(fit, of, above)
  rows <- wanted_rows(
    fit, newdata, rlang::enquo(weights), optional_formula(by, "by"),
    check_flag(overall), of
  )
  release_memory(length(fit$rows))
  found <- find_shares(fit, rows, above, settings)
  if (uncertainty) {
    found$logits <- widen_for_curves(fit, found$logits, function(fit) {
      find_shares(fit, rows, above, settings)
    }, level)
  }
  found <- flag_prevalence(found, fit, above, interval, rows)
  place <- rows$place
  note <- add_note(
    problem_notes(found)[place], is.na(place),
    problem_texts(problem("no_covariate"))
  )
  values <- found$logits[place, , drop = FALSE]
  if (interval == "none") {
    values[, 2:3] <- NA
  } else {
    settings$interval <- found$interval
  }
  ruled_out <- !is.na(above) & values[, 1] == 0 & values[, 3] < 1
  note <- add_note(note, ruled_out, paste0(
    "At most ", format_share(values[, 3]), " of herds ",
    herd_share_words(above), "."
  ))
  new_shares(
    rows$labels, values, note, prevalence_title(fit, above, rows$weighted),
    settings, if (uncertainty) ", widened for uncertain curves",
    list(
      above = if (unit_name(fit) == "herd") 0 else above,
      fit = c(fit$loglik, fit$maxima[[1]]$parameters, found$id),
      error = found$error[place],
      shared = lapply(found$shared, function(x) x[, place, drop = FALSE])
    )
  )
}

# The prevalence over which herds are counted, or NA for a share of the units
# that were tested.
read_threshold <- function(fit, of, above) {
  if (!is_number(above) || !all_within(above, 0, 1 - 1e-9)) {
    refuse_argument("above", "a proportion under 1, such as 0.1", above)
  }
  herds <- check_choice(of, c("animals", "herds")) == "herds"
  if (unit_name(fit) == "herd") {
    if (!herds || above > 0) {
      raise_error("argument", c(
        "One result for each herd, as from a pool or bulk milk, cannot show how
         many of its animals are infected.",
        i = "{.code prevalence(fit)} gives the share of herds infected."
      ))
    }
    return(NA_real_)
  }
  if (!herds) {
    if (above > 0) {
      raise_error("argument", "{.arg above} is for {.code of = \"herds\"}.")
    }
    return(NA_real_)
  }
  check_herds(fit)
  if (has_design(fit) && weights_stand_for(fit) == "unknown") {
    report_problems(problem("design_herd_share"))
  }
  as.double(above)
}

flag_prevalence <- function(found, fit, above, interval, rows) {
  doubts <- c(
    if (is.null(found$id)) c("herds_apart", "free_herds"), "misfit", "rival",
    "dependence", "unconfirmed", "specificity_one", "specificity_free",
    "cohorts_differ", "wide_class"
  )
  found <- inherit_problems(
    found, fit$problems[names(fit$problems) %in% doubts], FALSE
  )
  estimate <- found$logits[, 1]
  none <- !any(row_results(fit)$positives > 0, na.rm = TRUE)
  herds <- !is.na(above)
  applies <- c(list(
    no_positives = estimate == 0 & none & interval == "profile" &
      !knows_specificity(fit),
    all_false = estimate == 0 & is.null(fit$incubation) & !herds |
      estimate == 0 & above == 0 & !none,
    all_pools = estimate == 1 & !herds & unit_name(fit) == "pool",
    every_herd = estimate == 1 & above == 0
  ), herd_notes(fit, above, is.null(found$id)), list(
    equal_weights = identical(rows$weighted, "equal"),
    spread_weights = identical(rows$weighted, "spread"),
    sample_weights = identical(rows$weighted, "sample") &
      length(rows$mix) > 1 & !has_design(fit)
  ))
  for (code in names(applies)) found <- flag(found, code, applies[[code]])
  found
}

# Whether each note on what a figure over herds means applies. A figure that is
# `modelled` comes from the normal herd effect.
herd_notes <- function(fit, above, modelled) {
  if (is.null(fit$herds)) {
    return(NULL)
  }
  herds <- !is.na(above)
  unknown <- has_design(fit) && weights_stand_for(fit) == "unknown"
  list(
    average_herd = modelled & !herds, leans_on_shape = modelled & above == 0,
    herd_chances = modelled & herds & !has_herd_sizes(fit),
    normal_shape = modelled & herds & has_herd_sizes(fit),
    design_herd_mean = unknown & !herds, design_herd_share = unknown & herds
  )
}

herd_share_words <- function(above) {
  if (above == 0) {
    return("have any infection")
  }
  paste("have over", percent_text(above), "of their animals infected")
}

prevalence_title <- function(fit, above, weighted) {
  paste0(
    if (unit_name(fit) == "herd") {
      "Share of herds infected"
    } else if (is.na(above)) {
      paste0("Prevalence of infection", if (!counts_animals(fit)) {
        " in the average herd"
      } else if (!is.null(fit$herds)) {
        " in all animals"
      })
    } else if (above == 0) {
      "Share of herds affected"
    } else {
      paste("Share of herds with a prevalence over", percent_text(above))
    },
    if (!is.null(weighted) && weighted != "equal") ", as a weighted mean"
  )
}

check_survey <- function(x, name = deparse(substitute(x))) {
  if (!inherits(x, "hiddenherd_survey")) {
    refuse_argument(name, "a result of fit_prevalence()", x)
  }
  upgrade_fit(x)
}
