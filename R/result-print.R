# How a result is shown: its `title`, its `columns` as text and any `footer`; or
# NULL if the result has lost a column or heading that the display needs.
result_display <- function(x) UseMethod("result_display")

#' @export
result_display.default <- function(x) NULL

# The display of a table of labels, an estimate and its limits.
estimate_display <- function(x, format) {
  heading <- result_heading(x)
  if (!is.null(heading$title)) {
    columns <- c(
      label_columns(x, "estimate"),
      list(estimate = format(x$estimate)),
      list(interval = format_limits(x$lower, x$upper, format)),
      added_columns(x, c("estimate", "std_error", "lower", "upper", "note"))
    )
    footer <- if (!is.null(heading$unreached)) {
      "This assumes that the lists depend on each other as much in each stratum
       or period, and that as large a share of holdings is out of their reach."
    } else if (!is.null(heading$heterogeneity)) {
      "This assumes that rates vary as much in each stratum or period."
    }
    list(
      title = heading$title, columns = columns, gap = 2,
      footer = c(footer, heading$footer)
    )
  }
}

#' @rawNamespace S3method(print,hiddenherd_comparison,print_result)
#' @rawNamespace S3method(print,hiddenherd_trend,print_result)
#' @rawNamespace S3method(print,hiddenherd_contrasts,print_result)
#' @rawNamespace S3method(print,hiddenherd_popsize,print_result)
#' @rawNamespace S3method(print,hiddenherd_shares,print_result)
print_result <- function(x, ...) {
  shown <- result_display(x)
  if (is.null(shown) || nrow(x) == 0) {
    print.data.frame(x, ...)
  } else {
    if (!is.null(shown$title)) print_text(shown$title, "")
    print_with_notes(shown$columns, x$note, shown$gap)
    if (length(shown$footer) > 0) print_text("", shown$footer)
  }
  invisible(x)
}

# The stratum columns of a result are those before `first`.
label_columns <- function(x, first = "method") {
  unclass(x)[seq_len(match(first, names(x)) - 1)]
}

# Which rows add up the others. Their stratum columns are NA.
total_rows <- function(x) rep_len(x[["is_total"]] %||% FALSE, nrow(x)) %in% TRUE

# The `labels` of the rows of `x`; as one column, if that must name a total.
name_totals <- function(labels, x) {
  total <- total_rows(x)
  if (!any(total)) {
    return(labels)
  }
  kept <- Filter(function(column) !all(is.na(column[total])), labels)
  named <- stratum_names(c(kept, list(rep("Total", nrow(x)))))
  list(stratum = ifelse(total, named, stratum_names(labels)))
}

# The stratum columns, with "Total" in the first that a total is summed over.
printed_labels <- function(x) {
  labels <- label_columns(x)
  total <- total_rows(x)
  summed <- vapply(labels, function(x) any(total) && all(is.na(x[total])), NA)
  labels[summed] <- Map(function(column, word) {
    replace(label_text(column), total, word)
  }, labels[summed], ifelse(seq_len(sum(summed)) == 1, "Total", ""))
  labels
}

# The columns that a user has added after the `known` ones, as text.
added_columns <- function(x, known) {
  added <- unclass(x)[-seq_len(match(known[1], names(x)))]
  added <- added[!names(added) %in% known]
  lapply(Filter(function(x) is.atomic(x) && is.null(dim(x)), added), format)
}
