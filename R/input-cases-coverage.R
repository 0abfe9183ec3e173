# Which cases fall in the dates that the records cover, and which periods those
# dates cover only in part.

# For each case, its `days` and its `period`, and whether it lies in the
# `future` or `outside` the dates asked for. A date in the future is a mistake,
# so it has no period.
place_cases <- function(data, name, calendar) {
  if (is.null(calendar)) {
    return(list(future = FALSE, outside = FALSE))
  }
  dates <- data[[name]]
  days <- as_days(dates)
  if (inherits(dates, "POSIXct")) {
    label <- function(times) period_labels(as_days(times), calendar)
    warn_zone_periods(dates, label, name)
  }
  holds <- function(x) !is.na(x) & x
  future <- holds(days > today())
  outside <- holds(days < calendar$from | days > calendar$to)
  if (any(outside) && all(outside | is.na(days))) {
    raise_error("date", c(
      "No case lies between {.arg from} and {.arg to}.",
      i = "The dates in {.var {name}} run from
           {values_text(day_as_date(min(days, na.rm = TRUE)))} to
           {values_text(day_as_date(max(days, na.rm = TRUE)))}."
    ))
  }
  days[future | outside] <- NA
  list(
    days = days, period = period_labels(days, calendar), future = future,
    outside = outside
  )
}

# The attribute "coverage" of case_counts(), from the `days` of the cases that
# it counts and their `holding`s; or NULL if no case has a period.
judge_coverage <- function(days, holding, calendar) {
  if (anyNA(days)) {
    holding <- holding[!is.na(days)]
    days <- days[!is.na(days)]
  }
  if (length(days) == 0) {
    return(NULL)
  }
  ends <- c(from = calendar$from, to = calendar$to)
  given <- !is.na(ends)
  if (!given[["from"]]) {
    bounds <- period_bounds(min(days), calendar)
    late <- stops_short(-days, holding, -rev(bounds))
    ends[["from"]] <- if (late) min(days) else bounds[1]
  }
  if (!given[["to"]]) {
    bounds <- pmin(period_bounds(max(days), calendar), today())
    early <- stops_short(days, holding, bounds)
    ends[["to"]] <- if (early) max(days) else bounds[2]
  }
  ends <- pmin(ends, today())
  # Steps of 28 days miss no month.
  covered <- c(seq(min(ends), max(ends), by = 28), max(ends))
  with_cases <- unique(period_labels(unique(days), calendar))
  c(lapply(ends, day_as_date), calendar[c("period", "year_starts")], list(
    given = given, partial = partial_periods(unname(ends), calendar),
    seen = day_as_date(range(days)), with_cases = with_cases,
    empty = setdiff(period_labels(covered, calendar), with_cases)
  ))
}

# The first or last `period`, if the days `ends` cover only part of it, with the
# dates of that part.
partial_periods <- function(ends, calendar) {
  bounds <- vapply(ends, period_bounds, c(0, 0), calendar)
  from <- pmax(bounds[1, ], ends[1])
  to <- pmin(bounds[2, ], ends[2])
  partial <- (from > bounds[1, ] | to < bounds[2, ]) & !duplicated(from)
  new_frame(list(
    period = period_labels(ends[partial], calendar),
    from = day_as_date(from[partial]), to = day_as_date(to[partial])
  ))
}

# Adds the column that marks the rows of part periods, if there are any.
add_part_column <- function(columns, coverage) {
  marks <- if (!is.null(coverage)) {
    columns[[coverage$period]] %in% coverage$partial$period
  }
  add_own_columns(columns, if (any(marks)) list(part_period = marks))
}

add_own_columns <- function(columns, own) {
  taken <- intersect(names(own), names(columns))
  if (length(taken) > 0) {
    raise_error("ambiguous", c(
      "There is already a column {.var {taken}}.",
      i = "Rename it: the result needs that name for a column of its own."
    ))
  }
  c(columns, own)
}

period_checks <- function(placed, weight, coverage) {
  list(
    case_check(
      "Dates in the future", "future_date", sum(placed$future),
      "The date is after today in {rows_text(which(placed$future))}. Mend it:
       until then the case is in no period.", TRUE
    ),
    case_check(
      "Cases outside the dates asked for", "outside_dates",
      sum(weight[placed$outside]),
      "Left out {rows_text(which(placed$outside))}, dated before `from` or after
       `to`."
    ),
    case_check(
      "Periods covered only in part", "part_period", NROW(coverage$partial),
      "{part_period_phrase(coverage)}", TRUE
    )
  )
}

part_period_phrase <- function(coverage) {
  partial <- coverage$partial
  ends <- c(coverage$from, coverage$to)
  bounds <- vapply(as.double(ends), period_bounds, c(0, 0), coverage)
  running <- ends[2] == today() && bounds[2, 2] > today()
  # The ends that fall short on the evidence of the cases alone.
  judged <- !coverage$given & ends != diag(bounds) & c(TRUE, !running)
  each <- lapply(seq_len(nrow(partial)), function(k) {
    phrase("The records {if (any(judged)) 'seem to cover' else 'cover'}
      {typed(label_text(partial$period[k]), 'label')} only from
      {typed(format(partial$from[k]), 'value')} to
      {typed(format(partial$to[k]), 'value')}.")
  })
  c(unlist(each, recursive = FALSE), phrase(c(
    if (running) "The last period has not ended yet.",
    "A part period is marked in the column `part_period`, and is in no trend.",
    if (any(judged)) {
      "This was judged from the cases. To settle it, give `from` and `to`, the
       dates that the records cover."
    } else {
      "For whole periods alone, give `from` and `to` as the ends of periods."
    }
  )))
}
