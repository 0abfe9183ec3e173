# A table as Markdown, with columns whose widths fit it to the page.

# Widths are in digits of the tables' type. So many fit across a page of A4.
page_digits <- 90

# A longer word may be broken across lines.
longest_word <- 28

table_markdown <- function(block, format, numbers) {
  if (length(block$columns) == 0) {
    return(NULL)
  }
  cells <- Map(
    function(name, column) c(one_line(name), one_line(column)),
    rlang::names2(block$columns), block$columns
  )
  stopifnot(all(lengths(cells) == length(cells[[1]])))
  least <- vapply(cells, function(x) {
    min(max(1, text_width(unlist(strsplit(x, " ")))), longest_word) + 2
  }, 0)
  # A header may take two lines before its column is widened.
  wanted <- pmax(least, vapply(cells, function(x) {
    max(text_width(x[-1]), text_width(x[1]) / 1.6) + 2
  }, 0))
  parts <- table_parts(least, block$left)
  unlist(lapply(seq_along(parts), function(i) {
    part <- parts[[i]]
    widths <- column_widths(least[part], wanted[part], block$left[part])
    caption <- if (i == 1 && !is.null(block$caption)) {
      paste("Table:", caption_markdown(block$caption, "Table", format, numbers))
    }
    table <- pipe_table(cells[part], widths, block$left[part], format)
    c(
      if (i > 1) md_styled("The table, continued:", "caption", "Table Caption"),
      if (is.null(caption)) uncounted(table, format) else c(table, caption)
    )
  }))
}

# With some versions of pandoc, LaTeX counts a table that has no caption.
uncounted <- function(table, format) {
  if (format != "latex") {
    return(table)
  }
  c(
    md_raw("\\edef\\reporttables{\\arabic{table}}", format), table,
    md_raw("\\setcounter{table}{\\reporttables}", format)
  )
}

# Capitals and the letters of other alphabets are wider than digits.
text_width <- function(x) {
  narrow <- gsub("[^ -$(-?a-ln-vx-z]", "", x, perl = TRUE)
  nchar(x) + 0.35 * (nchar(x) - nchar(narrow))
}

# The columns of each part of a table. One that is too wide for a page is cut
# into several, each of which repeats the labels at its left.
table_parts <- function(least, left) {
  labels <- which(cumsum(!left) == 0 & cumsum(least) <= page_digits / 2)
  parts <- list(labels)
  for (column in setdiff(seq_along(least), labels)) {
    last <- length(parts)
    if (sum(least[c(parts[[last]], column)]) > page_digits) {
      parts[[last + 1]] <- c(labels, column)
    } else {
      parts[[last]] <- c(parts[[last]], column)
    }
  }
  parts
}

# Every column gets its `least` width. The room that is left goes towards the
# `wanted` widths, first of figures and then of labels, and the rest is shared.
column_widths <- function(least, wanted, left) {
  widths <- least
  for (group in list(!left, left)) {
    lack <- (wanted - widths) * group
    room <- page_digits - sum(widths)
    if (any(lack > 0)) widths <- widths + lack * min(1, room / sum(lack))
  }
  widths * page_digits / sum(widths)
}

# pandoc takes the columns' widths from the dashes under the header.
pipe_table <- function(cells, widths, left, format) {
  rule <- strrep("-", round(3 * widths))
  rule <- ifelse(left, paste0(":", rule), paste0(rule, ":"))
  escape <- if (format == "latex") latex_cells else md_text
  cells <- lapply(unname(cells), escape)
  rows <- do.call(paste, c(cells, sep = "|"))
  rows <- append(rows, paste(rule, collapse = "|"), 1)
  paste0("|", rows, "|", collapse = "\n")
}

# Word and browsers make a header bold, and break a long word, by themselves.
latex_cells <- function(x) {
  text <- md_text(x)
  long <- grep(sprintf("[^ ]{%d}", longest_word - 8), x, perl = TRUE)
  text[long] <- vapply(strsplit(x[long], " "), function(words) {
    broken <- text_width(words) > longest_word
    pieces <- as.list(words)
    pieces[broken] <- strsplit(words[broken], "")
    join <- function(x) paste(md_text(x), collapse = "`\\allowbreak{}`{=latex}")
    paste(vapply(pieces, join, ""), collapse = " ")
  }, "")
  if (nzchar(text[1])) text[1] <- paste0("**", text[1], "**")
  text
}
