# The pattern is strict, since "Total Farm" may well be a holding.
is_total_label <- function(x) {
  grepl(paste0(
    "^\\W*(((grand|sub|overall)[ -]?)?",
    "(totals?|totaa?le?|sum|summe|gesamt|insgesamt|cyfanswm)|all|overall)",
    "( (number )?(of |for )?(all )?",
    "(cases|holdings|herds|flocks|farms|rows|records|general))?",
    "( *[(].*[)]| *[:=] *[0-9][0-9,. ]*\\w*)?\\W*$"
  ), fold_case(x), perl = TRUE)
}

# As in "Devon Total" and "Total for Devon".
is_subtotal_label <- function(x) {
  grepl(paste0(
    "\\b(sub)?totals?\\W*$|",
    "^\\W*(sub[ -]?totals?\\b|totals?( for | ?[:-]))"
  ), fold_case(x), perl = TRUE)
}

# The rows that remain without the totals and notes at the foot.
drop_foot <- function(cells, rows, filled, width) {
  for (row in rev(utils::tail(rows, 20))) {
    above <- utils::head(rows, -1)
    what <- foot_kind(cells, row, above, filled, width)
    if (is.null(what)) break
    report_skipped(cells, row, what)
    rows <- above
  }
  rows
}

# The rows that remain without the totals and subtotals among them. A label
# alone proves nothing, so those that do not add up are kept.
drop_subtotals <- function(cells, rows, labels) {
  labelled <- lapply(seq_along(cells), labelled_totals, cells, rows)
  suspect <- logical(length(rows))
  suspect[findInterval(unlist(labelled), rows)] <- TRUE
  proven <- function(kept) {
    add_up(cells, rows[kept], suspect[kept], labelled, labels)
  }
  # A grand total may follow the last subtotal.
  last <- length(rows)
  grand <- sum(suspect) > 1 && all(suspect[last - 0:1])
  if (any(suspect) && proven(if (grand) -last else TRUE) &&
        (!grand || proven(c(which(!suspect), last)))) {
    raise_message("skipped_rows", "Left out the totals in
      {rows_text(rows[suspect])}, which are the sums of other rows.")
    return(rows[!suspect])
  }
  # A last row that starts like a total is suspect even if it goes on.
  label <- fold_case(first_cell(rows[last], cells))
  suspect[last] <- suspect[last] | grepl("\\btotals?\\b", label, perl = TRUE)
  if (any(suspect)) {
    raise_warning("totals", c(
      "Kept what may be totals, in {rows_text(rows[suspect])}.",
      i = "Remove them unless they are holdings."
    ))
  }
  rows
}

# The rows whose cell in column `j` is the label of a total.
labelled_totals <- function(j, cells, rows) {
  x <- distinct(cells[[j]])$values
  # Nearly all cells are ruled out here, before the slower patterns.
  hint <- "[Tt][Oo][Tt]|[Ss][UuWwAa][Mm]|[Aa][Ll][Ll]"
  x <- x[grepl(hint, x, perl = TRUE, useBytes = TRUE)]
  x <- x[is_total_label(x) | is_subtotal_label(x)]
  if (length(x) == 0) {
    return(NULL)
  }
  found <- rows[cells[[j]][rows] %in% x]
  leading <- Reduce(
    function(blank, x) blank & !nzchar(x[found]), cells[seq_len(j - 1)], TRUE
  )
  # After the first cell, a remark or a category of most rows labels no total.
  remark <- grepl("\\bin total\\W*$", fold_case(cells[[j]][found]), perl = TRUE)
  found[leading | (!remark & length(found) <= length(rows) * 2 / 3)]
}

# Whether each suspect row sums the block above it, or each the block below,
# and has no text of its own but its label.
add_up <- function(cells, rows, suspect, labelled, labels) {
  totals <- rows[suspect]
  numbers <- lapply(cells, function(x) {
    readings <- lapply(c(".", ","), function(mark) {
      on_distinct(x[rows], cell_numbers, mark)
    })
    Filter(function(number) !all(is.na(number[suspect])), readings)
  })
  unspecific <- "^-?$|^(All|ALL|all)\\b"
  numbers[is_identifier_name(labels)] <- list(NULL)
  any(vapply(0:1, function(above) {
    block <- factor(cumsum(suspect)[!suspect] + above, seq_along(totals))
    parts <- split(rows[!suspect], block)
    sums <- vapply(unlist(numbers, recursive = FALSE), function(x) {
      sum <- vapply(split(x[!suspect], block), sum, 0, na.rm = TRUE)
      any(sum > 0) && isTRUE(all(abs(sum - x[suspect]) <= 1e-9 * abs(sum)))
    }, NA)
    shared <- vapply(which(lengths(numbers) == 0), function(j) {
      x <- cells[[j]]
      same <- mapply(function(row, at) all(x[at] == x[row]), totals, parts)
      all(same | totals %in% labelled[[j]] | grepl(unspecific, x[totals]))
    }, NA)
    any(sums) && all(shared, lengths(parts) > 0) && any(lengths(parts) > 1)
  }, NA))
}

# "totals" or "note" for a row at the foot that is not data, or else NULL.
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
      "^([#*] |[-=_`]{3,}$|",
      "(source|notes?|exported|generated|printed|end of)\\b|",
      "[(]?[0-9,]+ (rows?|records?))"
    ), fold_case(label), perl = TRUE)
    prose <- grepl("(\\p{L}+[^\\p{L}\\d_]+){3}", label, perl = TRUE)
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
