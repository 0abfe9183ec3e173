#' @rdname hiddenherd_survey
#' @export
summary.hiddenherd_survey <- function(object, ...) {
  level <- list(...)[["level"]] %||% 0.95
  few <- length(object$first_rows) <= 20 || "newdata" %in% ...names()
  structure(class = "hiddenherd_survey_sum", list(
    fit = object, coefficients = coefficient_table(object),
    specificity = specificity(object, level = level),
    prevalence = if (few) prevalence(object, ...),
    sensitivity = if (length(estimated_tests(object)) > 0) {
      sensitivity(object, level = level)
    },
    herds = if (!is.null(object$herds)) herd_summary(object, level)
  ))
}

#' @export
print.hiddenherd_survey_sum <- function(x, digits = 4, ...) {
  print_survey_header(x$fit)
  cat(
    "\nLogit of the prevalence", if (!is.null(x$fit$incubation)) " at birth",
    if (has_free_herds(x$fit)) {
      " in the median affected herd, and of the share affected"
    } else if (!is.null(x$herds)) {
      ", in the median herd"
    }, ":\n",
    sep = ""
  )
  print_coefficients(x$coefficients, digits)
  cat("\n")
  print_text(survey_size_text(x$fit))
  if (!is.null(x$herds)) print_herds(x$herds)
  cat("\n")
  if (!is.null(x$sensitivity)) {
    print(x$sensitivity)
    cat("\n")
  }
  print(x$specificity)
  cat("\n")
  if (is.null(x$prevalence)) {
    print_text(problem_texts(upgrade_fit(x$fit)$problems), many_covariates_text)
  } else {
    print(x$prevalence)
  }
  invisible(x)
}

survey_size_text <- function(fit) {
  if (has_design(fit)) design_text(fit) else loglik_text(fit, unit_name(fit))
}

many_covariates_text <- "Use prevalence(fit, newdata) for chosen covariates."

#' @export
print.hiddenherd_survey <- function(x, ...) {
  print_survey_header(x)
  cat("\n")
  print_text(survey_size_text(x))
  if (length(x$first_rows) > 20) {
    print_text(problem_texts(x$problems), many_covariates_text)
    return(invisible(x))
  }
  cat("\n")
  print(prevalence(x))
  if (has_free_herds(x) || has_herd_sizes(x)) {
    print_text("", paste(
      "For a share of herds, use",
      "prevalence(fit, of = \"herds\", above = 0.1)."
    ))
  }
  invisible(x)
}

curve_text <- function(x) {
  if (is.function(x)) {
    "a function"
  } else {
    if (is_unknown(x)) "estimated" else format(x)
  }
}

print_survey_header <- function(fit) {
  source <- function(name) {
    if (isTRUE(fit$defaults[name])) " (scrapie default)"
  }
  rows <- row_results(fit)
  if (has_design(fit)) rows$weight <- 1
  tested <- rows$weight * units_tested(fit)
  print_text(paste("Prevalence survey:", deparse1(fit$formula)))
  if (!is.null(fit$incubation)) {
    print_text(
      paste0(
        "Incubation", source("incubation"), ": ", curve_text(fit$incubation)
      ),
      paste0(
        "Population",
        if (fit$defaults[["population"]]) " (default, sheep in Great Britain)",
        ": ages up to ", max(fit$population$to), " years"
      ),
      paste0("Tests", source("tests"), ":")
    )
  }
  print_with_notes(gap = 2, list(
    test = names(fit$tests), tested = format_count(colSums(tested)),
    positive = format_count(
      colSums(rows$weight * rows$positives, na.rm = TRUE)
    ),
    sensitivity = vapply(fit$tests, curve_text, "")
  ))
}
