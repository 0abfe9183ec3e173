# Quantile residuals against normal quantiles, and against the fitted mean.
residual_plot <- function(fit) {
  rows <- spread_rows(fit$design$weight, max(length(fit$rows), 10000))
  design <- subset_design(fit$design, rows)
  residual <- quantile_residuals(fit, design)
  kept <- !is.na(residual)
  residual <- residual[kept]
  if (length(residual) == 0) raise_error("empty", "There are no residuals.")
  panels <- c("Normal quantile", "Fitted mean count")
  normal <- stats::qnorm(stats::ppoints(length(residual)))
  shown <- data.frame(
    panel = factor(rep(panels, each = length(residual)), panels),
    x = c(normal, exp(row_values(fit, "log_mean", design = design))[kept]),
    y = c(sort(residual), residual)
  )
  guides <- data.frame(panel = factor(panels, panels), slope = c(1, 0))
  new_plot(shown, .data$x, .data$y) +
    geom_point(colour = plot_colours[1], alpha = 0.5, size = 1.2) +
    geom_abline(aes(intercept = 0, slope = .data$slope), guides,
      colour = plot_colours[2]
    ) +
    facet_wrap("panel", scales = "free_x", strip.position = "bottom") +
    labs(x = NULL, y = "Quantile residual", subtitle = model_title(fit$spec)) +
    theme(strip.placement = "outside", strip.text = element_text(size = rel(1)))
}
