# The records are synthetic.
census <- data.frame(
  country = c(" wales", "ENGLAND", "Scotland", "Man"),
  holdings = c(9000, 30000, 100, 50)
)
by_country <- function(census, method = "bounded", by = ~country, ...) {
  popsize(cases ~ 1, snd_synthetic, method, by, census = census, ...)
}

test_that("the share is N over the census, and no figure exceeds that", {
  plain <- by_country(NULL)
  found <- by_country(census)
  expect_named(found, c("country", popsize_columns, census_columns))
  expect_equal(
    as.character(found$country), c("England", "Wales", "Scotland", "Man")
  )
  expect_equal(found$census, c(30000, 9000, 100, 50))
  expect_gt(plain$upper[3], 100)
  for (column in c("estimate", "lower", "upper")) {
    expect_equal(found[[column]][1:3], pmin(plain[[column]], found$census[1:3]))
  }
  expect_equal(found$share, found$estimate / found$census)
  expect_equal(found$share_upper[3:4], c(1, 1))
  expect_match(found$note[3], "census")
  expect_equal(unname(figures(found)[4, -3]), c(0, 0, 0, 50))
  expect_match(found$note[4], "No case")
  expect_output(print(found), "share")
  total <- popsize(snd_synthetic$cases, census = 1e4)
  expect_equal(total$share_lower, total$lower / 1e4)
})

test_that("a census may have a row for each holding, on every route", {
  long <- census[rep(1:4, census$holdings), "country", drop = FALSE]
  expect_equal(by_country(long), by_country(census))
  fit <- suppressMessages(fit_chao(cases ~ log(size), snd_synthetic))
  for (found in list(
    popsize(fit, ~country, census = long, method = c("chao", "bounded")),
    by_country(long, "geometric"),
    by_country(long, "poisson", interval = "profile"),
    by_country(long, "ace", interval = "bootstrap", replicates = 20),
    popsize(
      fit_mixture(cases ~ 1, snd_synthetic), ~country, census = long,
      replicates = 20
    )
  )) {
    expect_equal(sum(found$observed[found$method == found$method[1]]), 429)
    expect_true(
      with(
        found, all(0 <= share_lower & share_lower <= share & share_upper <= 1)
      )
    )
    expect_equal(found$upper[found$country == "Man"][1], 50)
  }
})

test_that("one census serves every year, but a county has one country", {
  expect_message(
    found <- by_country(census, by = ~ year + country), "every `year`"
  )
  expect_equal(found$year[found$country == "Man"], 2002:2004)
  counties <- data.frame(
    county = c(unique(snd_synthetic$county), "New"), holdings = 500
  )
  fit <- fit_chao(cases ~ 1, snd_synthetic)
  found <- popsize(fit, ~ country + county, census = counties)
  expect_equal(nrow(found), nrow(counties))
  expect_true(is.na(found$country[found$county == "New"]))
})

test_that("a census that cannot be right is refused", {
  expect_refusal(by_country(100), "census", "fewer.*England: 100 against")
  expect_refusal(by_country(census[-1, ]), "census", "Wales: 0.*labels")
  expect_refusal(by_country(data.frame(nation = "a")), "census", "`country`")
  expect_refusal(by_country(replace(census, 2, -1)), "census", "whole")
  expect_refusal(by_country("many"), "argument", "census")
})

test_that("a census adds only what the records cover and `subset` keeps", {
  found <- expand.grid(
    cases = c(1, 1, 1, 2, 2), year = 2021:2023, county = c("A", "B"),
    stringsAsFactors = FALSE
  )
  found$country <- ifelse(found$county == "A", "Wales", "England")
  years <- data.frame(year = 2019:2025, holdings = 500)
  rows <- function(by, census, ...) {
    quiet_popsize(cases ~ 1, found, "chao", by, census = census, ...)[[by]]
  }
  expect_equal(rows("year", years), 2021:2023)
  expect_equal(rows("year", years, subset = year > 2021), 2022:2023)
  expect_equal(rows("year", years, subset = found$year > 2021), 2022:2023)
  expect_equal(rows("year", years, subset = year != 2022), c(2021, 2023))
  fit <- fit_chao(cases ~ 1, found, subset = year > 2021)
  expect_equal(popsize(fit, ~year, census = years)$year, 2022:2023)
  areas <- data.frame(
    county = c("A", "B", "C", "D"), country = c("WALES", "England"),
    holdings = 500
  )
  expect_equal(rows("county", areas, subset = country == "Wales"), c("A", "C"))
  expect_equal(rows("county", areas, subset = year == 2021), areas$county)
  expect_equal(
    with_warning(rows("county", areas[-2], subset = country == "Wales"),
      "census", "\"C\" and \"D\""
    ),
    c("A", "C", "D")
  )
  dated <- case_counts(
    data.frame(cph = c(1, 2, 2), date = as.Date("2021-05-01") + 0:2), cph,
    date = date, from = "2021-01-01", to = "2022-12-31"
  )
  expect_equal(
    quiet_popsize(cases ~ 1, dated, "chao", ~year, census = years)$observed,
    c(2, 0)
  )
})

test_that("two strata with no case have no ratio, and say so", {
  found <- data.frame(county = "A", cases = rep(1:3, c(30, 12, 4)))
  census <- data.frame(county = c("A", "B", "C"), holdings = 500)
  ratios <- compare_strata(
    popsize(cases ~ 1, found, "bounded", ~county, census = census),
    contrast = "ratio"
  )
  expect_identical(ratios$estimate, c(0, 0, NA))
  expect_false(anyNA(ratios$note))
})
