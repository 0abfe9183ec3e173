#' @import ggplot2
NULL

# Okabe and Ito's colours, which colour-blind readers can tell apart.
plot_colours <- c(
  "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
)

plot_theme <- function() {
  theme_minimal() + theme(
    panel.grid.minor = element_blank(),
    legend.position = "bottom",
    plot.caption = element_text(hjust = 0),
    plot.caption.position = "plot"
  )
}

# A plot of `data` in the package's theme. `...` are the aesthetics.
new_plot <- function(data, ...) ggplot(data, aes(...)) + plot_theme()

# Draws each `estimate` as a line, in a band from `lower` to `upper`.
band <- function(data) {
  list(
    geom_ribbon(aes(ymin = .data$lower, ymax = .data$upper), data,
      fill = plot_colours[6], alpha = 0.35, na.rm = TRUE
    ),
    geom_line(aes(y = .data$estimate), data,
      colour = plot_colours[1], linewidth = 0.8, na.rm = TRUE
    )
  )
}

# Draws each `estimate` as a point, on a bar from `lower` to `upper`.
point_ranges <- function(...) {
  limits <- aes(y = .data$estimate, ymin = .data$lower, ymax = .data$upper)
  geom_pointrange(limits, ..., na.rm = TRUE)
}

# A factor that names the panel of each of `size` rows by its `labels`, and by
# its `method` if there are several. With neither, the one panel has no name.
panel_names <- function(labels, size, method = NULL) {
  if (length(unique(method)) > 1) labels$method <- method
  in_order(if (length(labels) > 0) stratum_names(labels) else rep("", size))
}

# The caption of a plot whose rows may be in a `part` period, or NULL.
part_caption <- function(part) {
  if (any(part)) "Part period: the records cover only some of its dates."
}

whole_breaks <- function(limits) {
  breaks <- pretty(limits, 8)
  breaks[breaks == round(breaks)]
}
