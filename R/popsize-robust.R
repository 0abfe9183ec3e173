# A covariance that the user gives in place of the fit's own. It is returned as
# `vcov`, and again in `working` coordinates, with any `problems` that it has.
robust_covariance <- function(fit, vcov, estimators, settings) {
  if (!all(vapply(estimators, `[[`, NA, "covariance")) ||
    !intervals[[settings$interval]]$analytic) {
    expected <- "NULL for this method and interval, which do not use it"
    refuse_argument("vcov", expected, vcov)
  }
  if (!is.null(fit$separation)) {
    raise_error("argument", "{.arg vcov} cannot be used on a separated fit.")
  }
  if (inherits(vcov, "formula")) vcov <- clustered_covariance(fit, vcov)
  clusters <- attr(vcov, "clusters")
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
  usual <- fit$vcov[names, names, drop = FALSE]
  scale <- tcrossprod(sqrt(diag(usual)))
  # Each ratio is a new variance of a combination of coefficients, over the old.
  ratios <- Re(eigen(solve(usual / scale, vcov / scale, tol = 0))$values)
  list(
    vcov = vcov, working = inverse %*% tcrossprod(vcov, inverse),
    problems = if (min(ratios) < 1e-6) {
      problem("singular_variance")
    } else if (isTRUE(clusters < 10)) {
      problem("few_clusters", clusters = clusters)
    }
  )
}

clustered_covariance <- function(fit, clusters) {
  need_packages("sandwich", "clustered variances")
  check_formula(clusters, "vcov", sides = 1)
  weight <- fit$design$weight
  found <- read_strata(clusters, fit, fit$rows, weight, NULL)
  if (found$size < 2 || anyNA(found$labels, recursive = TRUE)) {
    raise_error("argument", "{.arg vcov} needs two clusters or more, none NA.")
  }
  structure(
    sandwich::vcovCL(fit, cluster = rep.int(found$index, weight)),
    clusters = found$size
  )
}
