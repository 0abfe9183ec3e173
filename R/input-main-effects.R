# model.frame() for a formula that only names plain columns, or NULL for any
# other.
plain_frame <- function(terms, data) {
  variables <- attr(terms, "variables")
  names <- all.names(variables)[-1]
  place <- match(names, names(data))
  if (length(names) == 0 || anyNA(place) || !is.null(attr(terms, "predvars")) ||
    !all(vapply(as.list(variables), is.name, NA))) {
    return(NULL)
  }
  frame <- .subset(data, place)
  classes <- plain_classes[match(lapply(frame, class), names(plain_classes))]
  if (anyNA(classes)) {
    return(NULL)
  }
  attr(terms, "predvars") <- variables
  attr(terms, "dataClasses") <- `names<-`(classes, names) # nolint
  attributes(frame) <- list(
    names = names, terms = terms, row.names = .row_names_info(data, 0L),
    class = "data.frame"
  )
  frame
}

# What model.frame() calls each class.
plain_classes <- c(
  numeric = "numeric", integer = "numeric", factor = "factor",
  character = "character", logical = "logical"
)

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
  sizes <- lengths(levels)
  suffixes <- lapply(levels, function(x) if (is.null(x)) "" else x[-1])
  assign <- rep.int(seq_along(labels), lengths(suffixes))
  rows <- .row_names_info(frame, 2L)
  check_matrix_size(length(assign) + 1, rows)
  out <- cpp_main_effects(columns, sizes, rows)
  dimnames(out) <- list(
    row.names(frame), c("(Intercept)", paste0(labels[assign], unlist(suffixes)))
  )
  attr(out, "assign") <- c(0L, assign)
  if (any(sizes > 0)) {
    attr(out, "contrasts") <- lapply(columns[sizes > 0], function(x) treatment)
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
    length(attr(x, "levels")) > 1 &&
    identical(getOption("contrasts")[[1]], treatment)
}
