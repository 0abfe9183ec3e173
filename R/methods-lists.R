#' Methods for a log-linear fit of lists
#'
#' A result of [fit_lists()] answers as a Poisson [glm()] of the histories
#' would. So `fitted()` and `residuals()` have a value for each history, named
#' by its lists, whether or not any holding has it. Only `nobs()`, and with it
#' `BIC()`, differs: it counts holdings, as for our other fits.
#'
#' `anova()` of one fit adds the terms of its dependence in turn to independent
#' lists; of several, it tests each against the one before. `update()` takes a
#' new `dependence`, in which `. + a:c` adds to the old one. `plot()` draws
#' the [overlaps][stream-sensitivity].
#'
#' @param object,x A `hiddenherd_lists`.
#' @param newdata A data frame with a column for each list, or `NULL` for every
#'   history. A row on no list gives the number missed.
#' @param type A string: for `predict()`, `"link"` or `"response"`; for
#'   `residuals()`, `"deviance"`, `"pearson"` or `"response"`.
#' @param se.fit `TRUE` or `FALSE`: whether to give standard errors too.
#' @param formula. A formula of changes: to the lists on its left, and to the
#'   dependence on its right.
#' @param ... For `update()`, arguments to change; for `summary()` and
#'   `glance()`, passed to [popsize()]. Otherwise unused.
#' @inheritParams update.hiddenherd_fit
#' @return What the generic returns for a [glm()]. `summary()` gives a list of
#'   the `fit`, its `coefficients` and its `popsize`. `glance()` has the columns
#'   of a [count model's][tidiers], with `deviance` and `df.residual`.
#' @seealso [compare_models()] for N under several models of the lists.
#' @examples
#' # Synthetic counts
#' found <- expand.grid(notified = 0:1, fallen = 0:1, abattoir = 0:1)[-1, ]
#' found$holdings <- c(80, 52, 31, 45, 14, 9, 7)
#' fit <- fit_lists(cbind(notified, fallen, abattoir) ~ 1, found, holdings,
#'   dependence = ~ notified:fallen
#' )
#' summary(fit)
#' exp(confint(fit, "notified:fallen"))
#' residuals(fit)
#' @name hiddenherd_lists
NULL

#' @export
model.matrix.hiddenherd_lists <- function(object, ...) {
  object$design$x$dependence
}

#' @export
deviance.hiddenherd_lists <- function(object, ...) object$solution$deviance

#' @export
df.residual.hiddenherd_lists <- function(object, ...) {
  length(object$design$count) - object$df
}

#' @export
fitted.hiddenherd_lists <- function(object, ...) {
  stats::predict(object, type = "response")
}

#' @rdname hiddenherd_lists
#' @export
predict.hiddenherd_lists <- function(object, newdata = NULL, type = "link",
                                     se.fit = FALSE, ...) { # nolint
  check_no_dots(...)
  check_choice(type, c("link", "response"))
  x <- object$design$x$dependence
  if (!is.null(newdata)) {
    x <- history_design(
      new_histories(newdata, object$lists), object$parts$dependence
    )
  }
  solution <- object$solution
  value <- (x %*% solution$parameters)[, 1]
  value[rowSums(x) == 1] <- log(solution$missed)
  error <- sqrt(rowSums((x %*% solution$covariance) * x))
  error[rowSums((x %*% solution$flat)^2) > 1e-8] <- NA
  if (type == "response") {
    value <- exp(value)
    error <- value * error
  }
  if (check_flag(se.fit)) list(fit = value, se.fit = error) else value
}

#' @rdname hiddenherd_lists
#' @export
residuals.hiddenherd_lists <- function(object, type = "deviance", ...) {
  check_no_dots(...)
  count <- object$design$count
  expected <- stats::fitted(object)
  excess <- count - expected
  switch(check_choice(type, c("deviance", "pearson", "response")),
    response = excess,
    pearson = excess / sqrt(expected),
    deviance = sign(excess) *
      sqrt(pmax(stats::poisson()$dev.resids(count, expected, 1), 0))
  )
}

#' @export
profile_coefficient.hiddenherd_lists <- function(fit, name, level) { # nolint
  x <- fit$design$x$dependence
  if (!has_variance(fit)[[name]]) {
    return(NA)
  }
  found_limits(cpp_log_linear_profile(
    x, fit$design$count, match(name, colnames(x)) - 1L, normal_quantile(level)
  ))
}

#' @export
refit_without.hiddenherd_lists <- function(fit, terms) { # nolint
  x <- fit$design$x$dependence
  solve_lists(x[, !attr(x, "assign") %in% terms$term], fit$design$count)
}

#' @export
fit_label.hiddenherd_lists <- function(fit) dependence_text(fit) # nolint

# No fit of lists is on the boundary of another, so this gives FALSE or stops.
#' @export
check_nested.hiddenherd_lists <- function(a, b) { # nolint
  if (!same_histories(a, b)) {
    raise_error("comparison", "The fits must have the same lists and holdings.")
  }
  x <- lapply(list(a, b), function(fit) {
    fit$design$x$dependence[aligned_histories(fit), ]
  })
  if (!spans(x[[1]], x[[2]]) && !spans(x[[2]], x[[1]])) {
    raise_error("comparison", c(
      "Neither model is a special case of the other.",
      i = "Use {.fn compare_models}."
    ))
  }
  FALSE
}
