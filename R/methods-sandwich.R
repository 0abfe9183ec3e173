#' Robust and clustered variances
#'
#' Count models other than mixtures work with the sandwich package:
#' `sandwich::sandwich(fit)` and `sandwich::vcovCL(fit, cluster = ~ county)`.
#' `popsize(fit, vcov = )` carries such a matrix into N.
#'
#' `estfun()` has a row for each holding, so a row with a weight is repeated.
#' With weights, or an inflated model, let `popsize(fit, vcov = ~ county)` line
#' up the clusters. `vcovHC()` needs a fit with one part, no weights and no
#' separation.
#'
#' `vcovBS()` and `vcovJK()` resample the holdings in the likelihood, or their
#' clusters, and so agree with those of the same regression by [glm()]. A refit
#' that does not determine a coefficient gives `NA` for it, with a warning.
#'
#' A clustered variance needs many clusters. `popsize()` warns if there are
#' under ten, or if the covariance leaves some combination of the coefficients
#' no variance, as when the clusters are also a factor in the model.
#'
#' Only the coefficients' part of N's variance changes. The other part,
#' \eqn{\sum h(1+h)}, still takes holdings to be found independently, and no
#' variance repairs the bias of a wrong model.
#'
#' @param x A `hiddenherd_fit`.
#' @param cluster `NULL`; a one-sided formula of columns; or a vector or data
#'   frame with an entry for each row that was fitted, or for each of the data.
#' @param ... Passed on by `vcovHC()` and `vcovBS()`, and otherwise ignored.
#' @return A matrix, without the coefficients that have no variance.
#' @seealso [popsize()], whose `vcov` carries these variances into N.
#' @examplesIf requireNamespace("sandwich", quietly = TRUE)
#' # Synthetic records
#' fit <- fit_truncated(cases ~ factor(year), snd_synthetic)
#' sqrt(diag(sandwich::sandwich(fit)))
#' popsize(fit, vcov = ~county)
#' @name robust
#' @exportS3Method sandwich::estfun
estfun.hiddenherd_fit <- function(x, ...) { # nolint
  x <- as_regression(x, "Robust variances are")
  weight <- x$design$weight
  check_limit(sum(weight) * x$df, limits$cells, "The number of scores")
  slopes <- part_values(x, "score")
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

#' @rdname robust
#' @exportS3Method sandwich::vcovHC
vcovHC.hiddenherd_fit <- function(x, ...) { # nolint
  x <- as_regression(x, "Robust variances are")
  first <- seq_along(x$coefficients) <= ncol(x$design$x$count)
  if (any(x$design$weight != 1) ||
    any(has_variance(x) != (first & !is.na(x$coefficients)))) {
    raise_error("argument", c(
      "{.fn vcovHC} needs a fit with one part, no weights and no separation.",
      i = "Use {.fn sandwich::sandwich}."
    ))
  }
  NextMethod()
}

# sandwich would refit the call on rows 1 to nobs(). It is given a stand-in
# whose rows are the holdings in the likelihood, and whose call reweights them.
#' @rdname robust
#' @exportS3Method sandwich::vcovBS
vcovBS.hiddenherd_fit <- function(x, cluster = NULL, ...) { # nolint
  x <- as_regression(x, "Robust variances are")
  check_limit(x$nobs, limits$cells, "The number of holdings to resample")
  size <- length(x$rows)
  rows <- rep.int(seq_len(size), x$design$weight * in_likelihood(x))
  kept <- has_variance(x)
  warned <- FALSE
  refit <- function(subset = seq_along(rows), weights = 1, start = NULL) {
    weights <- rep_len(weights, length(subset))
    design <- x$design
    design$weight <- sum_by(weights, rows[subset], size)
    new <- fit_design(x$spec, design, x$max_iterations)
    out <- map_solution(coefficient_map(new), new$solution)
    lost <- (is.na(diag(out$vcov)) | !new$converged)[kept]
    if (any(lost) && !warned) {
      warned <<- TRUE
      raise_warning("interval", c(
        "Some resamples do not determine {.var {names(which(lost))}}.",
        i = "Its variance leaves them out, and may be far too small."
      ))
    }
    list(coefficients = replace(out$coefficients[kept], lost, NA))
  }
  sandwich::vcovBS(
    list(
      coefficients = x$coefficients[kept], nobs = length(rows),
      call = as.call(list(refit)),
      terms = stats::terms(stats::as.formula("~1", asNamespace("sandwich")))
    ),
    if (!is.null(cluster)) fitted_clusters(x, cluster)[rows, , drop = FALSE],
    ...
  )
}

#' @exportS3Method sandwich::vcovBS
vcovBS.hiddenherd_survey <- function(x, ...) { # nolint
  raise_error("argument", c(
    "sandwich cannot resample a survey.",
    i = "Use {.code prevalence(fit, interval = \"bootstrap\")}."
  ))
}

# A data frame with a row for each of the fit's.
fitted_clusters <- function(fit, cluster) {
  cluster <- if (inherits(cluster, "formula")) {
    with_cause(evaluate_frame(cluster, fit$data), "`cluster`")
  } else {
    as.data.frame(cluster)
  }
  if (nrow(cluster) == fit$size) {
    return(cluster[fit$rows, , drop = FALSE])
  }
  if (nrow(cluster) != length(fit$rows)) {
    refuse_argument("cluster", "given for each row of the data", cluster)
  }
  cluster
}
