count_quietly <- function(...) suppressMessages(case_counts(...))

found <- function(result, check) {
  checks <- attr(result, "checks")
  checks$count[checks$check == check]
}

line_list <- data.frame(
  cph = c("01/002/0034", "1/2/34", "ab 1", " AB1", "c"),
  date = as.Date("2004-12-01") + c(0, 1, 2, 40, 41)
)

test_that("spellings of an identifier are merged", {
  result <- count_quietly(line_list, cph)
  expect_identical(result$cph, c("01/002/0034", "ab 1", "c"))
  expect_identical(result$cases, c(2, 2, 1))
  expect_equal(found(result, "Spellings merged"), 2)
  name <- "cph"
  expect_identical(count_quietly(line_list, name), result)
  expect_identical(count_quietly(line_list, "cph"), result)
  expect_equal(nrow(case_counts(data.frame(id = c("01", "1")), id)), 2)
})

test_that("periods come from a formula or from dates", {
  result <- count_quietly(line_list, cph, ~year, date = date)
  expect_equal(result$year, c(2004, 2004, 2005, 2005))
  expect_equal(result$cases, c(2, 1, 1, 1))
  by_formula <- count_quietly(line_list, cph, ~ format(date, "%Y"))
  expect_equal(by_formula$cases, result$cases)
  quarters <- count_quietly(line_list, cph, date = date, period = "quarter")
  expect_equal(unique(quarters$quarter), c("2004-Q4", "2005-Q1"))
})

test_that("cases without an identifier or a period are accounted for", {
  data <- data.frame(id = c("a", " ", NA, "b"), year = c(1, 1, 2, NA))
  result <- with_warning(count_quietly(data, id), "identifier", "2 of the 4")
  expect_equal(sum(result$cases) + found(result, "Cases with no identifier"), 4)
  result <- with_warning(count_quietly(data[c(1, 4), ], id, ~year), "stratum")
  expect_equal(result$year, c(1, NA))
})

test_that("conflicting covariates become NA", {
  data <- data.frame(id = c(1, 1, 2, 2), area = c("x", "y", NA, "z"))
  result <- with_warning(count_quietly(data, id), "conflict", "area on \"1\"")
  expect_equal(result$area, c(NA, "z"))
})

test_that("a census neither drops nor doubles a case", {
  census <- data.frame(
    id = c("1/02/034", "AB1", "ab1", "c", "C", "d"), size = c(5, 6, 6, 7, 8, 9)
  )
  join <- function(rows) {
    count_quietly(line_list, cph, NULL, census[rows, ], census_holding = "id")
  }
  result <- with_warning(join(1:6), "census_conflict")
  expect_equal(result$size, c(5, 6, NA))
  expect_equal(result$cases, c(2, 2, 1))
  expect_equal(found(result, "Duplicate census rows"), 2)
  result <- with_warning(join(c(1, 4)), "unmatched", "ab 1")
  expect_equal(result$size, c(5, NA, 7))
})

test_that("a census is matched by year, and overwrites nothing", {
  data <- data.frame(id = "a", year = 1:2, area = "x")
  census <- data.frame(id = "a", year = c("2", "1"), size = 8:9, area = "y")
  result <- with_warning(case_counts(data, id, ~year, census), "census_differs")
  expect_equal(result$size, 9:8)
  expect_equal(c(result$area, result$area_census), c("x", "x", "y", "y"))
})

test_that("arguments are checked", {
  data <- data.frame(id = "a", cases = 2:3)
  expect_refusal(case_counts(data, id), "ambiguous", "count = cases")
  expect_equal(case_counts(data, id, count = cases)$cases, 5)
  expect_refusal(case_counts(line_list), "argument", "holding")
  expect_refusal(case_counts(line_list, farm), "argument", "farm")
  expect_refusal(case_counts(line_list, cph, 1), "argument", "formula")
  expect_refusal(case_counts(line_list, cph, date = cph), "date")
  expect_refusal(case_counts(line_list[0, ], cph), "argument")
})

test_that("the synthetic files agree with table()", {
  path <- function(name) system.file("extdata", name, package = "hiddenherd")
  cases <- utils::read.csv(path("synthetic_cases.csv"))
  census <- utils::read.csv(path("synthetic_census.csv"))
  result <- count_quietly(cases, holding, census = census)
  expect_equal(result$cases, as.vector(table(cases$holding)[result$holding]))
  expect_equal(result$size, census$size[match(result$holding, census$holding)])
})

test_that("the dates that gave the year are not said to be left out", {
  cases <- data.frame(
    holding = c("a", "a", "b"), when = as.Date("2003-01-01") + 0:2
  )
  expect_no_message(case_counts(cases, holding, date = when))
  expect_message(case_counts(cases, holding), "Left out \"when\"")
})

test_that("holdings that share an identifier are warned of", {
  farm <- rep(1:120, rep(1:3, c(80, 30, 10)))
  cases <- data.frame(
    name = paste0("Farm ", farm %% 30), place = 1000 + farm,
    tag = seq_along(farm), breed = letters[seq_along(farm) %% 7 + 1]
  )
  with_warning(count_quietly(cases, name), "shared_identifier", "\"place\"[.]")
  expect_no_warning(count_quietly(cases[-2], name))
  expect_no_warning(count_quietly(cases, place))
  masked <- data.frame(name = c("A***m", "B***y"))
  with_warning(count_quietly(masked, name), "shared_identifier", "Masked")
})
