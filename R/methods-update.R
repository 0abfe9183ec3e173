#' Refit a model with changes
#'
#' As [update()], but a formula with `|` has each side updated on its own, and a
#' change without `|` leaves the second side as it is. The call is evaluated
#' again, with a warning if its data have changed meanwhile.
#'
#' @param object A fit of any kind.
#' @param formula. A formula of changes, such as `. ~ . + x | . - z`.
#' @param ... Arguments of the fitting function to change.
#' @param evaluate `TRUE` for the new fit, or `FALSE` for its call.
#' @return A fit, or a call.
#' @seealso [anova()][anova.hiddenherd_fit] to compare the two fits.
#' @examples
#' # Synthetic records
#' fit <- fit_one_inflated(cases ~ 1, csfs_synthetic)
#' update(fit, . ~ . | source, family = "geometric")
#' @name update.hiddenherd_fit
#' @export
update.hiddenherd_model <- function(object, formula., ..., # nolint
                                    evaluate = TRUE) {
  call <- object$call
  call$formula <- old <- stats::formula(object)
  if (!missing(formula.)) {
    inflated <- !is.null(object$parts$inflation)
    call$formula <- update_sides(old, formula., inflated)
  }
  changes <- match.call(expand.dots = FALSE)$...
  run_update(object, call, changes, evaluate, parent.frame())
}

# Makes the `changes` to a fit's `call`, and evaluates that in `frame`.
run_update <- function(object, call, changes, evaluate, frame) {
  if (length(changes) > 0 && !rlang::is_named(changes)) {
    raise_error("argument", "The arguments to change must be named.")
  }
  call[names(changes)] <- changes
  if (!check_flag(evaluate)) {
    return(call)
  }
  fit <- eval(call, frame)
  given <- c("data", "subset", "weights", "sampled", "age", "design")
  same_call <- identical(call$formula[[2]], object$formula[[2]]) &&
    all(is.na(pmatch(names(changes), given)))
  if (same_call && !same_records(object, fit)) {
    raise_warning("changed", c(
      "The new fit is to other data than the old one.",
      i = "A variable in {.arg data}, {.arg subset} or {.arg weights} has
           changed since. Give that argument to {.fn update}."
    ))
  }
  fit
}

# A change of covariates may change which rows are complete, and nothing else.
same_records <- function(old, new) {
  selected <- function(fit) {
    left_out <- match(names(fit$na.action), rownames(fit$data))
    list(
      length(fit$rows) + length(left_out),
      if (!is.null(fit$data)) sort(c(fit$rows, left_out))
    )
  }
  both <- intersect(old$rows, new$rows)
  values <- function(fit) {
    lapply(row_records(fit), keep_elements, match(both, fit$rows))
  }
  used <- intersect(all.vars(attr(old$frame, "terms")), names(old$data))
  used <- intersect(used, names(new$data))
  identical(selected(old), selected(new)) &&
    identical(values(old), values(new)) &&
    identical(c(old$data[used]), c(new$data[used]))
}

#' @export
row_records.hiddenherd_fit <- function(fit) { # nolint
  fit$design[c("count", "open", "weight")]
}

# Only an inflated model has two `sides`.
update_sides <- function(old, changes, sides = TRUE) {
  changes <- with_cause(stats::as.formula(changes), "the new formula")
  if (!sides || (!has_bar(old) && !has_bar(changes))) {
    return(stats::update(old, changes))
  }
  sides <- Map(stats::update, split_bar(old), split_bar(changes, quote(.)))
  with_right(sides[[1]], call("|", sides[[1]][[3]], sides[[2]][[3]]))
}

#' @rdname hiddenherd_lists
#' @export
update.hiddenherd_lists <- function(object, formula., ..., # nolint
                                    evaluate = TRUE) {
  call <- object$call
  call$formula <- object$formula
  changes <- match.call(expand.dots = FALSE)$...
  given <- match("dependence", names(changes))
  old <- stats::formula(object$parts$dependence)
  dependence <- old
  if (!missing(formula.)) {
    new <- with_cause(stats::as.formula(formula.), "the new formula")
    call$formula <- stats::update(object$formula, with_right(new, 1))
    dependence <- amend_dependence(new[c(1, length(new))], old)
  }
  if (!is.na(given)) {
    changes$dependence <- NULL
    dependence <- amend_dependence(...elt(given), old)
  }
  call$dependence <- dependence
  run_update(object, call, changes, evaluate, parent.frame())
}

# A dot that is added to or taken from stands for the `old` dependence. Any
# other, as in `.^2`, still stands for the lists.
amend_dependence <- function(dependence, old) {
  amend <- function(x) {
    if (calls(x, "+") || calls(x, "-")) {
      return(as.call(c(x[[1]], lapply(as.list(x)[-1], amend))))
    }
    if (identical(x, quote(.))) old[[2]] else x
  }
  if (!is.null(optional_formula(dependence, "dependence"))) {
    with_right(dependence, amend(dependence[[2]]))
  }
}

#' @export
row_records.hiddenherd_lists <- function(fit) c(fit$frame, fit["weight"]) # nolint
