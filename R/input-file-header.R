# Headers of more than one row.

# "number", "date" or "word" for each cell, or NA where it has no value.
cell_kinds <- function(x) {
  x <- narrow_text(x)
  kinds <- rep("word", length(x))
  kinds[grepl("^[-+<>=\u2265 ]*[.,]?\\d[-+0-9.,eE%' \u00a0]*$", x)] <- "number"
  kinds[grepl("[0-9]", x) & !is.na(date_parts(x)[, 1])] <- "date"
  absent <- fold_case(x) %in% c("", missing_spellings, missing_words)
  replace(kinds, absent, NA)
}

# Which cells in the first of `rows` look like names over columns of numbers or
# dates. If any cell is of the same kind as its column, the row is data.
naming_cells <- function(cells, rows) {
  rows <- utils::head(rows, 50)
  none <- logical(length(cells))
  if (length(rows) < 2) {
    return(none)
  }
  text <- vapply(cells, `[`, character(length(rows)), rows)
  kinds <- matrix(on_distinct(c(text), cell_kinds), length(rows))
  # Years side by side name columns of other numbers.
  year <- matrix(grepl("^(19|20)[0-9]{2}$", text), length(rows))
  year <- year[1, ] & colSums(year) == 1
  if (sum(year) > 1) kinds[1, year] <- "word"
  # The next row may be names too.
  body <- kinds[-seq_len(if (length(rows) > 3) 2 else 1), , drop = FALSE]
  usual <- apply(body, 2, function(x) {
    share <- function(kind) isTRUE(mean(x == kind, na.rm = TRUE) >= 0.8)
    Find(share, c("number", "date")) %||% NA_character_
  })
  # A day's number may stand among dates.
  same <- kinds[1, ] == usual | (kinds[1, ] == "number" & usual == "date")
  if (any(same, na.rm = TRUE)) none else !is.na(same) & !is.na(usual)
}

# The first row from `header` on that is not a banner. A banner leaves columns
# unnamed or names several alike, and has the columns' names under it.
below_banners <- function(cells, header, rows) {
  rows <- rows[rows > header]
  used <- vapply(cells, function(x) any(nzchar(x[rows])), NA)
  labels <- row_cells(cells, header)[used]
  banner <- !all(nzchar(labels)) || anyDuplicated(labels) > 0
  # Over a table of words, only a label that spans the columns shows a banner.
  lower <- row_cells(cells, rows[1])[used]
  spans <- length(unique(labels)) <= (length(labels) - 1) / 2 &&
    all(cell_kinds(lower) %in% "word") && !anyDuplicated(lower)
  if (banner && (spans || any(naming_cells(cells, rows)))) {
    return(below_banners(cells, rows[1], rows))
  }
  header
}

# One word among numbers may be a slip in a real record. Several are not.
check_second_header <- function(cells, header, rows) {
  names <- row_cells(cells, rows[1])[naming_cells(cells, rows)]
  repeated <- identical(row_cells(cells, rows[1]), row_cells(cells, header))
  if (length(names) == 0 || repeated) {
    return(invisible())
  }
  text <- c(
    "Row {typed(rows[1], 'position')} may be a second row of column names.",
    x = "It has {values_text(names)} above numbers or dates.",
    i = "Give {.code header_row = {typed(rows[1], 'position')}} if it is, and
         {.code header_row = {typed(header, 'position')}} if it is data."
  )
  if (length(unique(names)) > 1) raise_error("ambiguous", text)
  raise_warning("names", text)
}
