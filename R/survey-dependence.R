# Compares the patterns of results with those that the fit expects: within each
# kind of animal if those are few, and otherwise over them all.
dependence_problem <- function(fit) {
  rows <- row_results(fit)
  tests <- length(fit$tests)
  if (!tests %in% 2:10 || any(units_tested(fit) != 1)) {
    return(NULL)
  }
  kind <- group_numbers(list(row_sets(fit), row_ages(fit)))
  if (max(kind) > 20 || !is.null(fit$herds)) kind[] <- 1L
  animals <- rows$weight * rows$sampled
  cell <- kind + max(kind) * drop(rows$positives %*% 2^(seq_len(tests) - 1))
  observed <- sum_by(animals, cell, max(kind) * 2^tests)
  # Rows of one kind and age class have the same chances, but for their herds.
  alike <- group_numbers(list(kind, row_ages(fit)))
  first <- !duplicated(alike)
  units <- sum_by(animals, alike, max(alike))
  infected <- sum_by(animals * row_prevalence(fit), alike, max(alike)) / units
  expected <- rowsum(group = kind[first], units * cpp_pattern_chances(
    all_patterns(tests), infected, row_units(fit)$age[first],
    fitted_sensitivity(fit), false_positives(fit)
  ))
  # A validated accuracy is counted as known, which errs towards silence.
  df <- max(kind) * (2^tests - 1) - min(ncol(fit$transform), max(kind)) -
    length(free_accuracies(fit))
  statistic <- 2 * sum((observed * log(observed / expected))[observed > 0])
  p_value <- if (df > 0) ratio_p_value(statistic, df)
  if (isTRUE(p_value < 0.01)) {
    problem("dependence", statistic = statistic, df = df, p_value = p_value)
  }
}
