# The design of new rows, under the fit's own transformations and levels. Rows
# that lack a covariate are left out and flagged in `complete`.
new_design <- function(fit, newdata) {
  newdata <- clean_data(newdata, "newdata")
  if (nrow(newdata) == 0) raise_error("newdata", "{.arg newdata} has no rows.")
  terms <- stats::delete.response(attr(fit$frame, "terms"))
  newdata <- with_aliases(newdata, intersect(all.vars(terms), names(fit$data)))
  absent <- setdiff(intersect(all.vars(terms), names(fit$data)), names(newdata))
  if (length(absent) > 0) {
    raise_error("newdata", "{.arg newdata} lacks {.var {absent}}.")
  }
  check_own_columns(terms, newdata)
  check_row_wise(fit, terms)
  frame <- with_cause(evaluate_frame(terms, newdata), "`newdata`")
  for (name in setdiff(names(frame), open_variables(fit))) {
    frame[[name]] <- like_training(frame[[name]], fit$frame[[name]], name)
  }
  complete <- is_complete(frame)
  size <- sum(complete)
  columns <- frame_columns(fit, frame[complete, , drop = FALSE])
  if (length(columns$unseen) > 0) {
    raise_message("unseen", paste(
      "Levels that the fit has not seen take the typical effect:",
      "{values_text(names(columns$unseen))}."
    ))
  }
  c(
    columns,
    list(
      count = rep(1, size), open = logical(size), weight = rep(1, size),
      complete = stats::setNames(complete, rownames(newdata))
    )
  )
}

frame_columns <- function(fit, frame) {
  contrasts <- lapply(fit$design$x, attr, "contrasts")
  columns <- predictor_columns(fit$parts, frame, contrasts)
  add_penalised(columns, fit$penalised, frame)
}

# A term such as farms$size ignores the new rows. It shows itself by giving many
# values for one row.
check_own_columns <- function(terms, newdata) {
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

like_training <- function(x, training, name) {
  rows <- seq_len(NROW(x))
  if (is.factor(training)) {
    x <- as.character(labelled_as_factor(x))
    loose <- which(!x %in% c(levels(training), NA))
    x[loose] <- on_distinct(x[loose], vapply, same_name, "", levels(training))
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
