# `by` as a one-sided formula, or NULL. Names of columns become the formula that
# the user would have written in `env`.
read_by <- function(by, env = parent.frame(2)) {
  if (!is.character(force_formula(by, "by"))) {
    return(optional_formula(by, "by"))
  }
  if (length(by) == 0 || anyNA(by) || !all(nzchar(by)) || anyDuplicated(by)) {
    refuse_argument("by", "a one-sided formula, or the names of columns", by)
  }
  stats::as.formula(call("~", add_terms(lapply(unname(by), as.name))), env)
}

# The strata of the given rows of `data`: `labels` has a row for each stratum,
# sorted, and `index` gives each row's stratum. A missing value is a
# stratum of its own, so that no holding is lost; rows of no weight make none.
# `codes` has the value labels of any labelled column.
read_strata <- function(by, holdings, rows, weight, reserved) {
  if (is.null(by)) {
    return(list(labels = list(), index = rep.int(1L, length(rows)), size = 1L))
  }
  frame <- with_cause(evaluate_frame(by, holdings$data), "`by`")
  if (ncol(frame) == 0) {
    return(read_strata(NULL, holdings, rows, weight, reserved))
  }
  check_strata_columns(frame, holdings$size, reserved)
  columns <- Map(function(x, name) {
    merge_spellings(labelled_as_factor(clean_column(x))[rows], name)
  }, frame, names(frame))
  index <- rep(1, length(rows))
  for (x in columns) {
    values <- sorted_labels(x)
    index <- (index - 1) * length(values) + match(x, values)
    index <- match(index, sort(unique(index[weight > 0])))
  }
  size <- max(index, na.rm = TRUE)
  labels <- lapply(columns, function(x) {
    x <- x[match(seq_len(size), index)]
    if (is.factor(x)) droplevels(x) else x
  })
  index[is.na(index)] <- 1L
  list(
    labels = labels, index = index, size = size,
    codes = lapply(frame, value_labels_of)
  )
}

check_strata_columns <- function(frame, size, reserved) {
  for (name in names(frame)) {
    if (length(frame[[name]]) != size || !is.atomic(frame[[name]])) {
      raise_error(
        "strata", "{.var {name}} in {.arg by} must have one value a row."
      )
    }
  }
  check_unreserved(names(frame), reserved)
}

# The strata of the complete holdings in `index`, and of the others in
# `incomplete`. `part` says which strata hold a part period, if any does.
holding_strata <- function(by, holdings, weight, reserved) {
  others <- holdings$incomplete
  rows <- holdings$rows
  if (!is.null(others)) {
    rows <- c(rows, others$rows)
    weight <- c(weight, others$weight)
  }
  strata <- read_strata(by, holdings, rows, weight, reserved)
  marked <- function(marks) marked_strata(marks, rows, weight, strata)
  control <- control_marks(holdings$data)
  strata$part <- marked(.subset2(holdings$data, part_column))
  strata$signs <- marked(control$signs)
  strata[c("stated", "windows")] <- control[c("stated", "windows")]
  if (!is.null(others)) {
    complete <- seq_along(holdings$rows)
    strata$incomplete <- strata$index[-complete]
    strata$index <- strata$index[complete]
  }
  strata
}

# "2002, confirmed", for each row of the label columns.
stratum_names <- function(labels) {
  do.call(paste, c(unname(lapply(labels, label_text)), sep = ", "))
}

# Stops if a stratum's column would have a name that the result has `reserved`.
check_unreserved <- function(names, reserved) {
  taken <- intersect(names, reserved)
  if (length(taken) > 0) {
    raise_error("strata", c(
      "{.var {taken}} in {.arg by} would clash with a column of the result.",
      i = "Rename it in the data."
    ))
  }
}
