# A column's distinct values as dates, or NULL if it is not a column of dates.
column_dates <- function(column, settings) {
  x <- column$known
  present <- !is.na(x)
  name <- if (isTRUE(settings$dated)) "date" else name_words(column$name)
  named <- grepl("\\b(date|datum|dob|fecha)\\b|(ed|taken|born) on ?$", name)
  if (named && is_plain_numbers(column, name)) {
    return(NULL)
  }
  if (named) x <- expand_day_numbers(x, column$name, settings$from_1904)
  # Most columns are ruled out here, before the slower work.
  sample <- utils::head(x[present], 200)
  if (mean(!is.na(date_parts(sample)[, 1])) < if (named) 0.5 else 0.9) {
    return(NULL)
  }
  parts <- date_parts(x)
  orders <- settings$date_order %||% c("dmy", "mdy")
  readings <- lapply(orders, parts_as_dates, parts = parts)
  read <- vapply(readings, function(dates) sum(!is.na(dates)), 0)
  if (!named && max(read) < 0.9 * sum(present)) {
    return(NULL)
  }
  best <- readings[read == max(read)]
  unread <- present & is.na(best[[1]])
  check_month_names(column, parts, unread)
  refuse_cells(
    column, unread, "date",
    "hold real dates, all with day and month in the same order",
    "Mend them, or give read_surveillance() `date_order`, `na` or `text`."
  )
  refuse_cells(
    column, best[[1]] != best[[length(best)]], "ambiguous",
    "show whether the day or the month comes first",
    "Give read_surveillance() `date_order = \"dmy\"` or `date_order = \"mdy\"`."
  )
  dates <- mend_swapped(best[[1]], parts, column, settings)
  local_dates(dates, x, column, settings)
}

check_month_names <- function(column, parts, unread) {
  if (!any(unread)) {
    return(invisible())
  }
  word <- ifelse(grepl("^[0-9]", parts[, 1]), parts[, 2], parts[, 1])
  unknown <- grepl("^[^0-9]", word) & is.na(month_numbers(word))
  refuse_cells(
    column, unread & unknown, "date",
    "name its months in English, or plainly in one European language",
    "Write those months as numbers or in English, or name the column in `text`."
  )
}

# No date fits both patterns, since a century is never a month.
compact_date <- paste0(
  "^((?:19|20)\\d\\d)([01]\\d)(?<!19)(\\d\\d)",
  "(?:[T ]?([0-2]\\d):?([0-5]\\d)(?::?[0-5]\\d)?(Z?))?$"
)
compact_year_last <- "^([0-3]?\\d)([0-3]\\d)((?:19|20)\\d\\d)$"
day_number <- "^[2-6][0-9]{4}([.][0-9]+)?$"

# Whether a column whose name mentions a date holds quantities all the same, as
# "Culled to date" and "Birds on date of visit" do.
is_plain_numbers <- function(column, name) {
  x <- column$known[!is.na(column$known)]
  counted <- grepl(paste0(
    "[a-z] (to|at|on|by|per|since|until|before|after|as of) .*\\bdate\\b|",
    "^ ?(number|no|total|sum|count) of "
  ), name)
  compact <- grepl(compact_date, x, perl = TRUE)
  dated <- compact |
    grepl(paste0(compact_year_last, "|", day_number), x, perl = TRUE)
  length(column$marks) > 0 && !all(compact) && (counted || !all(dated))
}

# Excel in the wrong locale converts 03/04/2004 with day and month swapped, and
# leaves 25/04/2004 as it was typed.
mend_swapped <- function(dates, parts, column, settings) {
  swap <- settings$swap_dates
  typed <- grepl("^[0-9]{1,2} [0-9]{1,2}$", paste(parts[, 1], parts[, 2]))
  converted <- !typed & !is.na(dates)
  day <- as.POSIXlt(dates)$mday
  if (isFALSE(swap) || !any(day[typed] > 12) || any(day[converted] > 12)) {
    return(dates)
  }
  swapped <- as.Date(format(dates, "%Y-%d-%m"), "%Y-%m-%d")
  if (isTRUE(swap)) {
    return(replace(dates, converted, swapped[converted]))
  }
  # One or two dates in another style prove little in a text file. Eight seldom
  # all fall by the 12th, whatever was typed beside them.
  least <- if (!all(day[typed] > 12)) 8 else if (settings$workbook) 1 else 3
  if (sum(converted) >= least) {
    refuse_cells(
      column, converted & swapped != dates, "ambiguous",
      "not have day and month swapped by Excel",
      paste(
        "Every converted date falls by the 12th, and later days are as typed.",
        "Give `swap_dates = TRUE` to swap them back, or `FALSE` to keep them."
      )
    )
  }
  dates
}

