#' @rdname count_ratios
#' @section The ratio plot:
#' `plot()` gives a ggplot. Level ratios suggest one Poisson rate, and rising
#' ratios a mixture of rates. The vertical axis has a square-root scale, and
#' cuts off very long intervals. Up to three strata share a panel.
#' @param x,object A result of `count_ratios()`.
#' @param ... Unused, and an error if given.
#' @export
plot.hiddenherd_ratios <- plot_result

#' @rdname count_ratios
#' @export
autoplot.hiddenherd_ratios <- function(object, ...) {
  check_no_dots(...)
  check_columns(object, c("count", "ratio", "lower", "upper"))
  if (nrow(object) == 0) {
    raise_error("empty", "There are no ratios to plot: too few counts differ.")
  }
  shown <- as.data.frame(object)[c("count", "ratio", "lower", "upper")]
  labels <- label_columns(object, "count")
  labels <- mark_part_labels(labels, object[[part_column]])
  shown$stratum <- panel_names(labels, nrow(shown))
  strata <- nlevels(shown$stratum)
  shown$series <- if (strata <= 3) shown$stratum else factor("")
  top <- min(max(shown$upper), 2 * max(shown$ratio, 0.5))
  beside <- position_dodge(0.3)
  joined <- shown[shown$stratum %in% shown$stratum[duplicated(shown$stratum)], ]
  new_plot(shown, .data$count, .data$ratio,
    ymin = .data$lower, ymax = .data$upper,
    colour = .data$series, shape = .data$series
  ) +
    geom_linerange(position = beside, alpha = 0.4) +
    geom_line(data = joined, position = beside) +
    geom_point(position = beside, size = 2.2) +
    scale_colour_manual(values = plot_colours) +
    scale_x_continuous(breaks = whole_breaks) +
    scale_y_sqrt(breaks = root_breaks, labels = as.character) +
    coord_cartesian(ylim = c(0, top)) +
    labs(
      x = "Cases on a holding, j", y = quote((j + 1) * f[j + 1] / f[j]),
      colour = NULL, shape = NULL,
      caption = part_caption(object[[part_column]])
    ) +
    (if (!strata %in% 2:3) theme(legend.position = "none")) +
    if (strata > 3) facet_wrap("stratum")
}

# Round numbers that are about evenly spaced on a square-root axis.
root_breaks <- function(limits) {
  round_numbers <- as.vector(outer(c(1, 2, 5), 10^(-3:7)))
  c(0, utils::tail(round_numbers[round_numbers <= max(limits)], 5))
}
