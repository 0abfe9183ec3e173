# From the core's working coordinates to the coefficients that users see.

part_prefix <- function(part) {
  if (part == "count") "" else paste0(part, "_")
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
    paste0(part_prefix(part), colnames(fit$design$x[[part]]), recycle0 = TRUE)
  }))
  map
}

coefficient_parts <- function(fit) {
  rep(names(fit$design$x), vapply(fit$design$x, ncol, 0L))
}

# Aliased coefficients are NA, and unsettled ones have no variance.
map_solution <- function(map, point, covariance, flat) {
  aliased <- rowSums(map != 0) == 0
  unsettled <- rowSums((map %*% flat)^2) > 1e-10 * rowSums(map^2)
  coefficients <- stats::setNames(as.vector(map %*% point), rownames(map))
  coefficients[aliased] <- NA
  covariance <- map %*% tcrossprod(covariance, map)
  covariance[aliased | unsettled, ] <- NA
  covariance[, aliased | unsettled] <- NA
  list(coefficients = coefficients, vcov = covariance, unsettled = unsettled)
}

describe_solution <- function(fit) {
  solution <- fit$solution
  mapped <- map_solution(
    coefficient_map(fit), solution$parameters, solution$covariance,
    solution$flat
  )
  coefficients <- mapped$coefficients
  problems <- find_problems(fit, mapped$unsettled)
  for (part in names(problems$limit)) {
    own <- coefficient_parts(fit) == part
    if (identical(colnames(fit$design$x[[part]]), "(Intercept)")) {
      coefficients[own] <- problems$limit[[part]]
    }
  }
  list(
    coefficients = coefficients, vcov = mapped$vcov,
    theta = constant_part(fit, coefficients, "dispersion", exp),
    omega = constant_part(fit, coefficients, "inflation", stats::plogis),
    boundary = problems$boundary, separation = problems$separation,
    underflow = underflowed_rows(fit)
  )
}

# A parameter such as theta, where it is the same for every holding.
constant_part <- function(fit, coefficients, part, inverse_link) {
  if (!is.null(fit$parts[[part]]) && !has_covariates(fit$parts[[part]])) {
    inverse_link(coefficients[[paste0(part, "_(Intercept)")]])
  }
}
