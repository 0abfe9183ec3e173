#' @rdname popsize_sensitivity
#' @param object A result of `popsize_sensitivity()`.
#' @export
autoplot.hiddenherd_sensitivity <- function(object, ...) { # nolint
  check_no_dots(...)
  check_columns(object, c("heterogeneity", popsize_columns))
  shown <- as.data.frame(object)[c("heterogeneity", popsize_columns)]
  labels <- name_totals(label_columns(object)[-1], object)
  labels <- mark_part_labels(labels, in_part_period(object))
  shown$panel <- panel_names(labels, nrow(shown), object$method)
  real <- utils::read.csv(
    system.file("extdata", "real-tables.csv", package = "hiddenherd")
  )
  # A table with fewer zeros than Chao's bound, by chance, is drawn at 0.
  real <- pmax(real$heterogeneity[real$kind != "structural"], 0)
  # Those tables are of one list, and say nothing of the overlaps of several.
  if (!is.null(result_heading(object)$unreached)) real <- numeric()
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
      caption = paste0("Dashed: holdings observed.", if (length(real) > 0) {
        paste0(
          " Ticks: ", length(real), " real tables whose totals are known",
          if (any(beyond)) paste0(" (", sum(beyond), " off the axis)"), "."
        )
      })
    ) +
    count_axis(shown$panel)
}

# An axis of holdings from zero, with a scale for each panel.
count_axis <- function(panels, labels = format_count) {
  list(
    expand_limits(y = 0), scale_y_continuous(labels = labels),
    if (any(panels != "")) facet_wrap("panel", scales = "free_y")
  )
}
