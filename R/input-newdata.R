# The design of new rows, under the fit's own transformations and levels. Rows
# that lack a covariate are left out and flagged in `complete`.
new_design <- function(fit, newdata) {
  newdata <- clean_data(newdata, "newdata")
  if (nrow(newdata) == 0) raise_error("newdata", "{.arg newdata} has no rows.")
  terms <- stats::delete.response(attr(fit$frame, "terms"))
  needed <- intersect(all.vars(terms), names(fit$data))
  newdata <- with_aliases(newdata, needed)
  absent <- setdiff(needed, names(newdata))
  if (length(absent) > 0) {
    raise_error("newdata", "{.arg newdata} lacks {.var {absent}}.")
  }
  check_reads_newdata(terms, newdata)
  check_row_wise(fit, terms)
  frame <- with_cause(evaluate_frame(terms, newdata), "`newdata`")
  open <- open_variables(fit)
  for (name in names(frame)) {
    training <- fit$frame[[name]]
    x <- in_fitted_coding(frame[[name]], training, fit$data[[name]])
    frame[[name]] <- if (name %in% open) x else like_training(x, training, name)
  }
  complete <- is_complete(frame)
  size <- sum(complete)
  columns <- frame_columns(fit, frame[complete, , drop = FALSE])
  if (length(columns$unseen) > 0) {
    raise_message("unseen", "Levels that the fit has not seen take the typical
      effect: {values_text(names(columns$unseen))}.")
  }
  c(columns, list(
    count = rep(1, size), open = logical(size), weight = rep(1, size),
    complete = stats::setNames(complete, rownames(newdata))
  ))
}

frame_columns <- function(fit, frame) {
  contrasts <- lapply(fit$design$x, attr, "contrasts")
  columns <- predictor_columns(fit$parts, frame, contrasts)
  add_penalised(columns, fit$penalised, frame)
}

# A term such as farms$size ignores the new rows. It shows itself by giving many
# values for one row.
check_reads_newdata <- function(terms, newdata) {
  row <- newdata[1, , drop = FALSE]
  sizes <- vapply(as.list(attr(terms, "predvars"))[-1], function(variable) {
    tryCatch(
      NROW(suppressWarnings(eval(variable, row, environment(terms)))),
      error = function(error) 1
    )
  }, 0)
  outside <- variable_names(terms)[sizes > 1]
  if (length(outside) > 0) {
    usable <- all(sizes[sizes > 1] == nrow(newdata))
    (if (usable) raise_warning else raise_error)("newdata", c(
      "{.var {outside}} {?is/are} not read from {.arg newdata}.",
      i = "Fit with {.arg data}, and bare column names in the formula."
    ))
  }
}

# A term such as I(x - mean(x)) would be worked out afresh from the new rows. It
# shows itself by changing when a fitted row is taken alone.
check_row_wise <- function(fit, terms) {
  variables <- as.list(attr(terms, "predvars"))[-1]
  names <- variable_names(terms)
  rows <- if (is.null(fit$first_rows)) fit$rows else fit$rows[fit$first_rows]
  for (j in which(vapply(variables, is.call, NA))) {
    if (!all(all.vars(variables[[j]]) %in% names(fit$data))) next
    for (i in unique(c(1, length(rows)))) {
      row <- fit$data[rows[i], , drop = FALSE]
      # relevel() and its like fail on one row, yet treat each row alike.
      alone <- try(eval(variables[[j]], row, environment(terms)), silent = TRUE)
      if (inherits(alone, "try-error")) next
      fitted <- as.vector(keep_elements(fit$frame[[names[j]]], i))
      if (!isTRUE(all.equal(as.vector(alone), fitted))) {
        raise_error("newdata", c(
          "{.var {names[j]}} depends on the other rows, so it cannot predict.",
          i = "Use {.fn scale} or fixed numbers, or make it a column."
        ))
      }
    }
  }
}

# Labels and codes of groups, spelt as in the fit. `original` is the column of
# the fit's data, which may have value labels.
in_fitted_coding <- function(x, training, original) {
  labels <- value_labels_of(x) %||% value_labels_of(original)
  if (!is.factor(training)) {
    return(if (is.numeric(x)) x else recode_like(x, training, labels))
  }
  x <- recode_like(labelled_as_factor(x), levels(training), labels)
  place <- match_labels(x, levels(training))
  x <- ifelse(is.na(place), label_text(x), levels(training)[place])
  factor(x, union(levels(training), x))
}

like_training <- function(x, training, name) {
  rows <- seq_len(NROW(x))
  if (is.factor(training)) {
    refuse_rows(
      !is.na(x) & !x %in% levels(training), "newdata", name,
      paste("be among the fitted levels,", values_text(levels(training))),
      x, rows
    )
    return(factor(x, levels(training)))
  }
  kind <- function(x) sub("^nmatrix.1$", "numeric", stats::.MFclass(x))
  if (all(is.na(x)) && !is.double(x)) x <- as.vector(x, typeof(training))
  if (kind(x) != kind(training)) {
    raise_error("newdata", c(
      "{.var {name}} in {.arg newdata} must be {kind(training)}, as fitted.",
      x = "It is {kind(x)}."
    ))
  }
  refuse_rows(
    any_in_row(is.infinite(x) | is.nan(x)), "covariate", name, "be finite",
    as.matrix(x)[, 1], rows
  )
  x
}
