#' Forest plot of population estimates
#'
#' Shows each estimate of N with its interval, beside the number of holdings
#' observed. An interval with no upper limit runs to the edge.
#'
#' @param x,object A result of [popsize()].
#' @param ... Unused, and an error if given.
#' @return A ggplot.
#' @seealso [surveillance_report()] for a document to send on.
#' @examples
#' plot(popsize(cases ~ 1, snd_counts,
#'   weights = holdings, by = ~ definition + year
#' ))
#' @export
plot.hiddenherd_popsize <- plot_result

#' @rdname plot.hiddenherd_popsize
#' @export
autoplot.hiddenherd_popsize <- function(object, ...) {
  check_no_dots(...)
  check_columns(object, c("method", "observed", "estimate", "lower", "upper"))
  if (nrow(object) == 0) raise_error("argument", "The result has no rows.")
  part <- in_part_period(object)
  labels <- mark_part_labels(distinct_labels(object), part)
  shown <- as.data.frame(object)[c("observed", "estimate", "lower", "upper")]
  several <- length(labels) > 0 && length(unique(object$method)) > 1
  by_row <- length(labels) > 0 && !several
  shown$row <- in_order(if (by_row) stratum_names(labels) else object$method)
  if (several) shown$panel <- in_order(stratum_names(labels))
  marks <- list(
    forest_points("estimate", "Estimated total"),
    forest_points("observed", "Observed")
  )
  forest_plot(shown, marks, note_at = shown$observed) +
    scale_shape_manual(NULL, values = c(16, 4)) +
    scale_colour_manual(NULL, values = c(plot_colours[1], "grey30")) +
    expand_limits(x = 0) +
    labs(
      x = paste0("Affected holdings", interval_text(object)),
      caption = part_caption(part)
    )
}

forest_points <- function(column, label) {
  geom_point(aes(x = .data[[column]], shape = label, colour = label),
    size = 2.2, na.rm = TRUE
  )
}
