# Holdings that are culled, restricted or followed up once they are found: which
# of their cases count, and whether the records show signs of it.

# Cases in the week after the first were sent in with it.
batch_days <- 7

# A holding that is controlled this soon belongs to the period that found it.
prompt_days <- 92

# After this long with no case, a controlled holding's case is a new outbreak.
quiet_days <- 365

# `until` as NULL, a number of days, or the name of one of the `columns`.
until_argument <- function(quosure, columns) {
  until <- column_name(quosure, columns, "until")
  if (rlang::is_string(until) && !until %in% columns) {
    until <- get0(until, rlang::quo_get_env(quosure), ifnotfound = until)
  }
  days <- length(until) == 1 && all_within(until, 0, Inf)
  if (!is.null(until) && !days && !isTRUE(until %in% columns)) {
    expected <- "a number of days, 0 or more, or a column of dates"
    refuse_argument("until", expected, until)
  }
  until
}

# Its `value`: NULL, a number of days, or each row's day of control.
read_until <- function(quosure, data, date) {
  until <- until_argument(quosure, names(data))
  name <- if (is.character(until)) until
  if (!is.null(name)) {
    dated <- any(!is.na(tidy_labels(data[[name]])))
    until <- as_days(if (dated) case_dates(data[[name]], name) else NA)
    until <- rep_len(until, nrow(data))
  }
  if (is.null(date) && !is.null(until) && !identical(until, Inf)) {
    refuse_argument("date", "a column of dates when `until` is given", NULL)
  }
  windows <- !is.null(until) && !identical(until, Inf)
  list(value = until, column = name, windows = windows)
}

# For each of these dated cases, the `finding` that it goes with: the place of
# the first case of its holding's outbreak in a period. `control` is that
# holding's day of control, and Inf if there is none.
trace_findings <- function(holding, day, period_end, until, rows) {
  size <- length(day)
  finding <- integer(size)
  control <- numeric(size)
  stated <- if (!is.null(until$column)) until$value[rows]
  left <- order(holding, day)
  # Each round takes, for every holding, its earliest case that is left.
  while (length(left) > 0) {
    group <- cumsum(c(TRUE, diff(holding[left]) != 0))
    first <- left[is_first(group)][group]
    if (is.null(stated)) {
      # Control follows the outbreak's first case, which may be periods before.
      ends <- ifelse(control[first] >= day[first] & finding[first] > 0,
        control[first], day[first] + until$value
      )
    } else {
      refuse_rows(
        finding[left] == 0 & stated[left] < day[first], "until", until$column,
        "not be before the holding's first case", day_as_date(stated[left]),
        rows[left]
      )
      later <- stated[left]
      later[is.na(later) | later < day[first]] <- Inf
      ends <- later[order(group, later)][is_first(group)][group]
    }
    gap <- day[left] - pmax(ends, c(-Inf, day[left])[seq_along(left)])
    # A row's own date of control says best which outbreak it is part of.
    own <- rep_len(stated[left] %||% NA, length(left))
    again <- ifelse(day[left] <= ends, ends - day[first] > prompt_days,
      ifelse(is.na(own), gap > quiet_days, own >= day[left])
    )
    again <- cumsum(again & day[left] > period_end[first])
    finding[left] <- first
    control[left] <- ends
    left <- left[again > again[is_first(group)][group]]
  }
  list(finding = finding, control = control)
}

# The cases of `rows` that belong to a finding that is among them, each with the
# row of that `finding` and the cases in it that `counts`; and each row's `last`
# day watched. Cases before `from` have a say, and undated cases all count.
apply_windows <- function(rows, ids, dates, weight, until, calendar) {
  day <- as_days(dates)
  dated <- which(!is.na(ids$key) & weight > 0 & day <= today())
  ends <- period_limits(day[dated], calendar)[, 2]
  traced <- trace_findings(ids$number[dated], day[dated], ends, until, dated)
  finding <- replace(seq_along(day), dated, dated[traced$finding])
  control <- replace(NA * day, dated, traced$control)
  last <- pmin(control, replace(NA * day, dated, ends)[finding])
  counts <- as.double(finding == seq_along(day)) +
    weight * (day > day[finding] + batch_days & day <= last)
  counts <- ifelse(is.na(counts), weight, counts)
  kept <- finding[rows] %in% rows
  if (!all(kept)) {
    raise_message("follow_up", "Left out {rows_text(rows[!kept])}: follow-up of
      holdings that were found before {.arg from}.")
  }
  rows <- rows[kept]
  list(rows = rows, finding = finding[rows], counts = counts[rows], last = last)
}

# The first and last days of each day's period, in two columns.
period_limits <- function(days, calendar) {
  period <- distinct(period_labels(days, calendar))$index
  bounds <- vapply(days[is_first(period)], function(day) {
    if (is.na(day)) c(day, day) else period_bounds(day, calendar)
  }, c(0, 0))
  t(bounds)[period, , drop = FALSE]
}

# The columns that say when each holding was first found, in the row `first`,
# and for how much of its period it was then watched, up to the day `last`.
finding_columns <- function(first, days, last, coverage) {
  day <- days[first]
  limits <- period_limits(day, coverage)
  start <- pmax(limits[, 1], as.double(coverage$from))
  end <- pmin(limits[, 2], as.double(coverage$to))
  size <- end - start + 1
  c(
    list(first_date = day_as_date(day)),
    list(first_time = (day - start + 0.5) / size),
    if (!is.null(last)) {
      list(window = pmax(pmin(last[first], end) - day - batch_days, 0) / size)
    }
  )
}

check_one_stratum <- function(watched, strata, labels) {
  stratum <- group_numbers(c(list(integer(length(labels))), strata))
  moved <- stratum[watched$rows] != stratum[watched$finding]
  moved <- moved & watched$counts > 0
  if (any(moved)) {
    raise_error("until", c(
      "With {.arg until}, a holding's cases must share their {.arg by}.",
      x = "They are not for {identifiers_text(labels[watched$rows][moved])}."
    ))
  }
}

# The `columns` that findings add to case_counts(), and the `check` of control.
# `group` is the row of the result that each of the `watched` rows goes to.
control_columns <- function(watched, group, holding, placed, weight, streams,
                            coverage, until) {
  rows <- watched$rows
  size <- max(group)
  out <- list()
  if (!is.null(coverage) && (until$windows || !is.null(streams))) {
    # Among cases of one day, the order of the rows must not choose the stream.
    sorted <- order(group, placed$days[rows], streams$index %||% group)
    first <- sorted[is_first(group[sorted])]
    out <- finding_columns(rows[first], placed$days, watched$last, coverage)
    first[is.na(out$first_date)] <- NA
    out$first_stream <- streams$labels[streams$index[first]]
  }
  check <- case_check(control_title, "control", 0, "")
  if (is.null(until$value)) {
    period <- group_numbers(list(placed$period[rows] %||% (0L * rows)))
    check <- control_check(
      holding[rows], period, placed$days[rows], weight[rows]
    )
    signs <- period[is_first(group)] %in% check$periods
    out$control_signs <- if (any(signs)) signs
  } else {
    out$follow_up <- sum_by(weight[rows] - watched$counts, group, size)
    unknown <- rep(if (until$windows) NA_real_ else Inf, size)
    out$window <- out$window %||% unknown
  }
  list(columns = out, check = check)
}
