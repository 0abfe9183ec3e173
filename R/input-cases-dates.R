# The column that the user has named as the dates. Text and numbers are read as
# they would be in a file's column of dates.
case_dates <- function(x, name) {
  if (inherits(x, c("Date", "POSIXct"))) {
    return(x)
  }
  text <- if (is.numeric(x)) number_as_text(x) else as.character(x)
  settings <- list(workbook = FALSE, dated = TRUE)
  column <- distinct_cells(trim_cells(text), "date", NULL, settings)
  column[c("name", "rows")] <- list(name, seq_along(x))
  dates <- if (!all(is.na(column$known))) column_dates(column, settings)
  if (is.null(dates)) {
    raise_error("date", c(
      "{.var {name}} must hold dates, such as 2023-01-04 or 20230104.",
      x = "It has {values_text(text)}.",
      i = "Convert it with {.fn as.Date}, or name a column of years in
           {.arg by}."
    ))
  }
  dates[column$index]
}

# Times with no zone of their own take the computer's, and times in UTC may
# stand for local midnight. Either matters only if it changes a case's period.
warn_zone_periods <- function(x, label, name) {
  times <- unique(x)
  clock <- as.POSIXlt(times)
  seconds <- 3600 * clock$hour + 60 * clock$min + clock$sec
  zone <- c(attr(x, "tzone"), "")[1]
  other <- if (zone == "" && any(seconds > 0, na.rm = TRUE)) {
    .POSIXct(times, "UTC")
  } else if (zone %in% c("UTC", "GMT") && is_shifted_midnight(seconds, FALSE)) {
    times + 14 * 3600
  }
  rows <- if (!is.null(other)) {
    which((label(times) != label(other))[match(x, times)])
  }
  if (length(rows) > 0) {
    raise_warning("time_zone", c(
      "The period of {rows_text(rows)} depends on the time zone.",
      i = "Make {.var {name}} local dates, with {.code as.Date(x, tz = )}."
    ))
  }
}
