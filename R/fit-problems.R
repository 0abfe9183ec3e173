# Boundaries and separation: what the directions in which the likelihood is
# flat mean, in the user's terms.

drift_codes <- c(none = 0L, falling = 1L, rising = 2L, free = 3L)

find_problems <- function(fit, unsettled) {
  out <- list(boundary = character(), limit = list(), separation = NULL)
  if (ncol(fit$solution$flat) == 0 || !fit$converged) {
    return(out)
  }
  drift <- cpp_drift(fit)
  colnames(drift) <- names(fit$design$x)
  present <- fit$design$weight > 0
  for (name in names(boundaries)) {
    boundary <- boundaries[[name]]
    rows <- present & on_boundary(name, drift, fit)
    if (!any(rows)) next
    out$boundary <- c(out$boundary, name)
    if (all(rows[present])) out$limit[[boundary$part]] <- boundary$limit
    drift[rows, boundary$explains] <- drift_codes[["none"]]
  }
  separated <- present & rowSums(drift) > 0
  if (any(separated)) {
    explained <- coefficient_parts(fit) %in% names(out$limit)
    out$separation <- list(
      terms = separated_terms(fit, unsettled & !explained, separated),
      rows = fit$rows[separated]
    )
  }
  out
}

boundaries <- list(
  theta_zero = list(
    part = "dispersion", limit = -Inf, explains = c("count", "dispersion"),
    text = paste(
      "Theta is on its boundary of 0, where the counts fit any number of",
      "hidden holdings, so N is not identified."
    ),
    advice = "Try the geometric family, or Chao's lower bound."
  ),
  theta_infinite = list(
    part = "dispersion", limit = Inf, explains = "dispersion",
    text = "Theta is on its boundary of infinity, where the model is Poisson.",
    advice = "The counts show no overdispersion; use the Poisson family."
  ),
  omega_zero = list(
    part = "inflation", limit = -Inf, explains = "inflation",
    text = paste(
      "Omega is on its boundary of 0, where nothing is inflated; standard",
      "errors take that as known."
    ),
    advice = "The profile and bootstrap intervals allow for the doubt."
  )
)

on_boundary <- function(name, drift, fit) {
  boundary <- boundaries[[name]]
  if (!boundary$part %in% colnames(drift)) {
    return(FALSE)
  }
  heading <- drift_codes[[if (boundary$limit < 0) "falling" else "rising"]]
  rows <- drift[, boundary$part] == heading
  # With nothing but the least count, it is the rate that has no estimate.
  above_least <- fit$design$count > likelihood_range(fit$spec)[1]
  rows & any(rows & above_least & fit$design$weight > 0)
}

separated_terms <- function(fit, unsettled, separated) {
  parts <- coefficient_parts(fit)
  labels <- unlist(lapply(unique(parts[unsettled]), function(part) {
    assign <- attr(fit$design$x[[part]], "assign")[unsettled[parts == part]]
    terms <- attr(fit$parts[[part]], "term.labels")[unique(assign)]
    described <- vapply(terms, describe_term, "", fit, separated)
    paste0(part_prefix(part), described, recycle0 = TRUE)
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

# Under this, 1 - exp(-rate) is lost in rounding.
least_rate <- 10 * .Machine$double.eps

# The rows whose rate is settled, and all but zero.
underflowed_rows <- function(fit) {
  solution <- fit$solution
  transform <- solution$transforms[[1]]
  beta <- transform %*% solution$parameters[seq_len(ncol(transform))]
  eta <- fit$design$x$count %*% beta + (fit$design$offset$count %||% 0)
  if (!isTRUE(min(eta) < log(least_rate))) {
    return(NULL)
  }
  low <- eta < log(least_rate) & fit$design$weight > 0 &
    cpp_drift(fit)[, 1] == 0
  if (any(low)) fit$rows[low]
}
