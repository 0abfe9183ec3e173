#' Parts of a count model
#'
#' Every count model has the class `hiddenherd_fit`, and these methods besides
#' [summary()][summary.hiddenherd_fit], [predict()][predict.hiddenherd_fit],
#' [residuals()][residuals.hiddenherd_fit], [confint()][confint.hiddenherd_fit],
#' [anova()][anova.hiddenherd_fit], [simulate()][simulate.hiddenherd_fit],
#' [plot()][plot.hiddenherd_fit] and [update()][update.hiddenherd_fit].
#'
#' `coef()` lists the count part first, then any other part with its name as a
#' prefix: `dispersion_(Intercept)` is \eqn{\log \theta}{log(theta)}, and
#' `inflation_(Intercept)` is the logit of \eqn{\omega}. `vcov()`
#' is the inverse of the observed information. `logLik()` is complete, with the
#' \eqn{\log y!}{log(y!)} terms, so [AIC()] and [BIC()] compare with other
#' software. `nobs()` counts the holdings in the likelihood, not the rows.
#'
#' These components may be read with `$`: `converged`, `iterations`, `theta`
#' and `omega` (where they are constant), `boundary` (the names of any
#' boundaries that the fit lies on), `separation` (`NULL`, or its `terms` and
#' `rows`) and `problems` (the `code` and details of all that it warned of).
#'
#' @param object,x,formula A `hiddenherd_fit`. Every kind of fit also has the
#'   class `hiddenherd_model`, and the methods that are shown for it.
#' @param part A string: the linear predictor, `"count"`, `"dispersion"` or
#'   `"inflation"`.
#' @param ... Ignored.
#' @return What the generic returns for a [glm()].
#' @seealso [popsize()] for the fit's N.
#' @examples
#' # Synthetic records
#' fit <- fit_truncated(cases ~ country, snd_synthetic, family = "geometric")
#' coef(fit)
#' logLik(fit)
#' head(model.matrix(fit))
#' @name hiddenherd_fit
NULL

#' @rdname hiddenherd_fit
#' @export
coef.hiddenherd_model <- function(object, ...) object$coefficients

#' @rdname hiddenherd_fit
#' @export
vcov.hiddenherd_model <- function(object, ...) object$vcov

#' @rdname hiddenherd_fit
#' @export
logLik.hiddenherd_model <- function(object, ...) {
  refuse_design(object, "log-likelihood, AIC or BIC")
  as_loglik(object)
}

#' @rdname hiddenherd_fit
#' @export
nobs.hiddenherd_model <- function(object, ...) object$nobs

#' @rdname hiddenherd_fit
#' @export
formula.hiddenherd_model <- function(x, ...) x$formula

#' @export
formula.hiddenherd_fit <- function(x, ...) {
  # Built from the parts, since `.` is expanded there, and step() overwrites the
  # stored formula with that of the count part alone.
  right <- x$parts$count[[2]]
  inflation <- x$parts$inflation
  if (!is.null(inflation) &&
    (has_bar(x$formula) || has_covariates(inflation))) {
    right <- call("|", right, inflation[[2]])
  }
  stats::as.formula(call("~", x$formula[[2]], right), environment(x$formula))
}

#' @rdname hiddenherd_fit
#' @export
terms.hiddenherd_fit <- function(x, ...) {
  if (length(x$parts) == 1) {
    return(attr(x$frame, "terms"))
  }
  stats::terms(split_bar(stats::formula(x))[[1]])
}

#' @rdname hiddenherd_fit
#' @export
model.frame.hiddenherd_fit <- function(formula, ...) {
  frame <- formula$frame
  if (!is.null(formula$call$weights)) {
    frame[["(weights)"]] <- formula$design$weight
  }
  frame
}

#' @rdname hiddenherd_fit
#' @export
model.matrix.hiddenherd_fit <- function(object, part = "count", ...) {
  object$design$x[[check_choice(part, names(object$design$x))]]
}

#' @rdname hiddenherd_fit
#' @export
weights.hiddenherd_fit <- function(object, ...) {
  by_row(object, object$design$weight)
}

# Names one value for each fitted row, and pads it under na.exclude().
by_row <- function(fit, values) {
  stats::naresid(fit$na.action, stats::setNames(values, rownames(fit$frame)))
}

#' @export
terms.hiddenherd_penalised <- function(x, ...) {
  stats::terms(formula.hiddenherd_fit(x))
}
