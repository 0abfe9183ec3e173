# Strict, since "Total Farm" may well be a holding.
is_total_label <- function(x) {
  grepl(paste0(
    "(?i)^\\W*(((grand|sub|overall)[ -]?)?",
    "(totals?|totaa?le?|sum|summe|gesamt|insgesamt|cyfanswm)|all|overall)",
    "( (number )?(of |for )?(all )?",
    "(cases|holdings|herds|flocks|farms|rows|records|general))?",
    "( *[(].*[)]| *[:=] *[0-9][0-9,. ]*\\w*)?\\W*$"
  ), x, perl = TRUE)
}

# As in "Devon Total" and "Total for Devon".
is_subtotal_label <- function(x) {
  grepl(paste0(
    "(?i)\\b(sub)?totals?\\W*$|",
    "^\\W*(sub[ -]?totals?\\b|totals?( for | ?[:-]))"
  ), x, perl = TRUE)
}

# The rows that remain without the totals and notes at the foot.
drop_foot <- function(cells, rows, filled, width) {
  foot <- utils::tail(rows, 20)
  dropped <- 0
  for (row in rev(foot)) {
    above <- rows[seq_len(length(rows) - dropped - 1)]
    what <- foot_kind(cells, row, above, filled, width)
    if (is.null(what)) break
    report_skipped(cells, row, what)
    dropped <- dropped + 1
  }
  rows <- rows[seq_len(length(rows) - dropped)]
  # A total's label is its first entry, which need not be in the first column.
  labels <- character(length(rows))
  for (x in cells) {
    blank <- which(!nzchar(labels))
    labels[blank] <- x[rows[blank]]
  }
  suspect <- on_distinct(labels, function(x) {
    is_total_label(x) | is_subtotal_label(x)
  })
  # A last row that starts like a total is suspect even if it goes on.
  last <- length(rows)
  suspect[last] <- suspect[last] |
    grepl("(?i)\\btotals?\\b", labels[last], perl = TRUE)
  inner <- rows[suspect]
  if (length(inner) > 0) {
    raise_warning("totals", c(
      "Kept what may be totals, in {rows_text(inner)}.",
      i = "Remove them unless they are holdings."
    ))
  }
  rows
}

foot_kind <- function(cells, row, above, filled, width) {
  label <- first_cell(row, cells)
  # The label may follow a row number.
  numbered <- identical(label, as.character(length(above) + 1))
  labels <- c(label, if (numbered) first_cell(row, cells[-1]))
  if (any(is_total_label(labels)) || is_bare_total(cells, row, above)) {
    return("totals")
  }
  if (width > 1 && filled[row] == 1) {
    marked <- grepl(paste0(
      "(?i)^([#*] |[-=_`]{3,}$|",
      "(source|notes?|exported|generated|printed|end of)\\b|",
      "[(]?[0-9,]+ (rows?|records?))"
    ), label, perl = TRUE)
    prose <- grepl("([[:alpha:]]+\\W+){3}", label)
    if (marked || prose) "note"
  }
}

# A row with no label, whose only entries are the sums of their columns.
is_bare_total <- function(cells, row, above) {
  values <- row_cells(cells, row)
  if (nzchar(values[1]) || length(above) < 2) {
    return(FALSE)
  }
  all(vapply(cells[nzchar(values)], function(x) {
    any(vapply(c(".", ","), function(mark) {
      total <- cell_numbers(x[row], mark)
      parts <- on_distinct(x[above], cell_numbers, mark)
      !is.na(total) && isTRUE(all.equal(total, sum(parts, na.rm = TRUE)))
    }, NA))
  }, NA))
}
