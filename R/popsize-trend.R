#' Is the number of affected holdings rising or falling?
#'
#' Gives the factor by which N changes in a year: 0.9 is a fall of a tenth. It
#' is the least-squares slope of log N on time, so for two years in a row it is
#' their ratio. The limits are built from each period's own, as in
#' [compare_strata()].
#'
#' They are for the average change over these periods, whether or not it was
#' steady, and are no forecast. A [bounded] range is taken to have the same
#' heterogeneity in every period, which makes the trend much surer than any one
#' total. A change in surveillance may break that.
#'
#' @param result A result of [popsize()] with the period among its `by` columns.
#' @param time The numeric `by` column, unquoted or as a string. `NULL` takes
#'   `year`, or else the only one. The factor is for one unit of it.
#' @return A data frame of class `hiddenherd_trend`, with a row for each method
#'   and remaining stratum: those columns, then `estimate`, `lower`, `upper` and
#'   `note`. Its `plot()` draws the periods, and the trend with its limits.
#' @examples
#' trend <- popsize_trend(popsize(cases ~ 1, snd_counts,
#'   weights = holdings, by = ~ definition + year, method = "bounded"
#' ))
#' trend
#' plot(trend)
#' @order 1
#' @export
popsize_trend <- function(result, time = NULL) {
  check_given("result")
  origin <- comparable_rows(result)
  labels <- label_columns(result)
  time <- time_column(rlang::enquo(time), labels)
  when <- as_times(labels[[time]])
  others <- c(labels[names(labels) != time], list(method = result$method))
  group <- group_numbers(others)
  members <- period_rows(when, group, time)
  # Groups with fewer periods are padded with multipliers of zero.
  width <- max(lengths(members))
  rows <- t(vapply(members, rep_len, integer(width), width))
  factors <- t(vapply(members, function(periods) {
    centred <- when[periods] - mean(when[periods])
    c(centred / sum(centred^2), numeric(width - length(periods)))
  }, numeric(width)))
  found <- combine_rows(result, origin, rows, factors, log_figures)[1:3]
  undefined <- !is.finite(found$estimate)
  single <- lengths(members) < 2
  problems <- no_estimate(undefined, "one_period", single)
  problems <- flag(problems, "no_period", undefined & !single)
  heading <- result_heading(result)
  heading$title <- paste0(
    "Factor by which affected holdings change in ",
    if (time == "year") "a year" else paste("a unit of", time),
    interval_text(result)
  )
  points <- data.frame(
    when, group, unclass(result)[c("observed", "estimate", "lower", "upper")]
  )
  out <- new_result(
    c(
      lapply(others, `[`, !duplicated(group)),
      list(estimate = replace(exp(found$estimate), undefined, NA)),
      lapply(found[2:3], function(x) replace(exp(x), single | is.na(x), NA)),
      list(note = problem_notes(problems))
    ), "hiddenherd_trend", c(heading, time = time),
    list(points = points[!is.na(when), ])
  )
  warn_rows(out, which(undefined), "undefined")
  out
}

# Numbers, even if they are a factor's labels; or NULL.
as_times <- function(x) {
  if (is.numeric(x) || is.factor(x) || is.character(x)) {
    times <- suppressWarnings(as.double(label_text(x)))
    if (identical(is.finite(times), !is.na(x))) times
  }
}

time_column <- function(quosure, labels) {
  numeric <- names(Filter(function(x) !is.null(as_times(x)), labels))
  time <- column_name(quosure, names(labels), "time")
  if (inherits(time, "formula")) time <- all.vars(time)
  time <- time %||% if ("year" %in% numeric) "year" else numeric
  if (!rlang::is_string(time) || !time %in% numeric) {
    raise_error("trend", c(
      "A trend needs two periods or more, in one numeric {.arg by} column.",
      i = if (length(numeric) > 0) {
        "Give {.arg time}: one of {.val {numeric}}."
      } else {
        "Call {.fn popsize} with {.code by = ~year}."
      }
    ))
  }
  time
}

# Each group's rows that have a time; or its first, if none has.
period_rows <- function(when, group, time) {
  if (anyDuplicated(cbind(when, group)[!is.na(when), , drop = FALSE])) {
    raise_error("trend", "A stratum has two rows for one {.var {time}}.")
  }
  members <- lapply(split_by(group, max(group, 0)), function(rows) {
    if (all(is.na(when[rows]))) rows[1] else rows[!is.na(when[rows])]
  })
  if (max(lengths(members), 0) < 2) {
    raise_error("trend", "A trend needs two periods or more, and has only one.")
  }
  if (anyNA(when)) {
    raise_message("left_out", "Left out the holdings with no {.var {time}}.")
  }
  members
}

#' @export
result_display.hiddenherd_trend <- function(x) { # nolint
  shown <- estimate_display(x, function(x) sprintf("%.3f", x))
  if (!is.null(shown)) {
    shown$columns$direction <- ifelse(
      x$upper < 1, "falling", ifelse(x$lower > 1, "rising", "unclear")
    )
  }
  shown
}
