holdings <- synthetic_holdings()
model <- cases ~ log(size) + region
clean <- fit_truncated(model, holdings)

changed <- function(column, rows, value) {
  holdings[[column]][rows] <- value
  holdings
}

test_that("other kinds of table read as a data frame", {
  for (package in c("tibble", "data.table", "sf")) {
    skip_if_not_installed(package)
  }
  located <- sf::st_as_sf(cbind(holdings, x = 1, y = 2), coords = c("x", "y"))
  for (data in list(
    tibble::as_tibble(holdings), data.table::as.data.table(holdings), located,
    as.list(holdings)
  )) {
    expect_same_fit(fit_truncated(model, data), clean)
  }
  expect_length(coef(fit_truncated(cases ~ ., located)), 4)
})

test_that("labelled columns read as their meaning", {
  skip_if_not_installed("haven")
  data <- holdings
  data$cases <- haven::labelled(data$cases, c(single = 1))
  data$size <- haven::labelled_spss(data$size, c(unknown = -9), na_values = -9)
  data$region <- haven::labelled(
    as.integer(data$region), c(east = 1, north = 2, west = 3)
  )
  fit <- fit_truncated(model, data, subset = -1)
  expected <- fit_truncated(model, holdings[-1, ])
  expect_same_fit(fit, expected)
  expect_equal(popsize(fit, ~region)$region, factor(levels(holdings$region)))
  expect_equal(predict(fit, data[1:3, ]), predict(expected, holdings[1:3, ]))
  data$size[1] <- -9
  expect_message(fit_truncated(model, data), "1 holding")
  top <- haven::labelled(c(1, 1, 2, 3), c("3+" = 3))
  expect_equal(
    figures(popsize(top, method = "poisson")),
    figures(popsize(c(1, 1, 2, "3+"), method = "poisson"))
  )
})

test_that("matrix columns and factor levels change nothing", {
  data <- transform(holdings, region = factor(region, c("x", levels(region))))
  data$size <- matrix(data$size)
  data$cases <- matrix(data$cases)
  expect_same_fit(fit_truncated(model, data), clean)
  data$cases <- factor(holdings$cases, 30:1)
  data$region <- relevel(data$region, "west")
  expect_equal(logLik(fit_truncated(model, data)), logLik(clean))
})

test_that("every spelling of an open class is the same", {
  run <- function(top) {
    figures(popsize(c(" 1", "1", "1.0", "2 ", "3", top), method = "poisson"))
  }
  for (top in c(">=8", "\u22658", ">7", " 8 +", ">= 8\u00a0")) {
    expect_identical(run(top), run("8+"))
  }
  expect_false(isTRUE(all.equal(run("8"), run("8+"))))
  for (top in c("eight", "3-5", "1,000", "1.000", "0x10", "{1}")) {
    expect_refusal(run(top), "count", "row 6")
  }
})

test_that("impossible values are refused, with their rows", {
  run <- function(...) fit_truncated(model, changed(...))
  expect_refusal(run("cases", c(4, 9), 1.5), "count", "1.5 in rows 4 and 9")
  expect_refusal(run("cases", 4, -1), "count", "row 4")
  expect_refusal(run("cases", 4, Inf), "count", "row 4")
  expect_refusal(run("cases", 1:20, 0), "zero_count", "5 and 15 more")
  expect_refusal(run("size", 7, 0), "covariate", "log\\(size\\).*row 7")
  expect_refusal(run("size", 7, -2), "covariate", "row 7")
  expect_refusal(
    fit_chao(cases ~ offset(log(size)), changed("size", 7, 0)), "covariate"
  )
  expect_refusal(fit_chao(model, changed("cases", 2, "2+")), "open_class")
  expect_refusal(fit_truncated(model, holdings[0, ]), "empty")
  expect_refusal(fit_truncated(model, holdings, subset = size < 0), "empty")
  expect_refusal(popsize(numeric()), "empty")
  expect_refusal(popsize(c(TRUE, TRUE)), "count")
  for (weight in c(-1, 0.5, NA)) {
    holdings$n <- replace(rep(1, nrow(holdings)), 3, weight)
    expect_refusal(popsize(model, holdings, weights = n), "weights", "row 3")
  }
})

