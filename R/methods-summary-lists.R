# What a log-linear fit of lists shows of itself.

#' @rdname hiddenherd_lists
#' @export
glance.hiddenherd_lists <- function(x, ...) {
  cbind(
    glance.hiddenherd_fit(x, ...),
    deviance = stats::deviance(x), df.residual = stats::df.residual(x)
  )
}

#' @rdname hiddenherd_lists
#' @export
summary.hiddenherd_lists <- function(object, ...) {
  structure(class = "hiddenherd_lists_summary", list(
    fit = object, coefficients = coefficient_table(object),
    popsize = quiet_popsize(object, ...)
  ))
}

#' @export
print.hiddenherd_lists_summary <- function(x, digits = 4, ...) { # nolint
  print_lists(upgrade_fit(x$fit), x$popsize, function() {
    print_coefficients(x$coefficients, digits)
  })
  invisible(x)
}

#' @export
print.hiddenherd_lists <- function(x, digits = 4, ...) {
  print_lists(x, quiet_popsize(x), function() {
    print(x$coefficients, digits = digits)
  })
  invisible(x)
}

print_lists <- function(fit, total, show_coefficients) {
  print_text(paste0(
    "Log-linear model of ", list_text(fit$lists, 6), ": ", dependence_text(fit)
  ))
  cat("\nCoefficients:\n")
  show_coefficients()
  print_text("", sprintf(
    "Deviance %.2f on %d df", stats::deviance(fit), stats::df.residual(fit)
  ), loglik_text(fit), "")
  print(total)
}
