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

# A percentage with so many decimal `digits`; or, with NULL, with just those
# that it needs, as a level or a mark on an axis does.
format_percent <- function(x, digits = 1) {
  text <- if (is.null(digits)) {
    number_as_text(round(100 * x, 10))
  } else {
    sprintf("%.*f", as.integer(digits), 100 * x)
  }
  ifelse(is.na(x), "NA", paste0(text, "%"))
}

percent_text <- function(x) format_percent(x, NULL)

format_figure <- function(x, digits = 3) {
  trimws(formatC(x, digits = digits, format = "fg", decimal.mark = "."))
}

# A percentage with so many figures of its distance from the nearer of 0 and
# 100.
format_share <- function(x, figures = 3) {
  distance <- 100 * pmin(abs(x), 1 - abs(x))
  digits <- figures - 1 - floor(log10(pmax(distance, 1e-20)))
  format_percent(x, ifelse(distance > 0 & !is.na(x), pmin(digits, 9), 0))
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
