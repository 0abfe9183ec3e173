#' @keywords internal
#' @useDynLib hiddenherd, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom rlang .data %||%
#' @importFrom stats add1 anova dfbeta drop1 extractAIC hatvalues nobs simulate
#'   terms vcov weights
"_PACKAGE"

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot

# The plot() method of every class whose autoplot() method has no options.
plot_result <- function(x, ...) autoplot(x, ...)
