#' Summarise a count model
#'
#' Prints the coefficients with Wald tests, and ends with the population
#' estimate and what it assumes.
#'
#' @param object A `hiddenherd_fit`.
#' @param ... Passed to [popsize()], such as `level` or `interval`.
#' @return A list of class `hiddenherd_summary`, with the matrix `coefficients`,
#'   the [popsize()] result `popsize`, the string `assumption`, any
#'   [test_inflation()] as `inflation`, and the `fit`.
#' @seealso [goodness_of_fit()] to check the fit, and [popsize()] for N by
#'   stratum.
#' @examples
#' # Synthetic records
#' summary(fit_chao(cases ~ country, snd_synthetic, subset = year == 2003))
#' @export
summary.hiddenherd_fit <- function(object, ...) {
  structure(class = "hiddenherd_summary", list(
    fit = object,
    coefficients = coefficient_table(object),
    # The fit has given its warnings, and the printout repeats them.
    popsize = quiet_popsize(object, ...),
    inflation = if (!is.null(object$parts$inflation)) test_inflation(object),
    assumption = paste("Assumes", model_words(object$spec, "assumes"))
  ))
}

coefficient_table <- function(fit) {
  error <- sqrt(diag(fit$vcov))
  z <- fit$coefficients / error
  if (has_design(fit)) {
    return(cbind(
      "Estimate" = fit$coefficients, "Std. Error" = error, "t value" = z,
      "Pr(>|t|)" = 2 * stats::pt(-abs(z), fit$design_df)
    ))
  }
  cbind(
    "Estimate" = fit$coefficients, "Std. Error" = error, "z value" = z,
    "Pr(>|z|)" = 2 * stats::pnorm(-abs(z))
  )
}

print_coefficients <- function(table, digits) {
  if (any(is.finite(table[, "Std. Error"]))) {
    stats::printCoefmat(table, digits, signif.stars = FALSE, na.print = "NA")
  } else {
    print(table[, 1:2, drop = FALSE], digits = digits)
  }
}

loglik_text <- function(fit, unit = "holding") {
  sprintf(
    "Log-likelihood %.2f on %s df from %s; AIC %.2f, BIC %.2f", fit$loglik,
    round(fit$df, 2), counted(fit$nobs, unit), stats::AIC(fit), stats::BIC(fit)
  )
}

#' @export
print.hiddenherd_summary <- function(x, digits = 4, ...) {
  x$fit <- upgrade_fit(x$fit)
  print_text(fit_heading(x$fit))
  groups <- coefficient_groups(x$fit)
  for (heading in names(groups)) {
    cat("\n", heading, ":\n", sep = "")
    table <- x$coefficients[groups[[heading]], , drop = FALSE]
    print_coefficients(`rownames<-`(table, names(groups[[heading]])), digits)
  }
  print_fit_footer(x$fit)
  if (!is.null(x$inflation)) {
    print_text(sprintf(
      "Constant omega against none: likelihood ratio %.2f, %s on the boundary.",
      x$inflation$statistic, format_p(x$inflation$p_value)
    ))
  }
  cat("\n")
  print(x$popsize)
  cat("\n")
  print_text(x$assumption)
  invisible(x)
}

#' @export
print.hiddenherd_fit <- function(x, digits = 4, ...) {
  print_text(fit_heading(x))
  cat("\nCoefficients:\n")
  print(fixef(x), digits = digits)
  print_fit_footer(x)
  invisible(x)
}

fit_heading <- function(fit) {
  paste0(model_title(fit$spec), ": ", deparse1(stats::formula(fit)))
}

print_fit_footer <- function(fit) {
  print_parameters(fit)
  aliased <- names(which(is.na(fit$coefficients)))
  print_text(
    loglik_text(fit),
    if (!is.null(fit$incomplete)) {
      paste0(
        "Not fitted: ", counted(sum(fit$incomplete$weight)), " lacking ",
        list_text(fit$incomplete$variables), "."
      )
    },
    if (length(aliased) > 0) {
      paste0("Collinear with earlier columns: ", list_text(aliased), ".")
    },
    problem_texts(fit$problems)
  )
}
