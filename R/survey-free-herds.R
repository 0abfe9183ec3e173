# Herds that may be free of infection.

# The formulas of a survey's linear predictors.
survey_formulas <- function(herds, affected) {
  if (!is.null(affected)) {
    check_formula(affected, "affected", sides = 1)
    if (is.null(herds$label)) {
      raise_error("formula", c(
        "{.arg affected} is the share of herds affected, so it needs herds.",
        i = "Add {.code (1 | herd)} to the formula."
      ))
    }
    if (any(c(".", "offset") %in% all.names(affected))) {
      raise_error("formula", "{.arg affected} takes named covariates alone.")
    }
  }
  c(list(infection = herds$fixed[-2]), affected = affected)
}

# A herd is affected or free as a whole.
check_herd_covariates <- function(fit) {
  for (name in variable_names(fit$parts$affected)) {
    values <- as.data.frame(unclass(fit$frame[[name]]))
    varies <- varying_herds(fit, group_numbers(values)[row_sets(fit)])
    if (length(varies) > 0) {
      raise_error("formula", c(
        "{.var {name}} is in {.arg affected}, so it must be the same for a whole
         herd.",
        x = "It varies within {identifiers_text(varies)}.",
        i = "Move it to the main formula. If herds in different places share a
             name, give each its own."
      ))
    }
  }
}

# The share of herds affected in each of a target's rows.
affected_shares <- function(fit, target) {
  if (!has_free_herds(fit)) {
    return(1 + 0 * target$offsets)
  }
  stats::plogis(target_logits(fit$maxima, share_target(fit, target, -Inf)))
}

# The fit's problems with free herds. `each` is from cpp_survey_herds().
free_herd_problem <- function(fit, each) {
  if (has_free_herds(fit)) {
    shares <- affected_shares(fit, birth_target(fit))
    return(if (all(shares %in% 1)) problem("all_affected"))
  }
  # A quick score test spares most surveys the second fit. It compares a herd's
  # likelihood if it were free with what the other parameters can mimic.
  score <- expm1(pmin(each$if_free, 20))
  score <- qr.resid(qr(each$scores), score)
  if (!isTRUE(sum(score) > 1.3 * sqrt(sum(score^2)))) {
    return(NULL)
  }
  freed <- solve_with(fit, affected = matrix(1, length(set_shares(fit))))
  statistic <- 2 * (freed$loglik - fit$loglik)
  p_value <- ratio_p_value(max(statistic, 0), 1, boundary = TRUE)
  if (p_value < 0.01) problem("free_herds", p_value = p_value)
}

# The prevalence in herds at these `quantiles`, given the `logit` of the median
# affected herd and the share `affected`.
herd_quantiles <- function(fit, logit, affected, quantiles) {
  among <- pmax(1 - (1 - quantiles) / affected, 0)
  logits <- logit + herd_sigma(fit) * stats::qnorm(among)
  population_prevalence(fit, replace(logits, among == 0, -Inf))
}

# A normal tail never reaches 0, though a population may have no herd over a
# threshold, or none under it. So a limit goes all the way where that may well
# be true of the herds sampled: those with the row's covariates if there are
# five or more, and otherwise all. `values` has the estimates and their limits.
open_share_limits <- function(fit, target, values, level) {
  if (identical(target$above, -Inf)) {
    return(allow_for_clean_rows(fit, target, values))
  }
  if (!isTRUE(is.finite(target$above))) {
    return(values)
  }
  pairs <- !duplicated(group_numbers(list(row_herds(fit), row_sets(fit))))
  group <- row_sets(fit)[pairs]
  effects <- herd_effects(fit, row_herds(fit)[pairs])
  fitted <- birth_target(fit)
  logits <- target_logits(fit$maxima, fitted)[group] + effects$mean
  over <- stats::pnorm(logits, target$above, effects$sd)
  over <- replace(over, is.na(over), 0) * (effects$affected %||% 1)
  like <- matching_sets(fit, target)[seq_len(nrow(values))]
  like[length(target$weights) > 1 | tabulate(group)[like] < 5] <- NA
  may_be_none <- function(chance) {
    each <- log1p(-chance)
    by_group <- sum_by(each, group, max(group))
    ifelse(is.na(like), sum(each), by_group[like]) > log((1 - level) / 2)
  }
  values[which(values[, 2] > 0 & may_be_none(over)), 2] <- 0
  values[which(values[, 3] < 1 & may_be_none(1 - over)), 3] <- 1
  values
}

# Where the prevalence in affected herds is estimated at 0, the estimate counts
# them as free, but the profile counts them as affected however little infection
# they have. The lower limit must count them as free too.
allow_for_clean_rows <- function(fit, target, values) {
  logits <- function(combinations, offsets = 0 * target$offsets) {
    target_logits(
      fit$maxima, list(combinations = combinations, offsets = offsets)
    )
  }
  clean <- logits(target$combinations, target$offsets) %in% -Inf
  if (length(target$weights) > 0) {
    shares <- target$weights * stats::plogis(logits(target$affected))
    clean <- if (any(clean)) sum(shares[clean]) / sum(shares) else 0
  }
  values[, 2] <- values[, 2] * (1 - replace(clean, is.na(clean), 1))
  values
}
