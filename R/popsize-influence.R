#' How much each holding moves the estimate
#'
#' The model is refitted without one holding of each distinct row, so the
#' changes are exact and not one-step approximations. A row with a weight loses
#' one of its holdings.
#'
#' * `popsize_influence()` gives the change in N.
#' * `dfbeta()` gives the coefficients less those without the holding.
#' * `cooks.distance()` is \eqn{d'V^{-1}d / p} for that difference \eqn{d},
#'   where \eqn{V} is the covariance of the \eqn{p} coefficients.
#' * `hatvalues()` is one holding's share of the observed information, and needs
#'   no refit. Over all the holdings it sums to \eqn{p}.
#'
#' The middle two are `NA` where a coefficient has no estimate without the
#' holding. The time taken grows with the square of the distinct rows.
#'
#' @param fit,model A `hiddenherd_fit`.
#' @inheritParams popsize
#' @param ... Unused, and an error if given.
#' @return `popsize_influence()` gives a data frame of class
#'   `hiddenherd_influence`, with a [plot()][plot.hiddenherd_influence] method,
#'   and a row for each row of the data that was used:
#'   * `row`, its position in the data, with its `cases` and `holdings`;
#'   * `hidden`, the hidden holdings that one such holding stands for;
#'   * `change`, N without the holding, less N; `Inf` if N would diverge;
#'   * `note`, why `change` is not finite, or `NA`.
#'
#'   The others give a vector or matrix, as they do for [glm()].
#' @seealso [fit_chao()], whose N rests less on any one holding.
#' @examples
#' # Synthetic records
#' fit <- fit_zelterman(cases ~ log(size), snd_synthetic, subset = year == 2002)
#' influence <- popsize_influence(fit)
#' head(influence[order(-abs(influence$change)), ])
#' summary(cooks.distance(fit))
#' @order 1
#' @export
popsize_influence <- function(fit, threads = NULL) {
  check_given("fit")
  fit <- as_regression(check_fit(fit), "Deletion diagnostics are")
  total <- needed_estimate(fit, "change")
  warn_repeated_holdings(fit, fit$design$weight, 0 * fit$rows, NULL)
  deleted <- delete_each(fit, threads)
  design <- fit$design
  out <- new_frame(list(
    row = fit$rows, cases = design$count, holdings = design$weight,
    hidden = row_values(fit, "hidden"),
    change = deleted$hidden[deleted$place] - total$hidden - (design$count > 0)
  ))
  if (!is.null(fit$incomplete)) {
    out <- rbind(out, incomplete_influence(fit, total))
    out <- out[order(out$row), ]
  }
  note <- add_note(NA_character_, out$change == Inf, "Without it, N diverges.")
  out$note <- add_note(note, is.na(out$change), ifelse(
    out$holdings == 0, "The row has no holdings.", "Without it, there is no N."
  ))
  out$change[is.na(out$change)] <- NA
  new_frame(
    as.list(out), "hiddenherd_influence",
    estimate = total$observed + total$hidden
  )
}

# A holding that lacks a covariate changes no coefficient, and stands for the
# mean h.
incomplete_influence <- function(fit, total) {
  others <- fit$incomplete
  counts <- fit$incomplete_rule == "scale"
  carries <- function(count) !sees_zeros(fit$spec) | count == 0
  carriers <- tally_holdings(fit)$added +
    sum(fit$design$weight * carries(fit$design$count))
  hidden <- counts * carries(others$count) * total$hidden / max(carriers, 1)
  data.frame(
    row = others$rows, cases = others$count, holdings = others$weight,
    hidden = hidden, change = -counts * (others$count > 0) - hidden
  )
}

delete_each <- function(fit, threads) {
  if (!fit$converged) raise_error("convergence", "The fit did not converge.")
  place <- cpp_distinct_rows(fit$design)
  distinct <- max(place, na.rm = TRUE)
  check_limit(
    distinct, limits$deletions, "The number of distinct rows",
    "Round a covariate, so that rows repeat."
  )
  plan <- task_plan("Refitting", distinct, check_threads(threads))
  view <- core_view(fit, incomplete = tally_holdings(fit)$added)
  c(cpp_deletions(view, plan), list(place = place))
}
