# model.matrix() for the commonest formula: an intercept, plain numbers, and
# factors with treatment contrasts. It gives the same matrix in a quarter of the
# time, or NULL for any other formula.
main_effects_matrix <- function(terms, frame) {
  columns <- main_effects(terms, frame)
  if (is.null(columns)) {
    return(NULL)
  }
  labels <- attr(terms, "term.labels")
  levels <- lapply(columns, attr, "levels", exact = TRUE)
  factors <- lengths(levels) > 0
  suffixes <- lapply(levels, function(x) if (is.null(x)) "" else x[-1])
  assign <- rep.int(seq_along(labels), lengths(suffixes))
  out <- cpp_main_effects(columns, lengths(levels), .row_names_info(frame, 2L))
  dimnames(out) <- list(
    row.names(frame), c("(Intercept)", paste0(labels[assign], unlist(suffixes)))
  )
  attr(out, "assign") <- c(0L, assign)
  if (any(factors)) {
    attr(out, "contrasts") <- lapply(columns[factors], function(x) treatment)
  }
  out
}

treatment <- "contr.treatment"

# The frame's column for each term, or NULL unless every term is that simple.
main_effects <- function(terms, frame) {
  labels <- attr(terms, "term.labels")
  variables <- length(attr(terms, "variables")) - 1
  simple <- attr(terms, "intercept") == 1 && all(attr(terms, "order") == 1) &&
    variables == length(labels) + length(attr(terms, "offset"))
  if (!simple || !all(labels %in% names(frame))) {
    return(NULL)
  }
  columns <- unclass(frame)[labels]
  if (all(vapply(columns, is_main_effect, NA))) columns
}

is_main_effect <- function(x) {
  if (is.null(attributes(x))) {
    return(is.numeric(x))
  }
  identical(class(x), "factor") && length(attributes(x)) == 2 &&
    nlevels(x) > 1 && identical(getOption("contrasts")[[1]], treatment)
}
