size_verdict <- function(x) {
  if (is.na(x$preferred)) {
    return("These data cannot test whether cases are proportional to size.")
  }
  p <- function(row) format_p(x$table$p_value[row])
  finding <- switch(x$preferred,
    proportional = paste0(
      "Cases are consistent with being proportional to size (", p(2), "). ",
      slope_text(x)
    ),
    linear = paste0(
      "Cases are not proportional to size (", p(2), "). ", slope_text(x)
    ),
    quadratic = paste0(
      "Cases are not proportional to size: the relation is curved (", p(3),
      "), ", turning_text(x$turning_point), "."
    )
  )
  total <- stats::setNames(x$table$estimate, x$table$model)
  change <- total[["proportional"]] / total[[x$preferred]]
  if (!isTRUE(abs(change - 1) >= 0.01)) {
    return(finding)
  }
  sprintf(
    "%s Assuming proportionality would multiply N by %.2f.", finding, change
  )
}

slope_text <- function(x) {
  name <- deparse1(size_terms(x$size)$linear)
  fit <- x$fits$linear
  factor <- 2^c(
    fit$coefficients[[name]], stats::confint(fit, name, level = x$level)
  )
  sprintf(
    "Doubling the size multiplies the rate by %.2f (%.2f to %.2f), against 2.",
    factor[1], factor[2], factor[3]
  )
}

turning_text <- function(point) {
  if (!isTRUE(point$within)) {
    return("but does not turn within the sizes seen")
  }
  paste0(
    "with a ", if (point$peak) "peak" else "trough", " at a size of ",
    format_figure(point$estimate), " ",
    format_limits(point$lower, point$upper, format_figure)
  )
}

#' @export
print.hiddenherd_proportion <- function(x, ...) {
  table <- x$table
  print_text(paste0(
    model_title(x$fits$linear$spec), ": cases against ", deparse1(x$size)
  ))
  cat("\n")
  print_with_notes(list(
    model = table$model, loglik = sprintf("%.2f", table$loglik),
    AIC = sprintf("%.1f", table$aic), BIC = sprintf("%.1f", table$bic),
    LRT = c("", sprintf("%.2f", table$statistic[-1])),
    p = c("", sub("^p =? ?", "", format_p(table$p_value[-1]))),
    N = format_size(table$estimate),
    interval = format_limits(table$lower, table$upper)
  ), table$note)
  cat("\n")
  print_text(x$verdict)
  invisible(x)
}
