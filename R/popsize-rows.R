# Finding one's way in a result that a user has handed back.

check_result <- function(x, name) {
  if (!inherits(x, "hiddenherd_popsize")) {
    refuse_argument(name, "a result of popsize()", x)
  }
  check_columns(x, popsize_columns)
}

# The rows that are strata, unless all are totals.
without_totals <- function(result) {
  check_result(result, "result")
  total <- total_rows(result)
  if (any(total) && !all(total)) result[!total, ] else result
}

# "2002, chao", for each row. `part` says which rows to mark as part periods.
row_titles <- function(x, part = NULL) {
  labels <- mark_part_labels(name_totals(label_columns(x), x), part)
  stratum_names(c(labels, list(x$method)))
}

# Labels that tell the rows of bound results apart in a plot.
distinct_labels <- function(x) {
  labels <- name_totals(label_columns(x), x)
  rows <- function() stratum_names(c(labels, list(x$method)))
  if (anyDuplicated(rows())) {
    known <- c(popsize_columns, census_columns, "is_total")
    labels <- c(labels, added_columns(x, known))
  }
  if (anyDuplicated(rows())) {
    copy <- stats::ave(seq_len(nrow(x)), rows(), FUN = seq_along)
    labels <- c(labels, list(result = paste("result", copy)))
  }
  labels
}

# For each row of a result, whether it has a problem with one of these `codes`.
# A row whose figures a user has edited has no known origin, but has its note.
has_row_problem <- function(result, codes) {
  origin <- result_origin(result)
  made <- attr(result, "made")
  notes <- result[["note"]] %||% character(nrow(result))
  marked <- Reduce(`|`, lapply(codes, function(code) {
    grepl(problem_texts(problem(code)), notes, fixed = TRUE)
  }))
  for (k in seq_along(made)) {
    problems <- made[[k]]$problems
    rows <- problems$row[problems$code %in% codes]
    marked <- marked | (origin$table %in% k & origin$row %in% rows)
  }
  marked
}

# Whether each row counts a period that the records cover only in part.
in_part_period <- function(result) has_row_problem(result, "part_period")

# Whether each row rests on records with signs of culling or follow-up.
in_doubt <- function(result) {
  has_row_problem(result, c("control_signs", "mostly_single"))
}

# Each row's `table` and `row` of origin, which must be known.
original_rows <- function(x, name) {
  check_result(x, name)
  origin <- result_origin(x)
  if (anyNA(origin$table)) {
    raise_error("argument", c(
      "{.arg {name}} is no longer as {.fn popsize} made it.",
      i = "Choose rows with {.code {name}[rows, ]}, and join them with
           {.fn rbind}."
    ))
  }
  origin
}
