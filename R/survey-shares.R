# The table that prevalence() and specificity() return.

new_shares <- function(labels, values, note, title, settings, more = NULL) {
  values <- unname(values)
  if (settings$interval != "none") {
    title <- paste0(
      title, ", with ", number_as_text(100 * settings$level), "% ",
      survey_intervals[[settings$interval]]$words, " intervals", more
    )
  }
  new_result(
    c(labels, list(
      estimate = values[, 1], lower = values[, 2], upper = values[, 3],
      note = as.character(note)
    )),
    "hiddenherd_shares", list(title = title, level = settings$level)
  )
}

#' @export
result_display.hiddenherd_shares <- function(x) { # nolint
  estimate_display(x, format_share)
}
