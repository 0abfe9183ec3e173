# prevalence() and sensitivity() for birth cohorts. Each kind of figure has its
# rows' `labels`, and their `measures` for cohort_figures().

# A year's prevalence is what a perfect test would find in all the animals.
year_measures <- function(fit) {
  view <- cohort_view(fit, lapply(fit$table, `[`, 1), list(detect_constant(1)))
  view[c("stream", "cohort", "from", "to", "offset", "effects")] <- list(
    1L, NA_real_, 0, max(fit$population$to), 0, 0 * view$effects
  )
  list(
    labels = if (!identical(fit$years, 0)) list(year = fit$years),
    measures = lapply(fit$years, function(year) replace(view, "year", year)),
    one_case = fit$one_case$years
  )
}

# A measure for each row of `x`, which is in some of the coefficients.
linear_measures <- function(fit, x) {
  x <- x %*% cohort_map(fit)[colnames(x), , drop = FALSE]
  lapply(seq_len(nrow(x)), function(k) x[k, ])
}

# The logit at birth of these `cohorts`, less that of any `against`.
birth_measures <- function(fit, cohorts, against = NULL) {
  x <- fit$design$x$cohort
  less <- if (is.null(against)) 0 else x[against + 0 * cohorts, , drop = FALSE]
  base <- lapply(against, function(k) {
    sum(birth_measures(fit, k)$measures[[1]] * fit$solution$parameters)
  })
  list(
    one_case = fit$one_case$cohorts[cohorts] - sum(unlist(base)),
    labels = list(cohort = fit$cohorts[cohorts]),
    measures = linear_measures(fit, x[cohorts, , drop = FALSE] - less)
  )
}

reported_measures <- function(fit) {
  clinical <- which(seq_along(fit$streams) > length(fit$tests))
  years <- fit[["reported"]] %||% fit$years
  table <- list(
    stream = rep(clinical, each = length(years)),
    year = rep(years, length(clinical))
  )
  list(
    labels = c(
      if (length(clinical) > 1) list(stream = fit$streams[table$stream]),
      if (!identical(years, 0)) table["year"]
    ),
    measures = if (length(clinical) > 0) {
      linear_measures(fit, row_effects(fit, table))
    }
  )
}

# Once the cases stop, a smooth goes on falling, to levels that no data could
# tell from 0. So its upper limit is at least the level that would have given a
# case or three, and an estimate far below that has no lower limit.
wanted_figures <- function(fit, wanted, level) {
  found <- cohort_figures(fit, wanted$measures, level)
  if (fit$smooth > 0 && !is.null(wanted$one_case)) {
    values <- found$values
    moves <- colSums(found$slopes != 0) > 0
    least <- ifelse(moves, wanted$one_case + log(-log1p(-level)), -Inf)
    found$values[, 3] <- pmax(values[, 3], least)
    found$values[which(values[, 1] < least - log(30)), 2] <- -Inf
  }
  found
}

# The table of one `kind` of figure, which `back` takes from the core's scale. A
# figure that the data cannot tell has the code of its note in `untold`.
cohort_shares <- function(fit, kind, back, title, settings, untold = NULL,
                          uncertainty = FALSE, extrapolated = FALSE) {
  estimate <- function(fit) {
    wanted <- kind(fit)
    if (!is.null(untold)) wanted$measures[] <- list(0 * fit$solution$parameters)
    found <- wanted_figures(fit, wanted, settings$level)
    c(wanted, found, list(logits = back(found$values)))
  }
  found <- estimate(fit)
  if (uncertainty && is.null(untold)) {
    given <- if (is.null(fit$guess)) fit$incubation
    found$logits <- widen_for_curves(
      replace(fit, "incubation", list(given)), found$logits, estimate,
      settings$level, function(fit, tests, incubation) {
        solve_cohorts(
          replace(fit, c("tests", "incubation"), list(tests, incubation))
        )
      }, if (identical(back, exp)) Inf else 1
    )
  }
  found$observed <- found$values[, 1]
  found <- inherit_problems(found, fit$problems, is.infinite(found$observed))
  found <- flag(found, "undetermined", is.na(found$observed) & fit$converged)
  found <- flag(found, "extrapolated", extrapolated)
  if (!is.null(untold)) {
    found <- flag(found, untold)
    found$logits[] <- NA
  }
  if (settings$interval == "none") found$logits[, 2:3] <- NA
  moves <- fit$solution$covariance %*% found$slopes
  error <- sqrt(pmax(colSums(found$slopes * moves), 0))
  error[error == 0 | !is.finite(found$observed)] <- NA
  if (fit$smooth > 0 && settings$interval != "none") {
    settings$interval <- "normal"
  }
  new_shares(
    found$labels, found$logits, problem_notes(found), title, settings,
    if (uncertainty) ", widened for uncertain curves",
    list(
      above = title, fit = c(fit$loglik, fit$solution$parameters),
      error = error * (
        back(found$observed + 1e-4) - back(found$observed)
      ) / 1e-4,
      shared = lapply(list(found$slopes, moves), sweep, 2, error, "/")
    )
  )
}

# `stated` names the arguments that only a survey takes, if they were given.
cohort_settings <- function(interval, level, stated) {
  if (length(stated) > 0) {
    raise_error("argument", "{.arg {stated}} {?is/are} not for birth cohorts.")
  }
  survey_settings(check_choice(interval, c("profile", "none")), level)
}

cohort_prevalence <- function(fit, of, settings, uncertainty) {
  fit <- upgrade_fit(fit)
  if (check_choice(of, c("animals", "cohorts")) == "animals") {
    return(cohort_shares(
      fit, year_measures, stats::plogis,
      "Prevalence of infection in all animals",
      settings, if (!has_level(fit)) "no_level", uncertainty
    ))
  }
  against <- if (!has_level(fit)) fit$reference
  out <- cohort_shares(
    fit, function(fit) birth_measures(fit, seq_along(fit$cohorts), against),
    if (has_level(fit)) stats::plogis else exp,
    if (has_level(fit)) {
      "Share infected at birth"
    } else {
      paste(
        "Odds of infection at birth, as ratios to cohort", fit$cohorts[against]
      )
    },
    settings, NULL, uncertainty, !fit$seen
  )
  class(out) <- c(
    if (!has_level(fit)) "hiddenherd_odds", "hiddenherd_births", class(out)
  )
  out
}

#' @export
result_display.hiddenherd_odds <- function(x) { # nolint
  estimate_display(x, format_figure)
}

#' @export
contrast_rows.hiddenherd_odds <- function(result, measure, ratio, # nolint
                                          reference) {
  if (!ratio) refuse_argument("contrast", "\"ratio\" for ratios", "difference")
  NextMethod()
}

share_reported <- function(fit, settings) {
  if (length(fit$streams) == length(fit$tests)) {
    raise_error("argument", "This fit has no clinical stream to be reported.")
  }
  untold <- c("no_level", "no_animals")[!c(has_level(fit), fit$counted)]
  cohort_shares(
    fit, reported_measures, exp, "Share of clinical cases reported", settings,
    if (length(untold) > 0) untold[1]
  )
}
