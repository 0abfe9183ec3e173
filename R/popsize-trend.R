#' Is the number of affected holdings rising or falling?
#'
#' Gives the factor by which N changes in a year: 0.9 is a fall of a tenth. It
#' is the least-squares slope of log N on time, so for two years in a row it is
#' their ratio. The limits are built from each period's own, as in
#' [compare_strata()].
#'
#' They are for the average change over these periods, whether or not it was
#' steady, and are no forecast. So the result also compares the latest period
#' with the one before, and says when the change was not steady. A [bounded]
#' range is taken to have the same heterogeneity in every period, which makes
#' the trend much surer than any one total. A change in surveillance may break
#' that.
#'
#' A period that the records cover only in part (see [case_counts()]) is left
#' out of every figure, and so is a total row.
#'
#' @section Was the change steady?:
#' A steady change multiplies N by the same factor in every period. Each
#' period's departure from that line is tested, and so is a bend in the whole
#' series, at 1% in all by Bonferroni's correction. The test allows for each
#' period's limits, and for Poisson chance in N itself. Departures of under 5%
#' are ignored. With wide limits little can be detected, so `steady` being
#' `TRUE` does not show that the change was steady.
#'
#' @section Found, affected and completeness:
#' The holdings found are those affected times the completeness, so their
#' factors multiply: `found` is `estimate * completeness`. If `found` is over 1
#' and so is `completeness_lower`, better detection explains some of the rise.
#' Strata of one fit can differ in completeness only as its terms allow, so give
#' such a fit a term for the period.
#'
#' @param result A result of [popsize()] with the period among its `by` columns.
#' @param time The numeric `by` column, unquoted or as a string. `NULL` takes
#'   `year`, or else the only one. The factor is for one unit of it.
#' @param measure A string: `"estimate"`, for N, or `"share"`, for N over the
#'   `census` that [popsize()] was given, which may differ by period. Holdings
#'   found are then a share of the census too. The printout says which it is.
#' @return A data frame of class `hiddenherd_trend`, with a row for each method
#'   and remaining stratum. In every factor, 1 is no change. After the strata
#'   and `method` come:
#'   * `estimate`, `lower` and `upper`: the average factor for a unit of time;
#'   * `note`, anything that a reader should know, or `NA`;
#'   * `steady`: `FALSE` if the periods depart from the average factor by more
#'     than chance explains, and `NA` with under three periods or no estimate;
#'   * `found`, the average factor for the holdings found, and `completeness`,
#'     `completeness_lower` and `completeness_upper`, that for completeness;
#'   * `latest`, `latest_lower` and `latest_upper`: the latest period over the
#'     one before, however far apart they are;
#'   * `latest_found`, `latest_completeness`, `latest_completeness_lower` and
#'     `latest_completeness_upper`: the same split of that ratio;
#'   * `first_period`, `previous_period` and `latest_period`: the first and the
#'     last two periods that were used, as numbers;
#'   * `highest_period` and `lowest_period`: those with the highest and the
#'     lowest estimate;
#'   * `periods`, the number of periods used, and `part_periods`, the number
#'     left out as covered only in part.
#'
#'   Its `plot()` draws the periods, and the trend with its limits. If the
#'   change was not steady, it joins the periods instead.
#' @seealso [compare_strata()] for any two periods, and [surveillance_report()]
#'   for the change in words.
#' @examples
#' trend <- popsize_trend(popsize(cases ~ 1, snd_counts,
#'   weights = holdings, by = ~ definition + year, method = "bounded"
#' ))
#' trend
#' plot(trend)
#' @order 1
#' @export
popsize_trend <- function(result, time = NULL, measure = "estimate") {
  check_given("result")
  result <- without_totals(result)
  origin <- comparable_rows(result)
  labels <- label_columns(result)
  time <- time_column(rlang::enquo(time), labels)
  others <- c(labels[names(labels) != time], list(method = result$method))
  points <- trend_points(result, measure, as_times(labels[[time]]), others)
  members <- period_rows(points, time)
  # Linear combinations of the logarithms of the measure.
  combine <- function(rows, factors, ...) {
    combine_rows(result, origin, rows, factors, function(figures) {
      log_figures(lapply(figures, `/`, points$unit))
    }, ...)[c("estimate", "lower", "upper")]
  }
  heading <- result_heading(result)
  changes <- trend_changes(points, members, combine, heading$level)
  check_unreserved(names(others), names(changes))
  heading$title <- paste0(
    "Factor by which ",
    if (measure == "share") {
      "the share of holdings affected changes in "
    } else {
      "affected holdings change in "
    },
    if (time == "year") "a year" else paste("a unit of", time),
    interval_text(result)
  )
  out <- new_result(
    c(
      lapply(others, `[`, !duplicated(points$group)), changes[1:3],
      list(note = trend_notes(changes, points, in_doubt(result))),
      changes[-(1:3)]
    ), "hiddenherd_trend", c(heading, time = time, measure = measure),
    list(points = points[!is.na(points$when), ])
  )
  warn_rows(out, which(is.na(out$estimate)), "undefined")
  out
}

