# Reporting periods, and how much of them the records cover. Days are numbers,
# counted as in a Date.

months_in_period <- c(year = 12, quarter = 3, month = 1, span = NA)

day_as_date <- function(day) .Date(as.double(day))

today <- function() as.double(Sys.Date())

# Dates or times as days, each time in its own zone.
as_days <- function(x) {
  if (inherits(x, "POSIXct")) {
    x <- on_distinct(x, function(times) as.Date(as.POSIXlt(times)))
  }
  days <- floor(as.double(x))
  replace(days, is.infinite(days), NA)
}

# The checked arguments of case_counts() that define its periods; or NULL if it
# has no `date`. A `period` of NULL is a year.
read_calendar <- function(date, period = NULL, year_starts = 1, from = NULL,
                          to = NULL) {
  if (is.null(date)) {
    given <- c(
      period = !is.null(period), from = !is.null(from), to = !is.null(to),
      year_starts = !isTRUE(year_starts == 1)
    )
    for (name in names(which(given))) {
      expected <- paste0("a column of dates when `", name, "` is given")
      refuse_argument("date", expected, NULL)
    }
    return(NULL)
  }
  if (!is_number(year_starts) || !year_starts %in% 1:12) {
    refuse_argument(
      "year_starts", "a month's number, from 1 to 12", year_starts
    )
  }
  from <- read_day(from, "from")
  to <- read_day(to, "to")
  if (isTRUE(from > to)) {
    raise_error("argument", c(
      "{.arg from} must not be after {.arg to}.",
      x = "They are {format(day_as_date(from))} and {format(day_as_date(to))}."
    ))
  }
  if (identical(period, "span") && anyNA(c(from, to))) {
    raise_error("argument", "A span needs both {.arg from} and {.arg to}.")
  }
  list(
    period = period %||% "year", year_starts = as.double(year_starts),
    from = from, to = to
  )
}

# One date as a day, or NA for NULL. Only one order of text is unambiguous.
read_day <- function(x, name) {
  if (is.null(x)) {
    return(NA_real_)
  }
  day <- if (rlang::is_string(x) && grepl("^\\d{4}-\\d\\d?-\\d\\d?$", x)) {
    as_days(as.Date(x, "%Y-%m-%d"))
  } else if (inherits(x, c("Date", "POSIXt"))) {
    as_days(if (inherits(x, "POSIXlt")) as.Date(x) else x)
  }
  if (!is_number(day)) {
    refuse_argument(name, "one date, or text such as \"2024-04-01\"", x)
  }
  day
}

# The months from the start of the reporting year 0 to each day.
reporting_months <- function(days, calendar) {
  parts <- as.POSIXlt(day_as_date(days))
  12 * (parts$year + 1900) + parts$mon + 1 - calendar$year_starts
}

# A year is numbered by the calendar year in which it starts, and its quarters
# from its own start. A month keeps its calendar name.
period_labels <- function(days, calendar) {
  if (calendar$period == "month") calendar$year_starts <- 1
  on_distinct(days, function(days) {
    months <- reporting_months(days, calendar)
    year <- months %/% 12
    label <- switch(calendar$period,
      year = year,
      span = 1 + 0 * year,
      quarter = sprintf("%d-Q%d", year, months %% 12 %/% 3 + 1),
      month = sprintf("%d-%02d", year, months %% 12 + 1)
    )
    replace(label, is.na(year), NA)
  })
}

# The first and last days of the period in which a day falls.
period_bounds <- function(day, calendar) {
  size <- months_in_period[[calendar$period]]
  if (is.na(size)) {
    return(as.double(c(calendar$from, calendar$to)))
  }
  starts <- as.POSIXlt(day_as_date(c(day, day)))
  starts$mday <- c(1L, 1L)
  starts$mon <- as.integer(
    starts$mon - reporting_months(day, calendar) %% size + c(0, size)
  )
  as.double(as.Date(starts)) - c(0, 1)
}