expand_day_numbers <- function(x, name, from_1904) {
  compact <- grep(compact_date, x, perl = TRUE)
  full <- sub(compact_date, "\\1-\\2-\\3 \\4:\\5\\6", x[compact], perl = TRUE)
  x[compact] <- sub(" :$", "", full)
  x <- sub(compact_year_last, "\\1/\\2/\\3", x, perl = TRUE)
  serial <- grepl(day_number, x, perl = TRUE)
  if (any(serial)) {
    origin <- as.Date(if (isTRUE(from_1904)) "1904-01-01" else "1899-12-30")
    seconds <- round(86400 * (as.double(origin) + as.double(x[serial])))
    x[serial] <- format(.POSIXct(seconds, "UTC"), "%F %T")
    raise_message("day_numbers", c(
      "Read numbers in {.var {name}} as Excel's days since
       {if (isTRUE(from_1904)) '1904' else '1900'}.",
      i = "If they are not, name the column in {.arg text}."
    ))
  }
  x
}

# A matrix of the three parts of each date, in the order written.
date_parts <- function(x) {
  days <- sub(time_pattern, "", fold_case(x), perl = TRUE)
  distinct <- unique(days)
  bare <- gsub(paste0(
    "^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +|(?<=\\d)(st|nd|rd|th|er)\\b|",
    " (de|del|of)(?= )"
  ), "", distinct, perl = TRUE)
  # As in 15APR2023, and in Chinese, Japanese and Korean.
  bare <- sub(
    "^(\\d\\d?)([a-z]{3})(\\d{4})$", "\\1 \\2 \\3", bare, perl = TRUE
  )
  bare <- sub(
    "^(\\d{4})[\u5e74\ub144] ?(\\d+)[\u6708\uc6d4] ?(\\d+)[\u65e5\uc77c]$",
    "\\1 \\2 \\3", bare, perl = TRUE
  )
  shape <- sprintf(
    "^(\\d{1,4}|%1$s)[-/., ]+(\\d\\d?|%1$s)[-/., ]+(\\d{1,4})[.]?$",
    "[\\p{L}\\p{M}]+"
  )
  bare[!grepl(shape, bare, perl = TRUE)] <- NA
  parts <- lapply(c("\\1", "\\2", "\\3"), function(part) {
    sub(shape, part, bare, perl = TRUE)
  })
  do.call(cbind, parts)[match(days, distinct), , drop = FALSE]
}

# A month's name or a year in full shows a date's order, whatever `order` is.
parts_as_dates <- function(parts, order) {
  order <- rep(order, nrow(parts))
  order[grepl("^[^0-9]", parts[, 2]) & order != "ymd"] <- "dmy"
  order[grepl("^[^0-9]", parts[, 1])] <- "mdy"
  order[grepl("^[0-9]{4}", parts[, 1])] <- "ymd"
  part <- function(letter) {
    parts[cbind(seq_along(order), regexpr(letter, order, fixed = TRUE))]
  }
  month <- month_numbers(part("m"))
  year <- part("y")
  short <- grepl("^[0-9]{2}$", year)
  year[short] <- paste0(
    ifelse(as.integer(year[short]) < 69, "20", "19"), year[short]
  )
  day <- part("d")
  valid <- grepl("^(18|19|20)[0-9]{2}$", year) & grepl("^[0-9]{1,2}$", day)
  text <- replace(paste(year, month, day), !valid, NA)
  on_distinct(text, as.Date, format = "%Y %m %d")
}
