#' Methods for a fit of birth cohorts
#'
#' For a result of [fit_cohorts()], [prevalence()] gives a row for each year, or
#' with `of = "cohorts"` the share of each cohort infected at birth. With no
#' tested stream, the cohorts' figures are ratios to the cohort with most cases.
#' [sensitivity()] gives the share of clinical cases reported, and
#' [compare_strata()] compares any of these rows.
#'
#' `coef()`, `vcov()`, `confint()`, `logLik()`, `update()`, `tidy()` and
#' `glance()` work as usual, and without a smooth so do `anova()` and `drop1()`.
#' The coefficients are those of the logit at birth; the log of each later
#' stream's ratio to the first of its kind; those of the log of the share
#' reported; and any of the incubation period. One that the data cannot tell is
#' `NA`. `nobs()` counts rows.
#'
#' [goodness_of_fit()] tests the rows against binomial and Poisson variances. It
#' pools a stream's rows that expect under a twentieth of `min_expected`.
#'
#' @param object,x A `hiddenherd_cohorts`.
#' @param newdata `NULL`, or a data frame with the fit's columns, for cohorts
#'   and years that the fit has.
#' @param type A string. For `residuals()`, `"pearson"` or `"response"`. For
#'   `plot()`, `"cases"`, seen against expected in each stream; or `"cohorts"`.
#' @param ... Unused.
#' @return `predict()` and `fitted()` give each row's expected cases, and
#'   `summary()` a list of the `fit` and its `coefficients`. `plot()` gives a
#'   ggplot.
#' @seealso [prevalence()] for the fit's answer.
#' @examples
#' # Synthetic notifications
#' notified <- data.frame(year = 2007:2012, n = c(92, 81, 50, 47, 30, 21))
#' fit <- fit_cohorts(n ~ cohort, notified)
#' summary(fit)
#' predict(fit)
#' plot(fit, "cohorts")
#' @name hiddenherd_cohorts
#' @order 1
NULL

#' @rdname hiddenherd_cohorts
#' @export
predict.hiddenherd_cohorts <- function(object, newdata = NULL, ...) {
  check_no_dots(...)
  if (is.null(newdata)) {
    return(stats::setNames(object$solution$means, object$rows))
  }
  newdata <- with_aliases(clean_data(newdata, "newdata"), c("year", "cohort"))
  table <- lay_out_rows(object, read_programme(object, newdata), FALSE)
  refuse_rows(
    table$first < min(object$cohorts) | table$last > max(object$cohorts) |
      table$year > max(object$years) |
        is.na(rowSums(row_effects(object, table))),
    "newdata", "newdata", "have years and cohorts that the fit has",
    ifelse(is.na(table$year), table$cohort, table$year), table$rows,
    "The fit makes no forecast."
  )
  table$cases <- 0 * table$sampled
  view <- cohort_view(object, table)
  stats::setNames(
    cpp_cohort_means(view, object$solution$parameters, NULL), table$rows
  )
}

#' @rdname hiddenherd_cohorts
#' @export
fitted.hiddenherd_cohorts <- function(object, ...) stats::predict(object)

#' @rdname hiddenherd_cohorts
#' @export
residuals.hiddenherd_cohorts <- function(object, type = "pearson", ...) {
  left <- object$table$cases - stats::predict(object)
  if (check_choice(type, c("pearson", "response")) == "response") {
    return(left)
  }
  left / sqrt(row_variances(object))
}

# The binomial or Poisson variance of each row's cases.
row_variances <- function(fit) {
  means <- fit$solution$means
  pmax(means * ifelse(is_tested(fit), 1 - means / fit$table$sampled, 1), 1e-300)
}

#' @export
row_records.hiddenherd_cohorts <- function(fit) { # nolint
  fit$table[c("year", "cohort", "from", "to", "sampled", "cases")]
}

#' @export
refit_without.hiddenherd_cohorts <- function(fit, terms) { # nolint
  fit$design$x <- Map(x = fit$design$x, part = names(fit$parts), function(x,
    part) {
    kept <- !attr(x, "assign") %in% terms$term[terms$part == part]
    if (any(kept)) {
      x[, kept, drop = FALSE]
    } else {
      cbind("(Intercept)" = 1 + 0 * x[, 1])
    }
  })
  solve_cohorts(fit, fit$solution$dispersion)
}

#' @export
check_nested.hiddenherd_cohorts <- function(a, b) { # nolint
  facts <- function(fit) {
    c(
      fit[c("table", "tests", "population", "dispersion", "guess")],
      if (is.null(fit$guess)) fit$incubation
    )
  }
  if (!isTRUE(all.equal(facts(a), facts(b)))) {
    raise_error("comparison", "The fits must have the same rows and curves.")
  }
  within <- function(small, large) {
    all(mapply(spans, large$design$x, small$design$x))
  }
  if (!within(a, b) && !within(b, a)) {
    raise_error("comparison", "Neither model is a special case of the other.")
  }
  FALSE
}

#' @export
profile_coefficient.hiddenherd_cohorts <- function(fit, name, level) { # nolint
  if (is.na(fit$coefficients[[name]])) {
    return(NA)
  }
  cohort_figures(fit, list(cohort_map(fit)[name, ]), level)$values[-1]
}

#' @export
model_goodness.hiddenherd_cohorts <- function(fit, min_expected, replicates, # nolint
                                              seed) {
  cohort_goodness(fit, min_expected)
}

cohort_goodness <- function(fit, min_expected) {
  table <- fit$table
  means <- fit$solution$means
  class <- group_numbers(list(
    ifelse(means < min_expected / 20, -table$stream, seq_along(means))
  ))
  total <- function(x) sum_by(x, class, max(class))
  statistic <- sum(total(table$cases - means)^2 / total(row_variances(fit)))
  df <- max(class) - fit$solution$freedom
  if (df < 1) df <- NA_real_
  structure(class = c(
    "hiddenherd_cohort_goodness", "hiddenherd_goodness"
  ), list(
    frequencies = new_frame(list(
      stream = fit$streams[table$stream], year = table$year,
      cohort = table$cohort, age_from = table$from, age_to = table$to,
      observed = table$cases, fitted = means
    )),
    tests = new_frame(list(
      test = "chi_square", statistic = statistic, df = df,
      p_value = stats::pchisq(statistic, df, lower.tail = FALSE)
    )),
    dispersion = fit$solution$dispersion, model = "Birth cohorts"
  ))
}
