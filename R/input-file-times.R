# Times of day, which matter only where they put a record on another date.

# The groups are the hour, minute, second, half of the day and zone.
time_pattern <- paste0(
  "(?:t|,? +|(?<=[a-z]\\d{4}):)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,]\\d+)?)?",
  " *([ap]m)? *(z|utc|gmt|[bc]st|[cew]es?t|[-+]\\d\\d:?(?:\\d\\d)?)?$"
)

# The `seconds` since midnight, and the `offset` in seconds ahead of UTC. Each
# is NA where the text does not say.
clock_times <- function(x) {
  x <- fold_case(x)
  found <- regexpr(time_pattern, x, perl = TRUE)
  start <- attr(found, "capture.start")
  end <- start + attr(found, "capture.length") - 1
  part <- function(j) substring(x, start[, j], end[, j])
  number <- function(text) as.integer(paste0("0", text))
  hour <- as.integer(part(1))
  hour <- ifelse(nzchar(part(4)), hour %% 12 + 12 * (part(4) == "pm"), hour)
  zone <- sub("^(z|utc|gmt)$", "+00", sub(":", "", part(5), fixed = TRUE))
  sign <- c(1, -1)[match(substr(zone, 1, 1), c("+", "-"))]
  zone[is.na(sign)] <- ""
  list(
    seconds = 3600 * hour + 60 * number(part(2)) + number(part(3)),
    offset = sign * 60 * (
      60 * number(substr(zone, 2, 3)) + number(substr(zone, 4, 5))
    )
  )
}

# Whether these times of day look like a midnight east of Greenwich, given in
# UTC: nearly all are one round time, or that and an hour later in winter. A
# single time in working hours is suspect only if it is `marked` as UTC.
is_shifted_midnight <- function(seconds, marked) {
  hours <- seconds[!is.na(seconds)] / 3600
  hours[hours == 0] <- 24
  any(vapply(intersect(seq(10, 23.75, 0.25), hours), function(hour) {
    mean(hours %in% (hour + 0:1)) >= 0.8 &&
      (marked || hour >= 21 || (hour >= 13 && (hour + 1) %in% hours))
  }, NA))
}

# The dates in the time zone that the user gave, or else as they are written.
local_dates <- function(dates, x, column, settings) {
  timed <- which(!is.na(dates) & grepl(":", x, fixed = TRUE))
  if (length(timed) == 0) {
    return(dates)
  }
  time <- clock_times(x[timed])
  utc <- time$offset %in% 0
  doubtful <- utc | is.na(time$offset)
  midnight <- is_shifted_midnight(time$seconds[doubtful], any(utc))
  advice <- c(i = "Give {.fn read_surveillance} the {.arg time_zone} of the
                   records, such as \"Europe/Berlin\", or \"UTC\".")
  if (!is.null(settings$time_zone)) {
    if (midnight) time$offset[doubtful] <- 0
    instant <- as.double(dates[timed]) * 86400 + time$seconds - time$offset
    local <- as.Date(as.POSIXlt(.POSIXct(instant, settings$time_zone)))
    dates[timed[!is.na(local)]] <- local[!is.na(local)]
  } else if (midnight) {
    raise_warning("time_zone", c(
      "The dates in {.var {column$name}} may be a day early.",
      x = "Times such as {values_text(x[timed][which.max(time$seconds)])} look
           like local midnight, given in UTC.",
      advice
    ))
  } else if (any(time$seconds[utc] > 0)) {
    raise_message("time_zone", c(
      "The dates in {.var {column$name}} are those in UTC.", advice
    ))
  }
  dates
}
