# Okabe and Ito's colours, which colour-blind readers can tell apart.
plot_colours <- c(
  "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
)

plot_theme <- function() {
  ggplot2::theme_minimal() + ggplot2::theme(
    panel.grid.minor = ggplot2::element_blank(),
    legend.position = "bottom",
    plot.caption = ggplot2::element_text(hjust = 0),
    plot.caption.position = "plot"
  )
}

whole_breaks <- function(limits) {
  breaks <- pretty(limits, 8)
  breaks[breaks == round(breaks)]
}
