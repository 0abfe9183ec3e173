#' @rdname fit_incubation
#' @export
fit_detection <- function(formula, data = NULL, weights = NULL, subset = NULL) {
  check_given("formula")
  rows <- read_curve_rows(
    formula, data, column_arguments("weights", "subset"), 1
  )
  age <- rows$covariate
  results <- rows$response
  if (!is.numeric(age) || NCOL(results) > 2 ||
    !(is.numeric(results) || is.logical(results))) {
    raise_error("formula", "Write {.code cbind(positive, negative) ~ age}.")
  }
  age <- read_ages(list(from = age, to = age), seq_along(age))$from
  if (NCOL(results) == 1) results <- cbind(results, 1 - results)
  results <- check_whole_values(
    as.double(results), "count", deparse1(formula[[2]]), rep(rows$rows, 2),
    limits$animals
  )
  # Zelterman's likelihood is the logistic regression of twos against ones.
  design <- simple_design(
    cbind(1, rep(age, 2)), rep(c(2, 1), each = length(age)),
    results * rows$weight
  )
  if (sum(design$weight) == 0) raise_error("empty", "No animal was tested.")
  curve <- logistic_curve(fit_design(model_spec("zelterman"), design, 200))
  positive <- results[seq_along(age)]
  tested <- positive + results[-seq_along(age)]
  curve$loglik <- curve$loglik + sum(rows$weight * lchoose(tested, positive))
  sums <- rowsum(rows$weight * cbind(positive, tested), age)
  curve$observed <- data.frame(
    age = sort(unique(age)), share = sums[, 1] / sums[, 2]
  )
  curve
}

logistic_curve <- function(fit) {
  solution <- fit$solution
  map <- solution$transforms[[1]]
  beta <- drop(map %*% solution$parameters)
  if (!fit$converged || ncol(solution$flat) > 0 || ncol(map) < 2 ||
    abs(beta[2]) < 1e-10) {
    raise_error("curve", c(
      "These results do not determine a logistic curve.",
      i = "It needs positives and negatives whose ages overlap, and a trend."
    ))
  }
  slopes <- rbind(c(0, 1), c(-1, beta[1] / beta[2]) / beta[2]) %*% map
  curve <- detect_logistic(
    beta[2], -beta[1] / beta[2],
    slopes %*% tcrossprod(solution$covariance, slopes)
  )
  curve[c("loglik", "df", "nobs")] <- list(fit$loglik, 2, fit$nobs)
  curve
}
