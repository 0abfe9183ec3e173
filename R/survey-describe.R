# What the core's maxima mean: coefficients, rival explanations, and whether the
# data identify the prevalence.

# Adds to a solved fit all that its methods read, and gives it its class.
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
    fit$problems <- if (!needs_no_shape(fit)) survey_problems(fit, each)
  }
  new_fit(fit, "hiddenherd_survey")
}

# The coefficients and their covariance. `logits` has, for each linear
# predictor, its value in each set of covariates.
survey_coefficients <- function(fit, logits) {
  maps <- survey_maps(fit)
  values <- unlist(lapply(names(maps), function(part) {
    part_coefficients(fit, part, maps[[part]], logits[[part]])
  }))
  map <- do.call(rbind, maps)
  covariance <- map %*% tcrossprod(survey_covariance(fit), map)
  covariance[!is.finite(values), ] <- covariance[, !is.finite(values)] <- NA
  list(values, covariance)
}

# Only the sets of covariates that are inside the boundary determine a
# coefficient. One that they leave open is infinite if it carries other sets to
# the boundary, and is otherwise NA.
part_coefficients <- function(fit, part, map, logits) {
  x <- fit$design$x[[part]]
  values <- (map %*% fit$maxima[[1]]$parameters)[, 1]
  map <- map[, survey_blocks(fit)[[part]], drop = FALSE]
  weight <- sqrt(set_shares(fit) * is.finite(logits))
  axes <- eigen(crossprod(working_designs(fit)[[part]] * weight), TRUE)
  # The columns are orthonormal, so an eigenvalue is a share of the animals, and
  # one animal among the most that are allowed is ten times this.
  open <- axes$vectors[, axes$values < 0.1 / limits$holdings, drop = FALSE]
  size <- rowSums(map^2)
  # A part in 100,000 of a coefficient's length is more than rounding leaves.
  unsettled <- rowSums((map %*% open)^2) > 1e-5^2 * size | size == 0
  # A change of 20 in a logit turns an even chance into two in a billion.
  reach <- abs(values) * apply(x, 2, function(column) diff(range(column, 0)))
  infinite <- !anyNA(logits) & reach > 20 &
    (attr(x, "assign") == 0 | length(unique(logits)) > 1)
  replace(values, unsettled, ifelse(infinite, values * Inf, NA)[unsettled])
}

# A row for each maximum. With covariates, its prevalence is the mean over the
# animals sampled, or over 10,000 that are spread evenly among them.
explanation_table <- function(fit) {
  groups <- spread_rows(set_shares(fit) * 1e4, 1e4)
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
