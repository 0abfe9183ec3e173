#' @rdname popsize_sensitivity
#' @param object A result of `popsize_sensitivity()`.
#' @export
autoplot.hiddenherd_sensitivity <- function(object, ...) { # nolint
  check_no_dots(...)
  check_columns(object, c("heterogeneity", popsize_columns))
  shown <- as.data.frame(object)[c("heterogeneity", popsize_columns)]
  labels <- label_columns(object)[-1]
  shown$panel <- panel_names(labels, nrow(shown), object$method)
  real <- utils::read.csv(
    system.file("extdata", "real-tables.csv", package = "hiddenherd")
  )
  # A table with fewer zeros than Chao's bound, by chance, is drawn at 0.
  real <- pmax(real$heterogeneity[real$kind != "structural"], 0)
  beyond <- real > max(shown$heterogeneity) | real < min(shown$heterogeneity)
  new_plot(shown, .data$heterogeneity) +
    band(shown) +
    geom_line(aes(y = .data$observed), linetype = "dashed", colour = "grey40") +
    geom_rug(
      data = data.frame(heterogeneity = real[!beyond]),
      colour = plot_colours[2], linewidth = 0.7, alpha = 0.7,
      length = unit(8, "pt")
    ) +
    labs(
      x = "Heterogeneity assumed among the missed holdings",
      y = "Affected holdings",
      subtitle = paste0("Estimate", interval_text(object)),
      caption = paste0(
        "Dashed: holdings observed. Ticks: ", length(real),
        " real tables whose totals are known",
        if (any(beyond)) paste0(" (", sum(beyond), " off the axis)"), "."
      )
    ) +
    count_axis(shown$panel)
}

#' @rdname popsize_trend
#' @param x,object A result of `popsize_trend()`.
#' @param ... Unused, and an error if given.
#' @export
autoplot.hiddenherd_trend <- function(object, ...) {
  check_no_dots(...)
  heading <- result_heading(object)
  if (is.null(heading)) {
    raise_error("argument", "The trend is no longer as it was made.")
  }
  origin <- result_origin(object)
  labels <- label_columns(object)
  if (length(unique(object$method)) > 1) labels$method <- object$method
  change <- function(x) sprintf("%+.0f%%", 100 * (x - 1))
  labels$change <- paste(
    change(object$estimate), format_limits(object$lower, object$upper, change)
  )
  panels <- panel_names(labels, nrow(object))
  each <- lapply(seq_len(nrow(object)), function(i) {
    points <- attr(object, "made")[[origin$table[i]]]$points
    points <- points[points$group == origin$row[i], ]
    when <- seq(min(points$when), max(points$when), length.out = 41)
    at <- exp(mean(log(points$estimate))) * outer(
      when - mean(points$when),
      unlist(object[i, c("estimate", "lower", "upper")]),
      function(time, factor) factor^time
    )
    list(cbind(points, panel = panels[i]), data.frame(
      when, estimate = at[, 1], lower = pmin(at[, 2], at[, 3]),
      upper = pmax(at[, 2], at[, 3]), panel = panels[i]
    ))
  })
  layer <- function(k) do.call(rbind, lapply(each, `[[`, k))
  new_plot(layer(1), .data$when) +
    band(layer(2)) +
    point_ranges(size = 0.3) +
    geom_point(aes(y = .data$observed), shape = 4) +
    scale_x_continuous(breaks = unique(layer(1)$when)) +
    labs(
      x = heading$time, y = "Affected holdings",
      caption = paste0(
        "Points: estimates, with ", number_as_text(100 * heading$level),
        "% limits. Crosses: holdings observed.\n",
        "Line and band: the trend, and the limits of its slope."
      )
    ) +
    count_axis(panels)
}

#' @rdname popsize_trend
#' @export
plot.hiddenherd_trend <- plot_result

# An axis of holdings from zero, with a scale for each panel.
count_axis <- function(panels) {
  list(
    expand_limits(y = 0), scale_y_continuous(labels = format_count),
    if (any(panels != "")) facet_wrap("panel", scales = "free_y")
  )
}
