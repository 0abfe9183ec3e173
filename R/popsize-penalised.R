# popsize() of a formula with a smooth or a random effect, given the `frame` of
# its method for formulas. Such terms borrow between strata, so each method has
# one fit to all the holdings, which is summed within the strata.
popsize_penalised <- function(formula, frame, settings) {
  chosen <- read_methods(frame$method, TRUE, settings$pair)
  without <- setdiff(names(chosen), estimators_with("covariance"))
  if (length(without) > 0) {
    raise_error("method", c(
      "{.val {without}} cannot use a smooth or a random effect.",
      i = "Use {.val bounded}, {.val chao}, {.val zelterman} or a family."
    ))
  }
  if (!rlang::quo_is_null(frame_argument(frame, "total_cases"))) {
    raise_error("argument", "{.arg total_cases} is not used with covariates.")
  }
  settings <- c(settings, method_settings(frame, chosen))
  # What fit_here() reads from the frame, beside the arguments of popsize().
  frame$formula <- formula
  frame$max_iterations <- formals(fit_chao)$max_iterations
  specs <- lapply(chosen, function(estimator) estimator$model(settings))
  once <- repeat_muffler()
  fits <- withCallingHandlers(
    lapply(unique(specs), fit_here, NULL, frame),
    hiddenherd_message = once, hiddenherd_warning = once
  )
  fit <- fits[[1]]
  fits <- lapply(specs, function(spec) {
    fits[[Position(function(x) identical(x, spec), unique(specs))]]
  })
  if (!intervals[[settings$interval]]$analytic) {
    refuse_penalised(fit, "Profile and bootstrap intervals are")
  }
  by <- frame$by
  weight <- fit$design$weight
  strata <- popsize_strata(
    by, fit, weight, frame$census, frame$total, frame_argument(frame, "subset")
  )
  warn_repeated_holdings(fit, weight, strata$index, by)
  pooled <- all.vars(by)
  pooled <- pooled[!label_key(pooled) %in% label_key(all.vars(formula))]
  if (length(pooled) > 0) {
    raise_message("one_fit", c(
      "With a smooth or a random effect, one fit serves all the strata.",
      i = "If rates may differ by {.var {pooled}}, add that to the formula."
    ))
  }
  fits_table(fits, chosen, strata, settings)
}
