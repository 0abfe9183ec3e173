#' Refit a count model with changes
#'
#' As [update()], but a formula with `|` has each side updated on its own, and a
#' change without `|` leaves the second side as it is. The call is evaluated
#' again, with a warning if its holdings or counts have changed meanwhile.
#'
#' @param object A `hiddenherd_fit`.
#' @param formula. A formula of changes, such as `. ~ . + x | . - z`.
#' @param ... Arguments of the fitting function to change.
#' @param evaluate `TRUE` for the new fit, or `FALSE` for its call.
#' @return A `hiddenherd_fit`, or a call.
#' @examples
#' # Synthetic records
#' fit <- fit_one_inflated(cases ~ 1, csfs_synthetic)
#' update(fit, . ~ . | source, family = "geometric")
#' @export
update.hiddenherd_fit <- function(object, formula., ..., # nolint
                                  evaluate = TRUE) {
  call <- object$call
  call$formula <- stats::formula(object)
  if (!missing(formula.)) {
    call$formula <- update_sides(stats::formula(object), formula.)
  }
  changes <- match.call(expand.dots = FALSE)$...
  if (length(changes) > 0 && !rlang::is_named(changes)) {
    raise_error("argument", "The arguments to change must be named.")
  }
  call[names(changes)] <- changes
  if (!check_flag(evaluate)) {
    return(call)
  }
  fit <- eval(call, parent.frame())
  same_call <- identical(call$formula[[2]], stats::formula(object)[[2]]) &&
    all(is.na(pmatch(names(changes), c("data", "subset", "weights"))))
  if (same_call && !identical(recorded(fit), recorded(object))) {
    raise_warning("changed", c(
      "The new fit is to other holdings or counts than the old one.",
      i = "A variable in {.arg data}, {.arg subset} or {.arg weights} has
           changed since. Give that argument to {.fn update}."
    ))
  }
  fit
}

# Every holding's row, count and weight, whether or not it has the covariates.
recorded <- function(fit) {
  all <- rbind(
    cbind(fit$rows, fit$design$count, fit$design$weight),
    cbind(fit$incomplete$rows, fit$incomplete$count, fit$incomplete$weight)
  )
  all <- all[all[, 3] > 0, , drop = FALSE]
  all[order(all[, 1]), ]
}

update_sides <- function(old, changes) {
  changes <- with_cause(stats::as.formula(changes), "the new formula")
  if (!has_bar(old) && !has_bar(changes)) {
    return(stats::update(old, changes))
  }
  sides <- Map(stats::update, split_bar(old), split_bar(changes, quote(.)))
  with_right(sides[[1]], call("|", sides[[1]][[3]], sides[[2]][[3]]))
}
