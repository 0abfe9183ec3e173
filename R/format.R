# Numbers and tables as messages and print methods show them.

format_size <- function(x) {
  out <- formatC(
    x, format = "f", digits = 1, big.mark = ",", decimal.mark = "."
  )
  huge <- is.finite(x) & abs(x) >= 1e13
  out[huge] <- formatC(x[huge], format = "e", digits = 2, decimal.mark = ".")
  trimws(out)
}

format_limits <- function(lower, upper, format = format_size) {
  ifelse(
    is.na(lower), "NA", paste0("(", format(lower), ", ", format(upper), ")")
  )
}

format_percent <- function(x, digits = 1) {
  ifelse(is.na(x), "NA", sprintf("%.*f%%", digits, 100 * x))
}

# A level or a threshold, with just the digits that it was given.
percent_text <- function(x) paste0(number_as_text(100 * x), "%")

format_figure <- function(x, digits = 3) {
  trimws(formatC(x, digits = digits, format = "fg", decimal.mark = "."))
}

# A percentage with so many figures of its distance from the nearer of 0 and
# 100.
format_share <- function(x, figures = 3) {
  distance <- 100 * pmin(x, 1 - x)
  digits <- ifelse(
    distance > 0 & !is.na(x), figures - 1 - floor(log10(distance)), 0
  )
  ifelse(
    is.na(x), "NA", sprintf("%.*f%%", as.integer(pmin(digits, 9)), 100 * x)
  )
}

format_p <- function(p) {
  ifelse(p < 0.001 & !is.na(p), "p < 0.001", sprintf("p = %.3f", p))
}

print_text <- function(...) {
  writeLines(strwrap(c(...), getOption("width"), exdent = 2))
}

# A `column` of marks such as [1], and the `text` of each distinct note.
marked_notes <- function(note) {
  notes <- unique(note[!is.na(note)])
  if (length(notes) > 0) {
    mark <- ifelse(is.na(note), "", paste0("[", match(note, notes), "]"))
    list(
      column = list(" " = mark),
      text = paste0("[", seq_along(notes), "] ", notes)
    )
  }
}

print_with_notes <- function(columns, note = NULL, gap = NULL) {
  notes <- marked_notes(note)
  print(new_frame(c(columns, notes$column)), row.names = FALSE, print.gap = gap)
  if (!is.null(notes)) {
    cat("\n")
    print_text(notes$text)
  }
}

format_count <- function(x) {
  formatC(x, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
}

counted <- function(n, noun = "holding") {
  paste0(format_count(n), " ", noun, ifelse(n == 1, "", "s"))
}

list_text <- function(items, most = 5) {
  extra <- length(items) - most
  if (extra > 0) {
    items <- c(items[seq_len(most)], paste(format_count(extra), "more"))
  }
  last <- length(items)
  if (last < 2) {
    return(as.character(items))
  }
  paste(paste(items[-last], collapse = ", "), "and", items[last])
}

# as.character() would turn the identifier 100000 into "1e+05".
number_as_text <- function(x) {
  on_distinct(as.double(x), function(x) {
    text <- sprintf("%.15g", x)
    whole <- which(x == round(x) & abs(x) < 1e21)
    # Adding zero turns -0 into 0.
    text[whole] <- sprintf("%.0f", x[whole] + 0)
    replace(text, is.na(x), NA)
  })
}

rows_text <- function(rows) {
  noun <- if (length(rows) == 1) "row" else "rows"
  paste(noun, list_text(number_as_text(rows)))
}
