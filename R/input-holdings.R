# The one door for a formula and its data. `parts` is a named list of formulas,
# the first with the response; `columns` holds the quosures of `weights` and
# `subset`. The result has the complete holdings, and apart from them the
# `incomplete` ones, which lack a covariate but were still observed.
read_holdings <- function(parts, data, columns, na_action = stats::na.omit,
                          lowest = 1) {
  data <- clean_data(data)
  terms <- read_terms(parts, data, columns$weights)
  frame <- read_frame(terms$whole, data)
  size <- nrow(frame)
  rows <- select_rows(columns$subset, data, size)
  if (length(rows) == 0) refuse_empty(size)
  weight <- read_weights(
    evaluate_column(columns$weights, data, size, "weights"),
    rlang::as_label(columns$weights), rows
  )
  if (rlang::quo_is_null(columns$weights)) {
    warn_unused_weights(data, terms$whole)
  }
  frame <- keep_rows(frame, rows)
  holdings <- c(
    read_counts(response_of(frame), names(frame)[1], rows, weight, lowest),
    list(weight = weight, rows = rows)
  )
  uncounted <- if (anyNA(holdings$count)) is.na(holdings$count) else FALSE
  out <- complete_rows(frame, data, holdings, !uncounted, na_action)
  if (any(uncounted)) {
    report_missing_counts(holdings, uncounted & weight > 0, names(frame)[1])
  }
  c(out, list(data = data, size = size, parts = terms$parts))
}

refuse_empty <- function(size) {
  raise_error("empty", c(
    "There are no holdings to analyse.",
    i = if (size == 0) {
      "The data have no rows."
    } else {
      "Every row is outside {.arg subset}, of zero weight, or lacks a value."
    }
  ))
}

# Subsetting a data frame's rows drops its columns' labels.
keep_rows <- function(frame, rows) {
  if (length(rows) == nrow(frame) && !is.unsorted(rows, strictly = TRUE)) {
    return(frame)
  }
  out <- frame[rows, , drop = FALSE]
  for (j in seq_along(frame)) {
    attr(out[[j]], "labels") <- value_labels_of(frame[[j]])
  }
  out
}

response_of <- function(frame) {
  response <- clean_column(frame[[1]])
  if (is.array(response)) {
    raise_error("count", "The response must be one column of counts.")
  }
  response
}
