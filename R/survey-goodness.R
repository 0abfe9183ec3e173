# goodness_of_fit() for a survey.

# The core's classes of the rows, for each of the `tests`, and the `statistics`
# of their fit. A class expects at least `pooled` of the rarer result, and a row
# of totals that expects `alone` is a class by itself. A herd's expected
# positives follow its own results, so by default they choose no such row.
survey_classes <- function(fit, pooled, alone = NULL) {
  ages <- fit$classes$from + fit$classes$to
  classing <- list(
    order = if (any(ages > 0)) ages else fit$classes$pool %||% 0,
    pooled = pooled, alone = alone %||% if (is.null(fit$herds)) pooled else Inf
  )
  best <- fit$maxima[[1]]$parameters
  out <- cpp_survey_classes(survey_view(fit), best, classing)
  names(out$tests) <- names(fit$tests)
  c(out, list(classing = classing))
}

expects_positives <- function(fit) {
  accuracies <- c(false_positives(fit), fitted_sensitivity(fit))
  fit$converged && fit$identified && !anyNA(accuracies)
}

#' @export
model_goodness.hiddenherd_survey <- function(fit, min_expected, replicates, # nolint
                                             seed) {
  if (has_design(fit)) {
    raise_error("argument", c(
      "These tests take the animals to be a random sample, and this fit has a
       sampling design.",
      i = "To check the model alone, fit it to the rows without {.arg design}."
    ))
  }
  if (!expects_positives(fit)) {
    raise_error("argument", c(
      "This fit has no single estimate, so it expects no number of positives.",
      i = "See the warning that {.fn fit_prevalence} gave."
    ))
  }
  warn_follow_up(fit, "the expected positives")
  table_of <- function(classes) {
    each <- Map(class_table, classes$tests, names(fit$tests), list(fit))
    do.call(rbind, unname(each))
  }
  classes <- survey_classes(fit, min_expected)
  pooled <- table_of(classes)
  structure(class = c("hiddenherd_survey_goodness", "hiddenherd_goodness"), c(
    list(frequencies = table_of(survey_classes(fit, 0, -Inf)), pooled = pooled),
    survey_tests(fit, pooled, classes, replicates, seed),
    model = "Prevalence survey"
  ))
}

# The table of `tests`, and the number of `replicates` behind its p-values.
survey_tests <- function(fit, pooled, classes, replicates, seed) {
  statistic <- classes$statistics[1, ]
  df <- sum(pooled$repeats) - free_parameters(fit)
  # Parameters that were estimated from finer groups than the classes do not
  # make the classes match, however many the parameters are.
  finer <- ncol(fit$transform) > 1 && length(fit$first_rows) > nrow(pooled)
  comparable <- df >= 1 || finer && nrow(pooled) > length(fit$tests)
  hidden <- any(pooled$rows > 1 & pooled$tested > pooled$rows) &&
    !is.na(statistic[3])
  testable <- c(comparable, comparable, hidden)
  df <- c(rep(if (df >= 1) df else NA_real_, 2), NA)
  p_value <- stats::pchisq(statistic, df, lower.tail = FALSE)
  p_value[3] <- exp(classes$statistics[2, 3])
  correlated <- length(fit$tests) > 1 || !is.null(fit$herds)
  if (correlated) p_value[] <- NA
  poor <- any(correlated, finer, validated_animals(fit) > 0, is_sparse(pooled))
  if (!poor || !any(testable)) replicates <- 0
  if (replicates > 0) {
    seeds <- with_seed(seed, replicate(replicates, new_seed(), FALSE))
    p_value <- cpp_survey_p_values(
      drawing_view(fit), fit$maxima[[1]]$parameters, classes$classing,
      task_plan("Simulating", replicates, check_threads(NULL), seeds = seeds)
    )
  }
  tests <- data.frame(
    test = c("chi_square", "g", "dispersion"), statistic, df,
    p_value = replace(p_value, !testable, NA)
  )
  list(tests = tests[c(TRUE, TRUE, hidden), ], replicates = replicates)
}

# The parameters that the survey's own rows must settle. An accuracy on its
# boundary, or with a validation study, costs the rows no degree of freedom.
free_parameters <- function(fit) {
  sum(inner_parameters(fit)[accuracy_places(fit)[free_accuracies(fit)]]) +
    ncol(fit$transform) * any(row_prevalence(fit) > 0)
}

# Cochran's rule for when classes are too small for the chi-squared
# distribution.
is_sparse <- function(pooled) {
  rarer <- pmin(pooled$fitted, pooled$tested - pooled$fitted) / pooled$repeats
  any(rarer < 1) || stats::weighted.mean(rarer < 5, pooled$repeats) > 0.2
}
