# Likely mistakes that would otherwise give a wrong number in silence. All the
# records are synthetic.
records <- snd_synthetic[snd_synthetic$year == 2002, ]
# The same holdings and cases, with those of two cases or more on two rows.
split_up <- records[rep(1:144, pmin(records$cases, 2)), c("holding", "cases")]
split_up$cases <- ifelse(duplicated(split_up$holding), split_up$cases - 1, 1)

test_that("a holding on several rows of a stratum is warned of", {
  with_warning(popsize(cases ~ 1, split_up), "repeated", "`holding` repeats")
  with_warning(popsize(fit_chao(cases ~ 1, split_up)), "repeated")
  twice <- rbind(records, transform(records, year = 2003))
  expect_silent(popsize(cases ~ 1, twice, by = ~year))
  expect_silent(popsize(fit_chao(cases ~ factor(year) + country, twice)))
  expect_silent(popsize(cases ~ 1, records, subset = c(1:144, 1)))
})

test_that("a report adds up a holding's rows, or passes on the warning", {
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")
  page <- withr::local_tempfile(fileext = ".html")
  has <- function(text) any(grepl(text, readLines(page, encoding = "UTF-8")))
  with_warning(surveillance_report(split_up, page), "repeated")
  expect_true(has("repeats"))
  names(split_up)[2] <- "found"
  surveillance_report(split_up, page, holding = holding, cases = found)
  expect_true(has("200 and 810"))
  expect_null(knitr::opts_chunk$get("calling.handlers"))
})

test_that("an unused column of holdings or cases is warned of", {
  with_warning(popsize(cases ~ 1, snd_counts), "unweighted", "= holdings")
  expect_silent(popsize(cases ~ 1, cbind(records, holdings = 900)))
  lines <- data.frame(cph = c("A", "B"), Cases = c(3, 1))
  with_warning(case_counts(lines, cph), "unweighted", "Cases")
  expect_equal(case_counts(lines, cph, count = Cases)$cases, c(3, 1))
})

test_that("a dot leaves out the weights", {
  long <- records[c("cases", "country")]
  short <- aggregate(list(n = rep(1, 144)), long, sum)
  expected <- fit_truncated(cases ~ country, long)
  expect_same_fit(fit_truncated(cases ~ ., short, weights = n), expected)
  expect_same_fit(fit_truncated(cases ~ ., short, weights = short$n), expected)
  expect_same_fit(fit_truncated(cases ~ . - n, short, weights = n), expected)
})

test_that("flags, random slopes and bare names are refused", {
  flag <- rep(0:1, 72)
  expect_refusal(popsize(cases ~ 1, records, subset = flag), "argument", "== 1")
  expect_refusal(
    popsize(cases ~ (size | year) + 1, records), "formula", "random effect"
  )
  expect_refusal(
    popsize(cases ~ (1 | year) + country, records), "group", "one level"
  )
  either <- cases ~ (flag | country == "Wales") + 1
  expect_length(coef(fit_chao(either, records)), 2)
  expect_refusal(popsize(cases ~ 1, records, by = country), "argument", "~")
  expect_refusal(case_counts(records[-2], holding, by = country, count = cases),
    "argument", "~"
  )
})

test_that("too few clusters are warned of", {
  skip_if_not_installed("sandwich")
  fit <- fit_zelterman(cases ~ country, snd_synthetic)
  with_warning(popsize(fit, vcov = ~country), "interval", "no variance")
  by_hand <- sandwich::vcovCL(fit, cluster = snd_synthetic$country)
  with_warning(popsize(fit, vcov = by_hand), "interval", "no variance")
  plain <- fit_zelterman(cases ~ 1, snd_synthetic)
  with_warning(popsize(plain, vcov = ~country), "interval", "3 clusters")
  expect_output(print(expect_silent(popsize(fit, vcov = ~county))), "clustered")
  weighted <- fit_truncated(cases ~ 1, snd_counts, weights = holdings)
  expect_refusal(sandwich::vcovHC(weighted), "argument", "no weights")
})

