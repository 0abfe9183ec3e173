#' Plot observed against fitted frequencies
#'
#' @param x,object A result of [goodness_of_fit()].
#' @param type A string. `"frequencies"` draws the observed and fitted shares of
#'   holdings. `"rootogram"` hangs the root of each observed frequency from the
#'   fitted one, so that a bar ends at zero where the model fits.
#' @inheritParams plot.hiddenherd_popsize
#' @return A ggplot.
#' @examples
#' fit <- fit_truncated(cases ~ 1, snd_counts,
#'   weights = holdings, subset = year == 2002 & definition == "confirmed"
#' )
#' plot(goodness_of_fit(fit))
#' plot(goodness_of_fit(fit), type = "rootogram")
#' @export
plot.hiddenherd_goodness <- function(x, type = "frequencies", ...) {
  autoplot(x, type = type, ...)
}

#' @rdname plot.hiddenherd_goodness
#' @export
autoplot.hiddenherd_goodness <- function(object, type = "frequencies", ...) {
  check_no_dots(...)
  check_choice(type, c("frequencies", "rootogram"))
  shown <- object$frequencies
  shown$place <- seq_len(nrow(shown))
  marked <- unique(round(seq(1, nrow(shown), by = ceiling(nrow(shown) / 12))))
  plot <- if (type == "rootogram") rootogram(shown) else frequency_plot(shown)
  plot +
    ggplot2::scale_x_continuous(breaks = marked, labels = shown$label[marked]) +
    ggplot2::labs(x = "Cases on a holding", subtitle = object$model) +
    plot_theme()
}

frequency_plot <- function(shown) {
  long <- data.frame(
    place = shown$place,
    share = c(shown$observed, shown$fitted) / sum(shown$observed),
    series = in_order(rep(c("Observed", "Fitted"), each = nrow(shown)))
  )
  ggplot2::ggplot(long, ggplot2::aes(
    .data$place, .data$share,
    colour = .data$series, shape = .data$series, linetype = .data$series
  )) +
    ggplot2::geom_line(data = long[nrow(shown) > 1, ]) +
    ggplot2::geom_point(size = 2.2) +
    ggplot2::scale_colour_manual(NULL, values = plot_colours) +
    ggplot2::scale_shape_manual(NULL, values = c(15, 16)) +
    ggplot2::scale_linetype_manual(NULL, values = c("dashed", "solid")) +
    ggplot2::labs(y = "Share of holdings")
}

rootogram <- function(shown) {
  ggplot2::ggplot(shown, ggplot2::aes(.data$place, sqrt(.data$fitted))) +
    ggplot2::geom_rect(fill = plot_colours[6], ggplot2::aes(
      xmin = .data$place - 0.4, xmax = .data$place + 0.4,
      ymin = sqrt(.data$fitted) - sqrt(.data$observed),
      ymax = sqrt(.data$fitted)
    )) +
    ggplot2::geom_hline(yintercept = 0) +
    ggplot2::geom_line(
      data = shown[nrow(shown) > 1, ], colour = plot_colours[2]
    ) +
    ggplot2::geom_point(colour = plot_colours[2]) +
    ggplot2::labs(
      y = "Square root of holdings",
      caption = "Observed bars hang from the fitted line."
    )
}
