# The design of new rows, under the fit's own transformations and levels. Rows
# that lack a covariate are left out and flagged in `complete`.
new_design <- function(fit, newdata) {
  newdata <- clean_data(newdata, "newdata")
  if (nrow(newdata) == 0) raise_error("newdata", "{.arg newdata} has no rows.")
  terms <- stats::delete.response(attr(fit$frame, "terms"))
  absent <- setdiff(intersect(all.vars(terms), names(fit$data)), names(newdata))
  if (length(absent) > 0) {
    raise_error("newdata", "{.arg newdata} lacks {.var {absent}}.")
  }
  frame <- with_cause(evaluate_frame(terms, newdata), "`newdata`")
  for (name in names(frame)) {
    frame[[name]] <- like_training(frame[[name]], fit$frame[[name]], name)
  }
  complete <- rep(TRUE, nrow(newdata))
  if (ncol(frame) > 0) complete <- stats::complete.cases(frame)
  contrasts <- lapply(fit$design$x, attr, "contrasts")
  size <- sum(complete)
  c(
    predictor_columns(fit$parts, frame[complete, , drop = FALSE], contrasts),
    list(
      count = rep(1, size), open = logical(size), weight = rep(1, size),
      complete = stats::setNames(complete, rownames(newdata))
    )
  )
}

like_training <- function(x, training, name) {
  rows <- seq_len(NROW(x))
  if (is.factor(training)) {
    x <- as.character(labelled_as_factor(x))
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
