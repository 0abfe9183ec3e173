#' Add terms to a model, and choose among them
#'
#' `add1()` tries each further term in turn, and with [drop1()] lets [step()]
#' search by AIC. Both work on the count part of a model. A term that is missing
#' for some holdings would change the data, and is refused.
#'
#' @param object,fit A `hiddenherd_fit` or `hiddenherd_survey`.
#' @param scope A formula or character vector: the terms to try.
#' @param scale Ignored.
#' @inheritParams anova.hiddenherd_fit
#' @param ... Ignored.
#' @return `add1()` gives a data frame of class `anova`, and `extractAIC()` the
#'   degrees of freedom and the AIC.
#' @seealso [compare_models()] for what the choice does to N.
#' @examples
#' # Synthetic records
#' sized <- na.omit(snd_synthetic)
#' fit <- fit_truncated(cases ~ 1, sized, family = "geometric")
#' add1(fit, ~ log(size) + country)
#' formula(step(fit, ~ log(size) + country, trace = 0))
#' @name add1.hiddenherd_fit
#' @export
add1.hiddenherd_model <- function(object, scope, test = "Chisq", k = 2, ...) {
  check_likelihood(object)
  check_given("scope")
  if (inherits(scope, "formula")) {
    count <- split_bar(stats::formula(object))[[1]]
    scope <- stats::add.scope(count, stats::update(count, scope))
  }
  if (!is.character(scope)) {
    refuse_argument("scope", "a formula or terms", scope)
  }
  larger <- lapply(scope, function(term) {
    call <- stats::update(object, paste(". ~ . +", term), evaluate = FALSE)
    call$data <- object$data
    call$components <- nrow(object$components)
    fit <- suppressMessages(eval(call, environment(object$formula)))
    if (!identical(fit$rows, object$rows)) {
      raise_error("comparison", c(
        "Adding {.var {term}} would change the rows that are fitted.",
        i = "Fit the first model to the rows that have it."
      ))
    }
    fit
  })
  fits <- lapply(c(list(object), larger), unpenalised)
  single_term_tests(fits, scope, 1, test, k, "Single terms added")
}

#' @rdname add1.hiddenherd_fit
#' @export
extractAIC.hiddenherd_model <- function(fit, scale = 0, k = 2, ...) {
  check_likelihood(fit, "AIC")
  c(fit$df, k * fit$df - 2 * unpenalised(fit)$loglik)
}
