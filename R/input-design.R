# The numbers that the core reads: a model matrix and an offset for each linear
# predictor, and each row's count and weight.
build_design <- function(holdings) {
  columns <- predictor_columns(holdings$parts, holdings$frame)
  c(
    add_penalised(columns, holdings$penalised, holdings$frame),
    holdings[c("count", "open", "weight")]
  )
}

# A design whose one predictor has the model matrix `x` and no offset.
simple_design <- function(x, count, weight) {
  list(
    x = list(count = x), offset = list(count = NULL), count = count,
    open = logical(length(count)), weight = weight
  )
}

predictor_columns <- function(parts, frame, contrasts = NULL) {
  x <- parts
  for (part in names(parts)) {
    terms <- parts[[part]]
    quick <- if (is.null(contrasts)) main_effects_matrix(terms, frame)
    x[[part]] <- quick %||% any_matrix(terms, frame, contrasts[[part]])
  }
  list(x = x, offset = lapply(parts, part_offset, frame = frame))
}

any_matrix <- function(terms, frame, contrasts) {
  check_matrix_size(count_columns(terms, frame), nrow(frame))
  with_cause(stats::model.matrix(terms, frame, contrasts), "the model matrix")
}

variable_names <- function(terms) {
  vapply(as.list(attr(terms, "variables"))[-1], function(variable) {
    if (is.name(variable)) as.character(variable) else deparse1(variable)
  }, "")
}

part_offset <- function(terms, frame) {
  positions <- attr(terms, "offset")
  if (is.null(positions)) {
    constant <- attr(terms, "constant")
    return(if (!is.null(constant)) rep(as.double(constant), nrow(frame)))
  }
  offsets <- frame[variable_names(terms)[positions]]
  for (name in names(offsets)) {
    if (!is.numeric(offsets[[name]]) || NCOL(offsets[[name]]) != 1) {
      raise_error("covariate", "{.var {name}} must be one column of numbers.")
    }
  }
  as.double(Reduce(`+`, offsets))
}

# Counts the columns without building them: an identifier used as a factor
# would otherwise exhaust memory before it could be refused.
count_columns <- function(terms, frame) {
  factors <- attr(terms, "factors")
  if (length(factors) == 0) {
    return(1)
  }
  widths <- vapply(unclass(frame)[variable_names(terms)], function(x) {
    if (is.factor(x)) nlevels(x) - 1 else NCOL(x)
  }, 0)
  attr(terms, "intercept") +
    sum(round(exp(colSums((factors > 0) * log(widths + (factors == 2))))))
}

check_matrix_size <- function(columns, rows) {
  check_limit(
    columns, limits$columns, "The number of columns in the model matrix",
    "Is an identifier, or a number stored as text, among the covariates?"
  )
  check_limit(
    columns * rows, limits$cells,
    "The number of cells in the model matrix",
    "Give identical holdings one row and a weight."
  )
}

subset_design <- function(design, rows) {
  list(
    x = lapply(design$x, function(x) {
      structure(x[rows, , drop = FALSE], assign = attr(x, "assign"))
    }),
    offset = lapply(design$offset, `[`, rows),
    effect = lapply(design$effect, `[`, rows),
    count = design$count[rows],
    open = design$open[rows],
    weight = design$weight[rows]
  )
}
