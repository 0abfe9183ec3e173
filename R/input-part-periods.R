# The mark of a period that the records cover only in part. case_counts() puts
# it in a column, which outlasts subset() and merge() as no attribute would.

part_column <- "part_period"

# For each stratum, whether any of its holdings has a mark; or NULL if none
# has. `rows` are the holdings' positions among the `marks`.
marked_strata <- function(marks, rows, weight, strata) {
  if (is.null(marks)) {
    return(NULL)
  }
  marked <- as.logical(marks)[rows] & weight > 0
  if (any(marked, na.rm = TRUE)) {
    seq_len(strata$size) %in% strata$index[which(marked)]
  }
}

# Extends the marks in `part` to the further strata at the end of `labels`,
# which have no case. The period is any column whose values divide the marked
# strata from the others.
extend_part_strata <- function(part, labels) {
  if (is.null(part)) {
    return(NULL)
  }
  known <- seq_along(part)
  sharing <- lapply(labels, function(x) x %in% x[known][part])
  periods <- Filter(function(shares) identical(shares[known], part), sharing)
  Reduce(`|`, periods, seq_along(labels[[1]]) %in% which(part))
}

# The label columns of a plot's rows, with the mark after the last of them.
mark_part_labels <- function(labels, part) {
  if (!any(part)) {
    return(labels)
  }
  if (length(labels) == 0) {
    return(list(period = ifelse(part, "With a part period", "No part period")))
  }
  last <- length(labels)
  mark <- ifelse(part, " (part period)", "")
  replace(labels, last, list(paste0(label_text(labels[[last]]), mark)))
}
