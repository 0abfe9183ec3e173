#' Differences and ratios between strata
#'
#' Compares N, or completeness, between the strata of a [popsize()] result, for
#' each method; or the rows of a [prevalence()] result, such as regions or
#' years, for animals or for herds.
#'
#' The limits are built from each stratum's own, so they have the result's
#' level, follow its kind of interval, and keep its skew. Each is the furthest
#' that the contrast moves while the two rows, scaled to their own limits, stay
#' on the ellipse that their correlation gives. For independent rows that is
#' Newcombe's method. Ratios are the same on the log scale. The correlation is
#' zero for strata analysed apart, and comes from the delta method for strata of
#' one fit. From Wald limits this gives the Wald interval of the difference.
#'
#' A [bounded] range is taken to have the same heterogeneity in both strata. The
#' contrast is worked out at each end of the range, and its limits enclose both.
#' A ratio is therefore far surer than either total.
#'
#' The strata must not share holdings: reported and confirmed cases of one year,
#' say, are not independent. No allowance is made for the number of comparisons.
#' A total row is no stratum, and is left out.
#'
#' @section Surveys:
#' Rows of one fit are correlated by what they share: an estimated accuracy, the
#' spread between herds, a slope or a sampling design. That holds too for rows
#' bound from several calls on one fit, such as two weighted means. Rows of
#' separate fits are taken as independent, so they must not share animals or
#' herds. If they share a validation study the limits are wider than they need
#' be, and one fit is better. Name the fits as you bind them, as in
#' `rbind(before = a, after = b)`, or add a column to each.
#'
#' With a `design`, the correlation and `std_error` are the design's, and each
#' row's limits bring their own degrees of freedom. For a region of few clusters
#' the limits are therefore wider than those of `survey::svycontrast()`.
#'
#' An estimate of 0% or 100% is taken to be correlated with nothing. Zero has no
#' logarithm, so the one limit of a ratio with it is the \eqn{k} at which the
#' limits of \eqn{a - kb} reach zero. Differences print as percentage points.
#'
#' @param result A result of [popsize()] with `by`, or of [prevalence()]; or
#'   rows of those chosen with `result[rows, ]` and joined with `rbind()`.
#' @param measure A string: `"estimate"`, for N or a prevalence, or
#'   `"completeness"`.
#' @param contrast A string: `"difference"` or `"ratio"`.
#' @param reference A stratum's label, such as `2002` or `"2002, confirmed"`,
#'   with which to compare the others. `NULL` compares every pair.
#' @return A data frame of class `hiddenherd_contrasts`: `method`, `stratum`,
#'   `reference`, then `estimate` (the stratum less, or over, the reference),
#'   `std_error`, `lower`, `upper` and `note`. A survey's has no `method`.
#' @seealso [popsize_trend()] for three periods or more.
#' @examples
#' years <- popsize(cases ~ 1, snd_counts,
#'   weights = holdings, subset = definition == "confirmed", by = ~year
#' )
#' compare_strata(years)
#' compare_strata(years, "completeness", "ratio", reference = 2002)
#'
#' # Synthetic totals
#' labs <- data.frame(region = c("East", "North", "West"), elisa = c(0, 9, 31))
#' fit <- fit_prevalence(elisa ~ region, labs,
#'   sampled = 300, sensitivity = 0.9, specificity = 1
#' )
#' compare_strata(prevalence(fit))
#' plot(compare_strata(prevalence(fit), contrast = "ratio", reference = "West"))
#' @export
compare_strata <- function(result, measure = "estimate",
                           contrast = "difference", reference = NULL) {
  check_given("result")
  ratio <- check_choice(contrast, c("difference", "ratio")) == "ratio"
  contrast_rows(result, measure, ratio, reference)
}

contrast_rows <- function(result, measure, ratio, reference) {
  UseMethod("contrast_rows")
}

#' @export
contrast_rows.default <- function(result, measure, ratio, reference) {
  raise_error("argument", c(
    "{.arg result} must be a result of {.fn popsize} or {.fn prevalence}.",
    x = "It is {describe_value(result)}.",
    i = "Join results with {.fn rbind}, and add a label with
         {.code result$year <- 2024}: {.fn cbind} loses what is needed."
  ))
}

