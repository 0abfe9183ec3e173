#' @rdname goodness_of_fit
#' @param x,object A result of `goodness_of_fit()`, to draw as a ggplot.
#' @param type A string. `"frequencies"` draws the observed and fitted shares of
#'   holdings. `"rootogram"` hangs the root of each observed frequency from the
#'   fitted one, so that a bar ends at zero where the model fits. A survey's
#'   shares positive are drawn by `"age"` or by `"row"`; `"frequencies"` is by
#'   age if there are ages. A filled circle is outside the binomial 95% range,
#'   as up to one in twenty is by chance.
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
  # If the ones and twos are in groups, no line joins a one to a two.
  shown$run <- if (anyDuplicated(shown$count)) shown$count else 1
  shown$label <- sub(" in ", "\n", shown$label, fixed = TRUE)
  plot <- if (type == "rootogram") rootogram(shown) else frequency_plot(shown)
  plot +
    scale_x_continuous(breaks = marked, labels = shown$label[marked]) +
    labs(x = "Cases on a holding", subtitle = object$model)
}

frequency_plot <- function(shown) {
  long <- data.frame(
    place = shown$place, run = shown$run,
    share = c(shown$observed, shown$fitted) / sum(shown$observed),
    series = in_order(rep(c("Observed", "Fitted"), each = nrow(shown)))
  )
  new_plot(long, .data$place, .data$share,
    colour = .data$series, shape = .data$series, linetype = .data$series
  ) +
    geom_line(
      aes(group = paste(.data$series, .data$run)), long[nrow(shown) > 1, ]
    ) +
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
    geom_line(
      aes(group = .data$run), shown[nrow(shown) > 1, ], colour = plot_colours[2]
    ) +
    geom_point(colour = plot_colours[2]) +
    labs(
      y = "Square root of holdings",
      caption = "Observed bars hang from the fitted line."
    )
}

#' @rdname goodness_of_fit
#' @export
autoplot.hiddenherd_survey_goodness <- function(object, type = "frequencies",
                                                ...) {
  check_no_dots(...)
  check_choice(type, c("frequencies", "age", "row"))
  shown <- object$frequencies
  aged <- !anyNA(shown$age)
  if (type == "age" && !aged) {
    raise_error("argument", "The fit has no ages; use {.code type = \"row\"}.")
  }
  by_age <- aged && type != "row"
  labels <- unique(shown$label)
  long <- data.frame(
    test = in_order(shown$test),
    place = if (by_age) shown$age else match(shown$label, labels),
    observed = shown$observed / shown$tested,
    fitted = shown$fitted / shown$tested
  )
  series <- c("Fitted", "Observed", "Observed, outside the 95% range")
  long$series <- series[2 + beyond_chance(shown)]
  plot <- new_plot(long, .data$place, .data$fitted) +
    ggplot2::geom_linerange(
      aes(ymin = .data$fitted, ymax = .data$observed), colour = "grey70"
    ) +
    geom_point(size = 2.2, aes(colour = "Fitted", shape = "Fitted")) +
    geom_point(size = 2.2, aes(
      y = .data$observed, colour = .data$series, shape = .data$series
    )) +
    scale_colour_manual(NULL,
      values = stats::setNames(plot_colours[c(1, 2, 2)], series)
    ) +
    scale_shape_manual(NULL, values = stats::setNames(c(15, 1, 16), series)) +
    ggplot2::scale_y_continuous(labels = percent_text) +
    ggplot2::facet_wrap("test", scales = if (by_age) "free_y" else "fixed") +
    labs(
      x = if (by_age) "Age in years", y = "Share positive",
      subtitle = object$model
    )
  if (by_age) {
    return(plot)
  }
  marked <- seq(1, length(labels), by = ceiling(length(labels) / 25))
  plot + ggplot2::coord_flip() +
    ggplot2::scale_x_reverse(breaks = marked, labels = labels[marked])
}

# Whether each class's positives are outside their binomial 95% range. A small
# row's share can be far from the fit by chance alone.
beyond_chance <- function(classes) {
  found <- classes$observed / classes$repeats
  size <- ceiling(classes$tested / classes$repeats)
  chance <- pmin(classes$fitted / classes$tested, 1)
  found < stats::qbinom(0.025, size, chance) |
    found > stats::qbinom(0.975, size, chance)
}
