#' Plot prevalences, accuracies and contrasts
#'
#' Shows each row's estimate with its interval. A numeric covariate with over
#' six values is drawn as a line in a band, with a panel for each set of the
#' other covariates. Over 60 rows of any other kind are ranked, and not named.
#'
#' A contrast has a dashed line at no difference. Ratios are on a log scale,
#' where an interval that reaches 0 or infinity runs to the edge.
#'
#' @param x,object A result of [prevalence()], [sensitivity()], [specificity()]
#'   or [compare_strata()].
#' @param ... Unused, and an error if given.
#' @return A ggplot.
#' @seealso [compare_strata()] for the differences between the rows.
#' @examples
#' # Synthetic totals
#' labs <- data.frame(region = c("East", "North", "West"), elisa = c(0, 9, 31))
#' plot(prevalence(fit_prevalence(elisa ~ region, labs,
#'   sampled = 300, sensitivity = 0.9, specificity = 1
#' )))
#' @export
plot.hiddenherd_shares <- plot_result

#' @rdname plot.hiddenherd_shares
#' @export
autoplot.hiddenherd_shares <- function(object, ...) {
  check_no_dots(...)
  shown <- plotted_figures(object)
  if (!all_within(c(0, stats::na.omit(unlist(shown))), 0, 1)) {
    raise_error("argument", "The result's figures are no longer proportions.")
  }
  title <- wrap_title(result_heading(object)$title %||% "Share")
  labels <- share_labels(object)
  along <- continuous_label(labels)
  if (!is.na(along)) {
    shown$along <- labels[[along]]
    shown$panel <- panel_names(labels[-along], nrow(shown))
    return(
      new_plot(shown, .data$along) + band(shown) + expand_limits(y = 0) +
        scale_y_continuous(labels = percent_text) +
        labs(x = names(labels)[along], y = NULL, subtitle = title) +
        list(
          # Years must not be marked at 2002.5.
          if (is.numeric(shown$along)) scale_x_continuous(breaks = pretty),
          if (length(labels) > 1) facet_wrap("panel")
        )
    )
  }
  # Accuracies lie near 100%, where an axis from zero would hide their limits.
  accuracy <- identical(names(labels)[1], "test")
  labelled_forest(shown, if (length(labels) > 0) labels else list("All")) +
    expand_limits(x = as.numeric(accuracy)) +
    scale_x_continuous(labels = percent_text) + labs(x = title)
}

#' @rdname plot.hiddenherd_shares
#' @export
plot.hiddenherd_contrasts <- plot_result

#' @rdname plot.hiddenherd_shares
#' @export
autoplot.hiddenherd_contrasts <- function(object, ...) { # nolint
  check_no_dots(...)
  shown <- plotted_figures(object)
  heading <- result_heading(object)
  if (is.null(heading)) {
    raise_error("argument", "The contrasts are no longer as they were made.")
  }
  ratio <- isTRUE(heading$ratio)
  labels <- list(paste(object$stratum, "against", object$reference))
  if (length(unique(object[["method"]])) > 1) labels$method <- object$method
  axis <- scale_x_continuous(
    labels = if (isTRUE(heading$percent)) percent_text else waiver()
  )
  if (ratio) {
    # A log scale would warn of each 0, and drop its interval.
    shown[] <- lapply(shown, log10)
    axis <- scale_x_continuous(
      breaks = function(ends) log10(grDevices::axisTicks(ends, log = TRUE)),
      labels = function(x) format_figure(10^x)
    )
  }
  labelled_forest(shown, labels) + axis + labs(x = wrap_title(heading$title)) +
    geom_vline(xintercept = 0, linetype = "dashed", colour = "grey40")
}

plotted_figures <- function(x) {
  figures <- c("estimate", "lower", "upper")
  check_columns(x, figures)
  if (nrow(x) == 0) raise_error("argument", "The result has no rows.")
  new_frame(unclass(x)[figures])
}

# The place of the label to draw a line along, or NA. Every set of the other
# labels gets a panel, so there must be few of them.
continuous_label <- function(labels) {
  values <- vapply(labels, function(x) {
    ordered <- is.numeric(x) || inherits(x, "Date")
    if (ordered && is.null(dim(x))) length(unique(x)) else 0
  }, 0)
  along <- which.max(values)
  if (max(values, 0) <= 6) {
    return(NA)
  }
  sizes <- table(panel_names(labels[-along], length(labels[[along]])))
  if (length(sizes) <= 16 && min(sizes) > 1) along else NA
}

# A bar for each row of `shown`. The last of several `labels` makes the rows of
# a panel, if there is room for panels.
labelled_forest <- function(shown, labels) {
  many <- nrow(shown) > 60
  last <- length(labels)
  panels <- panel_names(labels[-last], nrow(shown))
  grouped <- !many && last > 1 && nlevels(panels) <= nrow(shown) / 2
  if (grouped) shown$panel <- panels
  shown$row <- if (many) {
    rank(shown$estimate, na.last = FALSE, ties.method = "first")
  } else {
    in_order(stratum_names(if (grouped) labels[last] else labels))
  }
  dots <- geom_point(
    aes(x = .data$estimate), shown[is.finite(shown$estimate), ],
    colour = plot_colours[1], size = if (many) 0.8 else 2.2
  )
  forest_plot(shown, dots, if (many) 6 else 1, if (many) 0.3 else 0.7) +
    labs(y = if (many) "Rows, ranked by their estimates")
}

wrap_title <- function(title) paste(strwrap(title, 60), collapse = "\n")
