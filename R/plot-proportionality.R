#' @rdname proportionality
#' @param x,object A result of `proportionality()`, to draw as a ggplot. With
#'   other covariates, the curves are averaged over their values.
#' @param type A string. `"scatter"` draws every holding, with each model's
#'   fitted mean count. `"groups"` draws the mean count, with its t interval, in
#'   groups of holdings of like size, beside what each model expects there.
#' @param lowess `TRUE` or `FALSE`: whether to add to the scatter a LOWESS line
#'   of log cases on log size.
#' @param groups A whole number: how many groups, cut at quantiles of size.
#' @export
plot.hiddenherd_proportion <- function(x, type = "scatter", lowess = FALSE,
                                       groups = 4, ...) {
  autoplot(x, type = type, lowess = lowess, groups = groups, ...)
}

#' @rdname proportionality
#' @export
autoplot.hiddenherd_proportion <- function(object, type = "scatter",
                                           lowess = FALSE, groups = 4, ...) {
  check_no_dots(...)
  check_choice(type, c("scatter", "groups"))
  object$fits$smooth <- object$smooth
  object$fits <- lapply(object$fits, upgrade_fit)
  fit <- object$fits$linear
  names <- vapply(size_terms(object$size), deparse1, "")
  holdings <- data.frame(
    size = exp(fit$frame[[names[["linear"]]]]), cases = fit$design$count,
    open = fit$design$open, weight = fit$design$weight,
    row = seq_along(fit$rows)
  )[fit$design$weight > 0, ]
  if (any(holdings$open) && (check_flag(lowess) || type == "groups")) {
    raise_error("open_class", "Means cannot be taken over an open class.")
  }
  plot <- if (type == "groups") {
    group_plot(object, holdings, check_whole(groups, 2, 100))
  } else {
    size_scatter(object, holdings, names, check_flag(lowess))
  }
  colours <- c(plot_colours[seq_along(object$fits)], "black")
  plot + scale_colour_manual(NULL, values = colours)
}

size_scatter <- function(object, holdings, names, lowess) {
  grid <- seq(log(min(holdings$size)), log(max(holdings$size)), length.out = 80)
  typical <- holdings[spread_rows(holdings$weight, 200), ]
  lines <- do.call(rbind, lapply(names(object$fits), function(model) {
    cases <- mean_curve(object$fits[[model]], typical, grid, names)
    data.frame(line = model, size = exp(grid), cases = cases)
  }))
  shift <- as.double(min(holdings$cases) == 0)
  if (lowess) {
    all <- holdings[spread_rows(holdings$weight, 20000), ]
    smooth <- stats::lowess(log(all$size), log(all$cases + shift))
    lines <- rbind(lines, data.frame(
      line = "LOWESS", size = exp(smooth$x), cases = exp(smooth$y) - shift
    ))
  }
  lines$line <- in_order(lines$line)
  new_plot(holdings, .data$size, .data$cases + shift) +
    geom_point(aes(shape = .data$open), alpha = 0.4) +
    geom_line(aes(colour = .data$line, linetype = .data$line), lines,
      linewidth = 0.8, na.rm = TRUE
    ) +
    scale_shape_manual(values = c("FALSE" = 16, "TRUE" = 2), guide = "none") +
    scale_x_log10() +
    scale_y_log10(
      breaks = c(if (shift == 1) 0, outer(c(1, 3), 10^(0:6))) + shift,
      labels = function(at) format_count(at - shift)
    ) +
    coord_cartesian(ylim = c(1, max(holdings$cases) + shift)) +
    labs(
      x = deparse1(object$size), y = "Cases", linetype = NULL,
      caption = if (any(holdings$open)) "Triangles: this many cases or more."
    )
}

# The fitted mean count at each log size of `grid`, averaged over the `typical`
# holdings. `names` are those of the size terms in the model frame.
mean_curve <- function(fit, typical, grid, names) {
  rows <- rep(typical$row, length(grid))
  at <- rep(grid, each = nrow(typical))
  frame <- fit$frame[rows, , drop = FALSE]
  frame[names] <- list(at, at, at^2)
  design <- subset_design(fit$design, rows)
  design[c("x", "offset")] <- frame_columns(fit, frame)[c("x", "offset")]
  means <- exp(row_values(fit, "log_mean", design = design))
  colMeans(matrix(means, nrow(typical)))
}

group_plot <- function(object, holdings, groups) {
  holdings <- holdings[order(holdings$size), ]
  share <- cumsum(holdings$weight) / sum(holdings$weight)
  cuts <- holdings$size[findInterval(1:groups / groups - 1e-9, share) + 1]
  members <- split(
    holdings, findInterval(holdings$size, cuts, left.open = TRUE)
  )
  means <- do.call(rbind, lapply(members, group_mean, level = object$level))
  means$group <- in_order(means$group)
  expected <- do.call(rbind, lapply(names(object$fits), function(model) {
    fitted <- exp(row_values(object$fits[[model]], "log_mean"))
    data.frame(model = model, group = means$group, cases = vapply(
      members, function(x) stats::weighted.mean(fitted[x$row], x$weight), 0
    ))
  }))
  expected$model <- in_order(expected$model)
  new_plot(means, .data$group, .data$cases) +
    geom_line(data = expected, aes(
      group = .data$model, colour = .data$model, linetype = .data$model
    )) +
    geom_errorbar(aes(ymin = .data$lower, ymax = .data$upper),
      width = 0.12, na.rm = TRUE
    ) +
    geom_point(size = 2.2) +
    labs(x = deparse1(object$size), y = "Mean cases", linetype = NULL)
}

group_mean <- function(holdings, level) {
  n <- sum(holdings$weight)
  mean <- stats::weighted.mean(holdings$cases, holdings$weight)
  margin <- NA_real_
  if (n > 1) {
    spread <- sum(holdings$weight * (holdings$cases - mean)^2) / (n - 1)
    margin <- stats::qt((1 + level) / 2, n - 1) * sqrt(spread / n)
  }
  data.frame(
    group = paste(
      unique(format_figure(range(holdings$size), 4)), collapse = " to "
    ),
    cases = mean, lower = mean - margin, upper = mean + margin
  )
}
