# Each stream's sensitivity, and the picture of the overlaps.

test_that("a stream's sensitivity is its holdings over the total", {
  total <- range_of(two_lists(80, 45, 20))
  found <- sensitivity(total)
  expect_equal(found$observed, c(100, 65))
  expect_equal(found$alone, c(80, 45))
  expect_equal(found$estimate, c(100, 65) / 505)
  expect_equal(found$lower, c(100, 65) / total$upper)
  expect_equal(unname(confint(found)[, 2]), c(100, 65) / total$lower)
  expect_output(print(found), "19.8%")
  fit <- fit_lists(cbind(on) ~ 1, two_lists(80, 45, 20), units)
  expect_equal(sensitivity(fit)$estimate, c(20 / 65, 20 / 100))
  apart <- sensitivity(suppressWarnings(range_of(two_lists(80, 45, 0))))
  expect_equal(apart$lower, c(0, 0))
  expect_match(apart$note, "identifiers")
  expect_refusal(sensitivity(total, level = 0.9), "argument", "level")
  expect_refusal(compare_strata(found), "argument", "completeness")
  expect_refusal(sensitivity(total, "bootstrap"), "argument", "survey")
  expect_refusal(sensitivity(popsize(c(1, 1, 2))), "argument", "overlapping")
})

test_that("strata keep their own streams, however the rows are moved", {
  withr::local_seed(3)
  data <- data.frame(matrix(rpois(900, 0.5), 300), year = 2020:2022)
  data <- data[rowSums(data[1:3]) > 0, ]
  total <- popsize(cbind(X1, X2, X3) ~ 1, data, by = ~year)
  found <- sensitivity(rbind(total[3, ], total[1, ]))
  expect_equal(found$year, rep(c(2022, 2020), each = 3))
  on <- data[data$year == 2022, 1:3] > 0
  expect_equal(found$observed[1:3], unname(colSums(on)))
  expect_equal(found$alone[1:3], unname(colSums(on[rowSums(on) == 1, ])))
  bars <- plot(found[found$year == 2022, ])$data
  expect_equal(bars$holdings[1:3], found$alone[1:3])
  expect_equal(sum(bars$holdings), nrow(on))
  expect_length(ggplot2::ggplot_build(plot(found))$layout$panel_params, 2)
})

test_that("the plot says how many holdings it has no room for", {
  data <- data.frame(units = 63:1)
  data$on <- history_matrix(letters[1:6])
  picture <- plot(sensitivity(range_of(data)))
  left <- sum(data$units) - sum(picture$data$holdings)
  expect_match(picture$labels$caption, paste(format_count(left), "holdings"))
})

test_that("a total row has its streams, beside the `by` columns", {
  data <- rbind(two_lists(80, 45, 20), two_lists(8, 5, 3))
  data$area <- rep(c("north", "south"), each = 3)
  found <- sensitivity(range_of(data, by = ~area, total = TRUE))
  expect_equal(found$observed[found$area %in% "south"], c(11, 8))
  expect_equal(found$observed[found$is_total], c(111, 73))
  expect_output(print(found), "Total +V1 +111")
  expect_equal(levels(plot(found)$data$panel), c("north", "south", "Total"))
})
