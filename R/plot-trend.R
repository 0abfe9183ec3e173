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
  unsteady <- rep_len(object[["steady"]] %||% NA, nrow(object)) %in% FALSE
  panels <- trend_panels(object, unsteady)
  each <- lapply(seq_len(nrow(object)), function(i) {
    points <- attr(object, "made")[[origin$table[i]]]$points
    points <- measured_points(points[points$group == origin$row[i], ])
    cbind(points, panel = panels[i], joined = unsteady[i] & !points$part)
  })
  lines <- do.call(rbind, lapply(which(!unsteady), function(i) {
    trend_line(each[[i]][!each[[i]]$part, ], object[i, ])
  }))
  points <- do.call(rbind, each)
  share <- identical(heading$measure, "share")
  new_plot(points, .data$when) +
    (if (!is.null(lines)) band(lines)) +
    (if (any(unsteady)) {
      geom_line(aes(y = .data$estimate), points[points$joined, ],
        colour = plot_colours[1], linewidth = 0.8
      )
    }) +
    point_ranges(data = points[!points$part, ], size = 0.3) +
    (if (any(points$part)) {
      point_ranges(
        data = points[points$part, ], size = 0.4, shape = 21, fill = "white",
        colour = plot_colours[2], linetype = "dashed"
      )
    }) +
    geom_point(aes(y = .data$observed), shape = 4, na.rm = TRUE) +
    scale_x_continuous(breaks = unique(points$when)) +
    labs(
      x = heading$time,
      y = if (share) "Share of holdings affected" else "Affected holdings",
      caption = trend_caption(heading$level, unsteady, any(points$part))
    ) +
    count_axis(panels, if (share) percent_text else format_count)
}

#' @rdname popsize_trend
#' @export
plot.hiddenherd_trend <- plot_result

# Each panel is named by its stratum and the average change, or the latest
# change if the average would mislead.
trend_panels <- function(trend, unsteady) {
  labels <- label_columns(trend)
  if (length(unique(trend$method)) > 1) labels$method <- trend$method
  change <- function(estimate, lower, upper) {
    paste(format_change(estimate), format_limits(lower, upper, format_change))
  }
  labels$change <- change(trend$estimate, trend$lower, trend$upper)
  if (any(unsteady)) {
    labels$change[unsteady] <- paste0(
      "not steady\n", number_as_text(trend$previous_period), " to ",
      number_as_text(trend$latest_period), ": ",
      change(trend$latest, trend$latest_lower, trend$latest_upper)
    )[unsteady]
  }
  panel_names(labels, nrow(trend))
}

# The periods on the scale of the measure. A trend that an earlier release saved
# has no census and no part period.
measured_points <- function(points) {
  figures <- c("observed", "estimate", "lower", "upper", "census")
  points$census <- points$census %||% rep(NA_real_, nrow(points))
  data.frame(
    when = points$when, points[figures] / (points$unit %||% 1),
    part = points$part %||% logical(nrow(points))
  )
}

# One row's line through its `points`, and the band of its slope's limits. Both
# stop at the census.
trend_line <- function(points, trend) {
  if (nrow(points) < 2) {
    return(NULL)
  }
  when <- seq(min(points$when), max(points$when), length.out = 41)
  at <- exp(mean(log(points$estimate))) * outer(
    when - mean(points$when), c(trend$estimate, trend$lower, trend$upper),
    function(time, factor) factor^time
  )
  if (!anyNA(points$census)) {
    at <- pmin(at, stats::approx(points$when, points$census, when, rule = 2)$y)
  }
  data.frame(
    when, estimate = at[, 1], lower = pmin(at[, 2], at[, 3]),
    upper = pmax(at[, 2], at[, 3]), panel = points$panel[1]
  )
}

trend_caption <- function(level, unsteady, part) {
  paste(collapse = "\n", c(
    paste0(
      "Points: estimates, with ", percent_text(level),
      " limits. Crosses: holdings observed."
    ),
    if (!all(unsteady)) "Line and band: the trend, and its slope's limits.",
    if (any(unsteady)) "Not steady: a line joins the periods, with no trend.",
    if (part) "Hollow and dashed: a period covered only in part, and left out."
  ))
}
