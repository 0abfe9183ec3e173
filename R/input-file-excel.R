read_cells <- function(file, sheet, range, type, most = Inf) {
  readxl::read_excel(
    file, sheet, range, col_names = FALSE, col_types = type, n_max = most,
    progress = FALSE, .name_repair = "minimal"
  )
}

# Every cell as text, so that workbooks and text files follow the same rules of
# layout. The `stored` numbers are kept beside it, and are never parsed.
workbook_grid <- function(file, sheet, decimal_mark, read_hidden) {
  need_packages("readxl", "Excel files")
  zipped <- workbook_format(file) == "xlsx"
  if (zipped) {
    size <- sum(from_workbook(utils::unzip(file, list = TRUE))$Length)
    check_limit(size, limits$bytes, "The workbook's unpacked size in bytes")
  }
  # readxl goes by the file's extension, which may be wrong or absent.
  extension <- paste0(".", workbook_format(file))
  if (!endsWith(file, extension)) {
    copy <- withr::local_tempfile(fileext = extension)
    file.copy(file, copy)
    file <- copy
  }
  sheets <- from_workbook(readxl::excel_sheets(file))
  book <- from_workbook((if (zipped) xlsx_structure else xls_structure)(file))
  sheet <- from_workbook(choose_sheet(file, sheet, sheets, book$hidden))
  outline <- from_workbook(book$outline(sheet))
  read <- function(first, last, type) {
    range <- readxl::cell_limits(first, last)
    unname(as.list(from_workbook(read_cells(file, sheet, range, type))))
  }
  extent <- sheet_extent(outline)
  cells <- read(c(1, 1), extent, "list")
  # readxl gives nothing for a sheet in which every cell is an error.
  if (length(cells) == 0) {
    cells <- rep(list(rep(list(NA), extent[1])), extent[2])
  }
  dated <- lapply(cells, function(x) which(vapply(x, is.object, NA)))
  lag <- if (book$from_1904) lag_behind_1904(cells, dated, read) else 0
  grid <- list(
    cells = lapply(cells, workbook_text, decimal_mark, lag), dated = dated,
    stored = lapply(cells, stored_numbers), usual_mark = ".",
    from_1904 = book$from_1904
  )
  grid <- fill_merged(mark_broken(grid, outline), outline$merged)
  settle_hidden(grid, outline, read_hidden)
}

# The seconds by which readxl's dates are early. Some of its versions miss the
# 1904 system as LibreOffice declares it, so one date is set against its number.
lag_behind_1904 <- function(cells, dated, read) {
  j <- which.max(lengths(dated))
  if (length(dated[[j]]) == 0) {
    return(0)
  }
  seconds <- unlist(cells[[j]][dated[[j]]])
  cell <- c(dated[[j]][which.max(seconds)], j)
  day <- suppressWarnings(read(cell, cell, "numeric"))[[1]]
  right <- as.double(as.Date("1904-01-01")) + day
  86400 * round(right - max(seconds, na.rm = TRUE) / 86400)
}

from_workbook <- function(code) {
  with_cause(code,
    class = "file",
    heading = "The file is damaged, has a password, or is not a workbook."
  )
}

# The number of the sheet to read.
choose_sheet <- function(file, sheet, sheets, hidden) {
  if (!is.null(sheet)) {
    known <- if (is_number(sheet)) seq_along(sheets) else sheets
    if (!rlang::is_scalar_atomic(sheet) || !sheet %in% known) {
      expected <- paste("one of the sheets", values_text(sheets))
      refuse_argument("sheet", expected, sheet)
    }
    return(match(sheet, known))
  }
  if (length(sheets) == 1) 1 else find_sheet(file, sheets, hidden)
}

