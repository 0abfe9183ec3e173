# Results as users sort, edit and bind them. The records are synthetic.
usual <- popsize(cases ~ 1, snd_synthetic, "chao", ~year)
narrow <- popsize(cases ~ 1, snd_synthetic, "chao", ~year, level = 0.8)
claims_95 <- function(x) any(grepl("95%", utils::capture.output(print(x))))

test_that("a heading goes when a row was not made under it", {
  survey <- fit_abattoir()
  pairs <- list(
    list(usual, narrow), list(compare_strata(usual), compare_strata(narrow)),
    list(specificity(survey), specificity(survey, level = 0.8))
  )
  for (pair in pairs) {
    mixed <- edited <- pair[[1]]
    mixed[2, ] <- pair[[1]][1, ]
    expect_true(claims_95(mixed))
    mixed[2, ] <- pair[[2]][2, ]
    expect_false(claims_95(mixed))
    expect_null(attr(mixed, "level"))
    edited$lower <- pair[[2]]$lower
    expect_false(claims_95(edited))
  }
  usual$year <- paste("Year", usual$year)
  expect_true(claims_95(usual[3:1, ]))
})

test_that("dplyr keeps a result, or gives a plain data frame", {
  skip_if_not_installed("dplyr")
  kept <- dplyr::arrange(dplyr::filter(usual, .data$year > 2002), -.data$year)
  expect_true(claims_95(dplyr::mutate(kept, source = "a")))
  expect_equal(compare_strata(kept)$estimate, -diff(usual$estimate[2:3]))
  mixed <- dplyr::bind_rows(usual, narrow)
  expect_identical(class(mixed), "data.frame")
  expect_identical(mixed$lower, c(usual$lower, narrow$lower))
})

test_that("rbind() keeps each result's replicates", {
  each <- lapply(2002:2003, function(chosen) {
    with_seed(1, popsize(cases ~ 1, snd_synthetic, "chao", ~year,
      subset = year == chosen, interval = "bootstrap",
      replicates = chosen - 1980
    ))
  })
  both <- bootstrap_replicates(rbind(each[[1]], each[[2]])[2:1, ])
  expect_identical(both$year, rep(2003:2002, 23:22))
  expect_identical(both$estimate, unlist(lapply(each[2:1], function(result) {
    bootstrap_replicates(result)$estimate
  })))
})

test_that("weights from two comparisons are not averaged together", {
  compare <- function(formula) {
    fit <- fit_truncated(formula, snd_synthetic)
    compare_models(fit, update(fit, formula, family = "geometric"))
  }
  both <- rbind(compare(cases ~ 1), compare(cases ~ country))
  expect_refusal(popsize(both), "comparison")
})
