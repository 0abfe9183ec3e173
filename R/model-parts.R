constant_formula <- stats::as.formula("~1", baseenv())

# A formula for each of the count's predictor and the `parts`. What the user has
# `given` for a part is a formula, or the quosure of a column of `data`.
model_parts <- function(formula, parts = list(), given = list(), data = NULL) {
  out <- list(count = check_formula(formula))
  for (family in names(families)) {
    for (name in setdiff(names(families[[family]]$parts), names(parts))) {
      value <- given[[name]]
      if (rlang::is_quosure(value)) {
        value <- evaluate_column(value, clean_data(data), NULL, name)
      }
      if (!is.null(value)) {
        raise_error("argument", c(
          "{.arg {name}} is not used by this model.",
          i = "It is for the family {.val {family}}."
        ))
      }
    }
  }
  for (name in names(parts)) {
    out <- parts[[name]]$read(out, name, given[[name]], data)
  }
  out
}

# The ways to read a part. Each adds its formula to those so far.

formula_part <- function(formulas, name, given, data) {
  given <- check_formula(given %||% constant_formula, name, sides = 1)
  replace(formulas, name, list(with_right(formulas$count, given[[2]])))
}

bar_part <- function(formulas, name, given, data) {
  if (is_intercept(formulas$count[[3]])) {
    raise_warning("formula", c(
      "This model has no random effects, so what follows {.code |} was taken as
       covariates of the inflation.",
      i = "If that is meant, remove the brackets."
    ))
  }
  replace(formulas, c("count", name), split_bar(formulas$count))
}

# A known number is an offset with no coefficients, so it follows its row
# through missing values, resampling and new data.
known_part <- function(formulas, name, given, data) {
  data <- clean_data(data)
  value <- evaluate_column(given, data, NULL, name)
  if (!is.numeric(value)) refuse_argument(name, "a number or a column", value)
  column <- rlang::quo_squash(given)
  inputs <- all.vars(column)
  bare <- with_right(formulas$count, 0)
  if (length(value) == 1 && !any(inputs %in% names(data))) {
    return(replace(formulas, name, list(structure(bare, constant = value))))
  }
  if (length(inputs) == 0 || !all(inputs %in% names(data))) {
    column <- as.name(paste0(".", name))
    environment(formulas$count) <- rlang::env(
      environment(bare), !!!stats::setNames(list(value), deparse(column))
    )
  }
  right <- bquote(0 + offset(.(column)))
  replace(formulas, name, list(with_right(bare, right)))
}
