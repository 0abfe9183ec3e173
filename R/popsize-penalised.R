# popsize() of a formula with a smooth or a random effect.

penalised_methods <- function(method, settings, columns) {
  chosen <- read_methods(method, TRUE, settings$pair)
  without <- setdiff(names(chosen), estimators_with("covariance"))
  if (length(without) > 0) {
    raise_error("method", c(
      "{.val {without}} cannot use a smooth or a random effect.",
      i = "Use {.val bounded}, {.val chao}, {.val zelterman} or a family."
    ))
  }
  if (!rlang::quo_is_null(columns$total_cases)) {
    raise_error("argument", "{.arg total_cases} is not used with covariates.")
  }
  chosen
}

# Such terms borrow between strata, so each method has one fit to all the
# holdings, from `fit_with(spec)`, which is summed within the strata.
popsize_penalised <- function(chosen, by, strata_of, settings, fit_with) {
  specs <- lapply(chosen, function(estimator) estimator$model(settings))
  once <- repeat_muffler()
  fits <- withCallingHandlers(
    lapply(unique(specs), fit_with),
    hiddenherd_message = once, hiddenherd_warning = once
  )
  fit <- fits[[1]]
  fits <- lapply(specs, function(spec) {
    fits[[Position(function(x) identical(x, spec), unique(specs))]]
  })
  if (!intervals[[settings$interval]]$analytic) {
    refuse_penalised(fit, "Profile and bootstrap intervals are")
  }
  strata <- strata_of(fit, fit$design$weight)
  pooled <- all.vars(by)
  pooled <- pooled[!label_key(pooled) %in% label_key(all.vars(fit$formula))]
  if (length(pooled) > 0) {
    raise_message("one_fit", c(
      "With a smooth or a random effect, one fit serves all the strata.",
      i = "If rates may differ by {.var {pooled}}, add that to the formula."
    ))
  }
  fits_table(fits, chosen, strata, settings)
}
