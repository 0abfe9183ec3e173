# Any kind of table as a plain data frame of plain columns.
clean_data <- function(data, name = "data") {
  if (is.null(data)) {
    return(NULL)
  }
  if (!is.list(data)) refuse_argument(name, "a data frame", data)
  if (!is.data.frame(data)) {
    data <- with_cause(
      as.data.frame(data, optional = TRUE), paste0("`", name, "` as a table")
    )
  }
  columns <- as.list(data)
  for (j in rev(seq_along(columns))) {
    x <- columns[[j]]
    if (is.null(attributes(x))) next
    columns[[j]] <- if (!inherits(x, "sfc")) clean_column(x)
  }
  attributes(columns) <- list(
    names = names(columns), class = "data.frame",
    row.names = .row_names_info(data, 0L), coverage = attr(data, "coverage")
  )
  columns
}

clean_column <- function(x) {
  if (inherits(x, "haven_labelled")) {
    values <- as.vector(unclass(x))
    range <- attr(x, "na_range") %||% c(Inf, -Inf)
    declared <- values %in% attr(x, "na_values") |
      (is.numeric(values) & values >= range[1] & values <= range[2])
    values[declared] <- NA
    return(structure(values, labels = value_labels_of(x)))
  }
  if (inherits(x, "integer64")) {
    need_packages("bit64", "64-bit integers")
    # A double would round a long code to that of another holding.
    long <- any(abs(x) >= 2^53, na.rm = TRUE)
    return(if (long) as.character(x) else as.double(x))
  }
  if (is.array(x) && length(x) == NROW(x)) dim(x) <- NULL
  x
}

# A labelled column whose values all have labels is a factor.
labelled_as_factor <- function(x) {
  labels <- value_labels_of(x)
  if (is.null(labels)) {
    return(x)
  }
  x <- as.vector(x)
  if (!all(is.na(x) | x %in% labels)) {
    return(x)
  }
  labels <- labels[order_labels(list(labels))]
  labels <- labels[!is.na(labels)]
  factor(x, labels, names(labels))
}

# Gives a column each of the `wanted` names that differs from its own only in
# case, unless the name is already that of a vector in `env`.
with_aliases <- function(data, wanted, env = emptyenv()) {
  for (name in wanted[!wanted %in% names(data)]) {
    found <- same_name(name, names(data))
    held <- get0(name, env %||% emptyenv())
    if (!found %in% wanted && (is.null(held) || !is.atomic(held))) {
      data[[name]] <- data[[found]]
    }
  }
  data
}

# The one column that has this name but for case and spaces, or else the name.
same_name <- function(name, columns) {
  found <- columns[label_key(columns) %in% label_key(name)]
  if (length(found) == 1) found else name
}

# These arguments of the caller as quosures, which are of NULL if not given.
column_arguments <- function(...) {
  frame <- parent.frame()
  sapply(c(...), simplify = FALSE, function(name) {
    if (is_missing(name, frame)) {
      return(null_quosure)
    }
    eval(as.call(list(rlang::enquo, as.name(name))), frame)
  })
}

null_quosure <- rlang::quo(NULL)

# An argument that names a column, or any expression of the columns.
evaluate_column <- function(quosure, data, size, name) {
  if (is.null(quosure) || rlang::quo_is_null(quosure)) {
    return(NULL)
  }
  data <- with_aliases(data, all.vars(quosure), rlang::quo_get_env(quosure))
  value <- clean_column(
    with_cause(rlang::eval_tidy(quosure, data), paste0("`", name, "`"))
  )
  if (!is.null(value) && !is.null(size) && length(value) != size) {
    raise_error("argument", c(
      "{.arg {name}} must have one value for each of the {size} row{?s}.",
      x = "It has {length(value)}.",
      i = if (rlang::is_string(value)) "Give a column's name without quotes."
    ))
  }
  value
}

# An argument that names a column, with quotes or without. A bare name that is
# no column may be a variable that holds one; failing that it is kept, so that
# the caller can refuse it by listing the columns.
column_name <- function(quosure, columns, name) {
  if (rlang::quo_is_missing(quosure)) {
    return(NULL)
  }
  if (!rlang::quo_is_symbol(quosure)) {
    value <- evaluate_column(quosure, NULL, NULL, name)
    return(if (rlang::is_string(value)) same_name(value, columns) else value)
  }
  bare <- rlang::as_name(quosure)
  if (bare %in% columns) {
    return(bare)
  }
  held <- get0(bare, rlang::quo_get_env(quosure), ifnotfound = NA)
  names_one <- is.null(held) || is.character(held) || rlang::is_formula(held)
  value <- if (names_one) held else bare
  if (rlang::is_string(value)) same_name(value, columns) else value
}

# The positions of the rows that `subset` keeps.
select_rows <- function(subset, data, size) {
  subset <- evaluate_column(subset, data, NULL, "subset")
  if (is.null(subset)) {
    return(seq_len(size))
  }
  if (is.logical(subset) && length(subset) %in% c(1, size)) {
    if (anyNA(subset)) {
      raise_message("missing_subset", "Left out
        {rows_text(which(is.na(subset)))}, where {.arg subset} is NA.")
    }
    return(which(rep_len(subset, size)))
  }
  refuse_flags(subset, size)
  index_rows(subset, data, size)
}

refuse_flags <- function(subset, size) {
  if (is.numeric(subset) && size > 1 && length(subset) == size &&
    all(subset %in% 0:1)) {
    raise_error("argument", c(
      "{.arg subset} holds 0s and 1s, which R would take as row numbers.",
      i = "Add {.code == 1} to keep the rows that are flagged."
    ))
  }
}

index_rows <- function(subset, data, size) {
  index <- if (is.character(subset)) match(subset, rownames(data)) else subset
  valid <- is.numeric(index) && !anyNA(index) && all(abs(index) <= size) &&
    all(index == round(index)) && (all(index >= 0) || all(index <= 0))
  if (!valid) {
    expected <- "TRUE or FALSE for each row, or the numbers or names of rows"
    refuse_argument("subset", expected, subset)
  }
  seq_len(size)[index]
}
