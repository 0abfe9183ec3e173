#' Plot bootstrap replicates
#'
#' A histogram for each estimate, with the estimate as a solid line and its
#' limits as dashed ones. The axis is logarithmic where the replicates span more
#' than a factor of ten. A panel's title counts those that cannot be drawn.
#'
#' @param x,object A result of [bootstrap_replicates()].
#' @inherit plot.hiddenherd_popsize params return
#' @seealso [popsize_influence()] if a few replicates are extreme.
#' @examples
#' set.seed(1)
#' result <- popsize(cases ~ 1, csfs_counts,
#'   weights = holdings, subset = sources == "SND+FS+AS", interval = "bootstrap"
#' )
#' plot(bootstrap_replicates(result))
#' @export
plot.hiddenherd_replicates <- plot_result

#' @rdname plot.hiddenherd_replicates
#' @export
autoplot.hiddenherd_replicates <- function(object, ...) {
  check_no_dots(...)
  check_columns(object, c("method", "estimate"))
  shown <- data.frame(
    estimate = object$estimate,
    panel = in_order(row_titles(object, object[[part_column]]))
  )
  drawn <- is.finite(shown$estimate)
  if (!any(drawn)) raise_error("empty", "No replicate has a finite estimate.")
  lost <- tabulate(shown$panel[!drawn], nlevels(shown$panel))
  suffix <- paste0("\n(", format_count(lost), " infinite or failed)")
  titles <- paste0(levels(shown$panel), ifelse(lost > 0, suffix, ""))
  names(titles) <- levels(shown$panel)
  span <- range(shown$estimate[drawn])
  result <- attr(object, "result")
  new_plot(shown[drawn, ], .data$estimate) +
    geom_histogram(bins = 40, fill = plot_colours[6]) +
    (if (!is.null(result)) limit_lines(result, shown$panel)) +
    (if (span[1] > 0 && span[2] > 10 * span[1]) scale_x_log10()) +
    facet_wrap("panel", scales = "free", labeller = as_labeller(titles)) +
    labs(x = "Affected holdings", y = "Replicates")
}

limit_lines <- function(result, panels) {
  lines <- data.frame(
    at = c(result$estimate, result$lower, result$upper),
    panel = factor(row_titles(result, in_part_period(result)), levels(panels)),
    kind = rep(c("solid", "dashed", "dashed"), each = nrow(result))
  )
  lines <- lines[is.finite(lines$at) & !is.na(lines$panel), ]
  list(
    geom_vline(aes(xintercept = .data$at, linetype = .data$kind), lines),
    scale_linetype_identity()
  )
}
