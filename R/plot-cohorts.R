# Plots of a fit of birth cohorts.

#' @rdname hiddenherd_cohorts
#' @export
plot.hiddenherd_cohorts <- function(x, type = "cases", ...) {
  autoplot(x, type = type, ...)
}

#' @rdname hiddenherd_cohorts
#' @export
autoplot.hiddenherd_cohorts <- function(object, type = "cases", ...) {
  check_no_dots(...)
  if (check_choice(type, c("cases", "cohorts")) == "cases") {
    return(autoplot(goodness_of_fit(object)))
  }
  autoplot(prevalence(object, of = "cohorts"))
}

#' @export
autoplot.hiddenherd_cohort_goodness <- function(object, ...) { # nolint
  rows <- object$frequencies
  yearly <- !anyNA(rows$year)
  rows$when <- if (yearly) rows$year else rows$cohort
  if (anyNA(rows$when)) {
    rows$when <- ifelse(is.na(rows$when), rows$year, rows$when)
  }
  rows$stream <- in_order(rows$stream)
  shown <- stats::aggregate(cbind(observed, fitted) ~ stream + when, rows, sum)
  several <- stats::ave(shown$when, shown$stream, FUN = length) > 1
  new_plot(shown, .data$when, .data$fitted) +
    geom_line(aes(colour = "Expected"), shown[several, ]) +
    geom_point(aes(colour = "Expected"), shown[!several, ], shape = 3) +
    geom_point(aes(y = .data$observed, colour = "Seen")) +
    scale_colour_manual(NULL, values = plot_colours) +
    scale_x_continuous(breaks = function(ends) unique(round(pretty(ends, 4)))) +
    expand_limits(y = 0) +
    facet_wrap("stream", scales = "free_y", ncol = 2) +
    labs(x = if (yearly) "Year" else "Birth cohort", y = "Cases")
}

#' @export
autoplot.hiddenherd_births <- function(object, ...) {
  check_no_dots(...)
  check_columns(object, c("cohort", "note"))
  # A log scale would warn of each 0, and drop its interval.
  shown <- new_frame(lapply(plotted_figures(object), log10))
  shown$cohort <- object$cohort
  kinds <- c("Seen in the data", "Extrapolated")
  shown$kind <- factor(kinds[1 + grepl("Extrapolated", object$note)], kinds)
  words <- if (inherits(object, "hiddenherd_odds")) {
    format_figure
  } else {
    percent_text
  }
  # The limits of extrapolated cohorts may be far too wide to show.
  ends <- c(shown$estimate, unlist(shown[shown$kind == kinds[1], 2:3]))
  ends <- pmin(pmax(ends[is.finite(ends)], -8), 4)
  if (length(unique(ends)) < 2) ends <- c(ends, -6, 0)
  new_plot(shown, .data$cohort, .data$estimate) +
    ggplot2::geom_ribbon(
      aes(ymin = .data$lower, ymax = .data$upper),
      fill = plot_colours[1], alpha = 0.2, na.rm = TRUE
    ) +
    geom_point(
      aes(shape = .data$kind), colour = plot_colours[1], size = 2.2,
      na.rm = TRUE
    ) +
    scale_shape_manual(NULL, values = stats::setNames(c(16, 1), kinds)) +
    scale_x_continuous(breaks = whole_breaks) +
    scale_y_continuous(
      breaks = function(ends) log10(grDevices::axisTicks(ends, log = TRUE)),
      labels = function(x) words(signif(10^x, 3))
    ) +
    ggplot2::coord_cartesian(ylim = range(ends)) +
    labs(
      x = "Birth cohort", y = NULL,
      subtitle = wrap_title(result_heading(object)$title %||% "")
    )
}
