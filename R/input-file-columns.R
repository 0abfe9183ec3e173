missing_spellings <- c(
  "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "null", "(null)", "nan", "\\n",
  ".", "..", "?", "-", "--", "\u2013", "\u2014", "(blank)", "#value!",
  "#div/0!", "#ref!", "#name?", "#num!", "#null!", "#spill!", "#calc!"
)

# A spreadsheet's errors in any language, such as "#REF!" and "#WERT!".
error_spelling <- "^(#[\u00a1\u00bf]?\\p{Lu}[\\p{Lu}/0]+[!?]|Err:5\\d\\d)$"

# These count as missing among numbers or dates. In text they may be categories.
missing_words <- c(
  "unknown", "missing", "none", "not known", "not recorded", "not available"
)

type_columns <- function(table, settings) {
  columns <- Map(
    distinct_cells, table$columns, names(table$columns),
    if (length(table$stored) > 0) table$stored else list(NULL),
    MoreArgs = list(settings = settings)
  )
  # A column that can be read only one way settles those that could be either.
  marks <- lapply(columns, `[[`, "marks")
  settings$proven_mark <- unique(unlist(marks[lengths(marks) == 1]))
  lapply(columns, function(column) {
    column$rows <- table$rows
    warn_error_cells(column)
    x <- type_column(column, settings)
    if (length(x) < length(column$index)) x[column$index] else x
  })
}

warn_error_cells <- function(column) {
  if (length(column$errors) > 0) {
    raise_warning("error_cells", c(
      "{.var {column$name}} has a spreadsheet's errors in
       {rows_text(column$rows[column$index %in% column$errors])}.",
      i = "These are read as missing. Mend the formulas, and export it again."
    ))
  }
}

# A column as its distinct `values`, with the `index` of each row among them.
# The `known` values lack the words for a missing value too, and `marks` are the
# decimal marks under which all of those are numbers.
distinct_cells <- function(x, name, stored, settings) {
  found <- distinct(if (is.null(stored)) x else group_numbers(list(x, stored)))
  first <- if (!is.null(stored)) match(found$values, found$index)
  values <- if (is.null(stored)) found$values else x[first]
  stored <- stored[first]
  # Spreadsheet users write ="007" to keep the zeros.
  guarded <- which(startsWith(values, "="))
  values[guarded] <- sub("^=\"(.*)\"$", "\\1", values[guarded])
  # Changing case is slow, and no usual spelling of a missing value has a digit.
  words <- seq_along(values)
  if (is.null(settings$na)) {
    words <- which(!grepl("[0-9]", values, perl = TRUE, useBytes = TRUE))
  }
  lower <- fold_case(values[words])
  absent <- lower %in% c(
    "", if (settings$workbook) "#n/a",
    fold_case(settings$na %||% missing_spellings)
  )
  if (is.null(settings$na)) {
    doubtful <- words[absent | lower %in% missing_words]
    answer <- means_no(lower, values[-doubtful])
    absent <- absent & !answer
    lower[answer] <- ""
  }
  errors <- which(startsWith(values, "#") | startsWith(values, "Err:"))
  errors <- errors[grepl(error_spelling, values[errors], perl = TRUE)]
  errors <- errors[!values[errors] %in% settings$na]
  values[c(words[absent], errors)] <- NA
  known <- values
  if (is.null(settings$na)) known[words[lower %in% missing_words]] <- NA
  as_text <- name %in% settings$text || is_identifier_name(name)
  if (!as_text) {
    known <- narrow_text(known)
    stored <- replace(
      stored %||% rep(NA_real_, length(known)), is.na(known), NA
    )
  }
  list(
    name = name, values = values, known = known, errors = errors,
    index = found$index, stored = stored, as_text = as_text,
    marks = if (!as_text) possible_marks(known[is.na(stored)])
  )
}

tidy_cells <- function(x) {
  # Macs may store an accent apart from its letter.
  if (rlang::is_installed("stringi")) x <- stringi::stri_trans_nfc(x)
  trim_cells(x)
}

# East Asian keyboards type digits and letters of full width.
narrow_text <- function(x) {
  wide <- grep("\\xef[\\xbc\\xbd]", x, perl = TRUE, useBytes = TRUE)
  x[wide] <- vapply(x[wide], function(text) {
    code <- utf8ToInt(text)
    intToUtf8(code - 0xfee0 * (code > 0xff00 & code < 0xff5f))
  }, "")
  x
}

type_column <- function(column, settings) {
  if (column$as_text) warn_rounded_identifiers(column)
  present <- if (!column$as_text) column$known[!is.na(column$known)]
  if (length(present) == 0) {
    return(column$values)
  }
  is_flag <- function(x) all(fold_case(x) %in% c("true", "false"))
  if (is_flag(present[1]) && is_flag(present)) {
    return(fold_case(column$known) == "true")
  }
  column_dates(column, settings) %||%
    column_numbers(column, settings) %||% column_categories(column)
}

# Excel saves 826012345678 as 8.26012E+11, so distinct identifiers become one.
warn_rounded_identifiers <- function(column) {
  rounded <- grepl("E+", column$values, fixed = TRUE, useBytes = TRUE)
  rounded[rounded] <- grepl(
    "^\\d([.,]\\d+)?E[+]\\d\\d$", column$values[rounded], perl = TRUE
  )
  if (any(rounded)) {
    raise_warning("identifier", c(
      "Excel has rounded {.var {column$name}} to
       {identifiers_text(column$values[rounded])} in
       {rows_text(column$rows[rounded[column$index]])}.",
      i = "Format the column as text, and export the file again."
    ))
  }
}

# Spellings that differ only in case, spaces or Unicode form become one label.
join_spellings <- function(column) {
  x <- column$values
  narrow <- narrow_text(x)
  twin <- narrow %in% x
  x[twin] <- narrow[twin]
  if (anyDuplicated(label_key(unique(x)))) {
    joined <- suppressMessages(merge_spellings(x[column$index], column$name))
    x[column$index] <- joined
  }
  changed <- which(x != column$values)
  if (length(changed) > 0) {
    raise_message("spellings", c(
      "In {.var {column$name}}, took {values_text(column$values[changed])} as
       {values_text(x[changed])}.",
      i = "To keep them apart, name the column in {.arg text}."
    ))
  }
  x
}

# "Wales" and "wales." would be two levels in a model, but only the user can
# say whether they are one.
column_categories <- function(column) {
  if (length(column$values) <= 1000) {
    column$values <- join_spellings(column)
    alike <- alike_labels(unique(column$values[!is.na(column$values)]))
    if (length(alike) > 0) {
      raise_message("spellings", c(
        "{.var {column$name}} has the spellings {values_text(alike)}.",
        i = "They are kept apart. Mend any that mean the same."
      ))
    }
  }
  column$values
}

refuse_cells <- function(column, bad, class, expected, advice) {
  refuse_rows(
    bad[column$index], class, column$name, expected,
    column$values[column$index], column$rows, advice
  )
}
