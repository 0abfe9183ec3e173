#' Robust and clustered variances
#'
#' Count models other than mixtures work with the sandwich package:
#' `sandwich::sandwich(fit)` and `sandwich::vcovCL(fit, cluster = ~ county)`.
#' `popsize(fit, vcov = )` carries such a matrix into N.
#'
#' `estfun()` has a row for each holding, so a row with a weight is repeated.
#' With weights, or an inflated model, let `popsize(fit, vcov = ~ county)` line
#' up the clusters.
#'
#' Only the coefficients' part of N's variance changes. The other part,
#' \eqn{\sum h(1+h)}, still takes holdings to be found independently, and no
#' variance repairs the bias of a wrong model.
#'
#' @param x A `hiddenherd_fit`.
#' @param ... Ignored.
#' @return A matrix, without the coefficients that have no variance.
#' @examplesIf requireNamespace("sandwich", quietly = TRUE)
#' # Synthetic records
#' fit <- fit_truncated(cases ~ factor(year), snd_synthetic)
#' sqrt(diag(sandwich::sandwich(fit)))
#' popsize(fit, vcov = ~county)
#' @name robust
#' @exportS3Method sandwich::estfun
estfun.hiddenherd_fit <- function(x, ...) { # nolint
  refuse_mixture(x, "Robust variances are")
  weight <- x$design$weight
  check_limit(sum(weight) * x$df, limits$cells, "The number of scores")
  slopes <- cpp_scores(x)
  scores <- do.call(cbind, lapply(seq_along(x$design$x), function(k) {
    slopes[, k] * x$design$x[[k]]
  }))
  colnames(scores) <- names(x$coefficients)
  scores[rep.int(seq_along(weight), weight), has_variance(x), drop = FALSE]
}

#' @rdname robust
#' @exportS3Method sandwich::bread
bread.hiddenherd_fit <- function(x, ...) { # nolint
  kept <- has_variance(x)
  sum(x$design$weight) * x$vcov[kept, kept, drop = FALSE]
}

has_variance <- function(fit) {
  !is.na(diag(fit$vcov))
}

# The fit, with another covariance of its coefficients.
with_covariance <- function(fit, vcov, method, settings) {
  if (any(method %in% smoothing_methods) ||
    !settings$interval %in% c("lognormal", "wald")) {
    expected <- "NULL for this method and interval, which do not use it"
    refuse_argument("vcov", expected, vcov)
  }
  if (!is.null(fit$separation)) {
    raise_error("argument", "{.arg vcov} cannot be used on a separated fit.")
  }
  if (inherits(vcov, "formula")) vcov <- clustered_covariance(fit, vcov)
  if (is.function(vcov)) vcov <- with_cause(vcov(fit), "`vcov`")
  names <- names(fit$coefficients)[has_variance(fit)]
  if (all(names %in% rownames(vcov), names %in% colnames(vcov))) {
    vcov <- vcov[names, names, drop = FALSE]
  } else if (!is.null(rownames(vcov))) {
    refuse_argument("vcov", paste("the covariance of", list_text(names)), vcov)
  }
  vcov <- check_covariance(vcov, names, "vcov")
  map <- coefficient_map(fit)[names, , drop = FALSE]
  # Rows are scaled first, as covariates may have any units.
  size <- sqrt(rowSums(map^2))
  inverse <- qr.coef(qr(map / size, tol = 1e-14), diag(1 / size, length(size)))
  inverse[is.na(inverse)] <- 0
  fit$solution$covariance <- inverse %*% tcrossprod(vcov, inverse)
  fit$vcov[names, names] <- vcov
  fit
}

clustered_covariance <- function(fit, clusters) {
  need_packages("sandwich", "clustered variances")
  check_formula(clusters, "vcov", sides = 1)
  weight <- fit$design$weight
  found <- read_strata(clusters, fit, fit$rows, weight, NULL)
  if (found$size < 2 || anyNA(found$labels, recursive = TRUE)) {
    raise_error("argument", "{.arg vcov} needs two clusters or more, none NA.")
  }
  fit$na.action <- NULL
  sandwich::vcovCL(fit, cluster = rep.int(found$index, weight))
}
