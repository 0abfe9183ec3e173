# From the core's working coordinates to the coefficients that users see.

part_prefix <- function(fit, part) {
  if (part == names(fit$design$x)[1]) "" else paste0(part, "_")
}

# The matrix that turns working parameters into coefficients.
coefficient_map <- function(fit) {
  terms <- lapply(names(fit$design$x), function(part) {
    columns <- dimnames(fit$design$x[[part]])[[2]]
    paste0(part_prefix(fit, part), columns, recycle0 = TRUE)
  })
  map <- Reduce(block_diagonal, fit$solution$transforms)
  `dimnames<-`(map, list(unlist(terms), NULL))
}

block_diagonal <- function(a, b) {
  rbind(
    cbind(a, matrix(0, nrow(a), ncol(b))), cbind(matrix(0, nrow(b), ncol(a)), b)
  )
}

coefficient_parts <- function(fit) {
  rep(names(fit$design$x), vapply(fit$design$x, ncol, 0L))
}

# Aliased coefficients are NA, and unsettled ones have no variance.
map_solution <- function(map, solution) {
  row_sums <- function(x) (x %*% rep.int(1, dim(x)[2]))[, 1]
  aliased <- row_sums(map != 0) == 0
  unsettled <- row_sums((map %*% solution$flat)^2) > 1e-10 * row_sums(map^2)
  coefficients <- (map %*% solution$parameters)[, 1]
  coefficients[aliased] <- NA
  covariance <- map %*% tcrossprod(solution$covariance, map)
  covariance[aliased | unsettled, ] <- NA
  covariance[, aliased | unsettled] <- NA
  list(coefficients = coefficients, vcov = covariance, unsettled = unsettled)
}

#' @export
describe_fit.hiddenherd_fit <- function(fit) { # nolint
  out <- map_solution(coefficient_map(fit), fit$solution)
  found <- find_drift(fit, out$unsettled)
  parts <- parts_of(fit$spec)
  for (name in names(parts)) {
    # A parameter such as theta is given where it is the same for every holding.
    in_part <- coefficient_parts(fit) == name
    if (!identical(colnames(fit$design$x[[name]]), "(Intercept)")) next
    intercept <- found$limit[[name]] %||% out$coefficients[in_part][[1]]
    out$coefficients[in_part] <- intercept
    if (has_covariates(fit$parts[[name]])) next
    back <- prediction_scales[[parts[[name]]$link]]$back
    out[[parts[[name]]$parameter]] <- back(intercept)
  }
  # A direction that is flat only without the penalty rests on the penalty.
  rests <- length(unpenalised(fit)$solution$flat) > length(fit$solution$flat)
  c(out[names(out) != "unsettled"], fit_problems(fit, c(
    found$problems, if (rests) problem("penalty"), underflow_problem(fit)
  )))
}

has_variance <- function(fit) {
  !is.na(diag(fit$vcov))
}
