#' Differences and ratios between strata
#'
#' Compares N, or completeness, between the strata of a [popsize()] result, for
#' each method.
#'
#' The limits are built from each stratum's own by the method of variance
#' estimates recovery, so they have the result's level, follow its kind of
#' interval, and keep its skew. For a difference \eqn{a - b}, with \eqn{u} the
#' distance from \eqn{a} down to its lower limit and \eqn{v} that from \eqn{b}
#' up to its upper one, the lower limit is
#' \eqn{a - b - \sqrt{u^2 + v^2 - 2ruv}}, and the upper is its mirror image.
#' Ratios are the same on the log scale. The correlation \eqn{r} is zero for
#' strata analysed apart, and comes from the delta method for strata of one fit.
#' From Wald limits this gives the Wald interval of the difference.
#'
#' The strata must not share holdings: reported and confirmed cases of one year,
#' say, are not independent. No allowance is made for the number of comparisons.
#'
#' @param result A result of [popsize()] with `by`, or rows of one chosen with
#'   `result[rows, ]`.
#' @param measure A string: `"estimate"`, for N, or `"completeness"`.
#' @param contrast A string: `"difference"` or `"ratio"`.
#' @param reference A stratum's label, such as `2002` or `"2002, confirmed"`,
#'   with which to compare the others. `NULL` compares every pair.
#' @return A data frame of class `hiddenherd_contrasts`: `method`, `stratum`,
#'   `reference`, then `estimate` (the stratum less, or over, the reference),
#'   `std_error`, `lower`, `upper` and `note`.
#' @examples
#' years <- popsize(cases ~ 1, snd_counts,
#'   weights = holdings, subset = definition == "confirmed", by = ~year
#' )
#' compare_strata(years)
#' compare_strata(years, "completeness", "ratio", reference = 2002)
#' @export
compare_strata <- function(result, measure = "estimate",
                           contrast = "difference", reference = NULL) {
  check_given("result")
  origin <- original_rows(result, "result")
  if (nrow(result) > 0 && is.null(result_heading(result))) {
    raise_error(
      "argument", "The rows of {.arg result} differ in their intervals."
    )
  }
  check_choice(measure, c("estimate", "completeness"))
  ratio <- check_choice(contrast, c("difference", "ratio")) == "ratio"
  labels <- stratum_names(label_columns(result))
  pairs <- stratum_pairs(labels, result$method, reference)
  each <- measure_columns(result, measure)
  if (ratio) {
    each$error <- each$error / each$value
    ends <- c("value", "lower", "upper")
    each[ends] <- log(pmax(as.matrix(each[ends]), 0))
  }
  a <- each[pairs$a, ]
  b <- each[pairs$b, ]
  r <- stratum_correlation(attr(result, "made"), origin, pairs$a, pairs$b)
  combine <- function(u, v) {
    ifelse(is.infinite(u + v), Inf, sqrt(pmax(u^2 + v^2 - 2 * r * u * v, 0)))
  }
  back <- if (ratio) exp else identity
  value <- a$value - b$value
  error <- combine(a$error, b$error)
  new_result(
    list(
      method = result$method[pairs$a], stratum = labels[pairs$a],
      reference = labels[pairs$b], estimate = back(value),
      std_error = if (ratio) error * exp(value) else error,
      lower = back(value - combine(a$value - a$lower, b$upper - b$value)),
      upper = back(value + combine(a$upper - a$value, b$value - b$lower)),
      note = add_note(NA_character_, is.na(value), "A stratum has no estimate.")
    ),
    "hiddenherd_contrasts",
    list(title = paste0(
      if (ratio) "Ratios of " else "Differences in ",
      if (measure == "estimate") "affected holdings" else "completeness",
      interval_text(result)
    ))
  )
}

stratum_pairs <- function(labels, method, reference) {
  strata <- unique(labels)
  if (length(strata) < 2) {
    raise_error("argument", c(
      "{.arg result} must have at least two strata.",
      i = "Give {.arg by} to {.fn popsize}."
    ))
  }
  if (!is.null(reference)) {
    reference <- check_choice(as.character(reference), strata, "reference")
  }
  references <- if (is.null(reference)) length(strata) / 2 else 1
  check_limit(length(labels) * references, limits$pairs, "The number of pairs")
  groups <- unname(split(seq_along(method), in_order(method)))
  do.call(rbind, lapply(groups, function(own) {
    if (is.null(reference)) {
      pairs <- expand.grid(a = own, b = own)
      return(pairs[pairs$a > pairs$b, ])
    }
    chosen <- labels[own] == reference
    expand.grid(a = own[!chosen], b = own[chosen])
  }))
}

measure_columns <- function(result, measure) {
  if (measure == "estimate") {
    return(data.frame(
      value = result$estimate, error = result$std_error,
      lower = result$lower, upper = result$upper
    ))
  }
  data.frame(
    value = result$completeness,
    error = result$std_error * result$completeness / result$estimate,
    lower = result$completeness_lower, upper = result$completeness_upper
  )
}

# Only strata of one fit are correlated.
stratum_correlation <- function(made, origin, a, b) {
  r <- numeric(length(a))
  for (k in unique(origin$table)) {
    shared <- made[[k]]$shared
    own <- origin$table[a] == k & origin$table[b] == k
    if (is.null(shared[[1]])) next
    r[own] <- colSums(
      shared[[1]][, origin$row[a[own]], drop = FALSE] *
        shared[[2]][, origin$row[b[own]], drop = FALSE]
    )
  }
  # A stratum with no variance is correlated with nothing.
  replace(r, is.na(r), 0)
}

#' @export
result_display.hiddenherd_contrasts <- function(x) { # nolint
  title <- result_heading(x)$title
  sizes <- any(startsWith(c(title, ""), "Differences in affected"))
  estimate_display(
    x, if (sizes) format_size else function(x) sprintf("%.3f", x)
  )
}
