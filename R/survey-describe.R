# What the core's maxima mean: coefficients, rival explanations, and whether the
# data identify the prevalence.

describe_survey <- function(fit) {
  logits <- target_logits(fit$maxima, birth_target(fit))
  fit$identified <- !anyNA(logits) || !fit$converged
  fit[c("coefficients", "vcov")] <- survey_coefficients(fit, logits)
  if (!is.null(fit$herds)) {
    fit$herds$effects <- cpp_survey_herds(
      survey_view(fit$core), fit$maxima[[1]]$parameters
    )$effects
  }
  fit$explanations <- explanation_table(fit)
  fit$problems <- survey_problems(fit)
  new_fit(fit, "hiddenherd_survey")
}

# Only the groups inside the boundary determine coefficients.
survey_coefficients <- function(fit, logits) {
  block <- survey_blocks(fit)$infection
  best <- fit$maxima[[1]]
  x <- fit$design$x$infection
  map <- `rownames<-`(fit$transform, colnames(x))
  values <- (map %*% best$parameters[block])[, 1]
  covariance <- map %*% tcrossprod(best$covariance[block, block], map)
  inside <- fit$core$design * sqrt(fit$core$share * is.finite(logits))
  axes <- eigen(crossprod(inside), symmetric = TRUE)
  free <- axes$vectors[, axes$values < 1e-13, drop = FALSE]
  size <- rowSums(map^2)
  unsettled <- rowSums((map %*% free)^2) > 1e-10 * size | size == 0
  spread <- apply(x, 2, function(column) diff(range(column, 0)))
  infinite <- unsettled & !anyNA(logits) & abs(values) * spread > 20 &
    (attr(x, "assign") == 0 | length(unique(logits)) > 1)
  values[unsettled] <- ifelse(infinite, values * Inf, NA)[unsettled]
  covariance[unsettled, ] <- covariance[, unsettled] <- NA
  list(values, covariance)
}

# With covariates, the prevalence is the mean over the animals sampled.
explanation_table <- function(fit) {
  groups <- spread_rows(fit$core$share * 1e4, 1e4)
  share <- tabulate(groups)
  groups <- unique(groups)
  target <- birth_target(
    fit, fit$core$design[groups, , drop = FALSE], fit$core$offset[groups],
    mean = TRUE
  )
  errors <- block_target(fit, "errors")
  each <- vapply(fit$maxima, function(maximum) {
    maximum$flat <- maximum$flat[, 0, drop = FALSE]
    logits <- function(target) target_logits(list(maximum), target)
    prevalence <- target_prevalence(fit, target, logits(target))
    c(
      maximum$loglik, stats::weighted.mean(prevalence, share[groups]),
      stats::plogis(-logits(errors))
    )
  }, numeric(2 + length(fit$tests)))
  columns <- lapply(seq_len(nrow(each)), function(k) each[k, ])
  new_frame(
    stats::setNames(columns, c("loglik", "prevalence", names(fit$tests)))
  )
}
