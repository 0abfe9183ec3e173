# Why a survey's estimate may need a caveat.

# `each` is from cpp_survey_herds(), if there are herds.
survey_problems <- function(fit, each = NULL) {
  c(
    if (!fit$converged) problem("convergence"),
    if (!fit$identified) problem("unidentified"),
    # This explains any misfit, so it is told first.
    unconfirmed_problem(fit), misfit_problem(fit, by_row = TRUE),
    if (fit$identified) rival_problem(fit$explanations),
    herd_problem(fit, each), if (estimates_freely(fit)) dependence_problem(fit)
  )
}

rival_problem <- function(all) {
  drop <- all$loglik[1] - all$loglik
  differs <- pmin(all$prevalence, all$prevalence[1]) <
    pmax(all$prevalence, all$prevalence[1]) / 2
  rival <- which(differs & drop < stats::qchisq(0.95, 1) / 2)[1]
  if (is.na(rival)) {
    return(NULL)
  }
  errors <- 1 - as.matrix(all[c(rival, 1), -(1:2), drop = FALSE])
  # With the same specificities, it is only a point in the profile's interval.
  if (isTRUE(all(errors[1, ] == errors[2, ]))) {
    return(NULL)
  }
  test <- which.max(abs(errors[1, ] - errors[2, ]) / (colSums(errors) + 1e-300))
  problem("rival",
    drop = drop[rival], prevalence = all$prevalence[c(rival, 1)],
    test = colnames(errors)[test], specificity = 1 - errors[, test]
  )
}
