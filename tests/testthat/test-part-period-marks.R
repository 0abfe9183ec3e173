# Three years in two counties, of which the last year is marked. The south has
# no case in that year.
marked <- data.frame(
  year = rep(c(2021, 2022, 2023), c(60, 60, 30)),
  county = rep(c("north", "south", "north", "south", "north"), each = 30),
  cases = rep(rep(1:3, c(18, 8, 4)), 5)
)
marked$part_period <- marked$year == 2023
by_year <- function(data = marked, ...) {
  popsize(cases ~ 1, data, by = ~year, method = "bounded", ...)
}
last_only <- c(FALSE, FALSE, TRUE)

test_that("a part period is noted, and no figure changes", {
  result <- by_year()
  plain <- by_year(marked[1:3])
  expect_identical(in_part_period(result), last_only)
  expect_identical(in_part_period(plain), logical(3))
  expect_identical(result$upper, plain$upper)
  expect_identical(is.na(result$note), !last_only)
  expect_output(print(result), "cover only in part")
})

test_that("the mark reaches every route to an estimate", {
  both <- popsize(cases ~ 1, marked, by = ~year)
  expect_identical(in_part_period(both), both$year == 2023)
  fit <- fit_chao(cases ~ factor(year), marked)
  expect_identical(in_part_period(popsize(fit, by = ~year)), last_only)
  expect_true(in_part_period(popsize(fit)))
  profiled <- popsize(cases ~ 1, marked,
    by = ~year, method = "poisson", interval = "profile"
  )
  expect_identical(in_part_period(profiled), last_only)
  varied <- popsize_sensitivity(cases ~ 1, marked,
    by = ~year, heterogeneity = 0:1
  )
  expect_identical(in_part_period(varied), varied$year == 2023)
  whole <- popsize(cases ~ 1, marked, subset = year < 2023)
  expect_false(any(in_part_period(whole)))
})

test_that("an area with no case in a part period is marked too", {
  census <- data.frame(county = c("north", "south", "west"), holdings = 900)
  result <- suppressMessages(popsize(cases ~ 1, marked,
    by = ~ county + year, method = "bounded", census = census
  ))
  expect_equal(nrow(result), 9)
  expect_identical(in_part_period(result), result$year == 2023)
})

test_that("the mark follows rows that are moved, bound or edited", {
  result <- by_year()
  expect_identical(in_part_period(result[3:1, ]), rev(last_only))
  bound <- rbind(by_year(marked[1:3]), result)
  bound$note <- NA
  expect_identical(in_part_period(bound), c(logical(3), last_only))
  result$estimate <- round(result$estimate, -1)
  expect_identical(in_part_period(result), last_only)
})

test_that("comparisons and ratios show the mark", {
  pairs <- compare_strata(by_year())
  expect_identical(grepl("only in part", pairs$note), pairs$stratum == "2023")
  ratios <- count_ratios(cases ~ 1, marked, by = ~year)
  expect_identical(ratios$part_period, ratios$year == 2023)
  expect_null(count_ratios(cases ~ 1, marked[1:3], by = ~year)$part_period)
})

test_that("plots name the part period", {
  names <- c("2021", "2022", "2023 (part period)")
  expect_identical(levels(plot(by_year())$data$row), names)
  expect_setequal(levels(plot_areas(by_year())$data$area), names)
  ratios <- count_ratios(cases ~ 1, marked, by = ~year)
  expect_identical(levels(plot(ratios)$data$stratum), names)
  varied <- popsize_sensitivity(cases ~ 1, marked,
    by = ~year, heterogeneity = 0:1
  )
  expect_identical(levels(plot(varied)$data$panel), names)
  set.seed(1)
  drawn <- bootstrap_replicates(popsize(cases ~ 1, marked,
    by = ~year, method = "chao", interval = "bootstrap", replicates = 100
  ))
  expect_identical(levels(plot(drawn)$data$panel), paste0(names, ", chao"))
  pooled <- plot(popsize(cases ~ 1, marked))
  expect_match(pooled$labels$caption, "Part period")
  expect_null(plot(by_year(marked[1:3]))$labels$caption)
})

test_that("lists and an average of models keep the mark", {
  marked$a <- rep_len(c(1, 1, 0), nrow(marked))
  marked$b <- rep_len(c(1, 0, 1), nrow(marked))
  lists <- popsize(cbind(a, b) ~ 1, marked, by = ~year)
  expect_identical(in_part_period(lists), last_only)
  models <- compare_models(
    fit_truncated(cases ~ 1, marked), fit_truncated(cases ~ county, marked)
  )
  expect_true(in_part_period(popsize(models)))
})
