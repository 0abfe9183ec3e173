skip_if_not_installed("rmarkdown")
skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")

regions <- data.frame(
  region = c("North", "South", "West"), tested = c(400, 200, 400),
  elisa = c(80, 20, 3)
)
by_region <- fit_prevalence(elisa ~ region, regions,
  sampled = tested, sensitivity = 0.9, specificity = 1
)

test_that("the overall prevalence weights the groups as they were sampled", {
  overall <- prevalence(by_region, overall = TRUE)
  expect_equal(overall$estimate, 103 / 1000 / 0.9)
  expect_equal(
    confint(overall), confint(prevalence(by_region, regions, weights = tested))
  )
  expect_refusal(
    prevalence(by_region, regions, overall = TRUE), "argument", "newdata"
  )
  skip_if_not_installed("survey")
  rows <- data.frame(
    region = rep(c("North", "South"), each = 4),
    weight = rep(c(9, 1), each = 4), elisa = c(0, 1, 1, 4, 2, 6, 9, 5)
  )
  fit <- fit_prevalence(elisa ~ region,
    design = survey::svydesign(~1, weights = ~weight, data = rows),
    sampled = 30, sensitivity = 1, specificity = 1
  )
  expect_equal(
    prevalence(fit, overall = TRUE)$estimate,
    weighted.mean(rows$elisa / 30, rows$weight)
  )
  expect_match(page_one(report(fit)), "240 animals.*how the sample was drawn")
})

test_that("a survey's report has its animals, herds, regions and tests", {
  skip_on_cran()
  bloods <- na.omit(read.csv(shipped("synthetic_bloods.csv"), na.strings = ""))
  bloods <- bloods[bloods$herd > "SYN-020", ]
  fit <- suppressMessages(fit_prevalence(elisa ~ (1 | herd), bloods,
    sensitivity = 0.9, specificity = 0.99, affected = ~region
  ))
  page <- report(fit, disease = "Q fever")
  positive <- bloods$elisa == "Positive"
  expect_match(page_one(page), paste0(
    "Q fever.*synthetic.*", format_count(nrow(bloods)), " animals from 100 ",
    "herds. On elisa, ", sum(positive), " animals were positive.* tested, ",
    length(unique(bloods$herd[positive])), " had a positive"
  ))
  expect_match(words_of(page), "90.0% .assumed. 99.0% .assumed.")
  expect_no_match(page, "SYN-[0-9]")
  expect_no_match(before_annex(page), "strat(um|a)|covariate|boundary")
  made <- rerun(page)
  herds <- tapply(bloods$herd, bloods$region, function(x) length(unique(x)))
  expect_equal(
    made$over$estimate, weighted.mean(made$over_by_group$estimate, herds)
  )
  for (name in c("animals", "over", "affected")) {
    rows <- share_figures(mget(paste0(name, c("", "_by_group")), made))
    for (text in shares_text(rows$lower, rows$upper)) {
      expect_match(page, text, fixed = TRUE)
    }
  }
})

test_that("a census makes a survey's figure national", {
  nation <- data.frame(region = regions$region, sheep = c(1, 1, 8))
  page <- page_one(report(by_region, census = nation, weights = sheep))
  # (0.2 + 0.1 + 8 * 0.0075) / 10 / 0.9 is 4%.
  expect_match(page, "in the census were infected (best estimate 4%)",
    fixed = TRUE
  )
  expect_no_match(page, "mirrors the nation")
  expect_match(page_one(report(by_region)), "mirrors the nation")
  expect_refusal(report(by_region, census = nation), "argument", "weights")
  expect_refusal(report(by_region, area = region), "argument", "not for a surv")
})

test_that("a survey's small counts are withheld, with a second region's", {
  page <- words_of(report(by_region, suppress = 5))
  expect_match(page, "North 400 80 .* South 200 withheld .* West 400 withheld")
})

test_that("a survey of two years says whether it is getting better", {
  years <- data.frame(year = factor(2023:2024), elisa = c(200, 80))
  fit <- fit_prevalence(elisa ~ year, years,
    sampled = 1000, sensitivity = 0.9, specificity = 1
  )
  expect_match(
    page_one(report(fit)),
    "Yes. From 2023 to 2024 the share of animals infected fell"
  )
})

test_that("page one warns of a survey that does not fit", {
  fit <- despite_misfit(fit_prevalence(elisa ~ 1, regions,
    sampled = tested, sensitivity = 0.9, specificity = 1
  ))
  expect_match(page_one(report(fit)), "do not fit the model")
})

test_that("a survey's herds are not named unless that is asked for", {
  fit <- fit_prevalence(elisa ~ farm, cbind(regions, farm = regions$region),
    sampled = tested, sensitivity = 0.9, specificity = 1
  )
  expect_no_match(words_of(report(fit)), "North")
  expect_match(words_of(report(fit, identifiers = TRUE)), "North")
})
