# Why a survey's estimate may need a caveat.

# `each` is from cpp_survey_herds(), if there are herds.
survey_problems <- function(fit, each = NULL) {
  c(
    if (!fit$converged) problem("convergence"),
    if (!fit$identified) problem("unidentified"),
    misfit_problem(fit), if (fit$identified) rival_problem(fit$explanations),
    herd_problem(fit, each), if (estimates_freely(fit)) dependence_problem(fit),
    unconfirmed_problem(fit)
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

# A wrong specificity or curve can still give a narrow interval. The Poisson
# tail overstates the chance of a total of binomials, so this errs towards
# silence.
misfit_problem <- function(fit) {
  core <- fit$core
  expected <- expected_positives(fit)
  release_memory(length(core$weight))
  totals <- rbind(
    colSums(core$weight * core$positives, na.rm = TRUE),
    colSums(core$weight * replace(expected, is.na(core$positives), 0))
  )
  dimnames(totals) <- NULL
  tail <- pmin(
    stats::ppois(totals[1, ], totals[2, ]),
    stats::ppois(totals[1, ] - 1, totals[2, ], FALSE)
  )
  tests <- names(fit$tests)
  odd <- which(tail < 1e-6 & !tests %in% follow_up_tests(fit))
  if (length(odd) > 0) {
    problem("misfit",
      test = tests[odd], found = totals[1, odd], expected = totals[2, odd]
    )
  }
}