# Each row's time, its `group` of strata, and its figures, which are in holdings
# and give the measure when divided by `unit`.
trend_points <- function(result, measure, when, others) {
  share <- check_choice(measure, c("estimate", "share")) == "share"
  if (share && is.null(result[["census"]])) {
    raise_error("trend", c(
      "A trend in the share needs a census.",
      i = "Give {.arg census} to {.fn popsize}, with each period's holdings."
    ))
  }
  size <- nrow(result)
  data.frame(
    when, group = group_numbers(others),
    unclass(result)[c("observed", "estimate", "lower", "upper")],
    census = result[["census"]] %||% rep(NA_real_, size),
    unit = if (share) result$census else rep(1, size),
    part = in_part_period(result)
  )
}

trend_notes <- function(changes, points, doubt) {
  undefined <- is.na(changes$estimate)
  single <- changes$periods < 2
  problems <- no_estimate(undefined, "one_period", changes$periods == 1)
  problems <- flag(problems, "no_period", undefined & !single)
  problems <- flag(problems, "not_steady", !changes$steady,
    highest = number_as_text(changes$highest_period),
    lowest = number_as_text(changes$lowest_period)
  )
  capped <- which(points$estimate >= points$census & !points$part)
  capped <- seq_along(single) %in% points$group[capped]
  problems <- flag(problems, "some_capped", capped)
  doubt <- seq_along(single) %in% points$group[doubt]
  problems <- flag(problems, "control_signs", doubt)
  empty <- seq_along(single) %in% points$group[points$observed == 0]
  problems <- flag(problems, "empty_left_out", empty)
  problem_notes(flag(problems, "part_left_out", changes$part_periods > 0,
    periods = vapply(split_by(points$group, length(single)), function(rows) {
      left_out <- sort(points$when[rows][points$part[rows]])
      paste(number_as_text(left_out), collapse = " and ")
    }, "")
  ))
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

# Each group's whole periods, as rows in order of time.
period_rows <- function(points, time) {
  dated <- !is.na(points$when)
  if (anyDuplicated(points[dated, c("when", "group")])) {
    raise_error("trend", "A stratum has two rows for one {.var {time}}.")
  }
  groups <- split_by(points$group, max(points$group, 0))
  members <- lapply(groups, function(rows) {
    rows <- rows[dated[rows] & !points$part[rows] & points$observed[rows] > 0]
    rows[order(points$when[rows])]
  })
  if (max(lengths(members), 0) < 2) {
    raise_error("trend", if (any(points$part)) {
      c(
        "A trend needs two periods or more that the records cover in full.",
        i = "If they do, give {.arg from} and {.arg to} to {.fn case_counts}."
      )
    } else {
      "A trend needs two periods or more with cases, and has only one."
    })
  }
  if (!all(dated)) {
    raise_message("left_out", "Left out the holdings with no {.var {time}}.")
  }
  members
}
