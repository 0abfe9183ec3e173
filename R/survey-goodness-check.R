# The fit's own check that its rows agree with it. The check draws no random
# numbers, and errs towards silence: bench/survey-misfit.R measures it.

# Each test's total is always judged. Rows are compared only if `by_row`, which
# needs independent units: the clusters of a sampling design differ by nature.
misfit_problem <- function(fit, by_row = FALSE) {
  results <- test_results(fit)
  release_memory(length(fit$core$weight))
  kinds <- row_kinds(fit)
  found <- lapply(results, test_misfit, fit, kinds)
  value <- function(name) vapply(found, `[[`, 0, name, USE.NAMES = FALSE)
  # Tests of the same animals are correlated, so each is judged by itself.
  p_values <- value("p_value") * length(results)
  odd_total <- value("tail") < 1e-6
  odd <- which(odd_total | by_row & p_values < 0.005)
  if (length(odd) > 0) odd <- odd[!names(found)[odd] %in% follow_up_tests(fit)]
  if (length(odd) == 0) {
    return(NULL)
  }
  if (any(odd_total[odd])) {
    odd <- odd[odd_total[odd]]
    return(problem("misfit",
      test = names(found)[odd], found = value("observed")[odd],
      expected = value("fitted")[odd]
    ))
  }
  worst <- odd[which.min(p_values[odd])]
  rows <- worst_rows(results[[worst]], fit, kinds)
  problem("misfit",
    test = names(found)[worst], rows = rows$rows, found = rows$observed,
    expected = rows$fitted, p_value = p_values[worst],
    doubts = doubted_assumptions(fit)
  )
}

# One test's `observed` and `fitted` totals, the `tail` chance of that total,
# and the `p_value` of its rows.
test_misfit <- function(results, fit, kinds) {
  if (anyNA(results$fitted)) {
    return(c(observed = NA, fitted = NA, tail = NA, p_value = NA_real_))
  }
  classes <- tested_classes(results, fit, kinds, 5)
  sums <- classes$sums
  if (!is.null(fit$herds)) sums <- allow_for_herds(sums)
  # No degree of freedom is taken off for the parameters, since pooling gives
  # some back. Either statistic alone is too large for some sparse tables.
  p_value <- stats::pchisq(
    min(colSums(class_distances(sums))), max(sum(classes$repeats), 1),
    lower.tail = FALSE
  )
  dispersion <- row_dispersion(results, fit$core$weight)[["p_value"]]
  observed <- sum(sums[, "observed"])
  fitted <- sum(sums[, "fitted"])
  # The Poisson tail overstates the chance of a total of binomials.
  tail <- min(
    stats::ppois(observed, fitted), stats::ppois(observed - 1, fitted, FALSE)
  )
  c(
    observed = observed, fitted = sum(classes$sums[, "fitted"]), tail = tail,
    p_value = 2 * min(p_value, dispersion)
  )
}

# A herd's expected positives take its effect to be normal given its results,
# which is a few percent out. Thousands of herds would show that as a misfit, so
# each class's expectation may move by a tenth towards what was observed.
allow_for_herds <- function(sums) {
  slack <- rarer_result(sums[, "fitted"], sums[, "tested"]) / 10
  gap <- sums[, "observed"] - sums[, "fitted"]
  sums[, "fitted"] <- sums[, "fitted"] + pmax.int(pmin.int(gap, slack), -slack)
  sums
}

# Up to three rows, or classes of rows, that are furthest from the fit: a list
# of their `rows` in the data, and their `observed` and `fitted` positives.
worst_rows <- function(results, fit, kinds) {
  weight <- fit$core$weight
  # Rows of totals are named singly, unless their classes are much further out.
  choices <- lapply(list(which(results$tested > 1), integer()), function(rows) {
    classes <- result_classes(results, weight, kinds, rows, 5)
    distance <- class_distances(classes$sums)[, "g"] / classes$repeats
    c(classes, list(distance = distance))
  })
  furthest <- vapply(choices, function(classes) max(classes$distance), 0)
  classes <- choices[[if (furthest[1] < min(furthest[2], 10)) 2 else 1]]
  worst <- utils::head(order(-classes$distance), 3)
  worst <- worst[classes$distance[worst] >= min(4, max(classes$distance))]
  class <- class_of_rows(classes, results, kinds)
  each <- unname(classes$sums[worst, c("observed", "fitted"), drop = FALSE]) /
    classes$repeats[worst]
  list(
    rows = lapply(worst, function(k) fit$rows[which(class == k)]),
    observed = each[, 1], fitted = each[, 2]
  )
}

# The names of the entries of `misfit_advice` that could apply to this fit.
doubted_assumptions <- function(fit) {
  totals <- any(fit$core$sampled > 1)
  names(which(c(
    streams = TRUE, herds = totals && is.null(fit$herds),
    curves = !is.null(fit$incubation),
    dilution = length(unique(fit$classes$pool)) > 1,
    covariates = nrow(fit$core$design) > 1
  )))
}
