clean_case_table <- function(x, name) {
  if (!is.data.frame(x) || nrow(x) == 0) {
    refuse_argument(name, "a data frame with at least one row", x)
  }
  x <- clean_data(x, name)
  x[] <- lapply(x, function(column) {
    if (inherits(column, "POSIXlt")) column <- as.POSIXct(column)
    labelled_as_factor(column)
  })
  plain <- vapply(x, function(v) is.atomic(v) && is.null(dim(v)), NA)
  bad <- names(x)[!plain | duplicated(names(x)) | names(x) %in% c("", NA)]
  if (length(bad) > 0) {
    raise_error("argument", c(
      "The columns of {.arg {name}} must be vectors, each with its own name.",
      i = "Rename or remove {values_text(bad)}."
    ))
  }
  x
}

case_column <- function(quosure, data, name, required = FALSE) {
  value <- column_name(quosure, names(data), name)
  if (required || !is.null(value)) check_column_name(value, data, name)
  value
}

check_column_name <- function(value, data, name) {
  if (!rlang::is_string(value) || !value %in% names(data)) {
    expected <- paste("one of the columns", values_text(names(data)))
    refuse_argument(name, expected, value)
  }
}

cases_per_row <- function(data, count) {
  if ("cases" %in% setdiff(names(data), count)) {
    raise_error("ambiguous", c(
      "{.arg data} already has a column {.var cases}.",
      i = "Give {.code count = cases} to add it up, or rename it to count rows."
    ))
  }
  if (is.null(count)) {
    warn_unused_counts(data)
    return(rep(1, nrow(data)))
  }
  x <- data[[count]]
  rows <- seq_along(x)
  parsed <- parse_counts(x, count, rows)
  refuse_rows(
    is.na(parsed$count) | parsed$open, "count", count,
    "hold exact counts to be added up", x, rows
  )
  check_whole_values(parsed$count, "count", count, rows, limits$count)
}

# The cases in each of `size` groups. Counting rows is far quicker than summing.
sum_cases <- function(weight, group, size) {
  if (all(weight == 1)) {
    return(as.double(tabulate(group, size)))
  }
  sum_by(weight, group, size)
}

# A named list of the columns that define the strata. `periods` has each case's
# `period`, or is NULL.
case_strata <- function(data, by, periods, period, holding) {
  by <- read_by(by, globalenv())
  strata <- list()
  if (!is.null(periods)) data[[period]] <- strata[[period]] <- periods
  terms <- if (!is.null(by)) with_cause(stats::terms(by), "`by`")
  for (term in as.list(attr(terms, "variables"))[-1]) {
    quosure <- rlang::new_quosure(term, environment(by))
    value <- evaluate_column(quosure, data, nrow(data), "by")
    if (!is.atomic(value)) refuse_argument("by", "made of columns", value)
    strata[[deparse1(term)]] <- merge_spellings(
      tidy_labels(value), deparse1(term)
    )
  }
  if (any(c(holding, "cases") %in% names(strata))) {
    raise_error("argument", "{.arg by} cannot name the holding or the cases.")
  }
  strata
}
