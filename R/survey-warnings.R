# The words for a survey fit whose estimate needs a caveat.

rival_text <- function(fit) {
  all <- fit$explanations
  drop <- all$loglik[1] - all$loglik
  differs <- pmin(all$prevalence, all$prevalence[1]) <
    pmax(all$prevalence, all$prevalence[1]) / 2
  rival <- which(differs & drop < stats::qchisq(0.95, 1) / 2)[1]
  if (is.na(rival) || !fit$identified) {
    return(NULL)
  }
  errors <- 1 - as.matrix(all[c(1, rival), -(1:2), drop = FALSE])
  test <- which.max(abs(errors[1, ] - errors[2, ]) / (colSums(errors) + 1e-300))
  paste0(
    "Another explanation is nearly as likely (log-likelihood lower by ",
    format_figure(drop[rival], 2), "): a prevalence of ",
    format_share(all$prevalence[rival]), " rather than ",
    format_share(all$prevalence[1]), ", if the specificity of ",
    names(fit$tests)[test], " is ", format_share(1 - errors[2, test]),
    " rather than ", format_share(1 - errors[1, test]), "."
  )
}

# A wrong specificity or curve can still give a narrow interval. The Poisson
# tail overstates the chance of a total of binomials, so this errs towards
# silence.
misfit_text <- function(fit) {
  core <- fit$core
  by_row <- expected_positives(fit)
  random <- which(!names(fit$tests) %in% follow_up_tests(fit, by_row))
  unlist(lapply(random, function(test) {
    release_memory(length(core$weight))
    found <- core$positives[, test]
    expected <- sum(core$weight * (!is.na(found)) * by_row(test))
    found <- sum(core$weight * found, na.rm = TRUE)
    tails <- c(
      stats::ppois(found, expected), stats::ppois(found - 1, expected, FALSE)
    )
    if (isTRUE(min(tails) < 1e-6)) {
      paste0(
        "The model does not fit: ", names(fit$tests)[test], " had ",
        counted(found, "positive"), " against ", format_size(expected),
        " expected."
      )
    }
  }))
}

unidentified_text <- paste(
  "The data cannot separate prevalence from specificity, or say nothing of it:",
  "different prevalences are equally likely."
)

survey_problems <- function(fit) {
  c(
    if (!fit$converged) "The fit did not converge.",
    if (!fit$identified) unidentified_text,
    fit$misfit, rival_text(fit)
  )
}

report_explanations <- function(fit) {
  if (!fit$converged) raise_warning("convergence", "The fit did not converge.")
  if (!fit$identified) {
    raise_warning("unidentified", c(
      unidentified_text,
      i = "Fix a specificity, or add tests or ages. Profile limits still hold."
    ))
  }
  if (!is.null(fit$misfit)) {
    raise_warning("misfit", c(
      "{paste(fit$misfit, collapse = ' ')}",
      i = "Check the fixed specificities and the curves."
    ))
  }
  rival <- rival_text(fit)
  if (!is.null(rival)) {
    raise_plain(
      "message", "rival", c(rival, i = "Fix a specificity if you know it.")
    )
  }
}
