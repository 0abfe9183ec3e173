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

describe_solution <- function(fit) {
  map <- coefficient_map(fit)
  size <- sqrt(rowSums(map^2))
  aliased <- rowSums(map != 0) == 0
  unsettled <- sqrt(rowSums((map %*% fit$solution$flat)^2)) > 1e-5 * size
  coefficients <- stats::setNames(
    as.vector(map %*% fit$solution$parameters), rownames(map)
  )
  coefficients[aliased] <- NA
  covariance <- map %*% tcrossprod(fit$solution$covariance, map)
  covariance[aliased | unsettled, ] <- NA
  covariance[, aliased | unsettled] <- NA
  problems <- find_problems(fit, unsettled)
  for (part in names(problems$limit)) {
    own <- coefficient_parts(fit) == part
    if (identical(colnames(fit$design$x[[part]]), "(Intercept)")) {
      coefficients[own] <- problems$limit[[part]]
    }
  }
  list(
    coefficients = coefficients, vcov = covariance,
    theta = constant_part(fit, coefficients, "dispersion", exp),
    omega = constant_part(fit, coefficients, "inflation", stats::plogis),
    boundary = problems$boundary, separation = problems$separation
  )
}

# A parameter such as theta, where it is the same for every holding.
constant_part <- function(fit, coefficients, part, inverse_link) {
  if (!is.null(fit$parts[[part]]) && !has_covariates(fit$parts[[part]])) {
    inverse_link(coefficients[[paste0(part, "_(Intercept)")]])
  }
}
