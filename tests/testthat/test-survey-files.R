# Survey results as laboratories write them. All the data are synthetic.
fit_results <- function(elisa, formula = elisa ~ 1, ...) {
  fit_prevalence(formula, list2DF(list(elisa = elisa)), ...,
    tests = list(elisa = detect_constant(1)), specificity = 1
  )
}
share_of <- function(...) prevalence(fit_results(...))$estimate

test_that("results in words are read, in any case", {
  pairs <- list(
    c("Positive", "NEGATIVE"), c(" pos", "Neg."), c("+", "-"), c("R", "NR"),
    c("Reactive", "Non-reactive"), c("detected", "Not detected"), c("1", "neg"),
    c("+ve", "\u2212ve"), c("TRUE", "FALSE")
  )
  for (pair in pairs) {
    results <- rep(pair, c(3, 7))
    expect_equal(expect_silent(share_of(results)), 0.3)
    expect_equal(share_of(factor(results, pair)), 0.3)
  }
  skip_if_not_installed("haven")
  coded <- haven::labelled(rep(1:2, c(3, 7)), c(Positive = 1L, Negative = 2L))
  expect_equal(share_of(coded), 0.3)
})

test_that("a label that is no result is settled by the user", {
  results <- rep(c("P", "N", "Doubtful", "", NA), c(3, 6, 1, 2, 3))
  expect_refusal(fit_results(results), "result", "Doubtful.*row 10.*%in%")
  expect_message(
    found <- share_of(results, elisa %in% c("P", "Doubtful") ~ 1), "5 animals"
  )
  expect_equal(found, 0.4)
  expect_equal(share_of(results, elisa == "P" ~ 1), 0.3)
  with_warning(fit_results(c("Positive", "Negative", "-")), "result", "NA")
  expect_refusal(
    fit_results(c("pos", "neg"), sampled = 20), "positives", "weights"
  )
})

test_that("missing results are counted in a message", {
  expect_message(
    fit <- fit_results(rep(c(1, 0, NA), c(60, 200, 107))),
    "no\\s+test\\s+result:\\s+107",
    class = "hiddenherd_message_left_out"
  )
  expect_equal(nobs(fit), 260)
})

test_that("glm()'s two columns are answered with the call to use", {
  tested <- c(20, 30)
  expect_refusal(
    fit_results(1:2, cbind(elisa, tested - elisa) ~ 1), "formula",
    "sampled = tested"
  )
})

test_that("ages are judged against the population given", {
  fit <- function(ages) {
    fit_prevalence(y ~ 1, data.frame(y = 5, ages), 50, ages,
      tests = list(y = detect_constant(1)), specificity = 1,
      incubation = function(age) 1 + 0 * age,
      population = data.frame(age_from = 0, age_to = 90, share = 1)
    )
  }
  expect_equal(prevalence(expect_silent(fit(c(25, 60, 85))))$estimate, 0.1)
  expect_refusal(fit(c(300, 720)), "age", "divide by 12")
})
