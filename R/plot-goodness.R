#' @rdname goodness_of_fit
#' @param x,object A result of `goodness_of_fit()`, to draw as a ggplot.
#' @param type A string. `"frequencies"` draws the observed and fitted shares of
#'   holdings. `"rootogram"` hangs the root of each observed frequency from the
#'   fitted one, so that a bar ends at zero where the model fits.
#' @inheritParams plot.hiddenherd_popsize
#' @export
plot.hiddenherd_goodness <- function(x, type = "frequencies", ...) {
  autoplot(x, type = type, ...)
}

#' @rdname goodness_of_fit
#' @export
autoplot.hiddenherd_goodness <- function(object, type = "frequencies", ...) {
  check_no_dots(...)
  check_choice(type, c("frequencies", "rootogram"))
  shown <- object$frequencies
  shown$place <- seq_len(nrow(shown))
  marked <- unique(round(seq(1, nrow(shown), by = ceiling(nrow(shown) / 12))))
  plot <- if (type == "rootogram") rootogram(shown) else frequency_plot(shown)
  plot +
    scale_x_continuous(breaks = marked, labels = shown$label[marked]) +
    labs(x = "Cases on a holding", subtitle = object$model)
}

frequency_plot <- function(shown) {
  long <- data.frame(
    place = shown$place,
    share = c(shown$observed, shown$fitted) / sum(shown$observed),
    series = in_order(rep(c("Observed", "Fitted"), each = nrow(shown)))
  )
  new_plot(long, .data$place, .data$share,
    colour = .data$series, shape = .data$series, linetype = .data$series
  ) +
    geom_line(data = long[nrow(shown) > 1, ]) +
    geom_point(size = 2.2) +
    scale_colour_manual(NULL, values = plot_colours) +
    scale_shape_manual(NULL, values = c(15, 16)) +
    scale_linetype_manual(NULL, values = c("dashed", "solid")) +
    labs(y = "Share of holdings")
}

rootogram <- function(shown) {
  new_plot(shown, .data$place, sqrt(.data$fitted)) +
    geom_rect(fill = plot_colours[6], aes(
      xmin = .data$place - 0.4, xmax = .data$place + 0.4,
      ymin = sqrt(.data$fitted) - sqrt(.data$observed),
      ymax = sqrt(.data$fitted)
    )) +
    geom_hline(yintercept = 0) +
    geom_line(data = shown[nrow(shown) > 1, ], colour = plot_colours[2]) +
    geom_point(colour = plot_colours[2]) +
    labs(
      y = "Square root of holdings",
      caption = "Observed bars hang from the fitted line."
    )
}
