range_figure <- function(x, by, shown, figure) {
  if (!any(shown)) {
    return(NULL)
  }
  label <- make.unique(row_labels(x, by), " ")
  rows <- data.frame(
    label = factor(label, rev(label)),
    unclass(x)[c("observed", "estimate", "lower", "upper")]
  )[shown, ]
  point <- function(column, key) {
    ggplot2::geom_point(
      ggplot2::aes(x = .data[[column]], shape = key),
      data = rows[is.finite(rows[[column]]), ], size = 2.5
    )
  }
  plot <- ggplot2::ggplot(rows, ggplot2::aes(y = .data$label)) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$lower, xmax = .data$upper),
      colour = "#9ecae1", linewidth = 2.5, na.rm = TRUE
    ) +
    point("observed", "Found") +
    point("estimate", "Likely affected") +
    ggplot2::scale_shape_manual(
      NULL, values = c(Found = 1, "Likely affected" = 16)
    ) +
    ggplot2::expand_limits(x = 0) +
    ggplot2::labs(x = "Holdings", y = NULL) +
    ggplot2::theme_minimal()
  figure(plot, paste(c(
    "Holdings found and likely to be affected. Each bar is the range.",
    if (any(rows$upper %in% Inf)) "One that meets the edge has no upper end."
  ), collapse = " "), 0.8 + 0.2 * nrow(rows))
}

# A fixed scale, so that slight differences do not look large.
plain_map <- function(map) {
  suppressMessages(map + ggplot2::scale_fill_viridis_c(
    "Share found",
    limits = c(0, 1), na.value = "grey85",
    labels = function(x) paste0(100 * x, "%")
  ))
}
