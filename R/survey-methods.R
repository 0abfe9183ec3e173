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
#' @param ... For `summary()`, passed to [prevalence()]. Otherwise unused.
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
terms.hiddenherd_survey <- function(x, ...) stats::terms(x$formula)

#' @rdname hiddenherd_survey
#' @export
model.frame.hiddenherd_survey <- function(formula, ...) {
  frame <- formula$frame[row_sets(formula), , drop = FALSE]
  frame[[deparse1(formula$formula[[2]])]] <- row_results(formula)$positives
  frame <- frame[c(ncol(frame), seq_len(ncol(frame) - 1))]
  rownames(frame) <- make.unique(as.character(formula$rows))
  structure(frame, terms = terms(formula))
}

#' @rdname hiddenherd_survey
#' @export
model.matrix.hiddenherd_survey <- function(object, ...) {
  x <- object$design$x$infection[row_sets(object), , drop = FALSE]
  `rownames<-`(x, object$rows)
}

#' @export
profile_coefficient.hiddenherd_survey <- function(fit, name, level) { # nolint
  map <- do.call(rbind, survey_maps(fit))
  j <- match(name, rownames(map))
  if (all(map[j, ] == 0)) {
    return(NA)
  }
  column <- do.call(cbind, fit$design$x)[, j]
  error <- sqrt(fit$vcov[j, j])
  centre <- if (is.na(error)) 0 else fit$coefficients[[j]]
  spread <- diff(range(column))
  if (spread == 0) spread <- abs(column[1])
  reach <- max(30 / spread, 20 * error, na.rm = TRUE)
  profile_logits(
    fit, list(combinations = cbind(map[j, ]), offsets = 0),
    survey_settings("profile", level), centre + c(-reach, reach)
  )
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
    `colnames<-`(found, names(object$tests))
  }))
  out <- new_frame(stats::setNames(drawn, paste0("sim_", seq_len(nsim))))
  attr(out, "seed") <- seed
  attr(out, "row") <- object$rows[core$rows]
  out
}

#' @export
row_records.hiddenherd_survey <- function(fit) { # nolint
  rows <- row_results(fit)
  rows$weight <- fit[["sampling"]]$weight %||% rows$weight
  c(rows, lapply(fit$classes, `[`, row_ages(fit)))
}
