# From the core's working coordinates to the coefficients that users see.

part_prefix <- function(fit, part) {
  if (part == names(fit$design$x)[1]) "" else paste0(part, "_")
}

# The matrix that turns working parameters into coefficients.
coefficient_map <- function(fit) {
  transforms <- fit$solution$transforms
  rows <- rep(seq_along(transforms), vapply(transforms, nrow, 0L))
  columns <- rep(seq_along(transforms), vapply(transforms, ncol, 0L))
  map <- matrix(0, length(rows), length(columns))
  for (k in seq_along(transforms)) {
    map[rows == k, columns == k] <- transforms[[k]]
  }
  rownames(map) <- unlist(lapply(names(fit$design$x), function(part) {
    paste0(
      part_prefix(fit, part), colnames(fit$design$x[[part]]), recycle0 = TRUE
    )
  }))
  map
}

coefficient_parts <- function(fit) {
  rep(names(fit$design$x), vapply(fit$design$x, ncol, 0L))
}

# Aliased coefficients are NA, and unsettled ones have no variance.
map_solution <- function(map, solution) {
  flat <- solution$flat
  aliased <- rowSums(map != 0) == 0
  unsettled <- rowSums((map %*% flat)^2) > 1e-10 * rowSums(map^2)
  coefficients <- stats::setNames(
    as.vector(map %*% solution$parameters), rownames(map)
  )
  coefficients[aliased] <- NA
  covariance <- map %*% tcrossprod(solution$covariance, map)
  covariance[aliased | unsettled, ] <- NA
  covariance[, aliased | unsettled] <- NA
  list(coefficients = coefficients, vcov = covariance, unsettled = unsettled)
}

describe_regression <- function(fit) {
  out <- map_solution(coefficient_map(fit), fit$solution)
  found <- find_drift(fit, out$unsettled)
  parts <- parts_of(fit$spec)
  for (name in names(parts)) {
    # A parameter such as theta is given where it is the same for every holding.
    own <- coefficient_parts(fit) == name
    if (!identical(colnames(fit$design$x[[name]]), "(Intercept)")) next
    out$coefficients[own] <- found$limit[[name]] %||% out$coefficients[own]
    if (has_covariates(fit$parts[[name]])) next
    back <- prediction_scales[[parts[[name]]$link]]$back
    out[[parts[[name]]$parameter]] <- back(out$coefficients[own][[1]])
  }
  rests <- length(unpenalised(fit)$solution$flat) > length(fit$solution$flat)
  c(out[names(out) != "unsettled"], fit_problems(fit, c(
    found$problems, if (rests) problem("penalty"), underflow_problem(fit)
  )))
}
