# The table that prevalence() and specificity() return.

new_shares <- function(labels, values, note, title, settings, more = NULL) {
  values <- unname(values)
  if (settings$interval != "none") {
    title <- paste0(
      title, ", with ", 100 * settings$level, "% ",
      survey_intervals[[settings$interval]], " intervals", more
    )
  }
  new_result(
    c(labels, list(
      estimate = values[, 1], lower = values[, 2], upper = values[, 3],
      note = as.character(note)
    )),
    "hiddenherd_shares", list(title = title)
  )
}

#' @export
print.hiddenherd_shares <- function(x, ...) {
  title <- result_heading(x)$title
  if (is.null(title)) {
    return(NextMethod())
  }
  print_text(title)
  cat("\n")
  added <- added_columns(x, c("estimate", "lower", "upper", "note"))
  print_with_notes(c(label_columns(x, "estimate"), list(
    estimate = format_share(x$estimate),
    interval = format_limits(x$lower, x$upper, format_share)
  ), added), x$note, gap = 2)
  invisible(x)
}
