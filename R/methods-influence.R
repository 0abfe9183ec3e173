# The change in the working parameters: a row for each fitted row.
parameter_changes <- function(fit, threads) {
  deleted <- delete_each(fit, threads)
  change <- t(fit$solution$parameters - deleted$parameters)
  replace(change, is.na(change), NA)[deleted$place, , drop = FALSE]
}

#' @rdname popsize_influence
#' @export
dfbeta.hiddenherd_fit <- function(model, threads = NULL, ...) {
  check_no_dots(...)
  model <- as_regression(model, "Deletion diagnostics are")
  out <- tcrossprod(parameter_changes(model, threads), coefficient_map(model))
  out[, !has_variance(model)] <- NA
  rownames(out) <- rownames(model$frame)
  stats::naresid(model$na.action, out)
}

#' @rdname popsize_influence
#' @importFrom stats cooks.distance
#' @export
cooks.distance.hiddenherd_fit <- function(model, threads = NULL, ...) {
  check_no_dots(...)
  model <- as_regression(model, "Deletion diagnostics are")
  change <- parameter_changes(model, threads)
  at <- model$solution$parameters
  information <- -cpp_evaluate(core_view(model), at)$hessian
  by_row(model, pmax(rowSums(change %*% information * change), 0) / model$df)
}

#' @rdname popsize_influence
#' @export
hatvalues.hiddenherd_fit <- function(model, ...) {
  check_no_dots(...)
  model <- as_regression(model, "Deletion diagnostics are")
  by_row(model, row_values(model, "leverage"))
}
