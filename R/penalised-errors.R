# What random effects add to standard errors. Given the other parameters, the
# effects are normal with the solution's `precision`; and they fall by its
# `response` as those parameters rise.

# The effects' sparse covariance, which also covers levels that are `unseen`.
effect_covariance <- function(fit, unseen = NULL) {
  stored <- fit$solution$precision
  size <- length(stored$p) - 1
  extra <- fit$solution$sigma[unseen]^2
  if (length(stored$x) == size) {
    return(Matrix::Diagonal(x = c(1 / stored$x, extra)))
  }
  precision <- Matrix::sparseMatrix(stored$i,
    p = stored$p, x = stored$x, dims = c(size, size), symmetric = TRUE,
    index1 = FALSE
  )
  unit <- Matrix::.sparseDiagonal(size, shape = "g")
  inverse <- Matrix::solve(precision, unit)
  Matrix::bdiag(inverse, Matrix::Diagonal(x = extra))
}

#' @export
row_estimates.hiddenherd_penalised <- function(fit, design, quantity, part, # nolint
                                               with_error) {
  found <- NextMethod()
  if (!with_error || length(design$effect) == 0) {
    return(found)
  }
  gradient <- do.call(cbind, lapply(seq_along(design$x), function(k) {
    found$slopes[, k] * design$x[[k]] %*% fit$solution$transforms[[k]]
  }))
  slope <- found$slopes[, 1]
  response <- rbind(fit$solution$response, 0)
  among <- effect_covariance(fit, design$unseen)
  variance <- 0
  for (a in design$effect) {
    moved <- response[pmin(a + 1L, nrow(response)), , drop = FALSE]
    gradient <- gradient - slope * moved
    for (b in design$effect) variance <- variance + among[cbind(a, b) + 1L]
  }
  variance <- slope^2 * variance +
    rowSums(gradient %*% fit$solution$covariance * gradient)
  found$error <- sqrt(variance) + 0 * found$error
  found
}

# The `gradient` of each stratum's hidden holdings, the `pull`, which is the
# covariance times that gradient, and the `variance`, which is their product.
hidden_error <- function(fit, strata, sums, covariance) {
  gradient <- sums$gradient
  effect <- fit$design$effect
  if (length(effect) == 0) {
    pull <- covariance %*% gradient
    return(list(
      gradient = gradient, pull = pull, variance = colSums(gradient * pull)
    ))
  }
  weight <- fit$design$weight
  index <- rep_len(strata$index %||% 1L, length(weight))
  # Holdings that lack a covariate scale their stratum up.
  scale <- sums$hidden /
    sum_by(weight * row_values(fit, "hidden"), index, strata$size)
  scale[!is.finite(scale)] <- 0
  slope <- weight * row_values(fit, "hidden_slope") * scale[index]
  among <- effect_covariance(fit, fit$design$unseen)
  sparse <- Matrix::sparseMatrix(
    unlist(effect) + 1L, rep(index, length(effect)),
    x = rep(slope, length(effect)), dims = c(nrow(among), strata$size)
  )
  seen <- sparse[seq_along(fit$solution$effects), , drop = FALSE]
  gradient <- gradient -
    as.matrix(Matrix::crossprod(fit$solution$response, seen))
  pull <- covariance %*% gradient
  spread <- among %*% sparse
  variance <- colSums(gradient * pull) + Matrix::colSums(sparse * spread)
  # Only effects that two strata share tie them together.
  shared <- Matrix::rowSums(sparse != 0 | spread != 0) > 1
  if (sum(shared) * as.double(strata$size) <= limits$cells / 10) {
    gradient <- rbind(gradient, as.matrix(sparse[shared, , drop = FALSE]))
    pull <- rbind(pull, as.matrix(spread[shared, , drop = FALSE]))
  } else {
    gradient[] <- NA
  }
  list(gradient = gradient, pull = pull, variance = variance)
}
