covariate_names <- function(frame) {
  names(frame)[seq_along(frame) > attr(attr(frame, "terms"), "response")]
}

# Refuses infinite covariates, and NaNs that a transformation made. In rows
# that describe no holding they are merely missing.
check_covariates <- function(frame, data, rows, used) {
  for (name in covariate_names(frame)) {
    x <- .subset2(frame, name)
    if (!is.null(value_labels_of(x))) {
      x <- if (name %in% names(data)) labelled_as_factor(x) else c(x)
      frame[[name]] <- x
    }
    if (!is.double(x) || is.finite(cpp_total(x))) next
    bad <- any_in_row(is.infinite(x)) |
      (any_in_row(is.nan(x)) & inputs_present(name, frame, data, rows))
    refuse_rows(
      bad & used, "covariate", name,
      "be finite", as.matrix(x)[, 1], rows,
      "A logarithm needs a number above zero. Correct it, or set it to NA."
    )
    x[bad] <- NA
    frame[[name]] <- x
  }
  frame
}

inputs_present <- function(name, frame, data, rows) {
  inputs <- variable_inputs(frame, match(name, names(frame)))
  inputs <- intersect(inputs, names(data))
  if (length(inputs) == 0) TRUE else stats::complete.cases(data[inputs])[rows]
}

# Text becomes a factor, and levels that no holding has are dropped. `used`
# flags the rows that count, or is NULL if all do.
settle_levels <- function(frame, used) {
  in_use <- function(x) if (is.null(used)) x else x[used]
  for (name in covariate_names(frame)) {
    x <- .subset2(frame, name)
    if (is.character(x)) {
      found <- distinct(merge_spellings(x, name))
      seen <- tabulate(in_use(found$index), length(found$values)) > 0
      levels <- sorted_labels(found$values[seen & !is.na(found$values)])
      x <- frame[[name]] <- structure(
        match(found$values, levels)[found$index],
        names = names(x), levels = levels, class = "factor"
      )
    } else if (is.factor(x)) {
      seen <- tabulate(in_use(x), nlevels(x)) > 0
      if (!all(seen)) {
        x <- frame[[name]] <- factor(x, levels(x)[seen], exclude = NULL)
      }
    }
    if (is.factor(x) && nlevels(x) < 2) {
      raise_error("covariate", c(
        "{.var {name}} has only the level {.val {levels(x)}} in these rows.",
        i = "Remove it from the formula."
      ))
    }
  }
  frame
}
