# The one forest plot, on which every table of estimates is drawn.

# A bar from `lower` to `upper` in each `row` of `shown`, with the first row on
# top, and a panel for each `panel` if there is that column. `marks` are the
# layers that show the estimates. A row without one says so, at `note_at`.
forest_plot <- function(shown, marks, colour = 1, width = 0.7, note_at = -Inf) {
  named <- is.factor(shown$row)
  shown$note_at <- note_at
  absent <- shown[is.na(shown$estimate) & named & !is.na(note_at), ]
  new_plot(shown, y = .data$row) +
    geom_linerange(aes(xmin = .data$lower, xmax = .data$upper),
      colour = plot_colours[colour], linewidth = width, na.rm = TRUE
    ) + marks + labs(y = NULL) + list(
    if (nrow(absent) > 0) {
      geom_text(aes(x = .data$note_at), absent,
        label = "no estimate", hjust = -0.2, vjust = -0.5, size = 3
      )
    },
    if (named) scale_y_discrete(limits = rev),
    if (!is.null(shown$panel)) facet_grid(panel ~ ., switch = "y"),
    theme(
      strip.placement = "outside",
      strip.text.y.left = element_text(angle = 0, face = "bold")
    )
  )
}
