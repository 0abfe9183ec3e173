# What the core's maxima mean: coefficients, rival explanations, and whether the
# data identify the prevalence.

# A target is a set of logits to estimate: a column of `combinations` of the
# core's parameters for each, and its `offsets`. With a `population`, they are
# the logits of that population's prevalence, averaged over herds.
birth_target <- function(fit, working = fit$core$design,
                         offsets = fit$core$offset, mean = FALSE) {
  others <- length(fit$maxima[[1]]$parameters) - ncol(working)
  list(
    combinations = rbind(t(working), matrix(0, others, nrow(working))),
    offsets = offsets,
    population = if (mean && !is.null(fit$herds)) fit$population
  )
}

parameter_target <- function(fit, places) {
  all <- diag(length(fit$maxima[[1]]$parameters))
  list(combinations = all[, places, drop = FALSE], offsets = 0 * places)
}

error_target <- function(fit) {
  parameter_target(fit, ncol(fit$core$design) + seq_along(fit$tests))
}

sensitivity_target <- function(fit) {
  before <- ncol(fit$core$design) + length(fit$tests)
  parameter_target(fit, before + seq_along(fit$core$estimated))
}

pick_target <- function(target, j) {
  list(
    combinations = target$combinations[, j, drop = FALSE],
    offsets = target$offsets[j], population = target$population
  )
}

target_logits <- function(maxima, target) {
  logits <- cpp_survey_logits(maxima, target)
  replace(logits, is.na(logits), NA)
}

# The population's prevalence at each logit of b.
population_prevalence <- function(fit, logits) {
  share <- fit$population$share
  by_class <- cpp_class_prevalence(
    fit$population$ages, rep(seq_along(share) - 1L, length(logits)),
    rep(as.vector(logits), each = length(share))
  )
  # The shares may add up to a rounding error over 1.
  logits[] <- pmin(colSums(share * matrix(by_class, length(share))), 1)
  logits
}

# The population's prevalence at each of a target's logits.
target_prevalence <- function(fit, target, logits) {
  if (is.null(target$population)) {
    return(population_prevalence(fit, logits))
  }
  stats::plogis(logits)
}

row_prevalence <- function(fit) {
  core <- fit$core
  logits <- target_logits(fit$maxima, birth_target(fit))[core$group + 1L]
  effects <- if (!is.null(fit$herds)) herd_effects(fit)
  class_prevalence(logits, core$ages, core$age, effects)
}

# A function that gives each row's expected positives on a test.
expected_positives <- function(fit) {
  core <- fit$core
  infected <- row_prevalence(fit)
  errors <- stats::plogis(target_logits(fit$maxima, error_target(fit)))
  sensitivity <- fitted_sensitivity(fit)
  function(test) {
    core$sampled * (errors[test] +
      infected * (sensitivity[core$age + 1L, test] - errors[test]))
  }
}

describe_survey <- function(fit) {
  logits <- target_logits(fit$maxima, birth_target(fit))
  fit$identified <- !anyNA(logits) || !fit$converged
  fit[c("coefficients", "vcov")] <- survey_coefficients(fit, logits)
  if (!is.null(fit$herds)) {
    fit$herds$effects <- cpp_herd_effects(fit$core, fit$maxima[[1]]$parameters)
  }
  fit$explanations <- explanation_table(fit)
  fit$problems <- survey_problems(fit)
  new_fit(fit, "hiddenherd_survey")
}

# Only the groups inside the boundary determine coefficients.
survey_coefficients <- function(fit, logits) {
  own <- seq_len(ncol(fit$transform))
  best <- fit$maxima[[1]]
  x <- fit$design$x$infection
  map <- `rownames<-`(fit$transform, colnames(x))
  values <- stats::setNames(drop(map %*% best$parameters[own]), colnames(x))
  covariance <- map %*% tcrossprod(best$covariance[own, own, drop = FALSE], map)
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
  each <- vapply(fit$maxima, function(maximum) {
    maximum$flat <- maximum$flat[, 0, drop = FALSE]
    logits <- function(target) target_logits(list(maximum), target)
    prevalence <- target_prevalence(fit, target, logits(target))
    c(
      maximum$loglik, stats::weighted.mean(prevalence, share[groups]),
      stats::plogis(-logits(error_target(fit)))
    )
  }, numeric(2 + length(fit$tests)))
  columns <- lapply(seq_len(nrow(each)), function(k) each[k, ])
  new_frame(
    stats::setNames(columns, c("loglik", "prevalence", names(fit$tests)))
  )
}
