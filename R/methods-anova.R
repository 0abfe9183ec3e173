#' Likelihood ratio tests
#'
#' `anova()` of one fit adds its terms in turn; of several, it tests each
#' against the one before. `drop1()` removes each term that no other contains.
#' All the models of a table are fitted to the same holdings.
#'
#' Fits are compared only if they share their holdings and kind of likelihood,
#' and each is a special case of its neighbour. The Poisson lies on the boundary
#' of the negative binomial, and a model without inflation on that of one with
#' it. The null distribution is then an equal mixture of chi-squares with one
#' degree of freedom fewer and with the full number, which is conservative when
#' both boundaries are tested at once. The parameter that is added must be
#' constant: its covariates' effects do not exist under the null.
#'
#' @param object A fit of any kind.
#' @param ... For `anova()`, further fits. Ignored by `drop1()`.
#' @param test A string. `"Chisq"` and `"LRT"` both give the likelihood ratio
#'   test, and `"none"` omits it.
#' @param scope A formula or character vector: the terms to drop.
#' @param k A number: the penalty for each parameter in the AIC.
#' @return A data frame of class `anova`.
#' @seealso [compare_models()] for what the choice does to N.
#' @examples
#' # Synthetic records
#' fit <- fit_zelterman(cases ~ log(size) + country, snd_synthetic)
#' anova(fit)
#' drop1(fit)
#' @name anova.hiddenherd_fit
#' @export
anova.hiddenherd_model <- function(object, ..., test = "Chisq") {
  kind <- class(object)[length(class(object)) - 1]
  fits <- lapply(list(object, ...), function(fit) {
    if (!inherits(fit, kind)) refuse_argument("...", "a fit of its kind", fit)
    if (has_design(object) != has_design(fit)) {
      raise_error("design", "Both fits need a {.arg design}, or neither.")
    }
    if (!has_design(fit)) check_likelihood(fit)
    upgrade_fit(fit)
  })
  compare_fits(fits, test)
}

#' @rdname anova.hiddenherd_fit
#' @export
drop1.hiddenherd_model <- function(object, scope, test = "Chisq", k = 2, ...) {
  if (!has_design(object)) check_likelihood(object)
  terms <- model_terms(object)
  if (missing(scope)) {
    scope <- terms$label[terms$droppable]
  } else if (inherits(scope, "formula")) {
    count <- split_bar(stats::formula(object))[[1]]
    scope <- labels(stats::terms(stats::update(count, scope)))
  }
  if (length(scope) > 0) check_choice(scope, terms$label, several = TRUE)
  fits <- lapply(c("", scope), function(label) {
    refit_without(object, terms[terms$label == label, ])
  })
  single_term_tests(fits, scope, -1, test, k, "Single terms dropped")
}

# The rows stay the same, so holdings that lack only a dropped covariate do not
# come back.
#' @export
refit_without.hiddenherd_fit <- function(fit, terms) { # nolint
  design <- fit$design
  for (part in unique(terms$part)) {
    x <- design$x[[part]]
    kept <- !attr(x, "assign") %in% terms$term[terms$part == part]
    design$x[[part]] <- x[, kept, drop = FALSE]
  }
  fit_design(nested_spec(fit), design, fit$max_iterations)
}
