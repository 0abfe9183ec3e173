regions <- data.frame(
  REGION = c(
    "YNYS M\u00d4N", "Ynys M\u00f4n", "Ynys Mo\u0302n", "Ynys\tM\u00f4n"
  ),
  CASES = 1:4, HOLDINGS = c(1582, 420, 96, 31)
)

test_that("one label spelt several ways is one stratum, with a message", {
  skip_if_not_installed("stringi")
  expect_message(
    found <- popsize(
      cases ~ 1, regions, "chao", weights = holdings, by = ~region
    ),
    class = "hiddenherd_message_spellings"
  )
  expect_equal(found$region, "Ynys M\u00f4n")
  expect_equal(found$estimate, 2129 + 1582^2 / (2 * 420))
})

test_that("factors and short codes keep their case", {
  data <- data.frame(
    cases = rep(1:2, 3), genotype = rep(c("AA", "Aa", "aa"), each = 2),
    breed = factor(rep(c("Soay", "SOAY", "soay"), each = 2))
  )
  expect_equal(nrow(popsize(cases ~ 1, data, "chao", by = ~genotype)), 3)
  expect_equal(nrow(popsize(cases ~ 1, data, "chao", by = ~breed)), 3)
})

test_that("spelling changes no fit, count or prediction", {
  clean <- transform(snd_synthetic, country = as.character(country))
  typed <- transform(clean, country = ifelse(
    seq_along(country) %% 3 == 0, paste0(toupper(country), " "), country
  ))
  fit <- suppressMessages(fit_chao(cases ~ country, typed))
  expect_equal(coef(fit), coef(fit_chao(cases ~ country, clean)))
  found <- predict(fit, data.frame(COUNTRY = c("Wales", "wales")))
  expect_equal(found[[1]], found[[2]])
  cases <- data.frame(id = c(1, 1, 2), county = c("Devon", "DEVON", "Devon"))
  for (by in list(NULL, ~county)) {
    counts <- suppressMessages(case_counts(cases, id, by))
    expect_equal(counts$county, c("Devon", "Devon"))
    expect_equal(counts$cases, 2:1)
  }
})

test_that("columns are found in another case, but never before a vector", {
  total <- function(...) popsize(..., method = "chao")$observed
  expect_error(total(cases ~ ., regions[-1], weights = holdings), "cases")
  expect_equal(total(CASES ~ ., regions[-1], weights = holdings), 2129)
  census <- data.frame(HOLDINGS = 1e4)
  expect_equal(
    popsize(cases ~ 1, regions, weights = holdings, census = census)$census,
    c(1e4, 1e4)
  )
  counts <- case_counts(data.frame(CPH = c("a", "a")), cph,
    census = data.frame(Cph = "a", size = 5)
  )
  expect_equal(unlist(counts[c("cases", "size")]), c(cases = 2, size = 5))
  holdings <- c(4, 3, 2, 1)
  expect_equal(total(cases ~ 1, regions, weights = holdings), 10)
})

test_that("totals among counts are reported, whichever column names them", {
  rows <- data.frame(
    farm = c("a", "b", "c"), county = c("Devon", "Devon", "Devon total"),
    n = c(1, 2, 3)
  )
  expect_warning(
    case_counts(rows, farm, ~county, count = n), "row 3",
    class = "hiddenherd_warning_totals"
  )
  expect_warning(case_counts(rows, county, count = n), "totals") |>
    suppressMessages()
})

test_that("a large table keeps and drops the columns that a small one does", {
  counts <- function(holdings) {
    id <- rep(seq_len(holdings), 3)
    county <- rep(c("Devon", "DEVON", "Devon"), each = holdings)
    suppressMessages(
      case_counts(data.frame(id, county, tag = seq_along(id)), id)
    )
  }
  expect_equal(counts(3000)[1:5, -1], counts(5)[-1])
})
