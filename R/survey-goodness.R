# goodness_of_fit() for a survey.

survey_goodness <- function(fit, min_expected, replicates, seed) {
  if (!is.null(fit$design_df)) {
    raise_error("argument", c(
      "These tests take the animals to be a random sample, and this fit has a
       sampling design.",
      i = "To check the model alone, fit it to the rows without {.arg design}."
    ))
  }
  results <- test_results(fit)
  if (!fit$converged || anyNA(results, recursive = TRUE)) {
    raise_error("argument", c(
      "This fit has no single estimate, so it expects no number of positives.",
      i = "See the warning that {.fn fit_prevalence} gave."
    ))
  }
  warn_follow_up(fit, "the expected positives")
  kinds <- row_kinds(fit)
  table_of <- function(classify) {
    do.call(rbind, unname(Map(function(results, test) {
      class_table(classify(results), results, test, fit, kinds)
    }, results, names(results))))
  }
  frequencies <- table_of(function(results) {
    result_classes(
      results, fit$core$weight, kinds, which(results$tested > 1), 0
    )
  })
  pooled <- table_of(function(results) {
    tested_classes(results, fit, kinds, min_expected)
  })
  structure(
    class = c("hiddenherd_survey_goodness", "hiddenherd_goodness"),
    c(
      list(frequencies = frequencies, pooled = pooled),
      survey_tests(fit, pooled, min_expected, replicates, seed),
      model = "Prevalence survey"
    )
  )
}

# The table of `tests`, and the number of `replicates` behind its p-values.
survey_tests <- function(fit, pooled, min_expected, replicates, seed) {
  found <- goodness_statistics(fit, min_expected)
  df <- sum(pooled$repeats) - free_parameters(fit)
  # Parameters that were estimated from finer groups than the classes do not
  # make the classes match, however many the parameters are.
  finer <- ncol(fit$core$design) > 1 && nrow(fit$core$design) > nrow(pooled)
  comparable <- df >= 1 || finer && nrow(pooled) > length(fit$tests)
  hidden <- any(pooled$rows > 1 & pooled$tested > pooled$rows) &&
    !is.na(found["statistic", "dispersion"])
  testable <- c(comparable, comparable, hidden)
  df <- c(rep(if (df >= 1) df else NA_real_, 2), NA)
  p_value <- c(
    stats::pchisq(found["statistic", 1:2], df[1:2], lower.tail = FALSE),
    exp(found["log_p", 3])
  )
  correlated <- length(fit$tests) > 1 || !is.null(fit$herds)
  if (correlated) p_value[] <- NA
  poor <- any(
    correlated, finer, !is.null(fit$core$validation), is_sparse(pooled)
  )
  if (!poor || !any(testable)) replicates <- 0
  if (replicates > 0) {
    p_value <- simulated_p_values(fit, found, min_expected, replicates, seed)
  }
  tests <- data.frame(
    test = colnames(found), statistic = found["statistic", ], df = df,
    p_value = replace(p_value, !testable, NA), row.names = NULL
  )
  list(tests = tests[c(TRUE, TRUE, hidden), ], replicates = replicates)
}

# The parameters that the survey's own rows must settle. An accuracy on its
# boundary, or with a validation study, costs the rows no degree of freedom.
free_parameters <- function(fit) {
  core <- fit$core
  blocks <- survey_blocks(fit)
  logits <- fit$maxima[[1]]$parameters[c(blocks$errors, blocks$sensitivities)]
  free <- c(is.na(core$specificity), rep(TRUE, length(core$estimated))) &
    abs(logits) < 35
  if (!is.null(core$validation)) free <- free & core$validation[, 2] == 0
  sum(free) + length(blocks$infection) * any(row_prevalence(fit) > 0)
}

# Cochran's rule for when classes are too small for the chi-squared
# distribution.
is_sparse <- function(pooled) {
  expected <- rarer_result(pooled$fitted, pooled$tested) / pooled$repeats
  any(expected < 1) || stats::weighted.mean(expected < 5, pooled$repeats) > 0.2
}

# Each statistic, with the log of a rough p-value, by which surveys with
# different numbers of classes can be ranked. The dispersion is that of the
# test which shows most.
goodness_statistics <- function(fit, min_expected) {
  results <- test_results(fit)
  classes <- lapply(results, tested_classes, fit, row_kinds(fit), min_expected)
  part <- function(name) lapply(classes, `[[`, name)
  distances <- colSums(class_distances(do.call(rbind, part("sums"))))
  log_p <- stats::pchisq(
    distances, sum(unlist(part("repeats"))), lower.tail = FALSE, log.p = TRUE
  )
  spread <- do.call(rbind, lapply(results, row_dispersion, fit$core$weight))
  most <- if (is.null(spread)) c(NA, 1) else spread[which.min(spread[, 2]), ]
  cbind(
    rbind(statistic = distances, log_p = log_p),
    dispersion = c(most[[1]], log(most[[2]]))
  )
}

# A parametric bootstrap: how often a survey drawn from the fit, and fitted in
# its turn, is as far from its own fit as the one `found`.
simulated_p_values <- function(fit, found, min_expected, replicates, seed) {
  parameters <- fit$maxima[[1]]$parameters
  view <- drawing_view(fit)
  drawn <- with_seed(seed, vapply(seq_len(replicates), function(i) {
    drawn <- cpp_survey_draw(view, parameters, new_seed())
    fit$core <- survey_rows(fit$core, drawn$rows)
    fit$core$weight <- drawn$weight
    fit$core$positives[] <- drawn$positives
    if (!is.null(fit$core$validation)) fit$core$validation <- drawn$validation
    fit <- solve_survey(fit)
    # Any one of several equally likely explanations will serve.
    fit$maxima <- fit$maxima[1]
    fit$maxima[[1]]$flat <- fit$maxima[[1]]$flat[, 0, drop = FALSE]
    if (!is.null(fit$herds)) {
      fit$herds$effects <- cpp_survey_herds(
        survey_view(fit$core), fit$maxima[[1]]$parameters
      )$effects
    }
    goodness_statistics(fit, min_expected)["log_p", ]
  }, numeric(3)))
  (1 + rowSums(drawn <= found["log_p", ] + 1e-8)) / (1 + replicates)
}
