# The solvers that a model's record may name. Each takes a core_view().

solve_regression <- function(view, max_iterations) {
  cpp_fit(view, max_iterations, check_threads(NULL))
}

solve_mixture <- function(view, max_iterations) {
  x <- view$design$x$count
  if (ncol(x) == 0 || any(x[, 1] != 1)) {
    raise_error("formula", "A mixture needs an intercept: each group has one.")
  }
  solution <- cpp_fit_mixture(view, max_iterations)
  if (length(solution) == 0) refuse_unevaluated()
  if (view$search$choice == "npmle") {
    solution$converged <- is_certified(solution$mixing$certificate)
  }
  solution
}

# Whether the gradient function's peak shows that no other mixture fits better.
is_certified <- function(certificate) {
  certificate <= 1 + 1e-6
}

refuse_unevaluated <- function() {
  raise_error("convergence", "The likelihood could not be evaluated.")
}
