#' Plot a count model
#'
#' @param x,object A `hiddenherd_fit`.
#' @param type A string: `"frequencies"` or `"rootogram"`, the plots of
#'   [goodness_of_fit()]; or `"residuals"`, randomised quantile residuals
#'   against normal quantiles and against the fitted mean.
#' @inherit plot.hiddenherd_popsize params return
#' @seealso [goodness_of_fit()] for the figures behind the plot.
#' @examples
#' # Synthetic records
#' plot(fit_truncated(cases ~ country, snd_synthetic, family = "geometric"))
#' @export
plot.hiddenherd_fit <- function(x, type = "frequencies", ...) {
  autoplot(x, type = type, ...)
}

#' @rdname plot.hiddenherd_fit
#' @export
autoplot.hiddenherd_fit <- function(object, type = "frequencies", ...) {
  check_choice(type, c("frequencies", "rootogram", "residuals"))
  check_no_dots(...)
  if (type == "residuals") {
    return(residual_plot(object))
  }
  autoplot(goodness_of_fit(object), type = type)
}
