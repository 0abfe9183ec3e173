#' @rdname popsize_influence
#' @section Plot:
#' `plot()` gives a ggplot of the changes, and labels the five largest with
#' their rows. A holding without which N diverges is drawn at the top edge.
#' @param x,object A result of `popsize_influence()`.
#' @examples
#' plot(influence)
#' @export
plot.hiddenherd_influence <- plot_result

#' @rdname popsize_influence
#' @export
autoplot.hiddenherd_influence <- function(object, ...) {
  check_no_dots(...)
  check_columns(object, c("row", "cases", "change"))
  shown <- as.data.frame(object)[!is.na(object$change), ]
  shown$cases <- cut(
    shown$cases, c(-1, 0, 1, 2, Inf), c("0", "1", "2", "3 or more")
  )
  largest <- utils::head(shown[order(-abs(shown$change)), ], 5)
  new_plot(shown, .data$row, .data$change) +
    geom_hline(yintercept = 0, colour = "grey50") +
    geom_point(aes(colour = .data$cases, shape = .data$cases)) +
    geom_text(aes(label = .data$row), largest,
      hjust = -0.3, size = 3, check_overlap = TRUE
    ) +
    scale_colour_manual(values = plot_colours) +
    coord_cartesian(clip = "off") +
    labs(
      x = "Row of the data", y = "Change in N without the holding",
      colour = "Cases", shape = "Cases",
      caption = if (any(shown$change == Inf)) "At the top edge, N diverges."
    )
}
