#' Predictions and residuals of a survey fit
#'
#' A row's expected positives on a test are
#' \eqn{N (P \Phi + (1 - P)(1 - \zeta))}.
#'
#' With a herd effect, a row takes its own herd's prevalence, given that herd's
#' results, and has no interval. A row with no herd, or a new one, takes the
#' mean
#' over herds.
#'
#' @param object A `hiddenherd_survey`.
#' @param newdata A data frame of covariates and of the columns that the fit's
#'   `age`, `sampled` and `pool` named, or `NULL` for the fitted rows. Without
#'   the last two, a row is one animal.
#' @param type A string. For `predict()`: `"prevalence"` at the row's age,
#'   `"birth"` for the prevalence at birth, `"link"` for its logit,
#'   `"positives"`, which `fitted()` also gives, `"sensitivity"`, or where herds
#'   may be free, `"affected"` for the chance that the row's herd is. For
#'   `residuals()`: `"pearson"` or `"response"`.
#' @param age `NULL`, or ages to use in place of the fit's: a numeric vector, or
#'   `cbind()` of two, which may name columns of `newdata`.
#' @param interval A string: `"none"`, or for the first three types `"profile"`
#'   or `"plugin"`.
#' @inheritParams predict.hiddenherd_fit
#' @return A vector, or with an interval a data frame of `estimate`, `lower` and
#'   `upper`. Positives, sensitivities and residuals are matrices with a column
#'   for each test, and `NA` where a fitted row did not have it.
#' @seealso [prevalence()] for a population's prevalence, with limits.
#' @examples
#' survey <- fit_prevalence(cbind(saf, tonsil_ihc) ~ 1, abattoir_1998,
#'   sampled = sampled, age = cbind(age_from, age_to),
#'   specificity = c(tonsil_ihc = 1)
#' )
#' predict(survey, age = 0:5, interval = "profile")
#' head(fitted(survey))
#' @export
predict.hiddenherd_survey <- function(object, newdata = NULL,
                                      type = "prevalence", age = NULL,
                                      interval = "none", level = 0.95, ...) {
  check_no_dots(...)
  check_choice(type, survey_prediction_types(object))
  by_test <- type %in% c("positives", "sensitivity")
  check_choice(interval, c("none", if (!by_test) c("profile", "plugin")))
  age <- rlang::enquo(age)
  rows <- if (is.null(newdata) && rlang::quo_is_null(age)) {
    if (type == "positives") warn_follow_up(object, "the expected positives")
    fitted_survey_rows(object)
  } else {
    new_survey_rows(object, newdata, age, by_test | type == "prevalence")
  }
  effects <- herd_effects(
    object, rows$herd, affected_shares(object, rows$target)[rows$place]
  )
  if (!is.null(effects) && interval != "none") {
    raise_error("interval", c(
      "Predictions for herds have no likelihood interval.",
      i = "{.fn prevalence} has limits for the mean, and {.fn ranef} each
           herd's variance."
    ))
  }
  logits <- estimate_logits(
    object, rows$target, survey_settings(interval, level)
  )
  logits <- logits$logits[rows$place, , drop = FALSE]
  if (interval == "none") logits <- logits[, 1, drop = FALSE]
  out <- from_logits(logits, rows, type, effects)
  out <- matrix(out, nrow(logits))
  if (by_test) out <- predict_tests(object, rows, out[, 1], type)
  rownames(out) <- rows$names
  out <- stats::naresid(rows$omitted, out)
  if (interval != "none") {
    return(stats::setNames(as.data.frame(out), c("estimate", "lower", "upper")))
  }
  if (by_test) out else stats::setNames(out[, 1], rownames(out))
}

survey_prediction_types <- function(fit) {
  c(
    "prevalence", "birth", "link", "positives", "sensitivity",
    if (has_free_herds(fit)) "affected"
  )
}

