# The words for a fit that did not end at an ordinary maximum.

boundary_text <- function(name, fit) {
  boundary <- boundaries[[name]]
  partly <- has_covariates(fit$parts[[boundary$part]])
  paste(
    c(if (partly) "For some holdings or all:", boundary$text), collapse = " "
  )
}

boundary_advice <- function(name, fit) {
  counts <- fit$design$count[fit$design$weight > 0]
  if (sees_zeros(fit$spec) && all(counts > 0)) {
    return(paste(
      "No count is zero. If holdings without cases were not recorded, use",
      "{.fn fit_truncated}."
    ))
  }
  boundaries[[name]]$advice
}

# With no ones, Zelterman's and Chao's estimates are n in the limit.
has_no_ones <- function(fit) {
  is_local(fit$spec) && !any(fit$design$count == 1 & fit$design$weight > 0)
}

separation_text <- function(fit) {
  paste0(
    "The data do not determine the effect of ",
    list_text(fit$separation$terms), " (separation)."
  )
}

underflow_text <- function(fit) {
  paste0("The fitted rate is numerically 0 in ", rows_text(fit$underflow), ".")
}

separation_hint <- function(spec) {
  paste("This happens when", switch(spec$model,
    zelterman = ,
    chao =
      "a level has holdings with one case but none with two, or vice versa.",
    ones_excluded = "no holding of a level has more than two cases.",
    zero_inflated =
      "the holdings of a level have no cases, or no excess zeros.",
    one_inflated_observed = ,
    one_inflated_population =
      "the holdings of a level all have one case, or have no excess of ones.",
    "the holdings of a level all have one case, or are all in an open class."
  ))
}

penalty_note <- "The data are separated, so N rests on Firth's penalty."

problem_texts <- function(fit) {
  c(
    if (!fit$converged) "The fit did not converge.",
    vapply(fit$boundary, boundary_text, "", fit, USE.NAMES = FALSE),
    if (!is.null(fit$separation)) separation_text(fit),
    if (!is.null(fit$underflow)) underflow_text(fit),
    if (isTRUE(fit$rests_on_penalty)) penalty_note
  )
}

report_problems <- function(fit) {
  if (!fit$converged) {
    raise_warning("convergence", c(
      "The fit did not converge in {fit$iterations} iteration{?s}.",
      i = "Raise {.arg max_iterations}, or simplify the model."
    ))
  }
  for (name in fit$boundary) {
    raise_warning(
      "boundary", c(boundary_text(name, fit), i = boundary_advice(name, fit))
    )
  }
  if (!is.null(fit$underflow)) {
    raise_warning("underflow", c(
      "{underflow_text(fit)}",
      i = "Does an offset lack its {.fn log}, or a covariate have a wild value?"
    ))
  }
  if (!is.null(fit$separation)) {
    raise_warning("separation", c(
      "{separation_text(fit)}",
      x = if (has_no_ones(fit)) {
        "No holding has exactly one case, so none is estimated to be hidden."
      } else {
        "N is NA for every sum that includes {rows_text(fit$separation$rows)}."
      },
      i = separation_hint(fit$spec),
      i = if (can_penalise(fit$spec) && fit$spec$penalty == "none") {
        "Merge levels, or use {.code penalty = \"firth\"} for a finite N."
      } else {
        "Merge levels, or drop the term."
      }
    ))
  }
}

refuse_unevaluated <- function() {
  raise_error("convergence", "The likelihood could not be evaluated.")
}
