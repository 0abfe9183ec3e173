# Design-based variances, which the survey package works out.

from_survey <- function(code) {
  with_cause(what = "the design's variance", class = "design", {
    withCallingHandlers(code, error = function(cause) {
      if (grepl("only one PSU", conditionMessage(cause), fixed = TRUE)) {
        raise_error("design", c(
          "A stratum of {.arg design} has only one cluster, so its variance is
           unknown.",
          x = "{conditionMessage(cause)}",
          i = "Merge it with a similar stratum, or set
               {.code options(survey.lonely.psu = \"adjust\")}."
        ))
      }
    })
  })
}

# One test's weighted `share` of positives in the `chosen` rows, and the `size`
# of a simple random sample that is as precise. If every result is the same, or
# the design gives no `variance`, that size comes from the weights alone.
apparent_share <- function(fit, chosen, test = 1) {
  design <- fit$sampling$design
  spread <- function(x) {
    replace(numeric(nrow(design)), fit$rows[chosen], x[chosen])
  }
  positives <- fit$core$positives[, test]
  design$variables <- data.frame(
    positives = spread(positives), units = spread(fit$core$sampled)
  )
  domain <- design_domain(fit, chosen, design)
  weight <- fit$sampling$weight[chosen]
  units <- fit$core$sampled[chosen]
  share <- sum(weight * positives[chosen]) / sum(weight * units)
  df <- domain$df
  variance <- if (share > 0 && share < 1 && df > 0) {
    from_survey(survey::svyratio(~positives, ~units, domain$design))$var[[1]]
  }
  binomial <- share * (1 - share)
  measured <- isTRUE(variance > 1e-14 * binomial)
  list(
    share = share, df = df, units = domain$rows + sum(units - 1),
    size = if (measured) binomial / variance else effective_size(weight, units),
    usable = measured || binomial == 0
  )
}

# Binder's sandwich, for the core's parameters. A validation study is
# independent of the survey, so its information is added to the scores'
# variance.
design_covariance <- function(fit) {
  best <- fit$maxima[[1]]
  weight <- fit$sampling$weight
  scores <- unit_scores(fit)
  # The survey package multiplies each row by the design's weight.
  scores <- if (is.null(fit$herds)) {
    scores * (fit$core$weight / weight)
  } else {
    herd <- row_herds(fit)
    each <- fit$core$herd_weight / sum_by(weight, herd, max(herd))
    (scores * each)[herd, , drop = FALSE]
  }
  # A parameter that is held on its boundary has no part in the variance.
  scores[, diag(best$covariance) %in% 0] <- 0
  design <- fit$sampling$design
  rows <- matrix(0, nrow(design), ncol(scores))
  rows[fit$rows, ] <- scores
  middle <- matrix(
    stats::vcov(from_survey(survey::svytotal(rows, design))), ncol(scores)
  )
  if (!is.null(fit$core$validation)) {
    places <- accuracy_places(fit)
    diag(middle)[places] <- diag(middle)[places] +
      fit$core$validation[, 2] * stats::dlogis(best$parameters[places])
  }
  best$covariance %*% middle %*% best$covariance
}

# The covariance of the core's parameters, by the design if there is one.
survey_covariance <- function(fit) {
  fit[["design_covariance"]] %||% fit$maxima[[1]]$covariance
}

# For each column of `slopes`, the design's variance over the likelihood's.
design_effects <- function(fit, slopes) {
  variance <- function(covariance) colSums(slopes * (covariance %*% slopes))
  variance(fit$design_covariance) / variance(fit$maxima[[1]]$covariance)
}

# If the model gives each set of covariates a prevalence of its own, those sets
# are domains. This has a row for each, with its apparent_share() if the model
# is only one test of known accuracy, and otherwise its degrees of freedom.
design_domains <- function(fit) {
  core <- fit$core
  if (qr(core$design)$rank < nrow(core$design)) {
    return(NULL)
  }
  plain <- has_one_known_test(fit) && is.null(fit$herds)
  do.call(rbind, lapply(seq_along(core$share) - 1L, function(group) {
    chosen <- core$group == group
    new_frame(if (plain) {
      apparent_share(fit, chosen)
    } else {
      design_domain(fit, chosen)["df"]
    })
  }))
}

largest_design_effect <- function(fit) {
  max(1, design_effects(fit, diag(nrow(fit$design_covariance))), na.rm = TRUE)
}

# The likelihood's checks take the units to be independent and of equal weight.
# They are made with weights so small that no unit counts for more than one, and
# no parameter looks more precise than the design says, which errs towards
# silence.
design_problems <- function(fit) {
  scale <- max(core_weights(fit), largest_design_effect(fit))
  field <- if (is.null(fit$herds)) "weight" else "herd_weight"
  cautious <- fit
  cautious[c("sampling", "design_covariance", "design_df")] <- NULL
  cautious$core[[field]] <- fit$core[[field]] / scale
  cautious$loglik <- cpp_survey_evaluate(
    survey_view(cautious), fit$maxima[[1]]$parameters
  )$value
  if (!is.null(fit$core$validation)) cautious <- solve_survey(cautious)
  each <- if (!is.null(fit$herds)) herd_terms(cautious)
  misfit <- if (is.null(fit$herds)) misfit_problem(cautious)$misfit$test
  c(
    if (!fit$converged) problem("convergence"),
    if (!fit$identified) problem("unidentified"),
    # The name makes prevalence() pass it on, as it does any misfit.
    if (!is.null(misfit)) {
      stats::setNames(problem("design_misfit", test = misfit), "misfit")
    },
    if (fit$identified) rival_problem(fit$explanations),
    if (!needs_no_shape(fit)) herd_problem(cautious, each),
    if (estimates_freely(fit)) dependence_problem(cautious),
    unconfirmed_problem(cautious)
  )
}

design_text <- function(fit) {
  paste0(
    "Weighted by a sampling design: ", counted(fit$nobs, unit_name(fit)),
    ", with ", format_count(fit$design_df), " df."
  )
}
