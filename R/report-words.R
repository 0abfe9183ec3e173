# Figures and labels, as a reader who is no statistician would have them.

# Two significant figures, but nothing under `least` or over `most`.
rounded_value <- function(x, how = round, least = 0, most = Inf) {
  unit <- 10^pmax(floor(log10(pmax(x, 1))) - 1, 0)
  value <- pmin(pmax(how(round(x / unit, 8)) * unit, least), most, na.rm = TRUE)
  ifelse(is.finite(x), value, x)
}

rounded <- function(x, ...) {
  ifelse(is.finite(x), format_count(rounded_value(x, ...)), NA)
}

share_text <- function(x, how = round) {
  x <- 100 * pmin(x, 1)
  unit <- 10^(floor(log10(pmax(x, 1e-9))) - 1)
  ifelse(is.na(x), NA, percent_text(how(round(x / unit, 8)) * unit / 100))
}

# "3 to 5" for a table, or in `prose` "between 3 and 5".
span_text <- function(lower, upper, prose = FALSE) {
  text <- if (prose) {
    ifelse(
      is.na(upper), paste("at least", lower),
      paste("between", lower, "and", upper)
    )
  } else {
    paste(lower, ifelse(is.na(upper), "or more", paste("to", upper)))
  }
  replace(ifelse((lower == upper) %in% TRUE, lower, text), is.na(lower), NA)
}

# Limits are rounded outwards, but not past the holdings found or the census.
range_text <- function(x, prose = FALSE) {
  span_text(
    rounded(x$lower, floor, x$observed),
    rounded(x$upper, ceiling, most = most_of(x)), prose
  )
}

shares_text <- function(lower, upper, prose = FALSE) {
  span_text(share_text(lower, floor), share_text(upper, ceiling), prose)
}

most_of <- function(x) x[["most"]] %||% x[["census"]] %||% Inf

central_text <- function(x) {
  rounded(x$estimate, least = x$observed, most = most_of(x))
}

# The cells of a table, with a word wherever there is no figure.
cell_text <- function(text, withheld) {
  replace(replace(text, is.na(text), "unknown"), withheld, "withheld")
}

count_cells <- function(count, withheld) {
  cell_text(replace(format_count(count), is.na(count), NA), withheld)
}

# A year that starts after January is written as 2023/24.
year_text <- function(when, about) {
  text <- number_as_text(when)
  if (about$year_starts > 1) text <- sprintf("%s/%02d", text, (when + 1) %% 100)
  if (!is.null(about$span)) {
    text[] <- paste(date_text(about$span), collapse = " to ")
  }
  replace(text, is.na(when), "no date")
}

# The year of each of these rows of facts, marked if it is covered only in part.
period_text <- function(rows, about) {
  paste0(year_text(rows$when, about), ifelse(rows$part, " (part)", ""))
}

date_text <- function(date) {
  date <- as.POSIXlt(date)
  paste(date$mday, month.name[date$mon + 1], date$year + 1900)
}

capitalised <- function(x) sub("^([a-z])", "\\U\\1", x, perl = TRUE)

column_words <- function(names, about) list_text(about$name(names), Inf)

sentences <- function(...) paste(c(...), collapse = " ")