#' @export
contrast_rows.hiddenherd_popsize <- function(result, measure, ratio,
                                             reference) {
  result <- without_totals(result)
  origin <- comparable_rows(result)
  check_choice(measure, c("estimate", "completeness"))
  labels <- stratum_names(label_columns(result))
  pairs <- stratum_pairs(labels, result$method, reference)
  each <- measure_columns(result, measure)
  scale <- if (ratio) log_figures else identity
  found <- combine_rows(
    result, origin, as.matrix(pairs), cbind(rep(1, nrow(pairs)), -1),
    function(total) scale(each$from_total(total)), scale(each$figures)
  )
  back <- if (ratio) exp else identity
  found[1:3] <- lapply(found[1:3], function(x) replace(x, is.na(x), NA))
  value <- back(found$estimate)
  error <- found$error(each$error / if (ratio) each$figures$estimate else 1)
  absent <- is.na(each$figures$estimate)
  known <- !absent[pairs$a] & !absent[pairs$b]
  problems <- no_estimate(value, "no_stratum", !known)
  problems <- flag(
    problems, "zero_stratum", ratio & known & value %in% c(0, Inf, NA)
  )
  part <- in_part_period(result)
  problems <- flag(problems, "part_contrast", part[pairs$a] | part[pairs$b])
  doubt <- in_doubt(result)
  problems <- flag(problems, "control_signs", doubt[pairs$a] | doubt[pairs$b])
  heading <- result_heading(result)
  heading$ratio <- ratio
  heading$sizes <- !ratio && measure == "estimate"
  heading$title <- paste0(
    if (ratio) "Ratios of " else "Differences in ",
    if (measure == "estimate") "affected holdings" else "completeness",
    interval_text(result)
  )
  new_result(list(
    method = result$method[pairs$a], stratum = labels[pairs$a],
    reference = labels[pairs$b], estimate = value,
    std_error = if (ratio) error * value else error,
    lower = back(found$lower), upper = back(found$upper),
    note = problem_notes(problems)
  ), "hiddenherd_contrasts", heading)
}

stratum_pairs <- function(labels, method, reference,
                          advice = "Give `by` to `popsize()`.") {
  strata <- unique(labels)
  if (length(strata) < 2) {
    raise_error("argument", c(
      "{.arg result} must have at least two strata.",
      i = "{advice}"
    ))
  }
  if (!is.null(reference)) {
    reference <- label_text(reference)
    place <- match_labels(reference, strata)
    if (!anyNA(place)) reference <- strata[place]
    check_choice(reference, strata, "reference")
  }
  references <- if (is.null(reference)) length(strata) / 2 else 1
  check_limit(length(labels) * references, limits$pairs, "The number of pairs")
  groups <- unname(split(seq_along(method), in_order(method)))
  do.call(rbind, lapply(groups, function(rows) {
    if (is.null(reference)) {
      pairs <- expand.grid(a = rows, b = rows)
      return(pairs[pairs$a > pairs$b, ])
    }
    chosen <- labels[rows] == reference
    expand.grid(a = rows[!chosen], b = rows[chosen])
  }))
}

# A measure's `figures` and standard `error`, and how it follows from N's.
measure_columns <- function(result, measure) {
  ends <- c("estimate", "lower", "upper")
  if (measure == "estimate") {
    return(list(
      figures = unclass(result)[ends], error = result$std_error,
      from_total = identity
    ))
  }
  shares <- unclass(result)[paste0("completeness", c("", "_lower", "_upper"))]
  list(
    figures = stats::setNames(shares, ends),
    error = result$std_error * result$completeness / result$estimate,
    # The upper limit of N gives the lower limit of completeness.
    from_total = function(total) {
      shares <- lapply(total, function(n) result$observed / n)
      stats::setNames(shares[c("estimate", "upper", "lower")], ends)
    }
  )
}

#' @export
result_display.hiddenherd_contrasts <- function(x) { # nolint
  heading <- result_heading(x)
  estimate_display(x, if (isTRUE(heading$percent)) {
    format_share
  } else if (isTRUE(heading$sizes)) {
    format_size
  } else {
    function(x) sprintf("%.3f", x)
  })
}
