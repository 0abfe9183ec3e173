check_formula <- function(formula, name = "formula", sides = 2) {
  if (!inherits(formula, "formula") || length(formula) != sides + 1) {
    example <- if (sides == 2) "cases ~ 1" else "~ year"
    expected <- paste0(
      "a ", c("one", "two")[sides], "-sided formula, such as ", example
    )
    refuse_argument(name, expected, formula)
  }
  formula
}

# `weights` takes a bare column, so users try one where a formula is wanted.
force_formula <- function(x, name) {
  with_cause(x,
    class = "argument", what = name,
    heading = "Could not evaluate {.arg {what}}. Does it lack a {.code ~}?"
  )
}

# A one-sided formula, or NULL.
optional_formula <- function(x, name) {
  if (!is.null(force_formula(x, name))) check_formula(x, name, sides = 1)
}

# Whether `x` is a call of this function. Every fit runs this check, and
# rlang::is_call() takes five times as long.
calls <- function(x, name) is.call(x) && identical(x[[1]], as.name(name))

right_side <- function(formula) {
  right <- formula[[length(formula)]]
  while (calls(right, "(")) right <- right[[2]]
  right
}

with_right <- function(formula, right) {
  formula[[length(formula)]] <- right
  formula
}

has_bar <- function(formula) {
  calls(right_side(formula), "|")
}

# `y ~ x | z` as `y ~ x` and `y ~ z`.
split_bar <- function(formula, otherwise = 1) {
  right <- right_side(formula)
  sides <- if (has_bar(formula)) as.list(right)[-1] else list(right, otherwise)
  lapply(sides, with_right, formula = formula)
}

# Left alone, `|` would be read as a logical "or" of two covariates.
refuse_bar <- function(formula) {
  if (has_bar(formula)) {
    raise_error("formula", c(
      "The formula has a part after {.code |} that this model does not use.",
      i = "To analyse strata apart, use {.arg by} in {.fn popsize}.",
      i = "{.fn fit_chao}, {.fn fit_zelterman} and {.fn fit_truncated} take
           {.code (1 | group)}, in brackets, but no random slope."
    ))
  }
}

# The columns that `.` stands for, which leave out the weights.
dot_columns <- function(formula, data, weights) {
  named <- all.vars(formula)
  if (!"." %in% named) {
    return(NULL)
  }
  column <- if (!is.null(weights)) rlang::quo_get_expr(weights)
  if (rlang::is_call(column, c("$", "[["))) column <- column[[3]]
  if (is.name(column) || rlang::is_string(column)) {
    data <- data[!names(data) %in% setdiff(
      vapply(as.character(column), same_name, "", names(data)), named
    )]
  }
  data
}

# One terms object for each linear predictor, and one that has all their
# variables, so that every predictor is built from the same rows.
read_terms <- function(parts, data, weights) {
  # Most formulas have nothing that could be refused.
  suspect <- any(unlist(lapply(parts, all.names)) %in% penalised_calls)
  if (suspect) lapply(parts, refuse_bar)
  each <- with_cause(what = "the formula", lapply(parts, function(part) {
    stats::terms(part, data = dot_columns(part, data, weights))
  }))
  if (suspect) lapply(each, refuse_penalised_terms, data)
  whole <- if (length(each) > 1) joint_terms(each) else each[[1]]
  each <- lapply(each, stats::delete.response)
  for (k in seq_along(each)) {
    attr(each[[k]], "constant") <- attr(parts[[k]], "constant")
  }
  list(whole = whole, parts = each)
}

# The first terms, with the variables of the others added.
joint_terms <- function(each) {
  joint <- stats::formula(each[[1]])
  right <- length(joint)
  for (part in each[-1]) {
    for (variable in as.list(attr(part, "variables"))[-1]) {
      if (right == 2 || !identical(variable, joint[[2]])) {
        joint[[right]] <- call("+", joint[[right]], variable)
      }
    }
  }
  stats::terms(joint)
}

has_covariates <- function(terms) {
  length(attr(terms, "term.labels")) > 0 || !is.null(attr(terms, "offset")) ||
    attr(terms, "intercept") == 0 || isTRUE(attr(terms, "penalised"))
}

# Every row of the data, missing values included.
evaluate_frame <- function(terms, data) {
  data <- with_aliases(data, all.vars(terms), environment(terms))
  withCallingHandlers(
    stats::model.frame(terms, data, na.action = stats::na.pass),
    warning = function(warning) {
      # check_covariates() reports these, with their rows.
      if (conditionMessage(warning) == gettext("NaNs produced", domain = "R")) {
        invokeRestart("muffleWarning")
      }
    }
  )
}

# poly() refuses missing values while it learns its basis, but not when it
# applies one, so a second attempt learns from the complete rows.
read_frame <- function(terms, data) {
  retry <- function(first) {
    used <- data[intersect(all.vars(terms), names(data))]
    with_cause(what = "the formula", {
      if (!anyNA(used)) stop(first)
      complete <- used[stats::complete.cases(used), , drop = FALSE]
      evaluate_frame(attr(evaluate_frame(terms, complete), "terms"), data)
    })
  }
  plain_frame(terms, data) %||%
    tryCatch(evaluate_frame(terms, data), error = retry)
}