find_sheet <- function(file, sheets, hidden) {
  kinds <- sheet_kinds(file, sheets)
  used <- sheets[kinds == "table"]
  if (length(used) == 0) used <- sheets[kinds == "notes"]
  if (!all(used %in% sheets[hidden])) used <- setdiff(used, sheets[hidden])
  if (length(used) > 1) {
    raise_error("ambiguous", c(
      "The workbook has data on the sheets {labels_text(used)}.",
      i = "Say which to read with {.arg sheet}."
    ))
  }
  others <- setdiff(sheets[kinds != "empty"], used)
  if (any(used %in% sheets[hidden])) {
    raise_warning("hidden", c(
      "Read the hidden sheet {labels_text(used)}, as no other has a table.",
      i = "Name it, or another, in {.arg sheet}."
    ))
  } else if (length(used) == 1 && length(others) > 0) {
    raise_message("sheet", c(
      "Read the sheet {labels_text(used)}, and left out the notes, charts or
       hidden sheets {labels_text(others)}.",
      i = "To read another, give {.arg sheet}."
    ))
  }
  match(c(used, sheets)[1], sheets)
}

sheet_kinds <- function(file, sheets) {
  tops <- lapply(sheets, function(name) {
    tryCatch(read_cells(file, name, NULL, "text", 200), error = identity)
  })
  # readxl cannot open a chart's sheet. Any further failure is damage.
  failed <- vapply(tops, inherits, NA, "error")
  parts <- if (workbook_format(file) == "xlsx") {
    utils::unzip(file, list = TRUE)$Name
  }
  if (sum(failed) > sum(grepl("chartsheets/[^/]+[.]xml$", parts))) {
    stop(tops[failed][[1]])
  }
  kinds <- rep("chart", length(sheets))
  kinds[!failed] <- unlist(Map(sheet_kind, tops[!failed], sheets[!failed]))
  kinds
}

# Notes are prose down one column. Notes in two or three columns look like any
# table, so there only the sheet's name can tell.
sheet_kind <- function(top, name) {
  cells <- as.matrix(top)
  if (all(is.na(cells))) {
    return("empty")
  }
  filled <- rowSums(!is.na(cells))
  text <- cells[!is.na(cells)]
  prose <- grepl("(\\S+\\s+){4}|\\s\\S+[.:]$", text, perl = TRUE)
  named <- grepl(paste0(
    "^ ?(read ?me|notes?|about|cover( sheet| page)?|contents|info(rmation)?|",
    "meta ?data|(data )?dictionary|definitions|instructions|legend) ?$"
  ), name_words(name))
  unruled <- sum(filled > 1) < 2 && mean(prose) >= 1 / 3
  if (unruled || (named && max(filled) <= 3)) "notes" else "table"
}

stored_numbers <- function(cells) {
  number <- vapply(cells, rlang::is_bare_double, NA)
  replace(rep(NA_real_, length(cells)), number, as.double(cells[number]))
}

workbook_text <- function(cells, decimal_mark, lag) {
  text <- character(length(cells))
  date <- vapply(cells, is.object, NA)
  number <- vapply(cells, is.double, NA) & !date
  other <- !date & !number
  text[other] <- vapply(cells[other], as.character, "")
  seconds <- as.double(unlist(cells[date])) + lag
  timed <- is_shifted_midnight(seconds %% 86400, FALSE)
  text[date] <- on_distinct(seconds, function(seconds) {
    format(.POSIXct(seconds, "UTC"), if (timed) "%F %T" else "%F")
  })
  text[number] <- chartr(
    ".", decimal_mark, number_as_text(as.double(unlist(cells[number])))
  )
  on_distinct(text, tidy_cells)
}

# Excel turns a typed 1/2/2004 into a date, and what was typed is then lost.
warn_dated_identifiers <- function(grid, labels, rows) {
  for (j in which(lengths(grid$dated) > 0)) {
    dated <- intersect(grid$dated[[j]], rows)
    if (length(dated) > 0 && is_identifier_name(labels[j])) {
      raise_warning("identifier", c(
        "Excel has turned {.var {labels[j]}} into dates in {rows_text(dated)}.",
        i = "Format the column as text, and enter those identifiers again."
      ))
    }
  }
}
