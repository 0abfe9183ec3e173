# A mixture's working point: log rates, slopes, then log odds.
mixture_point <- function(fit) {
  mixing <- fit$solution$mixing
  c(
    mixing$log_rate, fit$solution$parameters[-1],
    log(mixing$weight[-1] / mixing$weight[1])
  )
}

mixture_solution <- function(fit, point) {
  solution <- fit$solution
  size <- length(solution$mixing$weight)
  slopes <- length(solution$parameters) - 1
  odds <- exp(c(0, point[-seq_len(size + slopes)]))
  solution$mixing$log_rate <- point[seq_len(size)]
  solution$mixing$weight <- odds / sum(odds)
  solution$parameters <- c(0, point[size + seq_len(slopes)])
  solution
}

# The matrix that turns mixture_point() into coefficients.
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

#' @export
describe_fit.hiddenherd_mixture <- function(fit) { # nolint
  mixing <- fit$solution$mixing
  out <- map_solution(
    mixture_map(fit), c(mixing, list(parameters = mixture_point(fit)))
  )
  shift <- row_values(fit, "predictor")
  shifts <- range(shift[fit$design$weight > 0])
  rates <- seq_along(mixing$weight)
  out$coefficients[rates][mixing$log_rate + shifts[2] < -35] <- -Inf
  out$coefficients[rates][mixing$log_rate + shifts[1] > 35] <- Inf
  rate <- exp(unname(out$coefficients[rates]))
  share <- mixing$weight / -expm1(-pmax(rate, 1e-300))
  share[rate > 0 & any(rate == 0)] <- 0
  plain <- !has_covariates(fit$parts$count)
  slopes <- out$unsettled[length(rates) + seq_len(ncol(fit$design$x$count) - 1)]
  few_rows <- length(slopes) > 0 && nrow(mixing$path) > 1 &&
    max(cpp_distinct_rows(fit$design), na.rm = TRUE) < 10 * fit$df
  c(out[c("coefficients", "vcov")], fit_problems(fit, c(
    if (any(slopes) && fit$converged) mixture_separation(fit, slopes),
    if (!any(slopes)) underflow_problem(fit, shift - shifts[2]),
    if (few_rows) problem("local_maximum")
  )), list(
    components = new_frame(c(
      list(rate = rate, weight = mixing$weight),
      if (plain) list(population_share = share / sum(share))
    )),
    certificate = mixing$certificate,
    path = stats::setNames(
      as.data.frame(mixing$path), c("components", "loglik", "bic")
    )
  ))
}

# A row is separated if the rates of all its components move along a direction
# in which the likelihood is flat.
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
  separation(fit, c(FALSE, slopes), rows)
}

#' @export
as_regression.hiddenherd_mixture <- function(fit, what) { # nolint
  raise_error("mixture", "{what} not available for a mixture.")
}

#' @export
nested_spec.hiddenherd_mixture <- function(fit) { # nolint
  mixture_spec(nrow(fit$components))
}

# The core's row quantities know a mixture's rates and weights only as
# constants, so the delta method's slopes are central differences.
#' @export
row_estimates.hiddenherd_mixture <- function(fit, design, quantity, part, # nolint
                                             with_error) {
  point <- mixture_point(fit)
  at <- function(step) {
    row_values(fit, sub("predictor", "log_rate", quantity),
      design = design, solution = mixture_solution(fit, point + step)
    )
  }
  out <- list(value = at(0), error = rep(NA_real_, length(design$count)))
  if (with_error) {
    slopes <- do.call(cbind, lapply(seq_along(point), function(j) {
      step <- replace(0 * point, j, 1e-5)
      (at(step) - at(-step)) / 2e-5
    }))
    mixing <- fit$solution$mixing
    out$error <- sqrt(pmax(rowSums(slopes %*% mixing$covariance * slopes), 0))
    out$error[rowSums((slopes %*% mixing$flat)^2) > 1e-6] <- NA
  }
  out
}

#' @export
coefficient_groups.hiddenherd_mixture <- function(fit) { # nolint
  terms <- names(fit$coefficients)
  list(Coefficients = stats::setNames(seq_along(terms), terms))
}

#' @export
print_parameters.hiddenherd_mixture <- function(fit) { # nolint
  cat("\nComponents:\n")
  print(fit$components, digits = 4)
  print_text(
    paste("Largest gradient:", formatC(fit$certificate, 8, format = "g")),
    if (is_certified(fit$certificate)) "No other mixture fits better."
  )
  cat("\n")
}
