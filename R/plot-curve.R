#' Plot a sensitivity curve or an incubation period
#'
#' Draws the sensitivity, or the chance of being still without signs, by age. A
#' curve that states its uncertainty has a 95% band, and one from
#' [fit_detection()] has its data too.
#'
#' @param x,object One of the [curves].
#' @param age A numeric vector of ages, in years.
#' @param ... Passed to `predict()`: the `incubation`, for a curve that needs
#'   one.
#' @return A ggplot.
#' @seealso [fit_prevalence()] to use the curve.
#' @examples
#' plot(scrapie_incubation())
#' plot(scrapie_tests()$tonsil_ihc, age = seq(0, 2, 0.02))
#' @export
plot.hiddenherd_curve <- function(x, age = seq(0, 10, 0.05), ...) {
  autoplot(x, age, ...)
}

#' @rdname plot.hiddenherd_curve
#' @export
autoplot.hiddenherd_curve <- function(object, age = seq(0, 10, 0.05), ...) {
  value <- stats::predict(object, age, ...)
  down <- up <- 0
  for (pair in moved_curves(object, normal_quantile(0.95))) {
    shifts <- lapply(pair, function(curve) {
      suppressMessages(stats::predict(curve, age, ...)) - value
    })
    down <- down + pmin(shifts[[1]], shifts[[2]], 0)^2
    up <- up + pmax(shifts[[1]], shifts[[2]], 0)^2
  }
  shown <- data.frame(
    age, estimate = value, lower = pmax(value - sqrt(down), 0),
    upper = pmin(value + sqrt(up), 1)
  )
  new_plot(shown, .data$age) +
    band(shown) +
    (if (!is.null(object$observed)) {
      geom_point(aes(y = .data$share), object$observed, na.rm = TRUE)
    }) +
    scale_y_continuous(labels = \(x) format_percent(x, 0), limits = 0:1) +
    labs(
      x = "Age (years)", subtitle = format(object),
      y = if (is_incubation(object)) "Still without signs" else "Sensitivity"
    )
}
