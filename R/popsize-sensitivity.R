#' How the estimate depends on the heterogeneity assumed
#'
#' Gives the [bounded] estimate and its limits at each of several values of the
#' heterogeneity \eqn{v}, taken as known. The default range of [popsize()] runs
#' from the lower limit at 0 to the upper limit at 2.
#'
#' The plot marks the \eqn{v} of 18 real tables whose totals are known, which
#' `vignette("intervals")` describes and credits.
#'
#' @param x,... What [popsize()] takes for `method = "bounded"`: a formula and
#'   its data, a vector, a table or a Chao fit, and further arguments such as
#'   `by`.
#' @param heterogeneity A numeric vector of values of \eqn{v}, none negative.
#' @return A data frame of class `hiddenherd_sensitivity`, with a `plot()`
#'   method: `heterogeneity`, then the columns of [popsize()].
#' @seealso `vignette("intervals")` for the heterogeneity of real tables.
#' @examples
#' result <- popsize_sensitivity(cases ~ 1, snd_counts,
#'   weights = holdings, subset = year == 2002 & definition == "confirmed"
#' )
#' result[1:5, ]
#' plot(result)
#' @order 1
#' @export
popsize_sensitivity <- function(x, ..., heterogeneity = seq(0, 4, 0.25)) {
  if (!all_within(heterogeneity, 0, 1e6)) {
    refuse_argument("heterogeneity", "numbers, none negative", heterogeneity)
  }
  check_limit(length(heterogeneity), 1000, "The number of heterogeneities")
  call <- if (missing(x)) quote(popsize(...)) else quote(popsize(x, ...))
  if (!"method" %in% ...names()) call$method <- "bounded"
  once <- repeat_muffler()
  each <- lapply(heterogeneity, function(v) {
    call$heterogeneity <- c(v, v)
    withCallingHandlers(
      eval(call),
      hiddenherd_message = once, hiddenherd_warning = once
    )
  })
  heading <- result_heading(each[[1]])
  heading$heterogeneity <- NULL
  new_result(
    c(
      list(heterogeneity = rep(heterogeneity, each = nrow(each[[1]]))),
      do.call(Map, c(c, lapply(each, unclass)))
    ),
    c("hiddenherd_sensitivity", "hiddenherd_popsize"), heading
  )
}
