test_that("bad counts and arguments are refused in the same words", {
  expect_transcript({
    farms <- data.frame(cases = c(1, 1, 1, 2, 2, 4), size = 0:5 * 20)
    popsize(c(1, 2, -1))
    popsize(c(1, 2, 1.5))
    popsize(c(1, 2, 0))
    popsize(c("1", "2", "many"))
    popsize(c("1" = 30, "2" = 9, "3" = 2))
    popsize(cases ~ 1, farms[0, ])
    popsize(cases ~ 1, farms, weights = -size)
    popsize(cases ~ 1, farms, method = "zeltermann")
    popsize(cases ~ 1, farms, level = 95)
    popsize(cases ~ 1, farms, census = 3)
    popsize(cases ~ size, farms)
    popsize(cases ~ 1, farms, by = ~region)
    fit_truncated(cases ~ log(size), farms)
    fit_truncated(cases ~ 1, farms, family = "normal")
    fit_truncated(cases ~ 1, farms, family = "binomial", tested = 3)
    fit_mixture(cases ~ 1, farms, components = 0)
    compare_strata(popsize(cases ~ 1, farms))
    popsize_trend(popsize(cases ~ 1, farms))
    goodness_of_fit(farms)
    simulation_study(100, rates = -1)
    fit <- fit_truncated(cases ~ size, farms)
    predict(fit, data.frame(herd = 1))
    fit$format <- 99L
    popsize(fit)
  })
})

test_that("doubtful counts and fits are warned of in the same words", {
  expect_transcript({
    popsize(c(1, 1, 1, 3, 4))
    popsize(c(1, 1, 1, 2, NA))
    result <- popsize(cases ~ 1, confirmed_2002())
    farms <- data.frame(
      holding = c("a", "a", letters[2:9]), kind = rep(c("hill", "low"), 5),
      cases = c(1, 2, 1, 3, 1, 1, 1, 2, 1, 5), size = c(NA, 2:10 * 10)
    )
    result <- popsize(cases ~ 1, farms)
    farms$holding <- NULL
    separated <- fit_truncated(cases ~ kind, farms)
    popsize(separated, by = ~kind)
    fit <- fit_truncated(cases ~ size, farms, subset = size > 10)
    fit <- fit_truncated(cases ~ size, farms)
    fit <- fit_truncated(cases ~ 1, farms, max_iterations = 1)
    fit <- fit_mixture(cases ~ 1, farms, components = 3)
    popsize(fit_truncated(cases ~ 1, confirmed_2002(), "negbin",
      weights = holdings
    ))
    large <- subset(na.omit(snd_synthetic), size > 10)
    result <- proportionality(cases ~ 1, large, log(size))
  })
})

test_that("files and lists of cases are queried in the same words", {
  withr::local_dir(withr::local_tempdir())
  read <- function(...) {
    writeLines(c(...), "cases.csv")
    read_surveillance("cases.csv")
  }
  expect_transcript({
    read_surveillance("absent.csv")
    read("Scrapie cases", "", "cph,cases", "a,1", "b,2", "Total,3")
    read("cph,size,size", "a,1,2", "b,3,4")
    read("cph,county", "a,Powys", "b,POWYS", "c,Powys")
    read("cph,size", "a,\"1,200\"", "b,30")
    read("cph,date", "a,01/02/2004", "b,03/04/2004")
    cases <- data.frame(
      cph = c("01/002/0034", "1/2/34", "1/2/35", "1/2/35", NA, "1/2/36"),
      date = as.Date("2004-03-01") + c(0, 40, 400, 400, 10, NA),
      breed = c("Mule", "Texel", "Mule", "Mule", "Mule", "Texel")
    )
    census <- data.frame(cph = c("1/2/34", "1/2/35", "1/2/35"), size = 1:3)
    case_counts(cases, cph, census = census, date = date)
    case_counts(cases, farm)
    case_counts(cases, cph, date = breed)
  })
})

test_that("surveys and plans are queried in the same words", {
  survey <- function(formula = elisa ~ 1, ..., specificity = 0.99) {
    fit_prevalence(formula, data.frame(...),
      sampled = n, specificity = specificity,
      tests = list(elisa = detect_constant(0.9))
    )
  }
  expect_transcript({
    survey(elisa = 30, n = 20)
    survey(elisa = -1, n = 20)
    survey(elisa = 3, n = 20.5)
    survey(elisa = 3, n = 20, specificity = 99)
    survey(elisa = c("Positive", "neg", "Doubtful"), n = 1)
    survey(blot ~ 1, blot = 3, n = 20)
    survey(cbind(elisa, n - elisa) ~ 1, elisa = 3, n = 20)
    fit <- survey(elisa = c(3, NA, 5), n = 20)
    prevalence(survey(elisa = 20, n = 20))
    prevalence(survey(elisa = 1, n = 2000, specificity = 0.95))
    prevalence(survey(elisa = 30, n = 200, specificity = NULL))
    summary(survey(elisa ~ (1 | herd), herd = 1:6, elisa = 4, n = 20))
    fit <- survey(elisa ~ (1 | herd), herd = 1:6, elisa = c(0, 20), n = 20)
    fit_prevalence(tonsil_ihc ~ 1, abattoir_1998, sampled = sampled)
    fit <- fit_prevalence(tonsil_ihc ~ 1, abattoir_1998,
      sampled = sampled, age = 12 * age_to, specificity = 1
    )
    detect_constant(90)
    incubation_lognormal(1, -1)
    detection_sample_size(50, sensitivity = 0.05)
    detection_probability(200, sampled = -3)
  })
})
