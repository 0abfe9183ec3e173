#' Simulate counts from a count model
#'
#' Draws a new count for each observed holding, from the fitted distribution of
#' observed counts. A row with a weight gives that many holdings.
#'
#' @param object A `hiddenherd_fit`.
#' @param nsim A whole number: how many sets of counts.
#' @param seed `NULL`, or a whole number for [set.seed()], in which case the
#'   random number generator is left as it was found.
#' @param ... Unused, and an error if given.
#' @return A data frame with a row for each holding and a column for each set.
#'   Its attribute `row` gives each holding's row of the data.
#' @seealso [simulation_study()] to see how often limits hold such data's truth.
#' @examples
#' # Synthetic records
#' fit <- fit_truncated(cases ~ country, snd_synthetic, family = "geometric")
#' head(simulate(fit, nsim = 3, seed = 1))
#' @export
simulate.hiddenherd_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  check_whole(nsim)
  weight <- object$design$weight
  check_limit(nsim * sum(weight), limits$cells, "The number of counts to draw")
  rows <- rep.int(seq_along(weight), weight)
  drawn <- with_seed(
    seed, cpp_draw_counts(core_view(object), rep(rows, nsim), new_seed())
  )
  columns <- lapply(seq_len(nsim) - 1, function(set) {
    drawn[set * length(rows) + seq_along(rows)]
  })
  names(columns) <- paste0("sim_", seq_len(nsim))
  out <- new_frame(columns, seed = seed)
  attr(out, "row") <- object$rows[rows]
  if (all(weight == 1)) rownames(out) <- rownames(object$frame)
  out
}
