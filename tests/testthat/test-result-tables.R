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

test_that("rows with the same figures are told apart by their keys", {
  # Two areas with the same counts, and a coefficient each, are independent.
  data <- data.frame(cases = 1:3, n = c(40, 12, 3), area = rep(1:2, each = 3))
  twins <- popsize(fit_chao(cases ~ factor(area), data, weights = n), ~area)
  figures <- c("estimate", "lower", "upper")
  # Rounding may part the two in the last digit.
  for (name in figures) {
    twins[[name]][2] <- twins[[name]][1]
    attr(twins, "made")[[1]]$figures[[name]] <- twins[[name]]
  }
  expect_equal(compare_strata(twins)$std_error, sqrt(2) * twins$std_error[1])
  rows <- function(x) result_origin(x)$row
  expect_identical(rows(twins[c(2, 2, 1), ]), c(2L, 2L, 1L))
  expect_identical(rows(twins[2:1, ]["1", , drop = FALSE]), 1L)
  expect_identical(rows(twins[rev(names(twins))]), 1:2)
  expect_identical(rows(subset(twins, area == 2)), 2L)
  both <- rbind(twins[2, ], NULL, twins)
  expect_identical(
    result_origin(both), list(table = c(1L, 2L, 2L), row = c(2L, 1L, 2L))
  )
  both[c(2, 4), ] <- twins[2, ]
  expect_identical(rows(both), rep(2L, 4))
  skip_if_not_installed("dplyr")
  expect_identical(rows(dplyr::arrange(twins, -.data$area)), 2:1)
  expect_identical(rows(dplyr::filter(twins, .data$area == 2)), 2L)
})

test_that("rows whose keys are absent or stale are still found", {
  saved <- `attr<-`(usual, "key", NULL)
  expect_identical(result_origin(rbind(narrow, saved[3:2, ]))$row[-(1:3)], 3:2)
  moved <- `attr<-`(usual[3:1, ], "key", attr(usual, "key"))
  expect_identical(result_origin(moved)$row, 3:1)
  expect_identical(nrow(usual[0, ]), 0L)
})
