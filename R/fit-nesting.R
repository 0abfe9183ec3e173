# Whether two fits' likelihoods can be compared, and whether one model is a
# special case of the other.

# The holdings in the likelihood, by count.
likelihood_data <- function(fit) {
  design <- fit$design
  used <- in_likelihood(fit) & design$weight > 0
  key <- design$count + design$open / 2
  list(likelihood_range(fit$spec), rowsum(design$weight[used], key[used]))
}

same_likelihood_data <- function(a, b) {
  if (!identical(likelihood_data(a), likelihood_data(b))) {
    return(FALSE)
  }
  # The same frequencies can come from different rows of one table.
  rows <- function(fit) {
    sort(fit$rows[in_likelihood(fit) & fit$design$weight > 0])
  }
  identical(rows(a), rows(b)) || is.null(a$data) || !identical(a$data, b$data)
}

#' @export
check_nested.hiddenherd_fit <- function(a, b) { # nolint
  if (!same_likelihood_data(a, b)) {
    raise_error("comparison", c(
      "These fits' likelihoods are of different data, and cannot be compared.",
      x = "{fit_label(a)} uses {counted(a$nobs)}.",
      x = "{fit_label(b)} uses {counted(b$nobs)}.",
      i = if (identical(likelihood_range(a$spec), likelihood_range(b$spec))) {
        "If a covariate is sometimes missing, fit both to the rows that have
         it."
      }
    ))
  }
  if (!identical(nrow(a$components), nrow(b$components))) {
    raise_error("comparison", c(
      "The likelihood ratio cannot test the number of components.",
      i = "Compare the models with {.fn BIC}."
    ))
  }
  a_is_smaller <- is_special_case(a, b)
  if (!a_is_smaller && !is_special_case(b, a)) {
    raise_error("comparison", c(
      "Neither model is a special case of the other, on the same rows.",
      x = "They are {fit_label(a)} and {fit_label(b)}.",
      i = "Compare them with {.fn AIC}."
    ))
  }
  if (a_is_smaller) adds_boundary(a, b) else adds_boundary(b, a)
}

adds_boundary <- function(small, large) {
  added <- setdiff(names(large$parts), names(small$parts))
  if (isFALSE(unname(family_of(small$spec)$nests_in[large$spec$family]))) {
    added <- setdiff(added, names(family_of(large$spec)$parts))
  }
  if (any(vapply(large$design$x[added], ncol, 0L) > 1)) {
    raise_error("comparison", c(
      "The larger model adds {added} with covariates, which has no such test.",
      i = "Test a constant {added} first, and then its covariates."
    ))
  }
  length(added) > 0
}

is_special_case <- function(small, large) {
  same_rows <- identical(small$design$count, large$design$count) &&
    identical(small$design$weight, large$design$weight)
  wider <- c(small$spec$family, names(family_of(small$spec)$nests_in))
  inflated <- length(observation_of(small$spec)$parts) > 0
  same_rows && large$spec$family %in% wider &&
    (!inflated || small$spec$model == large$spec$model) &&
    all(vapply(names(small$parts), spans_part, NA, small, large))
}

# Whether the large fit's columns for a part can make those of the small fit,
# and any difference between their offsets.
spans_part <- function(part, small, large) {
  if (!part %in% names(large$parts)) {
    return(FALSE)
  }
  working <- function(fit) {
    k <- match(part, names(fit$parts))
    fit$design$x[[k]] %*% fit$solution$transforms[[k]]
  }
  shift <- (small$design$offset[[part]] %||% 0) -
    (large$design$offset[[part]] %||% 0)
  used <- small$design$weight > 0
  needed <- cbind(working(small), shift)[used, , drop = FALSE]
  spans(working(large)[used, , drop = FALSE], needed)
}

spans <- function(columns, needed) {
  all(colSums(qr.resid(qr(columns), needed)^2) <= 1e-10 * colSums(needed^2))
}

#' @export
fit_label.hiddenherd_fit <- function(fit) { # nolint
  paste0(deparse1(fit$formula), " (", model_title(fit$spec), ")")
}