from_logits <- function(logits, rows, type, effects) {
  if (type == "affected") {
    return(effects$affected)
  }
  if (type == "link") {
    return(logits + (effects$mean %||% 0))
  }
  if (type == "prevalence") rows$ages$pool <- NULL
  newborn <- numeric(nrow(logits))
  if (type == "birth") rows <- class_units(list(from = newborn, to = newborn))
  apply(logits, 2, unit_prevalence, rows, effects)
}

fitted_survey_rows <- function(fit) {
  c(row_units(fit), list(
    sensitivity = fitted_sensitivity(fit), herd = row_herds(fit),
    target = birth_target(fit), place = row_sets(fit), names = fit$rows,
    unused = is.na(row_results(fit)$positives), omitted = fit$na.action
  ))
}

new_survey_rows <- function(fit, newdata, age, aged) {
  if (is.null(fit$incubation)) {
    if (!rlang::quo_is_null(age)) {
      raise_error("argument", "{.arg age} is of no use: the fit has no ages.")
    }
    age <- rlang::quo(0)
  }
  if (is.null(newdata)) {
    newdata <- data.frame(
      row.names = seq_along(evaluate_ages(age, NULL, NULL)$from)
    )
  }
  used <- lapply(c(fit$columns, fit$herds$variables), all.vars)
  newdata <- with_aliases(clean_data(newdata, "newdata"), unlist(used))
  out <- c(covariate_rows(fit, newdata), list(names = rownames(newdata)))
  if (!is.null(fit$herds)) out$herd <- new_herd_places(fit, newdata)
  if (!aged) {
    return(out)
  }
  own_column <- function(name) {
    expression <- fit$columns[[name]]
    if (all(all.vars(expression) %in% names(newdata))) {
      rlang::new_quosure(expression, environment(fit$formula))
    }
  }
  if (rlang::quo_is_null(age)) {
    # A fit at one constant age has no column of its own.
    offered <- length(all.vars(fit$columns$age)) == 0 &&
      "age" %in% setdiff(names(newdata), names(fit$data))
    age <- if (!offered) own_column("age")
    age <- age %||% rlang::quo(!!newdata[["age"]])
  }
  rows <- seq_len(nrow(newdata))
  classes <- read_ages(evaluate_ages(age, newdata, nrow(newdata)), rows)
  refuse_rows(
    is.na(classes$from + classes$to), "age", "age", "not be missing",
    classes$from, rows
  )
  classes$pool <- read_pool(own_column("pool"), newdata, length(rows))
  ones <- list(sampled = rep(1, length(rows)), weight = 1)
  check_years(c(classes, ones), rows > 0, rows, max(fit$population$to))
  c(out, class_units(classes, fit$incubation), list(
    sensitivity = class_sensitivity(classes, fitted_tests(fit), fit$incubation),
    sampled = evaluate_sampled(
      own_column("sampled"), newdata, length(rows)
    ) %||% 1
  ))
}

predict_tests <- function(fit, rows, infected, type) {
  out <- if (type == "positives") {
    expected_positives(fit, rows, infected)
  } else {
    rows$sensitivity[rows$age + 1L, , drop = FALSE]
  }
  replace(out, rows$unused, NA)
}

#' @rdname predict.hiddenherd_survey
#' @export
fitted.hiddenherd_survey <- function(object, ...) {
  stats::predict(object, type = "positives")
}

#' @rdname predict.hiddenherd_survey
#' @export
residuals.hiddenherd_survey <- function(object, type = "pearson", ...) {
  check_no_dots(...)
  check_choice(type, c("pearson", "response"))
  omitted <- object$na.action
  object$na.action <- NULL
  expected <- stats::fitted(object)
  out <- `rownames<-`(row_results(object)$positives - expected, object$rows)
  if (type == "pearson") {
    variance <- expected * (1 - expected / row_results(object)$sampled)
    out <- out / sqrt(pmax(variance, .Machine$double.xmin))
  }
  stats::naresid(omitted, out)
}
