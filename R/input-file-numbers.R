# NA for whatever is not a number under this decimal mark.
cell_numbers <- function(x, mark) {
  group <- paste0("[", setdiff(c(".", ","), mark), "' \u00a0\u202f\u2019]")
  x <- sub("^\u2212", "-", x, perl = TRUE)
  valid <- grepl(paste0(
    "^[-+]?(?=[", mark, "]?[0-9])([0-9]*|[1-9][0-9]{0,2}(", group,
    "[0-9]{3})+)([", mark, "][0-9]+)?([eE][-+]?[0-9]+)?$"
  ), x, perl = TRUE)
  out <- rep(NA_real_, length(x))
  bare <- gsub(group, "", x[valid], perl = TRUE)
  out[valid] <- as.double(chartr(mark, ".", bare))
  out
}

# The decimal marks under which the whole column is numbers.
possible_marks <- function(x) {
  x <- x[!is.na(x)]
  if (any(grepl("^0[0-9]+$|^[0-9]{16,}$|[A-DF-Za-df-z/]", x, perl = TRUE))) {
    return(character())
  }
  Filter(function(mark) !anyNA(cell_numbers(x, mark)), c(".", ","))
}

column_numbers <- function(column, settings) {
  if (length(column$marks) == 0) {
    warn_stray_text(column)
    return(NULL)
  }
  mark <- settings$decimal_mark %||% choose_mark(column, settings)
  numbers <- ifelse(
    is.na(column$stored), cell_numbers(column$known, mark), column$stored
  )
  refuse_cells(
    column, is.na(numbers) & !is.na(column$known), "number",
    paste("hold numbers whose decimal mark is", values_text(mark)),
    "Check `decimal_mark`, or name the column in `text`."
  )
  numbers
}

# A column of numbers that a few cells have turned into text would enter a
# model as a factor.
warn_stray_text <- function(column) {
  x <- column$known
  digits <- grepl("^-?[0-9][0-9., ]*$", x, perl = TRUE)
  codes <- grepl("^0[0-9]+$|^[0-9]{16}|^[0-9]+ *[+]$|^(>|\u2265)", x)
  if (sum(digits) > 0.8 * sum(!is.na(x)) && !any(codes)) {
    stray <- !is.na(x) & is.na(cell_numbers(x, "."))
    if (!all(digits[stray])) stray <- stray & !digits
    raise_warning("number", c(
      "{.var {column$name}} is mostly numbers, but was read as text.",
      x = "Found {values_text(x[stray])} in
           {rows_text(column$rows[stray[column$index]])}.",
      i = "Mend those cells, or give {.arg na} or {.arg text}."
    ))
  }
}

choose_mark <- function(column, settings) {
  x <- replace(column$known, !is.na(column$stored), NA)
  doubtful <- grepl("[.,]", x)
  if (length(column$marks) == 1 || !any(doubtful)) {
    return(column$marks[1])
  }
  if (length(settings$proven_mark) == 1) {
    return(settings$proven_mark)
  }
  if (is.null(settings$usual_mark)) {
    refuse_cells(
      column, doubtful, "ambiguous",
      "show whether its marks are for decimals or for thousands",
      "Give `decimal_mark = \".\"` or `decimal_mark = \",\"`."
    )
  }
  if (any(grepl(",", x, fixed = TRUE))) {
    raise_message("thousands", c(
      "Read the commas in {.var {column$name}} as thousands separators.",
      i = "If they are decimal commas, give {.arg decimal_mark}."
    ))
  } else if (settings$workbook) {
    raise_message("thousands", c(
      "Read the points in the text of {.var {column$name}} as decimal marks.",
      i = "If they separate thousands, give {.code decimal_mark = \",\"}."
    ))
  }
  settings$usual_mark
}
