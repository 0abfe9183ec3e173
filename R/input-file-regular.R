# The grid of a large, regular text file, or NULL for any other file. fread() is
# several times as fast as readr, but guesses its way past faults. So it is
# given only UTF-8 whose lines are all seen to have the same number of fields.
regular_grid <- function(file, encoding, delimiter, least = 1e5) {
  packages <- c("data.table", "readr", "stringi")
  if (file.size(file) < least || !identical(encoding %||% "UTF-8", "UTF-8") ||
        !all(vapply(packages, requireNamespace, NA, quietly = TRUE))) {
    return(NULL)
  }
  layout <- regular_layout(file, delimiter)
  cells <- if (!is.null(layout)) {
    tryCatch(
      data.table::fread(
        file = file, sep = layout$delimiter, header = FALSE, skip = 0,
        colClasses = "character", na.strings = NULL, encoding = "UTF-8",
        strip.white = FALSE, showProgress = FALSE, data.table = FALSE,
        verbose = FALSE, logical01 = FALSE
      ),
      error = function(cause) NULL
    )
  }
  if (!identical(dim(cells), layout$size %||% NA)) {
    return(NULL)
  }
  cells <- unname(as.list(cells))
  if (!layout$tidy) cells <- lapply(cells, on_distinct, tidy_cells)
  list(
    cells = cells, fields = rep(layout$size[2], layout$size[1]),
    usual_mark = if (layout$delimiter == ",") "."
  )
}

regular_layout <- function(file, delimiter) {
  top <- top_layout(file, delimiter)
  if (is.null(top)) {
    return(NULL)
  }
  bytes <- readBin(file, "raw", file.size(file))
  found <- cpp_regular_text(bytes, utf8ToInt(top$delimiter), top$width)
  if (found$lines > 0 && (found$tidy || validUTF8(rawToChar(bytes)))) {
    check_limit(top$width * found$lines, limits$cells, "The cell count")
    list(
      delimiter = top$delimiter, size = as.integer(c(found$lines, top$width)),
      tidy = found$tidy
    )
  }
}

top_layout <- function(file, delimiter) {
  top <- readLines(file, 200, warn = FALSE, encoding = "UTF-8")
  if (!all(validUTF8(top)) || grepl("sep=", top[1], fixed = TRUE)) {
    return(NULL)
  }
  delimiter <- delimiter %||% find_delimiter(paste(top, collapse = "\n"))
  width <- field_counts(charToRaw(paste0(top[1], "\n")), delimiter)[1]
  if (delimiter %in% c(",", ";", "\t", "|") && width %in% 2:200) {
    list(delimiter = delimiter, width = width)
  }
}
