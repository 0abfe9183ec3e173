# Limits that allow for a sampling design.

design_interval <- function(estimate, settings) {
  found <- design_limits(estimate$fit, estimate$target, settings)
  ends <- found$ends
  estimate[c("lower", "upper")] <- list(ends[, 1], ends[, 2])
  estimate <- flag(estimate, "design_no_variance", !found$usable)
  estimate <- flag(estimate, "no_limit", found$usable & is.na(rowSums(ends^2)))
  estimate <- flag(estimate, "design_boundary", found$usable & found$guessed)
  flag(estimate, "design_beyond", ends[, 2] == -Inf | ends[, 1] == Inf)
}

# The `ends` of the target's logits; whether the design gave a `usable`
# variance for each; and whether its effect had to be `guessed`.
design_limits <- function(fit, target, settings, bounds = c(-30, 30)) {
  domains <- fit$sampling$domains
  parts <- domain_parts(fit, target)
  if (!is.null(domains$share) && names_domains(fit, target, parts)) {
    place <- row(parts)[parts != 0]
    return(beta_limits(fit, domains[place, ], settings$level))
  }
  df <- rep(fit$design_df, target_size(target))
  if (!is.null(parts)) {
    used <- colSums(parts != 0) > 0
    df[used] <- pmin(df, colSums((parts != 0) * domains$df))[used]
  }
  scaled_profile_limits(fit, target, settings, bounds, df)
}

# Whether each of the target's logits is just that of one domain.
names_domains <- function(fit, target, parts) {
  all(
    colSums(parts != 0) == 1, abs(colSums(parts) - 1) < 1e-8,
    birth_target(fit)$offsets == 0, target$offsets == 0
  )
}

# How much each domain's logit, in a row, adds to each of the target's, in a
# column; or NULL if the model has no domains.
domain_parts <- function(fit, target) {
  if (is.null(fit$sampling$domains)) {
    return(NULL)
  }
  parts <- qr.coef(qr(birth_target(fit)$combinations), target$combinations)
  if (length(target$weights) > 0) parts <- parts %*% target$weights
  replace(parts, abs(parts) < 1e-9, 0)
}

# Korn and Graubard's limits for the share of positives, as in
# survey::svyciprop(method = "beta"), with Rogan and Gladen's correction.
beta_limits <- function(fit, domains, level) {
  tail <- (1 - level) / 2
  usable <- domains$usable & domains$df > 0
  quantile <- function(df) stats::qt(tail, replace(df, !usable, NA))
  size <- domains$size * (quantile(domains$units - 1) / quantile(domains$df))^2
  positive <- size * domains$share
  apparent <- cbind(
    stats::qbeta(tail, positive, size - positive + 1),
    stats::qbeta(1 - tail, positive + 1, size - positive)
  )
  false <- 1 - given_specificity(fit)[[1]]
  true <- (apparent - false) / (fitted_sensitivity(fit)[[1]] - false)
  list(
    ends = stats::qlogis(pmin(pmax(true, 0), 1)), usable = usable,
    guessed = domains$share %in% 0:1
  )
}

# Rao and Scott's adjustment: the weighted likelihood ratio for one quantity,
# over that quantity's design effect, is referred to the square of t.
scaled_profile_limits <- function(fit, target, settings, bounds, df) {
  best <- fit$maxima[[1]]$parameters
  logits <- target_logits(fit$maxima, target)
  effect <- design_effects(fit, cpp_survey_slopes(best, target))
  spread <- target$combinations[survey_blocks(fit)$spread, , drop = FALSE]
  guessed <- !is.finite(logits + effect) | (any(spread != 0) & effect < 1e-4)
  edge <- boundary_effect(fit)
  effect[guessed] <- edge$effect
  usable <- df > 0 & effect > 1e-8
  # The sandwich misses the doubt in whatever else is on a boundary.
  if (edge$reached && length(target$weights) > 0) {
    effect <- pmax(effect, edge$effect)
  }
  validated <- accuracy_places(fit)[validated_animals(fit) > 0]
  if (any(abs(best[validated]) > 12)) effect <- pmax(effect, 1)
  z <- matrix(normal_quantile(settings$level), 2, length(df))
  if (knows_specificity(fit)) {
    z <- few_positives_z(fit, target, logits, settings$level)
  }
  t <- stats::qt((1 + settings$level) / 2, pmax(df, 1))
  z <- pmax(z, rep(t, each = 2)) * rep(sqrt(pmax(effect, 1e-8)), each = 2)
  ends <- likelihood_ends(fit, target, settings, bounds, z)
  ends[!usable, ] <- NA
  list(ends = ends, usable = usable, guessed = guessed)
}

# An estimate on a boundary has no variance to give its design `effect`. It
# takes the largest of the parameters', or that of the weights in any set of
# covariates that has `reached` a boundary.
boundary_effect <- function(fit) {
  target <- birth_target(fit)
  reached <- !is.finite(target_logits(fit$maxima, target)) |
    affected_shares(fit, target) %in% 0
  weight <- core_weights(fit)
  total <- function(x) {
    sum_by(x * row_results(fit)$sampled, row_sets(fit), length(reached))
  }
  list(reached = any(reached), effect = max(
    largest_design_effect(fit), (total(weight^2) / total(weight))[reached]
  ))
}
