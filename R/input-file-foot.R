# Strict, since "Total Farm" may well be a holding.
is_total_label <- function(x) {
  grepl(paste0(
    "(?i)^\\W*((grand|sub|overall)[ -]?)?",
    "(totals?|totaa?le?|sum|summe|gesamt|insgesamt|cyfanswm|all(?= ))",
    "( (of |for )?(all )?(cases|holdings|herds|flocks|farms|rows|records|",
    "general))?\\W*([(].*[)]|[0-9][0-9,. ]*( \\w+)?)?(?<![a-z][0-9])",
    "(?<![a-z][0-9]{2})(?<![a-z][0-9]{3})$"
  ), x, perl = TRUE) & !grepl("(?i)^(sum|all)\\W*[0-9]", x, perl = TRUE)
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
  first <- Find(function(x) any(nzchar(x[rows])), cells)
  inner <- rows[on_distinct(first[rows], is_total_label)]
  if (length(inner) > 0) {
    raise_warning("totals", c(
      "Kept what may be totals within the table, in {rows_text(inner)}.",
      i = "Remove them unless they are holdings."
    ))
  }
  rows
}

foot_kind <- function(cells, row, above, filled, width) {
  label <- first_cell(row, cells)
  if (is_total_label(label) || is_bare_total(cells, row, above)) {
    return("totals")
  }
  if (width > 1 && filled[row] == 1) {
    marked <- grepl(paste0(
      "(?i)^([#*] |(source|notes?|exported|generated|printed|end of)\\b|",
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
