# All that the core is told of a count model. `incomplete` has an entry for each
# stratum: the holdings that lack a covariate and stand for hidden ones.
core_view <- function(fit, design = fit$design, solution = fit$solution,
                      smoother = NULL, incomplete = 0) {
  spec <- fit$spec
  record <- observation_of(spec)
  if (!is.null(record$engine)) smoother <- smoother %||% record$smoothers[[1]]
  if (length(solution$effects) > 0) {
    design <- fold_effects(design, solution$effects)
  }
  list(
    observation = record$engine %||% spec$model, family = spec$family,
    penalty = spec$penalty, search = spec[c("choice", "components")],
    smoother = smoother %||% "none", design = design, solution = solution,
    incomplete = incomplete
  )
}

# A quantity that the core works out for each row. `...` may give another
# `design` or `solution`.
row_values <- function(fit, quantity, part = 1L, ...) {
  cpp_rows(core_view(fit, ...), quantity, FALSE, part - 1L)$value
}

# row_values() of each linear predictor, as the columns of a matrix.
part_values <- function(fit, quantity) {
  parts <- stats::setNames(seq_along(fit$design$x), names(fit$design$x))
  do.call(cbind, lapply(parts, row_values, fit = fit, quantity = quantity))
}

# Fits a design that is already numeric. First fits and refits both come here.
fit_design <- function(spec, design, max_iterations, penalised = NULL) {
  fit <- list(spec = spec, design = design, max_iterations = max_iterations)
  fit$penalised <- penalised
  solution <- if (is.null(penalised)) {
    observation_of(spec)$solve(core_view(fit), max_iterations)
  } else {
    solve_penalised(core_view(fit), penalised, max_iterations)
  }
  fit <- c(
    fit, list(solution = solution),
    solution[c("loglik", "converged", "iterations")]
  )
  range <- likelihood_range(spec)
  partial <- range[1] > 1 || range[2] < Inf
  fit$nobs <- cpp_total(design$weight)
  if (partial) fit$nobs <- sum(design$weight[in_likelihood(fit)])
  fit$df <- length(solution$parameters) + mixing_df(solution)
  if (length(solution$flat) > 0 && partial && is.null(penalised)) {
    used <- in_likelihood(fit) & design$weight > 0
    fit$df <- sum(mapply(function(x, transform) {
      qr(x[used, , drop = FALSE] %*% transform)$rank
    }, design$x, solution$transforms))
  }
  fit
}

# Likelihood ratios need the maximum of the likelihood itself.
unpenalised <- function(fit) {
  if ((fit$spec$penalty %||% "none") == "none") {
    return(fit)
  }
  fit_design(
    replace(fit$spec, "penalty", "none"), fit$design, fit$max_iterations
  )
}
