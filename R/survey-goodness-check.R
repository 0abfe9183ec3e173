# The fit's own check that its rows agree with it. The check draws no random
# numbers, and errs towards silence: bench/survey-misfit.R measures it.

# Each test's total is always judged. Rows are compared only if `by_row`, which
# needs independent units: the clusters of a sampling design differ by nature.
misfit_problem <- function(fit, by_row = FALSE) {
  if (!expects_positives(fit)) {
    return(NULL)
  }
  tests <- survey_classes(fit, 5)$tests
  total <- function(name) unname(vapply(tests, function(x) sum(x[[name]]), 0))
  observed <- total("observed")
  # The Poisson tail overstates the chance of a total of binomials.
  odd_total <- 1e-6 > pmin(
    stats::ppois(observed, total("cautious_total")),
    stats::ppois(observed - 1, total("cautious_total"), FALSE)
  )
  # Tests of the same animals are correlated, so each is judged by itself.
  p_values <- total("cautious_p") * length(tests)
  odd <- which(odd_total | by_row & p_values < 0.005)
  if (length(odd) > 0) odd <- odd[!names(tests)[odd] %in% follow_up_tests(fit)]
  if (any(odd_total[odd])) {
    odd <- odd[odd_total[odd]]
    problem("misfit",
      test = names(tests)[odd], found = observed[odd],
      expected = total("fitted")[odd]
    )
  } else if (length(odd) > 0) {
    worst <- odd[which.min(p_values[odd])]
    do.call(problem, c(list("misfit",
      test = names(tests)[worst], p_value = p_values[worst],
      doubts = doubted_assumptions(fit)
    ), worst_rows(fit, worst)))
  }
}

# Up to three rows, or classes of rows, in which a test is furthest from the
# fit: their `rows` in the data, and their positives `found` and `expected`.
worst_rows <- function(fit, test) {
  # Rows of totals are named singly, unless their classes are much further out.
  choices <- lapply(c(-Inf, Inf), function(alone) {
    survey_classes(fit, 5, alone)$tests[[test]]
  })
  furthest <- vapply(choices, function(x) max(x$deviance / x$repeats), 0)
  x <- choices[[if (furthest[1] < min(furthest[2], 10)) 2 else 1]]
  distance <- x$deviance / x$repeats
  worst <- utils::head(order(-distance), 3)
  worst <- worst[distance[worst] >= min(4, max(distance))]
  list(
    rows = lapply(worst, function(k) fit$rows[x$of_row == k]),
    found = (x$observed / x$repeats)[worst],
    expected = (x$fitted / x$repeats)[worst]
  )
}

# The names of the entries of `misfit_advice` that could apply to this fit.
doubted_assumptions <- function(fit) {
  totals <- any(row_results(fit)$sampled > 1)
  names(which(c(
    streams = TRUE, herds = totals && is.null(fit$herds),
    curves = !is.null(fit$incubation),
    dilution = length(unique(fit$classes$pool)) > 1,
    covariates = length(fit$first_rows) > 1
  )))
}
