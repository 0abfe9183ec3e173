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

right_side <- function(formula) {
  right <- formula[[length(formula)]]
  while (rlang::is_call(right, "(")) right <- right[[2]]
  right
}

with_right <- function(formula, right) {
  formula[[length(formula)]] <- right
  formula
}

has_bar <- function(formula) {
  rlang::is_call(right_side(formula), "|")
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
      i = "To analyse strata apart, use {.arg by} in {.fn popsize}."
    ))
  }
}

# One terms object for each linear predictor, and one that has all their
# variables, so that every predictor is built from the same rows.
read_terms <- function(parts, data) {
  lapply(parts, refuse_bar)
  each <- with_cause(
    lapply(parts, stats::terms, data = data), "the formula"
  )
  whole <- each[[1]]
  if (length(each) > 1) {
    joint <- stats::formula(whole)
    for (part in each[-1]) {
      for (variable in as.list(attr(part, "variables"))[-1]) {
        if (!identical(variable, joint[[2]])) {
          joint[[3]] <- call("+", joint[[3]], variable)
        }
      }
    }
    whole <- stats::terms(joint)
  }
  list(whole = whole, parts = lapply(each, stats::delete.response))
}

has_covariates <- function(terms) {
  length(attr(terms, "term.labels")) > 0 || !is.null(attr(terms, "offset")) ||
    attr(terms, "intercept") == 0
}

# Every row of the data, missing values included.
evaluate_frame <- function(terms, data) {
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
  tryCatch(evaluate_frame(terms, data), error = function(first) {
    used <- data[intersect(all.vars(terms), names(data))]
    with_cause(what = "the formula", {
      if (!anyNA(used)) stop(first)
      complete <- used[stats::complete.cases(used), , drop = FALSE]
      evaluate_frame(attr(evaluate_frame(terms, complete), "terms"), data)
    })
  })
}