test_that("bound results keep a heading only if it is true of every row", {
  usual <- popsize(cases ~ 1, records, by = ~country)
  narrow <- popsize(cases ~ 1, records, by = ~country, level = 0.8)
  heading <- function(x) utils::capture.output(print(x))[1]
  expect_match(heading(rbind(usual, usual)), "95%")
  mixed <- rbind(usual, narrow)
  expect_identical(mixed$lower, c(usual$lower, narrow$lower))
  expect_identical(heading(mixed), "Affected holdings")
  expect_refusal(compare_strata(mixed), "argument")
  expect_s3_class(plot(mixed), "ggplot")
  contrasts <- rbind(compare_strata(usual), compare_strata(narrow))
  expect_false(grepl("95%", heading(contrasts)))
  survey <- fit_abattoir()
  shares <- rbind(prevalence(survey), prevalence(survey, level = 0.8))
  expect_false(grepl("95%", heading(shares)))
})

test_that("a curve's counts are read by label", {
  data <- data.frame(age = 1:4, yes = c(0, 2, 4, 7), no = c(8, 6, 4, 1))
  labelled <- transform(data, yes = factor(yes), no = factor(no))
  expect_equal(
    coef(fit_detection(cbind(yes, no) ~ age, labelled))[["slope"]],
    coef(glm(cbind(yes, no) ~ age, binomial, data))[["age"]],
    tolerance = 1e-6
  )
})

test_that("update() and predict() notice data that are not those meant", {
  chosen <- 2002
  fit <- fit_truncated(cases ~ 1, snd_synthetic, subset = year == chosen)
  expect_silent(suppressMessages(update(fit, . ~ log(size))))
  chosen <- 2003
  with_warning(update(fit, family = "geometric"), "changed")
  expect_silent(update(fit, subset = year == 2004))
  fit <- fit_truncated(records$cases ~ records$country)
  expect_refusal(predict(fit, data.frame(country = "Wales")), "newdata")
  with_warning(predict(fit, records), "newdata", "not read from")
})

test_that("messages name the true cause", {
  records$size[records$country == "Wales"] <- NA
  expect_message(fit_chao(cases ~ size + country, records), "`size`.\n")
  with_warning(fit_zero_inflated(cases ~ 1, records), "boundary", "No count is")
  expect_refusal(
    predict(fit_abattoir(), data.frame(x = 1), age = 0:2), "argument", "for 1"
  )
})

test_that("frequencies with an unreadable name are warned of", {
  cases <- rep(1:5, c(84, 15, 7, 2, 1))
  for (x in list(
    addmargins(table(cases)), table(cut(cases, c(0:4, Inf))),
    c(f1 = 84, f2 = 15, f3 = 7, f4 = 2, f5 = 1)
  )) {
    with_warning(popsize(x), "unweighted", "frequencies")
    expect_silent(popsize(x, as = "counts"))
  }
  expect_silent(popsize(c(farm1 = 1, farm2 = 2, farm3 = 1)))
  expect_refusal(popsize(1:3, weights = 3:1), "argument", "formula")
})

test_that("a grid's column that is named like a setting is warned of", {
  grid <- data.frame(population = 300, rates = 1, level = c(0.5, 0.99))
  with_warning(simulation_study(grid, replicates = 2), "labels", "level")
})

test_that("binding loses no correlation or label in silence", {
  fit <- fit_truncated(cases ~ 1, records, subset = country != "England")
  shared <- popsize(fit, ~country)
  alone <- popsize(cases ~ 1, records, "poisson", ~country,
    subset = country == "England"
  )
  expect_equal(
    compare_strata(rbind(alone, shared))$lower[3], compare_strata(shared)$lower
  )
  expect_identical(glance(fit, by = ~country)$country, shared$country)
  twice <- rbind(shared, shared)
  rows <- function(plot) length(unique(ggplot2::layer_data(plot)$y))
  expect_equal(c(rows(autoplot(twice)), rows(plot_areas(twice))), c(4, 4))
  twice$source <- rep(c("first", "second"), each = 2)
  expect_output(print(twice), "second")
  expect_match(autoplot(twice)$data$row[4] |> as.character(), "second")
  expect_refusal(autoplot(twice[0, ]), "argument", "no rows")
})

test_that("a logarithm given as the size is warned of", {
  data <- na.omit(records)
  with_warning(proportionality(cases ~ 1, data, log(size + 0.5)), "logged")
  data$x <- log10(data$size)
  with_warning(proportionality(cases ~ 1, data, x), "logged", "size itself")
  data$log_size <- log(data$size)
  expect_silent(proportionality(cases ~ 1, data, exp(log_size)))
})

test_that("update() notices a covariate that has changed", {
  data <- na.omit(records)
  fit <- fit_truncated(cases ~ log(size), data)
  data$size <- rev(data$size)
  with_warning(update(fit, family = "geometric"), "changed")
})
