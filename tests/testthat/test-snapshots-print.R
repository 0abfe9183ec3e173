test_that("count fits print as they did", {
  expect_transcript({
    sized <- na.omit(snd_synthetic)
    fit <- fit_truncated(cases ~ log(size) + country, sized, "geometric")
    fit
    summary(fit)
    anova(fit)
    drop1(fit)
    summary(fit_truncated(cases ~ 1, confirmed_2002(), weights = holdings))
    summary(fit_truncated(cases ~ log(size), synthetic_holdings(), "negbin"))
    summary(fit_truncated(cases ~ country, sized, penalty = "firth"))
    herds <- data.frame(cases = 1:5, herds = c(1978, 1318, 439, 73, 5))
    fit_truncated(cases ~ 1, herds, "binomial", weights = herds, tested = 5)
    summary(fit_zelterman(cases ~ log(size), snd_synthetic))
    fit_chao(cases ~ country, sized)
    summary(fit_zero_inflated(
      I(cases - 1) ~ offset(log(tested)), csfs_synthetic, subset = tested > 0
    ))
  })
})

test_that("mixtures, inflated fits and their comparisons print as they did", {
  expect_transcript({
    counts <- subset(csfs_counts, sources == "SND+FS+AS")
    poisson <- fit_truncated(cases ~ 1, counts, weights = holdings)
    inflated <- fit_one_inflated(cases ~ 1, counts, weights = holdings)
    summary(inflated)
    test_inflation(inflated)
    mixture <- fit_mixture(cases ~ 1, counts, weights = holdings)
    mixture
    summary(mixture)
    fit_mixture(cases ~ 1, counts, "npmle", weights = holdings)
    comparison <- compare_models(poisson, inflated, mixture)
    comparison
    popsize(comparison)
    popsize(mixture)
    goodness_of_fit(poisson)
  })
})

test_that("a fit with a smooth and a random effect prints as it did", {
  expect_transcript({
    fit <- fit_truncated(cases ~ s(log(size)) + (1 | county), snd_synthetic)
    fit
    summary(fit)
    popsize(fit)
  })
})

test_that("estimates print as they did", {
  expect_transcript({
    confirmed <- subset(snd_counts, definition == "confirmed")
    years <- popsize(cases ~ 1, confirmed, weights = holdings, by = ~year)
    years
    compare_strata(years)
    compare_strata(years, "completeness", "ratio", reference = 2002)
    ranges <- popsize(cases ~ 1, confirmed,
      weights = holdings, by = ~year, method = "bounded"
    )
    ranges
    popsize_trend(ranges)
    popsize(cases ~ 1, confirmed_2002(snd_counts_inferred),
      weights = holdings, method = "all", total_cases = 472
    )
    popsize(cases ~ 1, confirmed_2002(), weights = holdings, census = 300)
    popsize(cases ~ 1, confirmed_2002(),
      weights = holdings, interval = "bootstrap", replicates = 200
    )
    popsize(table(rep(letters[1:9], c(1, 1, 1, 1, 1, 2, 2, 3, 4))))
    fit <- fit_truncated(cases ~ log(size), snd_synthetic, "geometric")
    popsize(fit, by = ~country)
    popsize(fit, interval = "profile")
    popsize(fit_mixture(cases ~ 1, snd_synthetic),
      by = ~country, replicates = 50
    )
  })
})

test_that("checks and simulations print as they did", {
  expect_transcript({
    proportionality(cases ~ 1, snd_synthetic,
      size = size, subset = year == 2002
    )
    counts <- confirmed_2002()
    print(count_ratios(cases ~ 1, counts, weights = holdings), digits = 3)
    sensitivities <- popsize_sensitivity(cases ~ 1, counts, weights = holdings)
    head(sensitivities, 3)
    fit <- fit_zelterman(cases ~ log(size), na.omit(snd_synthetic))
    print(head(popsize_influence(fit), 3), digits = 3)
    print(simulation_study(300, rates = 1, replicates = 50), digits = 3)
  })
})

test_that("surveys print as they did", {
  expect_transcript({
    survey <- fit_prevalence(
      cbind(histopathology, saf, brain_ihc, tonsil_ihc) ~ 1, abattoir_1998,
      sampled = sampled, age = cbind(age_from, age_to),
      specificity = c(tonsil_ihc = 1)
    )
    survey
    summary(survey)
    prevalence(survey)
    prevalence(survey, interval = "plugin")
    specificity(survey)
    sensitivity(survey)
    signif(predict(survey, age = 1:3, interval = "profile"), 3)
    elisa <- list(elisa = detect_constant(0.9))
    herds <- data.frame(
      herd = 1:12, region = c("north", "south"), n = 40,
      elisa = c(2, 9, 0, 14, 5, 6, 1, 21, 8, 3, 4, 12)
    )
    clustered <- fit_prevalence(elisa ~ region + (1 | herd), herds,
      sampled = n, tests = elisa, specificity = 0.99
    )
    clustered
    summary(clustered)
    prevalence(clustered)
    anova(clustered)
    none <- fit_prevalence(elisa ~ 1, data.frame(elisa = 0, n = 300),
      sampled = n, tests = elisa, specificity = 1
    )
    summary(none)
    prevalence(none)
  })
})

test_that("curves and plans print as they did", {
  expect_transcript({
    scrapie_incubation()
    scrapie_tests()
    detect_fraction(0.25, uncertainty = list(fraction = c(0.15, 0.4)))
    onset <- stats::qlnorm(stats::ppoints(50), 1, 0.4)
    sheep <- data.frame(age = pmin(onset, 4), well = onset > 4)
    fit_incubation(age ~ 1, sheep, censored = well)
    biopsies <- data.frame(age = 1:4 * 0.3, positive = c(0, 2, 4, 7))
    fit_detection(cbind(positive, 8 - positive) ~ age, biopsies)
    adults <- data.frame(age_from = c(1.5, 3), age_to = c(3, 7), share = 0.5)
    rapid <- list(rapid = detect_fraction(0.25))
    print(survey_power(50000, 0.005, 0.003, adults, rapid), digits = 3)
    print(survey_size(0.005, 0.003, adults, rapid), digits = 3)
    detection_sample_size(c(50, 1000, Inf))
  })
})
