# Finding one's way in a result that a user has handed back.

check_result <- function(x, name) {
  if (!inherits(x, "hiddenherd_popsize")) {
    refuse_argument(name, "a result of popsize()", x)
  }
  check_columns(x, popsize_columns)
}

# The stratum columns of a result are those before `first`.
label_columns <- function(x, first = "method") {
  unclass(x)[seq_len(match(first, names(x)) - 1)]
}

# Draws and correlations are stored in the order of the rows as they were made.
# Keys find a row again after the user has sorted or subset the result.
row_keys <- function(x) {
  stratum_names(c(label_columns(x), unclass(x)[c("method", "estimate")]))
}

original_rows <- function(x, name) {
  check_result(x, name)
  rows <- match(row_keys(x), attr(x, "keys") %||% row_keys(x))
  if (is.null(attr(x, "level")) || anyNA(rows)) {
    raise_error("argument", c(
      "{.arg {name}} is no longer as {.fn popsize} made it.",
      i = "Choose rows with {.code {name}[rows, ]}, which keeps what is needed."
    ))
  }
  rows
}
