# Compares the patterns of results with those that the fit expects: within each
# kind of animal if those are few, and otherwise over them all.
dependence_problem <- function(fit) {
  core <- fit$core
  tests <- length(fit$tests)
  if (!tests %in% 2:10 || any(units_tested(core) != 1)) {
    return(NULL)
  }
  kind <- group_numbers(core[c("group", "age")])
  if (max(kind) > 20 || !is.null(core$herd)) kind[] <- 1L
  animals <- core$weight * core$sampled
  cell <- kind + max(kind) * drop(core$positives %*% 2^(seq_len(tests) - 1))
  observed <- sum_by(animals, cell, max(kind) * 2^tests)
  # Rows of one kind and age class have the same chances, but for their herds.
  alike <- group_numbers(list(kind, core$age))
  first <- !duplicated(alike)
  units <- sum_by(animals, alike, max(alike))
  infected <- sum_by(animals * row_prevalence(fit), alike, max(alike)) / units
  expected <- rowsum(group = kind[first], units * cpp_pattern_chances(
    all_patterns(tests), infected, core$age[first], fitted_sensitivity(fit),
    false_positives(fit)
  ))
  # A validated accuracy is counted as known, which errs towards silence.
  df <- max(kind) * (2^tests - 1) - min(ncol(core$design), max(kind)) -
    sum(is.na(core$specificity)) - length(core$estimated) +
    sum(core$validation[, 2] > 0)
  statistic <- 2 * sum((observed * log(observed / expected))[observed > 0])
  p_value <- if (df > 0) ratio_p_value(statistic, df)
  if (isTRUE(p_value < 0.01)) {
    problem("dependence", statistic = statistic, df = df, p_value = p_value)
  }
}
