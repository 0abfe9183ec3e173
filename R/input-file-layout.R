# The table within a grid of cells: its named columns, and the rows of the file
# that they came from.
grid_table <- function(grid, header_row) {
  cells <- grid$cells
  filled <- Reduce(function(n, x) n + nzchar(x), cells, 0L)
  if (all(filled == 0)) raise_error("file", "The file is empty.")
  header <- header_row %||% find_header(cells, filled)
  if (!isTRUE(filled[header] > 0)) {
    refuse_argument("header_row", "a row that has column names", header)
  }
  rows <- which(filled > 0)
  titles <- if (is.null(header_row)) rows[rows < header]
  report_skipped(cells, titles, "title")
  rows <- drop_units(cells, rows[rows > header])
  if (is.null(header_row)) check_second_header(cells, header, rows)
  labels <- row_cells(cells, header)
  repeated <- Reduce(
    function(rows, j) rows[cells[[j]][rows] == labels[j]],
    seq_along(cells), rows
  )
  report_skipped(cells, repeated, "repeated header")
  if (length(repeated) > 0) rows <- rows[!rows %in% repeated]
  rows <- drop_foot(cells, rows, filled, filled[header])
  if (length(rows) == 0) {
    raise_error("file", "The file has column names but no rows of data.")
  }
  rows <- drop_subtotals(cells, rows, labels)
  if (!is.null(grid$fields)) check_ragged(grid, header, rows)
  warn_dated_identifiers(grid, labels, rows)
  columns <- lapply(cells, `[`, rows)
  used <- nzchar(labels)
  used[!used] <- vapply(columns[!used], function(x) any(nzchar(x)), NA)
  # A name merged over both rows of a header is stored in the upper one.
  if ((header - 1) %in% titles && filled[header - 1] > 1) {
    labels <- ifelse(nzchar(labels), labels, row_cells(cells, header - 1))
  }
  names(columns) <- column_labels(labels)
  stored <- lapply(grid$stored[used], `[`, rows)
  list(columns = columns[used], stored = stored, rows = rows)
}

row_cells <- function(cells, row) vapply(cells, `[`, "", row)

first_cell <- function(row, cells) {
  values <- row_cells(cells, row)
  values[nzchar(values)][1]
}

# Years may name columns, but other numbers and dates do not.
looks_like_data <- function(row, cells) {
  values <- row_cells(cells, row)
  values <- values[nzchar(values)]
  year <- grepl("^(19|20)[0-9]{2}$", values) & seq_along(values) > 1
  any(grepl("^[-+]?[0-9][-0-9.,/: ]*$", values) & !year)
}

find_header <- function(cells, filled) {
  rows <- utils::head(which(filled > 0), 200)
  remark <- grepl("^# |:$", vapply(rows, first_cell, "", cells))
  if (!remark[length(rows)]) rows <- rows[!remark]
  wide <- rows[filled[rows] >= min(2, max(filled[rows]))]
  full <- wide[filled[wide] >= commonest_count(filled[wide])][1]
  # A header that leaves a column unnamed is less full than the data under it.
  for (row in c(full, utils::tail(wide[wide < full], 1))) {
    if (!looks_like_data(row, cells)) {
      return(below_banners(cells, row, rows))
    }
  }
  raise_error("ambiguous", c(
    "Row {full} should have the column names, but looks like data.",
    x = "It has {values_text(row_cells(cells, full))}.",
    i = "Add column names, or give {.arg header_row} or {.arg delimiter}."
  ))
}

# A row such as "(head)" or "[kg]" may follow the header.
drop_units <- function(cells, rows) {
  values <- row_cells(cells, rows[1])
  # Without brackets, units are words over numbers and nothing else.
  bare <- !nzchar(values[1]) &&
    identical(naming_cells(cells, rows), nzchar(values))
  if (!bare && !all(grepl("^-?$|^[[(][^0-9]*[])]$", values))) {
    return(rows)
  }
  report_skipped(cells, rows[1], "units")
  rows[-1]
}

column_labels <- function(labels) {
  labels <- gsub("[\\h\\v]+", " ", labels, perl = TRUE)
  labels[labels == ""] <- paste0("column_", which(labels == ""))
  if (anyDuplicated(labels)) {
    raise_warning("names", c(
      "Columns share the name {labels_text(labels[duplicated(labels)])}.",
      i = "The later ones have been numbered."
    ))
  }
  make.unique(labels, "_")
}

report_skipped <- function(cells, rows, what) {
  if (length(rows) > 0) {
    raise_message("skipped_rows", "Left out the {typed(what, 'words')} in
      {rows_text(rows)}:
      {values_text(vapply(utils::head(rows, 5), first_cell, '', cells))}.")
  }
}

# Compares the number of fields in each row of a text file with the header's.
check_ragged <- function(grid, header, rows) {
  width <- grid$fields[header]
  spilt <- lapply(grid$cells[-seq_len(width)], function(x) nzchar(x[rows]))
  long <- rows[Reduce(`|`, spilt, FALSE)]
  if (length(long) > 0) {
    raise_error("ragged", c(
      "Found more fields than the header's {width} in {rows_text(long)}.",
      i = "Put quotation marks round values that contain the delimiter, or give
           {.arg delimiter} or {.arg header_row}."
    ))
  }
  named <- max(which(nzchar(row_cells(grid$cells, header))))
  short <- rows[grid$fields[rows] < named]
  if (length(short) > 0) {
    raise_warning("ragged", c(
      "Found fewer fields than the header's {typed(named, 'count')} in
       {rows_text(short)}.",
      i = "The rest are read as missing. Check that the file was not cut short."
    ))
  }
}
