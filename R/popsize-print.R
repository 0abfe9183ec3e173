#' @export
result_display.hiddenherd_popsize <- function(x) { # nolint
  if (all(popsize_columns %in% names(x))) {
    list(
      title = c(
        paste0("Affected holdings", interval_text(x)), attr(x, "reading")
      ),
      columns = c(label_columns(x), list(
        method = x$method, observed = format_count(x$observed),
        estimate = format_size(x$estimate),
        interval = format_limits(x$lower, x$upper),
        hidden = format_size(x$hidden),
        completeness = format_percent(x$completeness)
      ), added_columns(x, popsize_columns))
    )
  }
}

interval_text <- function(x) {
  heading <- result_heading(x)
  if (is.null(heading)) {
    return("")
  }
  paste0(
    ", with ", 100 * heading$level, "% ",
    paste(c(heading$resample, intervals[[heading$interval]]$words),
      collapse = " "
    ), " intervals",
    if (!is.null(heading$variance)) {
      paste(" from a", heading$variance, "variance")
    }
  )
}
