# What the core's maxima mean: coefficients, rival explanations, and whether the
# data identify the prevalence.

describe_survey <- function(fit) {
  target <- birth_target(fit)
  logits <- list(infection = target_logits(fit$maxima, target))
  known <- logits$infection
  if (!is.null(target$affected)) {
    logits$affected <- target_logits(fit$maxima, list(
      combinations = target$affected, offsets = 0 * target$offsets
    ))
    # Where every herd is free, the prevalence in affected ones does not matter.
    known <- known[!affected_shares(fit, target) %in% 0]
  }
  fit$identified <- !anyNA(known) || !fit$converged
  fit[c("coefficients", "vcov")] <- survey_coefficients(fit, logits)
  each <- NULL
  if (!is.null(fit$herds)) {
    each <- herd_terms(fit)
    fit$herds$effects <- each$effects
  }
  fit$explanations <- explanation_table(fit)
  if (has_design(fit)) {
    fit$sampling$domains <- design_domains(fit)
    fit$problems <- design_problems(fit)
  } else {
    fit$problems <- survey_problems(fit, each)
  }
  new_fit(fit, "hiddenherd_survey")
}

# Only the groups inside the boundary determine coefficients. `logits` has the
# groups' values of each linear predictor.
survey_coefficients <- function(fit, logits) {
  best <- fit$maxima[[1]]
  maps <- survey_maps(fit)
  blocks <- survey_blocks(fit)
  working <- list(infection = fit$core$design, affected = fit$core$affected)
  values <- unlist(lapply(names(maps), function(part) {
    x <- fit$design$x[[part]]
    map <- maps[[part]][, blocks[[part]], drop = FALSE]
    values <- (maps[[part]] %*% best$parameters)[, 1]
    inside <- working[[part]] * sqrt(fit$core$share * is.finite(logits[[part]]))
    axes <- eigen(crossprod(inside), symmetric = TRUE)
    free <- axes$vectors[, axes$values < 1e-13, drop = FALSE]
    size <- rowSums(map^2)
    unsettled <- rowSums((map %*% free)^2) > 1e-10 * size | size == 0
    spread <- apply(x, 2, function(column) diff(range(column, 0)))
    infinite <- !anyNA(logits[[part]]) & abs(values) * spread > 20 &
      (attr(x, "assign") == 0 | length(unique(logits[[part]])) > 1)
    replace(values, unsettled, ifelse(infinite, values * Inf, NA)[unsettled])
  }))
  map <- do.call(rbind, maps)
  covariance <- map %*% tcrossprod(survey_covariance(fit), map)
  covariance[!is.finite(values), ] <- covariance[, !is.finite(values)] <- NA
  list(values, covariance)
}

# With covariates, the prevalence is the mean over the animals sampled.
explanation_table <- function(fit) {
  groups <- spread_rows(fit$core$share * 1e4, 1e4)
  share <- tabulate(groups)
  groups <- unique(groups)
  target <- share_target(fit, pick_target(birth_target(fit), groups))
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
