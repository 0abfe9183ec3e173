#' Plot a mixture
#'
#' @param x,object A result of [fit_mixture()].
#' @param type A string: `"mixing"` for the components' rates and shares;
#'   `"gradient"` for the gradient function, which for the NPMLE touches 1 at
#'   each component and is nowhere higher; or a type of [plot.hiddenherd_fit()].
#'   With covariates, rates are those of a holding at the mean linear predictor.
#' @inherit plot.hiddenherd_popsize params return
#' @seealso [smoothing] for estimates from the mixture.
#' @examples
#' fit <- fit_mixture(cases ~ 1, csfs_counts, "npmle",
#'   weights = holdings, subset = sources == "SND+FS+AS"
#' )
#' plot(fit)
#' plot(fit, "gradient")
#' @export
plot.hiddenherd_mixture <- function(x, type = "mixing", ...) {
  autoplot(x, type = type, ...)
}

#' @rdname plot.hiddenherd_mixture
#' @export
autoplot.hiddenherd_mixture <- function(object, type = "mixing", ...) {
  check_choice(
    type, c("mixing", "gradient", "frequencies", "rootogram", "residuals")
  )
  if (!type %in% c("mixing", "gradient")) {
    return(NextMethod())
  }
  check_no_dots(...)
  mixing <- mean_mixing(object)
  rates <- mixing$rate
  edge <- 1.2 * max(object$design$count, rates[rates < 1e12])
  points <- data.frame(rate = pmin(rates, edge), weight = mixing$weight)
  plot <- if (type == "mixing") {
    mixing_plot(points)
  } else {
    gradient_plot(mixing$gradient, points$rate, edge)
  }
  plot +
    scale_x_sqrt(breaks = root_breaks, labels = as.character) +
    expand_limits(x = 0) +
    labs(
      x = "Rate of cases",
      caption = if (any(rates > edge)) "The last component's rate has no bound."
    )
}

mixing_plot <- function(points) {
  new_plot(points, .data$rate, .data$weight) +
    geom_segment(aes(xend = .data$rate, yend = 0), colour = plot_colours[1]) +
    geom_point(colour = plot_colours[1], size = 2.2) +
    labs(y = "Share of observed holdings")
}

gradient_plot <- function(gradient, rates, edge) {
  rate <- sort(c(seq(0, sqrt(edge), length.out = 400)^2, rates))
  height <- gradient(rate)
  curve <- data.frame(rate, height = pmin(height, 1e6))
  new_plot(curve, .data$rate, .data$height) +
    geom_hline(yintercept = 1, colour = "grey60") +
    geom_line(colour = plot_colours[1]) +
    geom_point(data = curve[match(rates, rate), ], colour = plot_colours[2]) +
    coord_cartesian(ylim = c(max(min(height), 0.5), min(max(height), 2))) +
    labs(y = "Gradient function")
}
