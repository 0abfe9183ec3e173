# Printouts of a fit of birth cohorts. The trend comes first, since the data
# determine it.

#' @export
print.hiddenherd_cohorts <- function(x, ...) {
  default <- function(name) if (x$defaults[[name]]) " (scrapie default)"
  print_text(
    paste("Infection by birth cohort:", deparse1(x$formula)), "",
    cohort_trend_text(x), "", cohort_level_text(x), ""
  )
  total <- function(y) sum_by(y, x$table$stream, length(x$streams))
  tested <- total(x$table$sampled)
  print_with_notes(gap = 2, list(
    stream = x$streams,
    tested = ifelse(is.na(tested), "clinical", format_count(tested)),
    cases = format_count(total(x$table$cases))
  ))
  print_text(
    "", paste0(
      "Incubation", default("incubation"),
      if (!is.null(x$guess)) " (estimated)", ": ", curve_text(x$incubation)
    ),
    paste0(
      "Population", default("population"), ": ages up to ",
      max(x$population$to), " years"
    ),
    dispersion_text(x$solution$dispersion), loglik_text(x, "row"),
    problem_texts(x$problems)
  )
  invisible(x)
}

dispersion_text <- function(dispersion) {
  if (dispersion > 0) {
    paste0(
      "The limits allow for the rows' means varying by a further ",
      percent_text(signif(sqrt(dispersion), 2)), "."
    )
  }
}

figure_text <- function(values, format) {
  paste(format(values[1]), format_limits(values[2], values[3], format))
}

# A line has one ratio. Another curve sets its last cohort that is seen against
# its first, and against any peak between them.
cohort_trend_text <- function(fit) {
  x <- fit$design$x$cohort %*% fit$transforms$births
  if (spans(matrix(1, nrow(x)), x)) {
    return("Trend: every cohort is taken to have had the same risk.")
  }
  ratio <- function(cohort, against) {
    found <- wanted_figures(fit, birth_measures(fit, cohort, against), 0.95)
    figure_text(exp(found$values), format_figure)
  }
  if (spans(cbind(1, seq_len(nrow(x))), x)) {
    return(paste(
      "Trend, with 95% limits: each cohort's odds of infection were",
      ratio(2, 1),
      "times those of the one before."
    ))
  }
  seen <- which(fit$seen)
  logits <- (x %*% fit$solution$parameters[seq_len(ncol(x))])[seen]
  last <- max(seen)
  against <- setdiff(c(seen[1], seen[which.max(round(logits, 8))]), last)
  paste0(
    "Trend, with 95% limits: the odds of infection in cohort ",
    fit$cohorts[last],
    " were ", paste(
      vapply(against, ratio, "", cohort = last), "times those in",
      paste0(
        ifelse(against == seen[1], "", "the peak of "), fit$cohorts[against]
      ),
      collapse = ", and "
    ), ". Later cohorts are extrapolated."
  )
}

cohort_level_text <- function(fit) {
  if (!has_level(fit)) {
    return(paste("Level: unknown.", problem_texts(problem("no_level"))))
  }
  latest <- lapply(
    year_measures(fit)[c("measures", "one_case")], utils::tail, 1
  )
  values <- stats::plogis(wanted_figures(fit, latest, 0.95)$values)
  paste0(
    "Level: ", figure_text(values, format_share), " of animals were infected",
    if (max(fit$years) > 0) paste(" in", max(fit$years)), ". That takes ",
    fit$streams[1], " as a fair sample, and its test's curve as ",
    curve_text(fit$tests[[1]]), ". Another curve could move the level ",
    "severalfold, and fit as well."
  )
}

#' @rdname hiddenherd_cohorts
#' @export
summary.hiddenherd_cohorts <- function(object, ...) {
  check_no_dots(...)
  structure(
    list(fit = object, coefficients = coefficient_table(object)),
    class = "hiddenherd_cohorts_sum"
  )
}

#' @export
print.hiddenherd_cohorts_sum <- function(x, digits = 4, ...) {
  print(x$fit)
  cat("\nCoefficients, on the logit or log scale:\n")
  shown <- !startsWith(rownames(x$coefficients), "s(")
  print_coefficients(x$coefficients[shown, , drop = FALSE], digits)
  invisible(x)
}

#' @export
print.hiddenherd_cohort_goodness <- function(x, ...) {
  rows <- x$frequencies
  worst <- order(-abs(rows$observed - rows$fitted) / sqrt(rows$fitted + 0.1))
  rows <- rows[utils::head(worst, 5), ]
  print_text("Birth cohorts: the rows that fit worst", "")
  print_with_notes(c(
    lapply(Filter(function(x) !all(is.na(x)), rows[1:3]), as.character),
    list(
      age = as.character(
        age_text(list(from = rows$age_from, to = rows$age_to))
      ),
      observed = format_count(rows$observed), fitted = format_size(rows$fitted)
    )
  ))
  print_text("", paste0(
    sprintf("Chi-square %.2f", x$tests$statistic),
    if (!is.na(x$tests$df)) {
      paste0(" on ", round(x$tests$df, 1), " df, ", format_p(x$tests$p_value))
    }, ". No fit can show whether a test's curve is right."
  ), dispersion_text(x$dispersion))
  invisible(x)
}
