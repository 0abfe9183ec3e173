#' Methods for a survey fit
#'
#' A result of [fit_prevalence()] has these methods, besides
#' [predict()][predict.hiddenherd_survey], [anova()][anova.hiddenherd_survey],
#' [plot()][plot.hiddenherd_survey] and [update()].
#'
#' The coefficients are those of the logit of the prevalence at birth, and then
#' any of the share of herds affected, which start with `affected_`. One is
#' infinite, with no standard error, where a prevalence is estimated at zero;
#' `confint()` still gives its profile limits. `nobs()` counts animals. The
#' degrees of freedom count every accuracy that was estimated, even at 1.
#'
#' @param object,x,formula A `hiddenherd_survey`.
#' @param nsim A whole number: how many surveys to draw.
#' @param sigma Not used.
#' @param method A string: `"profile"` or `"wald"`.
#' @param ... For `summary()`, passed to [prevalence()]. Otherwise unused.
#' @inheritParams confint.hiddenherd_fit
#' @inheritParams simulate.hiddenherd_fit
#' @return What the generic returns for a [glm()]. `simulate()` gives a data
#'   frame with a matrix of positives for each survey, in which a row with a
#'   weight is repeated. `summary()` gives a list of the `fit`, `coefficients`,
#'   `specificity` and `prevalence`; any estimated `sensitivity`; and for
#'   `herds`
#'   their number, standard deviation `sd` with its limits, the `correlation` of
#'   infection within one, and Kish's `design_effect` from that. `ranef()` gives
#'   each herd's mean effect on the logit, with its variance as the attribute
#'   `postVar`. With `affected` those are the herd's if it is affected, and the
#'   column `affected` is the chance of that. `simulate()` draws new herds.
#' @seealso [prevalence()] for the fit's answer.
#' @examples
#' survey <- fit_prevalence(tonsil_ihc ~ 1, abattoir_1998,
#'   sampled = sampled, age = cbind(age_from, age_to), specificity = 1
#' )
#' plogis(confint(survey))
#' simulate(survey, 2, seed = 1)
#' @name hiddenherd_survey
#' @order 1
NULL

#' @rdname hiddenherd_survey
#' @export
coef.hiddenherd_survey <- coef.hiddenherd_fit

#' @rdname hiddenherd_survey
#' @export
vcov.hiddenherd_survey <- vcov.hiddenherd_fit

#' @rdname hiddenherd_survey
#' @export
logLik.hiddenherd_survey <- function(object, ...) {
  refuse_design(object, "log-likelihood, AIC or BIC")
  as_loglik(object)
}

#' @rdname hiddenherd_survey
#' @export
nobs.hiddenherd_survey <- nobs.hiddenherd_fit

#' @rdname hiddenherd_survey
#' @export
formula.hiddenherd_survey <- function(x, ...) x$formula

#' @rdname hiddenherd_survey
#' @export
terms.hiddenherd_survey <- function(x, ...) stats::terms(x$formula)

#' @rdname hiddenherd_survey
#' @export
model.frame.hiddenherd_survey <- function(formula, ...) {
  frame <- formula$frame[formula$core$group + 1L, , drop = FALSE]
  frame[[deparse1(formula$formula[[2]])]] <- formula$core$positives
  frame <- frame[c(ncol(frame), seq_len(ncol(frame) - 1))]
  rownames(frame) <- make.unique(as.character(formula$rows))
  structure(frame, terms = terms(formula))
}

#' @rdname hiddenherd_survey
#' @export
model.matrix.hiddenherd_survey <- function(object, ...) {
  x <- object$design$x$infection[object$core$group + 1L, , drop = FALSE]
  `rownames<-`(x, object$rows)
}

#' @rdname hiddenherd_survey
#' @export
confint.hiddenherd_survey <- function(object, parm, level = 0.95,
                                      method = "profile", ...) {
  check_no_dots(...)
  check_choice(method, c("profile", "wald"))
  out <- wald_limits(object, parm, check_level(level))
  if (method == "wald" || !object$converged) {
    return(out)
  }
  x <- do.call(cbind, object$design$x)
  map <- do.call(rbind, survey_maps(object))
  for (j in match(rownames(out), rownames(map))) {
    if (all(map[j, ] == 0)) next
    error <- sqrt(object$vcov[j, j])
    centre <- if (is.na(error)) 0 else object$coefficients[[j]]
    spread <- diff(range(x[, j]))
    if (spread == 0) spread <- abs(x[1, j])
    reach <- max(30 / spread, 20 * error, na.rm = TRUE)
    out[rownames(map)[j], ] <- profile_logits(
      object, list(combinations = cbind(map[j, ]), offsets = 0),
      survey_settings("profile", level), centre + c(-reach, reach)
    )
  }
  out
}

#' @rdname hiddenherd_survey
#' @export
simulate.hiddenherd_survey <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  core <- drawing_view(object, singly = TRUE)
  check_limit(
    check_whole(nsim) * length(core$positives), limits$cells,
    "The number of results to draw"
  )
  warn_follow_up(object, "the draws")
  drawn <- with_seed(seed, lapply(seq_len(nsim), function(i) {
    found <- cpp_survey_draw(core, object$maxima[[1]]$parameters, new_seed())
    `colnames<-`(found$positives, names(object$tests))
  }))
  out <- new_frame(stats::setNames(drawn, paste0("sim_", seq_len(nsim))))
  attr(out, "seed") <- seed
  attr(out, "row") <- object$rows[core$rows]
  out
}