test_that("a bad row outside the subset, or of no weight, is harmless", {
  data <- changed("cases", 1, 0)
  data$size[2] <- 0
  expected <- fit_truncated(model, holdings[-(1:2), ])
  expect_same_fit(fit_truncated(model, data, subset = -(1:2)), expected)
  data$n <- rep(0:1, c(2, nrow(data) - 2))
  expect_same_fit(fit_truncated(model, data, weights = n), expected)
})

test_that("a missing count or subset is left out, with a message", {
  expect_message(
    result <- popsize(cases ~ 1, changed("cases", 1:3, NA)), "3 holdings",
    class = "hiddenherd_message_missing_count"
  )
  expect_equal(figures(result), figures(popsize(holdings$cases[-(1:3)])))
  expect_message(
    popsize(cases ~ 1, changed("size", 5, NA), subset = size > 0), "row 5"
  )
})

test_that("tables and named vectors are read only when unambiguous", {
  expected <- figures(popsize(holdings$cases))
  expect_equal(figures(popsize(table(holdings$cases))), expected)
  expect_output(print(popsize(table(holdings$cases))), "Read as frequencies")
  rows <- rep(seq_len(nrow(holdings)), holdings$cases)
  for (id in list(paste0("h", rows), sprintf("%04d", rows), 2e7 + rows)) {
    expect_equal(figures(popsize(table(id))), expected)
  }
  expect_output(print(popsize(table(id))), "Read as counts")
  expect_refusal(popsize(table(rows)), "ambiguous")
  expect_refusal(popsize(table(rows + 1000)), "ambiguous")
  expect_equal(figures(popsize(table(rows), as = "counts")), expected)
  expect_refusal(
    popsize(c("1" = 9, "2" = 4, "3" = 1)), "ambiguous", "frequencies.*counts"
  )
  expect_refusal(popsize(table(holdings[1:2])), "argument")
  expect_refusal(popsize(holdings), "argument", "cases ~ 1")
})

test_that("input past a limit is refused", {
  expect_refusal(popsize(c(1, 2, 1e6 + 1)), "limit", "1,000,000")
  expect_refusal(
    popsize(cases ~ 1, holdings, weights = size * 1e7), "limit", "weights|size"
  )
  many <- data.frame(cases = 1:2, id = paste0("h", 1:50000))
  expect_refusal(fit_truncated(cases ~ id, many), "limit", "500")
  expect_refusal(simulate(clean, 1e6), "limit")
})

test_that("bad arguments are named", {
  expect_refusal(popsize(model, holdings, level = 95), "argument", "level")
  expect_refusal(popsize(model, holdings, "chow"), "argument", "method")
  expect_refusal(popsize(clean, levle = 0.9), "argument", "levle")
  expect_refusal(popsize(clean, by = 1), "argument", "by")
  expect_refusal(popsize(clean, by = ~county), "evaluation", "county")
  expect_refusal(
    popsize(model, holdings, weights = "size"), "argument", "quotes"
  )
  expect_refusal(fit_truncated(cases ~ herd, holdings), "evaluation", "herd")
  expect_refusal(fit_truncated(~size, holdings), "argument", "two-sided")
  expect_refusal(fit_truncated(cases ~ 1 | region, holdings), "formula")
  expect_refusal(fit_truncated(model, holdings, "zip"), "argument", "negbin")
  expect_refusal(update(clean, subset = region == "west"), "covariate", "west")
  expect_refusal(update(clean, subset = 1e4), "argument", "subset")
  expect_refusal(
    popsize(cases ~ 1, transform(holdings, note = 1), by = ~note), "strata"
  )
})

test_that("every function refuses a call that lacks its arguments", {
  needless <- c("scrapie_tests", "scrapie_incubation")
  for (name in setdiff(getNamespaceExports("hiddenherd"), needless)) {
    exported <- getExportedValue("hiddenherd", name)
    if (identical(environment(exported), asNamespace("hiddenherd"))) {
      expect_refusal(exported(), "argument")
    }
  }
  expect_refusal(detect_logistic(2), "argument", "`midpoint` is needed")
  expect_refusal(survey_size(0.01, 0.02), "argument", "`tests` is needed")
})
