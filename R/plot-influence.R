#' Plot each holding's influence on N
#'
#' The five largest changes are labelled with their rows. A holding without
#' which N diverges is drawn at the top edge.
#'
#' @param x,object A result of [popsize_influence()].
#' @inheritParams plot.hiddenherd_popsize
#' @return A ggplot.
#' @examples
#' # Synthetic records
#' fit <- fit_zelterman(cases ~ log(size), snd_synthetic, subset = year == 2002)
#' plot(popsize_influence(fit))
#' @export
plot.hiddenherd_influence <- plot_result

#' @rdname plot.hiddenherd_influence
#' @export
autoplot.hiddenherd_influence <- function(object, ...) {
  check_no_dots(...)
  check_columns(object, c("row", "cases", "change"))
  shown <- as.data.frame(object)[!is.na(object$change), ]
  shown$cases <- cut(
    shown$cases, c(-1, 0, 1, 2, Inf), c("0", "1", "2", "3 or more")
  )
  largest <- utils::head(shown[order(-abs(shown$change)), ], 5)
  ggplot2::ggplot(shown, ggplot2::aes(.data$row, .data$change)) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey50") +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$cases, shape = .data$cases)
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$row),
      data = largest, hjust = -0.3, size = 3, check_overlap = TRUE
    ) +
    ggplot2::scale_colour_manual(values = plot_colours) +
    ggplot2::coord_cartesian(clip = "off") +
    ggplot2::labs(
      x = "Row of the data", y = "Change in N without the holding",
      colour = "Cases", shape = "Cases",
      caption = if (any(shown$change == Inf)) "At the top edge, N diverges."
    ) +
    plot_theme()
}
