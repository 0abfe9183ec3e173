# Where a survey with ages needs fit_cohorts().

age_problems <- function(fit) {
  if (!is.null(fit$incubation)) c(cohort_problem(fit), wide_class_problem(fit))
}

# The model gives every age one risk at birth, which a change in time disproves.
cohort_problem <- function(fit) {
  variables <- set_variables(fit)
  births <- grepl("\\b(cohort|born|birth y)", name_words(names(variables)))
  times <- c(period_names(variables), names(variables)[births])
  terms <- model_terms(fit)
  timed <- vapply(terms$label, function(label) {
    any(all.vars(str2lang(sub("^affected_", "", label))) %in% times)
  }, NA)
  if (!any(timed) || !fit$converged) {
    return(NULL)
  }
  fits <- list(refit_without(fit, terms[timed, ]), fit)
  test <- suppressWarnings(compare_fits(fits, "Chisq"))
  p_value <- test[nrow(test), ncol(test)]
  if (isTRUE(p_value < 0.05)) {
    problem("cohorts_differ", terms = times, p_value = p_value)
  }
}

# The model multiplies a class's mean prevalence by its mean sensitivity, where
# the truth is the mean of their product. The `bias` is the ratio of the two
# over all the rows, if infection is rare.
wide_class_problem <- function(fit) {
  classes <- fit$classes
  if (all(classes$to - classes$from < 0.25)) {
    return(NULL)
  }
  tested <- rowsum(units_tested(fit) * row_results(fit)$weight, row_ages(fit))
  largest <- utils::head(order(-rowSums(tested)), 200)
  ages <- classes$from[largest] +
    outer((classes$to - classes$from)[largest], stats::ppoints(50))
  well <- array(exp(log_survival(fit$incubation, ages)), dim(ages))
  bias <- mapply(fitted_tests(fit), asplit(tested, 2), FUN = function(test, n) {
    found <- array(sensitivity_at(test, c(ages), fit$incubation), dim(ages))
    c(
      sum(n[largest] * rowMeans(well * found)),
      sum(n[largest] * rowMeans(well) * rowMeans(found))
    )
  })
  # The tests share one prevalence, so each counts by the positives it gives.
  ratio <- sum(bias[1, ]) / sum(bias[2, ])
  if (isTRUE(abs(ratio - 1) > 0.15)) {
    worst <- which.max(abs(bias[1, ] - bias[2, ]))
    problem("wide_class", test = names(fit$tests)[worst], bias = ratio)
  }
}
