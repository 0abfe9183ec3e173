#' Plot bootstrap replicates
#'
#' A histogram for each estimate, with the estimate as a solid line and its
#' limits as dashed ones. The axis is logarithmic where the replicates span more
#' than a factor of ten. A panel's title counts those that cannot be drawn.
#'
#' @param x,object A result of [bootstrap_replicates()].
#' @inheritParams plot.hiddenherd_popsize
#' @return A ggplot.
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
  title <- function(x) stratum_names(c(label_columns(x), list(x$method)))
  shown <- data.frame(
    estimate = object$estimate, panel = in_order(title(object))
  )
  drawn <- is.finite(shown$estimate)
  if (!any(drawn)) raise_error("empty", "No replicate has a finite estimate.")
  lost <- tabulate(shown$panel[!drawn], nlevels(shown$panel))
  titles <- stats::setNames(
    paste0(levels(shown$panel), ifelse(
      lost > 0, paste0("\n(", format_count(lost), " infinite or failed)"), ""
    )),
    levels(shown$panel)
  )
  span <- range(shown$estimate[drawn])
  result <- attr(object, "result")
  ggplot2::ggplot(shown[drawn, ], ggplot2::aes(.data$estimate)) +
    ggplot2::geom_histogram(bins = 40, fill = plot_colours[6]) +
    (if (!is.null(result)) limit_lines(result, title(result), shown$panel)) +
    (if (span[1] > 0 && span[2] > 10 * span[1]) ggplot2::scale_x_log10()) +
    ggplot2::facet_wrap(
      ggplot2::vars(.data$panel),
      scales = "free", labeller = ggplot2::as_labeller(titles)
    ) +
    ggplot2::labs(x = "Affected holdings", y = "Replicates") +
    plot_theme()
}

limit_lines <- function(result, titles, panels) {
  lines <- data.frame(
    at = c(result$estimate, result$lower, result$upper),
    panel = factor(titles, levels(panels)),
    kind = rep(c("solid", "dashed", "dashed"), each = nrow(result))
  )
  list(
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$at, linetype = .data$kind),
      data = lines[is.finite(lines$at) & !is.na(lines$panel), ]
    ),
    ggplot2::scale_linetype_identity()
  )
}
