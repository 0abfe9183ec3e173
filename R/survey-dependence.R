# Compares the patterns of results with those that the fit expects: within each
# kind of animal if those are few, and otherwise over them all.
dependence_problem <- function(fit) {
  core <- fit$core
  tests <- length(fit$tests)
  if (!tests %in% 2:10 || anyNA(core$positives) || any(core$sampled > 1)) {
    return(NULL)
  }
  patterns <- as.matrix(expand.grid(rep(list(0:1), tests)))
  chances <- function(positive) {
    apply(patterns, 1, function(result) {
      Reduce(`*`, lapply(seq_len(tests), function(t) {
        if (result[t] == 1) positive[, t] else 1 - positive[, t]
      }))
    })
  }
  kind <- group_numbers(core[c("group", "age")])
  if (max(kind) > 20 || !is.null(core$herd)) kind[] <- 1L
  animals <- core$weight * core$sampled
  cell <- kind + max(kind) * drop(core$positives %*% 2^(seq_len(tests) - 1))
  observed <- sum_by(animals, cell, max(kind) * 2^tests)
  infected <- animals * row_prevalence(fit)
  by_age <- function(x) {
    matrix(
      sum_by(
        x, kind + max(kind) * core$age, max(kind) * nrow(core$sensitivity)
      ), max(kind)
    )
  }
  errors <- stats::plogis(target_logits(fit$maxima, error_target(fit)))
  expected <- by_age(infected) %*%
    matrix(chances(fitted_sensitivity(fit)), ncol = 2^tests) +
    outer(rowSums(by_age(animals - infected)), chances(rbind(errors)))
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
