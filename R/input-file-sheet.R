# Stray, broken, merged and hidden cells, as the outline of a sheet shows them.

column_letters <- function(column) {
  vapply(column, function(j) {
    before <- if (j > 26) column_letters((j - 1) %/% 26)
    paste0(before, LETTERS[(j - 1) %% 26 + 1])
  }, "")
}

cell_names <- function(outline, chosen) {
  unique(sprintf(
    "%s%.0f", on_distinct(outline$column[chosen], column_letters),
    outline$row[chosen]
  ))
}

cells_text <- function(names) {
  paste(if (length(names) == 1) "cell" else "cells", list_text(names))
}

# Which positions lie beyond the first wide gap that follows most of them.
beyond_gap <- function(position, gap) {
  used <- sort(unique(position))
  edge <- used[c(diff(used) > gap, TRUE) & used >= stats::median(position)]
  position > edge[1]
}

# The number of rows and columns to read. readxl fills the whole rectangle, so
# one cell at XFD1048576 would cost 17,000,000,000.
sheet_extent <- function(outline) {
  row <- outline$row
  column <- outline$column
  if (length(row) == 0) raise_error("file", "The file is empty.")
  below <- beyond_gap(row, 100)
  beside <- beyond_gap(column, 50)
  # Cells side by side may be a record, and cells one above another a column.
  stray <- (below & !anyDuplicated(row[below & !beside])) |
    (beside & !anyDuplicated(column[beside & !below]))
  if (sum(stray) > min(20, sum(!stray) / 2)) stray[] <- FALSE
  extent <- c(max(row[!stray]), max(column[!stray]))
  in_use <- prod(lengths(lapply(list(row[!stray], column[!stray]), unique)))
  if (prod(extent) > max(1e6, 4 * in_use)) {
    raise_error("limit", c(
      "The sheet is nearly all empty, but reaches {cells_text(cell_names(
       outline, c(which.max(row), which.max(column))))}.",
      i = "Delete what is not data, and the empty rows and columns before it."
    ))
  }
  check_limit(prod(extent), limits$cells, "The cell count")
  stray <- row > extent[1] | column > extent[2]
  if (any(stray)) {
    raise_warning("stray_cells", c(
      "Left out {cells_text(cell_names(outline, stray))}, far from the table.",
      i = "Move any data there into the table, and delete the rest."
    ))
  }
  extent
}

# readxl gives a broken cell as empty, so a row of broken cells would vanish.
# A cell in which readxl found a value is not broken, whatever the outline says.
mark_broken <- function(grid, outline) {
  broken <- (outline$broken | outline$placeholder) &
    outline$column <= length(grid$cells) &
    outline$row <= length(grid$cells[[1]])
  for (j in unique(outline$column[broken])) {
    doubted <- which(broken & outline$column == j & !outline$placeholder)
    broken[doubted] <- !nzchar(grid$cells[[j]][outline$row[doubted]])
    grid$cells[[j]][outline$row[broken & outline$column == j]] <- "#N/A"
  }
  if (any(broken)) {
    raise_warning("error_cells", c(
      "Found an error, or a formula with no value, in
       {cells_text(cell_names(outline, broken))}.",
      i = "These are read as missing. Mend the formulas, and save the workbook."
    ))
  }
  grid
}

# A spreadsheet shows a merged cell's value beside each of its rows, but stores
# it only in the first. A row with nothing of its own is no record, as when a
# title or a whole record is merged over two rows, so it stays empty.
fill_merged <- function(grid, merged) {
  below <- pmin(merged$last, length(grid$cells[[1]])) - merged$first
  tall <- which(below > 0 & merged$column <= length(grid$cells))
  if (length(tall) == 0) {
    return(grid)
  }
  range <- rep(tall, below[tall])
  row <- merged$first[range] + sequence(below[tall])
  filled <- Reduce(`|`, lapply(grid$cells, nzchar))[row]
  for (j in unique(merged$column[tall])) {
    here <- which(merged$column[range] == j)
    text <- grid$cells[[j]]
    filled[here] <- filled[here] & !nzchar(text[row[here]]) &
      nzchar(text[merged$first[range[here]]])
    here <- here[filled[here]]
    for (part in c("cells", "stored")) {
      values <- grid[[part]][[j]]
      grid[[part]][[j]][row[here]] <- values[merged$first[range[here]]]
    }
  }
  if (any(filled)) {
    raise_message("merged_cells", c(
      "Gave every row of the merged {cells_text(cell_names(list(row =
       merged$first, column = merged$column), unique(range[filled])))} the value
       that the workbook shows beside it.",
      i = "A merged total now stands in each of its rows, so do not add it up."
    ))
  }
  grid
}

settle_hidden <- function(grid, outline, read_hidden) {
  rows <- intersect(outline$hidden_rows, outline$row)
  columns <- intersect(outline$hidden_columns, outline$column)
  if (isFALSE(read_hidden)) {
    grid$cells <- lapply(seq_along(grid$cells), function(j) {
      x <- grid$cells[[j]]
      replace(x, j %in% columns | seq_along(x) %in% rows, "")
    })
  }
  advice <- c(i = "Give {.code read_hidden = FALSE} to read only what Excel
                   shows, or {.code TRUE} to read everything.")
  if (is.null(read_hidden) && length(rows) > 0) {
    raise_warning("hidden", c(
      "Read {rows_text(rows)}, though hidden or filtered out in the workbook.",
      advice
    ))
  }
  if (is.null(read_hidden) && length(columns) > 0) {
    raise_message("hidden", c(
      "Read the hidden columns too:
       {list_text(typed(column_letters(columns), 'label'))}.",
      advice
    ))
  }
  grid
}
