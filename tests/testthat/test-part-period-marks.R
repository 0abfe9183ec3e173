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
