# The lines of each panel of a survey's plot.

line_frame <- function(series, x, y, kind = "solid") {
  data.frame(series = series, x = x, y = y, kind = kind)
}

# A named list with a target for each set of covariates.
covariate_sets <- function(fit, newdata) {
  rows <- covariate_rows(fit, newdata)
  place <- rows$place[!is.na(rows$place)]
  check_limit(length(place), 6, "The number of sets of covariates to draw",
    advice = "Choose some in `newdata`."
  )
  names <- stratum_names(rows$labels)[!is.na(rows$place)]
  if (length(rows$labels) == 0) names <- rep("all tests", length(place))
  stats::setNames(lapply(place, pick_target, target = rows$target), names)
}

plot_ages <- function(fit) {
  seq(0, max(fit$population$to), length.out = 221)
}

age_lines <- function(fit, sets, birth, settings) {
  age <- plot_ages(fit)
  units <- class_units(list(from = age, to = age), fit$incubation)
  line <- function(series, logit, kind = "solid", effects = NULL) {
    found <- unit_prevalence(logit + 0 * age, units, effects)
    line_frame(series, age, 100 * found, kind)
  }
  if (!is.null(birth)) {
    series <- paste(format_share(check_level(birth)), "at birth")
    return(line(series, stats::qlogis(birth)))
  }
  do.call(rbind, lapply(names(sets), function(name) {
    target <- share_target(fit, sets[[name]])
    logits <- estimate_logits(fit, target, settings)$logits[c(1, 3)]
    effects <- NULL
    if (!is.null(fit$herds)) {
      # The median affected herd's logit, and then the mean over herds by age.
      affected <- affected_shares(fit, sets[[name]])
      if (affected %in% 0) affected <- 1
      effects <- list(sd = herd_sigma(fit), affected = affected + 0 * age)
      means <- stats::qlogis(pmin(stats::plogis(logits) / affected, 1))
      logits <- cpp_median_logits(fit$population, means, effects$sd)
    }
    rbind(
      line(name, logits[1], "solid", effects),
      line(name, logits[2], "dashed", effects)
    )
  }))
}

sensitivity_lines <- function(fit) {
  age <- plot_ages(fit)
  tests <- fitted_tests(fit)
  do.call(rbind, lapply(names(tests), function(name) {
    values <- sensitivity_at(tests[[name]], age, fit$incubation)
    line_frame(name, age, 100 * values)
  }))
}

# The likelihood of one logit, less its maximum, out to about three standard
# errors; `scale` turns logits into the axis.
likelihood_line <- function(fit, target, series, settings, scale) {
  if (has_design(fit)) {
    return(design_line(fit, target, series, settings, scale))
  }
  reach <- replace(settings, "level", max(0.997, (1 + settings$level) / 2))
  ends <- stats::plogis(profile_logits(fit, target, reach))
  if (anyNA(ends)) {
    return(NULL)
  }
  # Closer together at the low end, where the curve is steepest.
  logits <- stats::qlogis(
    ends[1] + diff(ends[1, ]) * seq(0, 1, length.out = 80)^2
  )
  logits <- pmin(pmax(logits, -30), 30)
  drop <- cpp_survey_profile(
    survey_view(fit), fit$maxima, target, logits,
    settings$interval == "plugin"
  ) - fit$loglik
  line_frame(series, 100 * scale(logits), drop)
}

# The limits at each level, at the height where a log-likelihood has them.
design_line <- function(fit, target, series, settings, scale) {
  z <- sort(c(seq(0.2, 3, 0.2), normal_quantile(settings$level)))
  ends <- vapply(2 * stats::pnorm(z) - 1, function(level) {
    profile_logits(fit, target, replace(settings, "level", level))
  }, numeric(2))
  logits <- c(rev(ends[1, ]), target_logits(fit$maxima, target), ends[2, ])
  if (!anyNA(logits)) {
    logits <- pmin(pmax(logits, -30), 30)
    line_frame(series, 100 * scale(logits), -c(rev(z), 0, z)^2 / 2)
  }
}

# Whether each of several tests has a likelihood of its own to draw.
tests_stand_alone <- function(fit) {
  length(fit$first_rows) == 1 && length(fit$tests) > 1 &&
    !estimates_freely(fit) && !has_design(fit) &&
    length(c(validated_animals(fit), confirmatory_tests(fit))) == 0
}

prevalence_lines <- function(fit, sets, settings) {
  line <- function(fit, target, series) {
    target <- share_target(fit, target)
    likelihood_line(fit, target, series, settings, function(logits) {
      target_prevalence(fit, target, logits)
    })
  }
  lines <- Map(line, list(fit), sets, names(sets))
  if (tests_stand_alone(fit)) {
    found <- colSums(row_results(fit)$positives, na.rm = TRUE) > 0
    lines <- c(lines, lapply(names(which(found)), function(name) {
      alone <- one_test_survey(fit, name)
      line(alone, birth_target(alone), name)
    }))
  }
  do.call(rbind, unname(lines))
}

# A line for each parameter of a block that is `drawn`, named by its test.
accuracy_lines <- function(fit, block, tests, drawn, settings, scale) {
  do.call(rbind, lapply(which(drawn), function(j) {
    target <- pick_target(block_target(fit, block), j)
    likelihood_line(fit, target, names(fit$tests)[tests[j]], settings, scale)
  }))
}

specificity_lines <- function(fit, settings) {
  used <- colSums(!is.na(row_results(fit)$positives)) > 0
  free <- is.na(given_specificity(fit)) & used
  accuracy_lines(fit, "errors", seq_along(free), free, settings, function(x) {
    stats::plogis(-x)
  })
}

estimated_sensitivity_lines <- function(fit, settings) {
  free <- estimated_tests(fit)
  accuracy_lines(fit, "sensitivities", free, free > 0, settings, stats::plogis)
}

# The prevalence in herds from the lowest to the highest.
herd_lines <- function(fit, sets) {
  if (is.null(fit$herds)) {
    return(NULL)
  }
  share <- stats::ppoints(100)
  do.call(rbind, lapply(names(sets), function(name) {
    line_frame(name, 100 * share, 100 * herd_quantiles(
      fit, target_logits(fit$maxima, sets[[name]]),
      affected_shares(fit, sets[[name]]), share
    ))
  }))
}
