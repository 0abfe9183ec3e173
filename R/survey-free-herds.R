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
  herd <- fit$core$herd
  for (name in variable_names(fit$parts$affected)) {
    values <- as.data.frame(unclass(fit$frame[[name]]))
    values <- group_numbers(values)[fit$core$group + 1L]
    varies <- unique(herd[values != values[match(herd, herd)]]) + 1L
    if (length(varies) > 0) {
      raise_error("formula", c(
        "{.var {name}} is in {.arg affected}, so it must be the same for a whole
         herd.",
        x = "It varies within {identifiers_text(fit$herds$levels[varies])}.",
        i = "Move it to the main formula. If herds in different places share a
             name, give each its own."
      ))
    }
  }
}

# The share of herds affected in each of a target's rows.
affected_shares <- function(fit, target) {
  if (is.null(fit$core$affected)) {
    return(1 + 0 * target$offsets)
  }
  stats::plogis(target_logits(fit$maxima, share_target(fit, target, -Inf)))
}

# The fit's problems with free herds. `each` is from cpp_survey_herds().
free_herd_problem <- function(fit, each) {
  if (!is.null(fit$core$affected)) {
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
  fit$core$affected <- matrix(1, length(fit$core$share))
  statistic <- 2 * (solve_survey(fit)$loglik - fit$loglik)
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
