# What differs between a regression and a mixture. The methods here, and
# describe_fit() in R/fit-coefficients.R, are the regression's.

# The fit's coefficients, covariance and `problems`, from its solution.
describe_fit <- function(fit) UseMethod("describe_fit")

# Returns the fit if it is a plain regression, and otherwise refuses `what`.
as_regression <- function(fit, what) UseMethod("as_regression")

#' @export
as_regression.hiddenherd_fit <- function(fit, what) fit

# The spec that fits the same model to other columns.
nested_spec <- function(fit) UseMethod("nested_spec")

#' @export
nested_spec.hiddenherd_fit <- function(fit) replace(fit$spec, "penalty", "none")

# The `value` of a quantity in each row of a design, and perhaps its `error`.
row_estimates <- function(fit, design, quantity, part, with_error) {
  UseMethod("row_estimates")
}

#' @export
row_estimates.hiddenherd_fit <- function(fit, design, quantity, part,
                                         with_error) {
  found <- cpp_rows(core_view(fit, design), quantity, with_error, part - 1L)
  if (length(fit$solution$flat) > 0) {
    drift <- row_values(fit, "drift", part, design = design)
    found$value[drift == drift_codes[["free"]]] <- NA
  }
  found
}

# The rows of the table of coefficients, in groups named by their headings.
coefficient_groups <- function(fit) UseMethod("coefficient_groups")

#' @export
coefficient_groups.hiddenherd_fit <- function(fit) { # nolint
  parts <- coefficient_parts(fit)
  places <- stats::setNames(
    seq_along(parts), unlist(lapply(fit$design$x, colnames))
  )
  headings <- vapply(parts, part_field, "", spec = fit$spec, field = "heading")
  split(places, in_order(headings))
}

# What a printout shows after the coefficients.
print_parameters <- function(fit) UseMethod("print_parameters")

#' @export
print_parameters.hiddenherd_fit <- function(fit) { # nolint
  cat("\n")
  print_text(
    if (!is.null(fit$theta)) paste("Theta:", format_figure(fit$theta, 4)),
    if (!is.null(fit$omega)) paste("Omega:", format_figure(fit$omega, 4)),
    model_words(fit$spec, "meaning")
  )
}
