# A mixture's working point: log rates, slopes, then log odds.
mixture_point <- function(fit) {
  mixing <- fit$solution$mixing
  c(
    mixing$log_rate, fit$solution$parameters[-1],
    log(mixing$weight[-1] / mixing$weight[1])
  )
}

at_mixture_point <- function(fit, point) {
  size <- length(fit$solution$mixing$weight)
  slopes <- length(fit$solution$parameters) - 1
  odds <- exp(c(0, point[-seq_len(size + slopes)]))
  fit$solution$mixing$log_rate <- point[seq_len(size)]
  fit$solution$mixing$weight <- odds / sum(odds)
  fit$solution$parameters <- c(0, point[size + seq_len(slopes)])
  fit
}

# The matrix that turns that point into coefficients.
mixture_map <- function(fit) {
  slopes <- coefficient_map(fit)[, -1, drop = FALSE]
  size <- length(fit$solution$mixing$weight)
  rates <- seq_len(size)
  map <- matrix(0, 2 * size - 2 + nrow(slopes), 2 * size - 1 + ncol(slopes))
  map[cbind(rates, rates)] <- 1
  map[seq_len(size - 1 + nrow(slopes)), size + seq_len(ncol(slopes))] <-
    slopes[c(rep(1, size - 1), seq_len(nrow(slopes))), ]
  others <- seq_len(size - 1) - 1
  map[cbind(nrow(map) - others, ncol(map) - others)] <- 1
  rownames(map) <- c(
    paste0("log_rate_", rates), rownames(slopes)[-1],
    paste0("log_odds_", rates[-1], recycle0 = TRUE)
  )
  map
}

describe_mixture <- function(fit) {
  mixing <- fit$solution$mixing
  out <- map_solution(
    mixture_map(fit), mixture_point(fit), mixing$covariance, mixing$flat
  )
  shifts <- range(row_values(fit, "predictor")[fit$design$weight > 0])
  rates <- seq_along(mixing$weight)
  out$coefficients[rates][mixing$log_rate + shifts[2] < -35] <- -Inf
  out$coefficients[rates][mixing$log_rate + shifts[1] > 35] <- Inf
  rate <- exp(unname(out$coefficients[rates]))
  share <- mixing$weight / -expm1(-pmax(rate, 1e-300))
  share[rate > 0 & any(rate == 0)] <- 0
  plain <- !has_covariates(fit$parts$count)
  slopes <- out$unsettled[length(rates) + seq_len(ncol(fit$design$x$count) - 1)]
  list(
    coefficients = out$coefficients, vcov = out$vcov,
    components = new_frame(c(
      list(rate = rate, weight = mixing$weight),
      if (plain) list(population_share = share / sum(share))
    )),
    certificate = mixing$certificate, boundary = character(),
    underflow = if (diff(shifts) > -log(least_rate)) {
      fit$rows[row_values(fit, "predictor") - shifts[2] < log(least_rate)]
    },
    path = new_frame(list(
      components = mixing$path[, 1], loglik = mixing$path[, 2],
      bic = mixing$path[, 3]
    )),
    separation = if (any(slopes) && fit$converged) mixture_separation(
      fit, slopes
    )
  )
}

# The rows whose every component's rate moves along a flat direction.
mixture_separation <- function(fit, slopes) {
  flat <- fit$solution$mixing$flat
  size <- length(fit$solution$mixing$weight)
  transform <- fit$solution$transforms[[1]][, -1, drop = FALSE]
  working <- fit$design$x$count %*% transform
  moves <- working %*% flat[size + seq_len(ncol(working)), , drop = FALSE]
  rows <- fit$design$weight > 0
  for (k in seq_len(size)) {
    rows <- rows & rowSums(sweep(moves, 2, flat[k, ], `+`)^2) > 1e-8
  }
  list(
    terms = separated_terms(fit, c(FALSE, slopes), rows), rows = fit$rows[rows]
  )
}

# Standard errors of a quantity by the delta method. The core's row quantities
# know a mixture's rates and weights only as constants, so these slopes are
# central differences.
mixture_errors <- function(fit, quantity) {
  point <- mixture_point(fit)
  slopes <- vapply(seq_along(point), function(j) {
    step <- replace(0 * point, j, 1e-5)
    at <- function(point) row_values(at_mixture_point(fit, point), quantity)
    (at(point + step) - at(point - step)) / 2e-5
  }, numeric(length(fit$design$count)))
  slopes <- matrix(slopes, ncol = length(point))
  errors <- sqrt(
    pmax(rowSums(slopes %*% fit$solution$mixing$covariance * slopes), 0)
  )
  replace(errors, rowSums((slopes %*% fit$solution$mixing$flat)^2) > 1e-6, NA)
}
