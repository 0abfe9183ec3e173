#' The ratio plot
#'
#' Level ratios suggest one Poisson rate, and rising ratios a mixture of rates.
#' The vertical axis has a square-root scale, and cuts off very long intervals.
#' Up to three strata share a panel.
#'
#' @param x,object A result of [count_ratios()].
#' @inheritParams plot.hiddenherd_popsize
#' @return A ggplot.
#' @examples
#' plot(count_ratios(cases ~ 1, snd_counts,
#'   weights = holdings, by = ~definition, subset = year == 2002
#' ))
#' @export
plot.hiddenherd_ratios <- plot_result

#' @rdname plot.hiddenherd_ratios
#' @export
autoplot.hiddenherd_ratios <- function(object, ...) {
  check_no_dots(...)
  check_columns(object, c("count", "ratio", "lower", "upper"))
  if (nrow(object) == 0) {
    raise_error("empty", "There are no ratios to plot: too few counts differ.")
  }
  labels <- label_columns(object, "count")
  shown <- as.data.frame(object)[c("count", "ratio", "lower", "upper")]
  shown$stratum <- in_order(if (length(labels)) stratum_names(labels) else "")
  strata <- nlevels(shown$stratum)
  shown$series <- if (strata <= 3) shown$stratum else factor("")
  top <- min(max(shown$upper), 2 * max(shown$ratio, 0.5))
  beside <- ggplot2::position_dodge(0.3)
  mapping <- ggplot2::aes(
    .data$count, .data$ratio,
    ymin = .data$lower, ymax = .data$upper,
    colour = .data$series, shape = .data$series
  )
  joined <- shown[shown$stratum %in% shown$stratum[duplicated(shown$stratum)], ]
  ggplot2::ggplot(shown, mapping) +
    ggplot2::geom_linerange(position = beside, alpha = 0.4) +
    ggplot2::geom_line(data = joined, position = beside) +
    ggplot2::geom_point(position = beside, size = 2.2) +
    ggplot2::scale_colour_manual(values = plot_colours) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::scale_y_sqrt(breaks = root_breaks, labels = as.character) +
    ggplot2::coord_cartesian(ylim = c(0, top)) +
    ggplot2::labs(
      x = "Cases on a holding, j", y = quote((j + 1) * f[j + 1] / f[j]),
      colour = NULL, shape = NULL
    ) +
    plot_theme() +
    (if (!strata %in% 2:3) ggplot2::theme(legend.position = "none")) +
    if (strata > 3) ggplot2::facet_wrap(ggplot2::vars(.data$stratum))
}

# Round numbers that are about evenly spaced on a square-root axis.
root_breaks <- function(limits) {
  round_numbers <- as.vector(outer(c(1, 2, 5), 10^(-3:7)))
  c(0, utils::tail(round_numbers[round_numbers <= max(limits)], 5))
}
