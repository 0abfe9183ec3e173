test_that("the class means are those computed apart", {
  fit <- fit_abattoir()
  ends <- unname(
    predict(fit, age = cbind(c(0, 3), c(1.25, 11)), type = "sensitivity")
  )
  expect_equal(
    signif(ends[1, ], 6), c(9.79244e-4, 0.0169755, 0.00464943, 0.323007)
  )
  expect_equal(signif(ends[2, ], 6), c(0.0824239, 0.405176, 0.228491, 1))
  by_class <- unit_prevalence(
    rep(qlogis(0.1), 6), list(ages = fit$core$ages, age = 0:5)
  )
  expect_equal(
    signif(by_class[order(fit$classes$from)], 6),
    c(0.0998826, 0.0961767, 0.0848122, 0.0684720, 0.0538225, 0.00635714)
  )
  expect_rounds_to(population_prevalence(fit, qlogis(0.1)), 0.0766925, 7)
  at <- survey_at(fit, 0.01, c(0.9999, 0.996, 0.9995, 0.999))
  expect_rounds_to(at$value, -23.06541464, 8)
})

test_that("each test alone gives its row of Table 3", {
  check <- function(test, plugin, profile, specific,
                    specific_profile = specific) {
    fit <- fit_abattoir(test)
    expect_rounds_to(
      percentages(prevalence(fit, interval = "plugin")), plugin, 3
    )
    expect_rounds_to(percentages(prevalence(fit)), profile, 3)
    expect_rounds_to(percentages(specificity(fit, "plugin")), specific, 3)
    expect_rounds_to(percentages(specificity(fit)), specific_profile, 3)
  }
  check("histopathology", c(0, 0, 6.953), c(0, 0, 6.953), c(100, 99.929, 100))
  check("saf", c(0, 0, 1.727), c(0, 0, 1.771), c(99.629, 99.351, 99.814))
  check("brain_ihc", c(0, 0, 25.752), c(0, 0, 25.752), c(100, 99.606, 100))
  check(
    "tonsil_ihc", c(0.3027, 0.0173, 1.330), c(0.3027, 0, 1.330),
    c(100, 99.657, 100), c(100, 99.558, 100)
  )
  tonsil <- prevalence(fit_abattoir("tonsil_ihc"), interval = "plugin")
  expect_rounds_to(percentages(tonsil)[1:2], c(0.3027, 0.0173), 4)
})

test_that("with the tonsil test fixed, the paper's analysis follows", {
  fit <- fit_abattoir(specificity = c(tonsil_ihc = 1))
  expect_rounds_to(percentages(prevalence(fit)), c(0.2099, 0.0120, 0.9220), 4)
  expect_rounds_to(logLik(fit), -20.49523, 5)
  expect_rounds_to(100 * specificity(fit)$estimate[2], 99.632, 3)
  expect_identical(specificity(fit)$estimate[-2], c(1, 1, 1))
  expect_identical(prevalence(fit)$note, NA_character_)
  expect_equal(nobs(fit), 2699)
})

test_that("with every specificity free, the maximum is at zero", {
  expect_message(
    fit <- fit_prevalence(
      cbind(histopathology, saf, brain_ihc, tonsil_ihc) ~ 1, abattoir_1998,
      sampled, cbind(age_from, age_to)
    ),
    "0.210%",
    class = "hiddenherd_message_rival"
  )
  expect_identical(prevalence(fit)$estimate, 0)
  expect_identical(coef(fit)[[1]], -Inf)
  expect_rounds_to(percentages(prevalence(fit)), c(0, 0, 0.8753), 4)
  expect_rounds_to(logLik(fit), -20.32386, 5)
  expect_rounds_to(100 * specificity(fit)$estimate[4], 99.8935, 4)
  expect_match(prevalence(fit)$note, "tonsil_ihc")
  expect_equal(
    anova(fit_abattoir(specificity = c(tonsil_ihc = 1)), fit)[2, "Pr(>Chi)"],
    pchisq(2 * (20.49523 - 20.32386), 1, lower.tail = FALSE) / 2,
    tolerance = 1e-4
  )
})
