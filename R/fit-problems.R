# Boundaries and separation: what the directions in which the likelihood is
# flat mean, in the user's terms.

drift_codes <- c(none = 0L, falling = 1L, rising = 2L, free = 3L)

# The fit's `problems`, and its `boundary` and `separation`, which repeat some.
fit_problems <- function(fit, problems) {
  if (!fit$converged) {
    problems <- c(problem("convergence", iterations = fit$iterations), problems)
  }
  boundary <- problems[lengths(lapply(problems, `[[`, "partly")) > 0]
  list(
    problems = problems, boundary = as.character(names(boundary)),
    separation = problems$separation[c("terms", "rows")]
  )
}

# The `problems`, and the `limit` of each part that is wholly on a boundary.
find_drift <- function(fit, unsettled) {
  out <- list()
  if (length(fit$solution$flat) == 0 || !fit$converged) {
    return(out)
  }
  drift <- part_values(fit, "drift")
  present <- fit$design$weight > 0
  # With nothing but the least count, it is the rate that has no estimate.
  least <- likelihood_range(fit$spec)[1]
  above_least <- present & fit$design$count > least
  boundaries <- model_boundaries(fit$spec)
  for (code in names(boundaries)) {
    boundary <- boundaries[[code]]
    direction <- if (boundary$limit < 0) "falling" else "rising"
    rows <- present & drift[, boundary$part] == drift_codes[[direction]]
    if (!any(rows & above_least)) next
    out$problems <- c(out$problems, problem(code,
      partly = has_covariates(fit$parts[[boundary$part]]),
      no_zeros = least == 0 & all(above_least[present]),
      unknown_rows = fit$rows[rows & isTRUE(boundary$unknown)]
    ))
    if (all(rows[present])) out$limit[[boundary$part]] <- boundary$limit
    drift[rows, boundary$explains] <- drift_codes[["none"]]
  }
  explained <- coefficient_parts(fit) %in% names(out$limit)
  separated <- present & rowSums(drift) > 0
  out$problems <- c(
    out$problems,
    if (any(separated)) separation(fit, unsettled & !explained, separated)
  )
  out
}

model_boundaries <- function(spec) {
  parts <- parts_of(spec)
  do.call(c, lapply(names(parts), function(part) {
    lapply(parts[[part]]$boundaries, c, part = part)
  }))
}

separation <- function(fit, unsettled, separated) {
  problem("separation",
    terms = separated_terms(fit, unsettled, separated),
    rows = fit$rows[separated], unknown_rows = fit$rows[separated],
    no_ones = has_no_ones(fit), cause = observation_of(fit$spec)$separation,
    firth = fit$spec$penalty == "none" && can_penalise(fit$spec, "firth")
  )
}

# With no ones, Zelterman's and Chao's estimates are n in the limit.
has_no_ones <- function(fit) {
  is_local(fit$spec) && !any(fit$design$count == 1 & fit$design$weight > 0)
}

separated_terms <- function(fit, unsettled, separated) {
  parts <- coefficient_parts(fit)
  labels <- unlist(lapply(unique(parts[unsettled]), function(part) {
    assign <- attr(fit$design$x[[part]], "assign")[unsettled[parts == part]]
    terms <- attr(fit$parts[[part]], "term.labels")[unique(assign)]
    described <- vapply(terms, describe_term, "", fit, separated)
    paste0(part_prefix(fit, part), described, recycle0 = TRUE)
  }))
  if (length(labels) == 0) "(Intercept)" else labels
}

# A term's label, with the levels at fault where it is a factor.
describe_term <- function(term, fit, separated) {
  x <- fit$frame[[gsub("^`|`$", "", term)]]
  if (!is.factor(x)) {
    return(term)
  }
  levels <- setdiff(x[separated], x[!separated & fit$design$weight > 0])
  if (length(levels) == 0) term else paste(term, "=", values_text(levels))
}

# Under this rate, 1 - exp(-rate) is lost in rounding.
least_rate <- 10 * .Machine$double.eps

# The problem of rows whose rate has an estimate, but one that is all but zero.
underflow_problem <- function(fit, log_rate = row_values(fit, "predictor")) {
  if (isTRUE(fit$solution$lowest > log(least_rate))) {
    return(NULL)
  }
  low <- which(log_rate < log(least_rate) & fit$design$weight > 0)
  if (length(low) > 0) {
    low <- low[row_values(fit, "drift")[low] == drift_codes[["none"]]]
  }
  if (length(low) > 0) problem("underflow", unknown_rows = fit$rows[low])
}
