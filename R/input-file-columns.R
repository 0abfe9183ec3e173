missing_spellings <- c(
  "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "null", "(null)", "nan", "\\n",
  ".", "..", "?", "-", "--", "\u2013", "\u2014", "(blank)", "#value!",
  "#div/0!", "#ref!"
)

# Among words these may be categories, so they are missing only elsewhere.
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
    type_column(column, settings)[column$index]
  })
}

distinct_cells <- function(x, name, stored, settings) {
  key <- if (is.null(stored)) x else group_numbers(list(x, stored))
  first <- which(!duplicated(key))
  values <- x[first]
  index <- match(key, key[first])
  stored <- stored[first] %||% rep(NA_real_, length(first))
  # Spreadsheet users write ="007" to keep the zeros.
  guarded <- startsWith(values, "=")
  values[guarded] <- sub("^=\"(.*)\"$", "\\1", values[guarded])
  lower <- tolower(values)
  values[lower %in% c("", tolower(settings$na %||% missing_spellings))] <- NA
  known <- values
  if (is.null(settings$na)) known[lower %in% missing_words] <- NA
  as_text <- name %in% settings$text || is_identifier_name(name)
  list(
    name = name, values = values, known = known, index = index,
    stored = replace(stored, is.na(known), NA), as_text = as_text,
    marks = if (!as_text) possible_marks(known[is.na(stored)])
  )
}

type_column <- function(column, settings) {
  present <- column$known[!is.na(column$known)]
  if (column$as_text) warn_rounded_identifiers(column)
  if (column$as_text || length(present) == 0) {
    return(column$values)
  }
  if (all(toupper(present) %in% c("TRUE", "FALSE"))) {
    return(toupper(column$known) == "TRUE")
  }
  column_dates(column, settings$date_order) %||%
    column_numbers(column, settings) %||% column_categories(column)
}

# Excel saves 826012345678 as 8.26012E+11, so distinct identifiers become one.
warn_rounded_identifiers <- function(column) {
  rounded <- grepl("^\\d([.,]\\d+)?E[+]\\d\\d$", column$values, perl = TRUE)
  if (any(rounded)) {
    raise_warning("identifier", c(
      "Excel has rounded {.var {column$name}} to
       {values_text(column$values[rounded])} in
       {rows_text(column$rows[rounded[column$index]])}.",
      i = "Format the column as text, and export the file again."
    ))
  }
}

# "Wales" and "wales." would be two levels in a model, but only the user can
# say whether they are one.
column_categories <- function(column) {
  x <- unique(column$values[!is.na(column$values)])
  if (length(x) <= 1000) {
    key <- gsub("\\h+|[.]$", "", tolower(x), perl = TRUE)
    alike <- x[key %in% key[duplicated(key)]]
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
