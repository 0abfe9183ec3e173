#' Each stream's sensitivity, and a picture of the overlaps
#'
#' [sensitivity()] of a total from [overlapping-lists] gives the share of all
#' affected holdings that each stream found, in each stratum. Its limits are the
#' holdings that the stream found over the limits of the total, so they have the
#' total's level and rest on its assumptions. A [fit_lists()] will serve too.
#'
#' The streams share one total. Which stream found more is therefore known, even
#' where their limits overlap.
#'
#' `plot()` draws a bar for the holdings that were found by exactly the streams
#' marked under it. It has a panel for each stratum, up to 12, and shows all of
#' that stratum's streams. Of the overlaps, only the 15 largest are drawn.
#'
#' @param x,object A result of `sensitivity()` for lists.
#' @param ... Unused, and an error if given.
#' @return `sensitivity()` gives a data frame of class `hiddenherd_streams`: any
#'   `by` columns, `stream`, the holdings that it `observed`, those that it
#'   `alone` found, the proportions `estimate`, `lower` and `upper`, and the
#'   total's `note`. `plot()` gives a ggplot.
#' @seealso [surveillance_report()], whose `stream` puts this table in a
#'   document.
#' @examples
#' # Synthetic counts
#' found <- data.frame(
#'   notified = c(1, 0, 1), abattoir = c(0, 1, 1), holdings = c(80, 45, 20)
#' )
#' total <- popsize(cbind(notified, abattoir) ~ 1, found, weights = holdings)
#' sensitivity(total)
#' plot(sensitivity(total))
#' @name stream-sensitivity
NULL

# sensitivity() of lists, given the names of the arguments that were `stated`.
stream_sensitivity <- function(x, level, stated) {
  unusable <- setdiff(stated, "level")
  if (length(unusable) > 0) {
    raise_error("argument", "{.arg {unusable}} {?is/are} for a survey alone.")
  }
  if (is_lists_fit(x)) x <- popsize(x, level = level)
  overlaps <- result_overlaps(x)
  if ("level" %in% stated) table_level(x, level, "level")
  # A plot's labels merge the `by` columns where there is a total row.
  labels <- if (any(total_rows(x))) label_columns(x) else distinct_labels(x)
  totals <- if (any(total_rows(x))) list(is_total = total_rows(x))
  check_unreserved(names(labels), c("stream", "alone"))
  counts <- do.call(Map, c(c, lapply(overlaps, stream_counts)))
  stratum <- rep(seq_len(nrow(x)), lengths(lapply(overlaps, `[[`, "lists")))
  share_of <- function(total) {
    # A Wald limit for the total may be under the number observed.
    total <- pmax(total, x$observed)[stratum]
    counts$observed / replace(total, total == 0, NA)
  }
  heading <- result_heading(x)
  heading$title <- paste0(
    "Share of affected holdings that each stream found", interval_text(x)
  )
  new_result(
    c(lapply(c(labels, totals), `[`, stratum), counts, list(
      estimate = share_of(x$estimate), lower = share_of(x$upper),
      upper = share_of(x$lower), note = x$note[stratum]
    )),
    c("hiddenherd_streams", "hiddenherd_shares"), heading,
    list(
      stratum = stratum, overlaps = overlaps,
      labels = mark_part_labels(distinct_labels(x), in_part_period(x))
    )
  )
}

# For each row of a result, its `lists` and the `holdings` with each history.
result_overlaps <- function(result) {
  origin <- original_rows(result, "fit")
  made <- attr(result, "made")[origin$table]
  if (nrow(result) == 0 || any(lengths(lapply(made, `[[`, "lists")) == 0)) {
    raise_error("argument", c(
      "A stream's sensitivity needs a total from overlapping lists.",
      i = "Give it {.code popsize(cbind(first, second) ~ 1, data)}."
    ))
  }
  Map(function(table, row) {
    list(lists = table$lists, holdings = table$histories[, row])
  }, made, origin$row)
}

stream_counts <- function(overlaps) {
  on <- history_matrix(overlaps$lists)
  list(
    stream = overlaps$lists,
    observed = as.vector(overlaps$holdings %*% on),
    alone = overlaps$holdings[rowSums(on) == 1]
  )
}

#' @export
result_display.hiddenherd_streams <- function(x) { # nolint
  counts <- c("observed", "alone")
  if (!all(c("stream", counts, "estimate", "lower", "upper") %in% names(x))) {
    return(NULL)
  }
  shown <- estimate_display(x, format_percent)
  if (!is.null(shown)) {
    shown$columns[counts] <- lapply(unclass(x)[counts], format_count)
    labels <- label_columns(x, intersect(c("is_total", "stream"), names(x))[1])
    others <- !names(shown$columns) %in% c(names(labels), "is_total")
    shown$columns <- c(name_totals(labels, x), shown$columns[others])
    heading <- result_heading(x)
    shown$footer <- c(range_assumption(heading), heading$caution)
  }
  shown
}

# The streams of a stratum share its total, so they are not independent rows.
#' @export
contrast_rows.hiddenherd_streams <- function(result, measure, ratio, # nolint
                                             reference) {
  raise_error("argument", c(
    "Streams' sensitivities cannot be compared as strata are.",
    i = "Within a stratum, compare the holdings {.field observed}. Between
         strata, compare the totals with {.code measure = \"completeness\"}."
  ))
}
