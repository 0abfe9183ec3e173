# What methods need to know of a survey's sampling design.

has_design <- function(fit) !is.null(fit[["sampling"]])

# Stops if the fit has a design, which leaves it without `what`.
refuse_design <- function(fit, what, advice = NULL) {
  if (has_design(fit)) {
    advice <- advice %||%
      "The limits of confint() and the tests of summary() allow for the design."
    raise_error("design", c(
      "A fit with a sampling {.arg design} has no {typed(what, 'words')}.",
      i = "{typed(advice, 'words')}"
    ))
  }
}
